import {
  credentialVariables,
  modelHosts,
  providerInUse,
  providerSecrets,
  type SignIn,
} from '../../../src/claude/sign-in/providers.js';
import { signInFrom } from '../../../src/claude/sign-in/sources.js';

const FEDERATION = { ANTHROPIC_FEDERATION_RULE_ID: 'rule', ANTHROPIC_ORGANIZATION_ID: 'organisation' };
const using = (provider: string, more = {}) => ({ [`CLAUDE_CODE_USE_${provider}`]: '1', ...more });

test.each<[SignIn, string | undefined]>([
  [{ env: {} }, undefined],
  [{ env: { CLAUDE_CODE_USE_FOUNDRY: '0', ANTHROPIC_AUTH_TOKEN: ' ' } }, undefined],
  [{ env: { ANTHROPIC_FEDERATION_RULE_ID: 'rule' } }, undefined],
  [{ env: FEDERATION }, 'ANTHROPIC_FEDERATION_RULE_ID'],
  [{ env: { ...FEDERATION, ANTHROPIC_CUSTOM_HEADERS: 'X-Team: a' } }, 'ANTHROPIC_FEDERATION_RULE_ID'],
  [{ env: { ...FEDERATION, ANTHROPIC_PROFILE: 'ci' } }, 'ANTHROPIC_PROFILE'],
  [{ env: FEDERATION, given: 'api-key' }, 'anthropic-api-key'],
  [{ env: FEDERATION, given: 'oauth-token' }, 'claude-code-oauth-token'],
  [{ env: FEDERATION, apiKeyHelper: './key' }, 'apiKeyHelper'],
  [{ env: using('MANTLE'), given: 'api-key' }, 'CLAUDE_CODE_USE_MANTLE'],
  [{ env: { ANTHROPIC_CUSTOM_HEADERS: 'X-Key: k' } }, 'ANTHROPIC_CUSTOM_HEADERS'],
])('%j signs in by %s', (signIn, name) => {
  expect(providerInUse(signIn)?.name).toBe(name);
});

test('later settings count over earlier ones, and all of them over the job', () => {
  const settings = [{ env: { A: 1, B: 1 }, apiKeyHelper: './key' }, undefined, { env: 'wrong' }, { env: { B: 2 } }];
  expect(signInFrom({ env: { A: '0', C: '0' } }, settings)).toEqual({
    env: { A: '1', B: '2', C: '0' },
    apiKeyHelper: './key',
  });
});

test.each([
  [{}, false],
  [using('VERTEX'), false],
  [using('BEDROCK'), true],
  [using('MANTLE'), true],
  [using('ANTHROPIC_AWS'), true],
  [using('BEDROCK', { AWS_BEARER_TOKEN_BEDROCK: 'key' }), false],
  [using('MANTLE', { AWS_BEARER_TOKEN_BEDROCK: 'key' }), false],
  [using('ANTHROPIC_AWS', { ANTHROPIC_AWS_API_KEY: 'key' }), false],
  [using('ANTHROPIC_AWS', { AWS_BEARER_TOKEN_BEDROCK: 'key' }), true],
])('with %j the AWS keys pay for Claude, and are kept from shells: %s', (env, isKept) => {
  expect(credentialVariables({ env }).includes('AWS_SECRET_ACCESS_KEY')).toBe(isKept);
});

test.each([
  'ANTHROPIC_AUTH_TOKEN',
  'ANTHROPIC_ADMIN_API_KEY',
  'CLAUDE_CODE_OAUTH_TOKEN',
  'AWS_BEARER_TOKEN_BEDROCK',
  'AWS_SESSION_TOKEN',
])('%s is masked, whoever pays for Claude', (name) => {
  expect(providerSecrets({ env: { [name]: 'secret' }, given: 'api-key' })).toContain('secret');
});

test("the token file's path is kept from shells, but is no secret", () => {
  const env = { ANTHROPIC_IDENTITY_TOKEN_FILE: '/path', ANTHROPIC_IDENTITY_TOKEN: 'token' };
  expect(credentialVariables({ env })).toEqual(expect.arrayContaining(Object.keys(env)));
  expect(providerSecrets({ env })).toEqual(['token']);
});

test('the token in a header is a secret by itself, and the value of any other header is not', () => {
  const headers = 'X-Team: platform\nAuthorization: Bearer one\nx-api-key:two';
  expect(providerSecrets({ env: { ANTHROPIC_CUSTOM_HEADERS: headers } })).toEqual([headers, 'one', 'two']);
});

test("the secrets that a helper's command names are the provider's", () => {
  const env = { HOME: '/home', KEY_FOLDER: 'keys', GATEWAY_KEY: 'a', VAULT_TOKEN: 'b', NPM_TOKEN: 'c', KEY: 'd' };
  const apiKeyHelper = '$HOME/$KEY_FOLDER/get "${GATEWAY_KEY}" $KEY || printenv VAULT_TOKEN';
  expect(providerSecrets({ env, apiKeyHelper })).toEqual(['a', 'd', 'b']);
});

test.each([
  [{}, ['api.anthropic.com']],
  [FEDERATION, ['api.anthropic.com']],
  [{ ANTHROPIC_BASE_URL: 'http://127.0.0.1:8080/v1' }, ['localhost:8080']],
  [
    using('BEDROCK', using('MANTLE', { AWS_REGION: 'eu-west-1' })),
    [
      'bedrock-runtime.eu-west-1.amazonaws.com',
      'bedrock.eu-west-1.amazonaws.com',
      'bedrock-mantle.eu-west-1.api.aws',
      'sts.eu-west-1.amazonaws.com',
    ],
  ],
  [
    using('ANTHROPIC_AWS', { AWS_ENDPOINT_URL_STS: 'https://sts.test' }),
    ['aws-external-anthropic.us-east-1.api.aws', 'sts.us-east-1.amazonaws.com', 'sts.test'],
  ],
  [
    using('MANTLE', { AWS_REGION: '', AWS_DEFAULT_REGION: 'eu-west-1' }),
    ['bedrock-mantle.eu-west-1.api.aws', 'sts.eu-west-1.amazonaws.com'],
  ],
  [
    using('VERTEX', { CLOUD_ML_REGION: '' }),
    ['us-east5-aiplatform', 'aiplatform', 'oauth2', 'sts', 'iamcredentials'].map((s) => `${s}.googleapis.com`),
  ],
  [
    using('VERTEX', { CLOUD_ML_REGION: 'eu', VERTEX_REGION_CLAUDE_HAIKU: 'us' }),
    ['aiplatform.eu.rep', 'aiplatform.us.rep', 'aiplatform', 'oauth2', 'sts', 'iamcredentials'].map(
      (s) => `${s}.googleapis.com`,
    ),
  ],
  [using('ANTHROPIC_GOOGLE_CLOUD'), ['claude', 'oauth2', 'sts', 'iamcredentials'].map((s) => `${s}.googleapis.com`)],
  [
    using('FOUNDRY', { ANTHROPIC_FOUNDRY_RESOURCE: 'Ours' }),
    ['ours.services.ai.azure.com', 'login.microsoftonline.com'],
  ],
])('the hosts for %j', (env, hosts) => {
  expect(new Set(modelHosts(env))).toEqual(new Set(hosts));
});
