import { childEnvironment, findCredentials, knownSecrets } from '../../src/inputs/credentials.js';
import { Secrets } from '../../src/text/secrets.js';

const key = (value) => ({ credential: { kind: 'api-key', value }, stateSecret: value });
const oauth = (value) => ({ credential: { kind: 'oauth-token', value }, stateSecret: value });

test.each([
  [{ anthropicApiKey: 'a', claudeCodeOauthToken: 'b' }, { ANTHROPIC_API_KEY: 'c' }, key('a')],
  [{ claudeCodeOauthToken: 'b' }, { ANTHROPIC_API_KEY: 'c' }, oauth('b')],
  [{}, { ANTHROPIC_API_KEY: ' c\n' }, key('c')],
  [{}, { ANTHROPIC_API_KEY: ' ', CLAUDE_CODE_OAUTH_TOKEN: 'd' }, oauth('d')],
  [{ anthropicApiKey: 'a', stateKey: 's' }, {}, { ...key('a'), stateSecret: 's' }],
  [{}, { ANTHROPIC_AUTH_TOKEN: 'g' }, { stateSecret: 'g' }],
  [{ stateKey: 's' }, {}, { stateSecret: 's' }],
  [{}, { CLAUDE_CODE_USE_VERTEX: 'true', ANTHROPIC_AUTH_TOKEN: '' }, {}],
])('the inputs %j with the variables %j', (inputs, env, expected) => {
  const { credential, stateSecret } = findCredentials(inputs, env);
  expect({ credential, stateSecret }).toEqual(expected);
});

test("a key in the settings' `env` is the state's secret only when there is no other", () => {
  const inputs = { settings: JSON.stringify({ env: { ANTHROPIC_API_KEY: 'e' } }) };
  expect(findCredentials(inputs, {})).toMatchObject({ credential: undefined, stateSecret: 'e' });
  expect(findCredentials(inputs, { ANTHROPIC_AUTH_TOKEN: 'g' }).stateSecret).toBe('g');
});

const named = (names) => Object.fromEntries(names.split(' ').map((name) => [name, name]));

test('secret inputs and tokens of GitHub are known, and no others', () => {
  const secret = 'ACTIONS_RUNTIME_TOKEN ACTIONS_ID_TOKEN_REQUEST_TOKEN GH_TOKEN';
  expect(knownSecrets((name) => name, named(`PATH ANTHROPIC_BASE_URL ${secret}`))).toEqual([
    ...['anthropic-api-key', 'claude-code-oauth-token', 'github-token', 'state-key'],
    ...secret.split(' '),
  ]);
});

describe('a child process', () => {
  test("gets the user's variables, and none of the runner's channels or tokens", () => {
    const own = named('PATH HOME CI GITHUB_SHA NPM_TOKEN AWS_SECRET_ACCESS_KEY ANTHROPIC_BASE_URL');
    const withheld = named(
      'INPUT_STATE-KEY ACTIONS_RUNTIME_TOKEN ACTIONS_RESULTS_URL GITHUB_ENV GITHUB_PATH GITHUB_OUTPUT GITHUB_STATE ' +
        'GITHUB_STEP_SUMMARY STATE_directory GITHUB_TOKEN GH_TOKEN GH_ENTERPRISE_TOKEN ANTHROPIC_API_KEY ' +
        'CLAUDE_CODE_OAUTH_TOKEN',
    );
    expect(childEnvironment({ ...own, ...withheld }, new Secrets())).toEqual(own);
  });

  test("gets no secret under another name, but for a gateway's token", () => {
    const secrets = new Secrets();
    secrets.add('made-up-token');
    const gateway = { ANTHROPIC_AUTH_TOKEN: 'made-up-token' };
    const copies = { REMOTE: 'https://x:made-up-token@git.example', HEADER: `basic ${btoa('x:made-up-token')}` };
    expect(childEnvironment({ ...gateway, ...copies }, secrets)).toEqual(gateway);
  });
});
