import { entryFor } from '../../core/hosts.js';
import type { Environment } from '../../core/log.js';
import { isOn } from '../../system/environment.js';

// Every way in which the CLI can reach a model. What is accepted, kept from shells and let through a closed network is
// all read from here.

/** What the CLI chooses a provider by. */
export interface SignIn {
  /** The job's variables, under those of the settings. */
  env: Environment;
  /** The credential that it gets on a descriptor. */
  given?: 'api-key' | 'oauth-token';
  apiKeyHelper?: string;
}

/** A cloud's general sign-in, which other tools of a job use too. */
interface Cloud {
  variables: RegExp;
  secrets: readonly string[];
  /** Where each variable's file is when it is not set. */
  inHome: Readonly<Record<string, string>>;
  /** The other variables that name a credential's file. */
  fileVariables: readonly string[];
  hosts(env: Environment): string[];
}

export interface Provider {
  /** The variable, input or setting that selects it. */
  name: string;
  /** Completes "Claude could not sign in with". */
  credential: string;
  isSet(signIn: SignIn): boolean;
  /** Secrets that are of use to nothing else in a job. */
  secrets?: readonly string[];
  cloud?: Cloud;
  /** With this variable set, the cloud's general sign-in is not what pays for Claude. */
  ownKey?: string;
  /** Absent for Anthropic's own API. */
  hosts?(env: Environment): string[];
}

const awsRegion = (env: Environment): string => env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1';

const AWS: Cloud = {
  variables: /^AWS_/,
  secrets: ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN', 'AWS_CONTAINER_AUTHORIZATION_TOKEN'],
  inHome: { AWS_CONFIG_FILE: '.aws/config', AWS_SHARED_CREDENTIALS_FILE: '.aws/credentials' },
  fileVariables: ['AWS_WEB_IDENTITY_TOKEN_FILE', 'AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE'],
  hosts: (env) => [`sts.${awsRegion(env)}.amazonaws.com`],
};

const GOOGLE: Cloud = {
  variables: /^(GOOGLE_|GCLOUD_|CLOUD_ML_REGION$|VERTEX_REGION_)/,
  secrets: ['CLOUDSDK_AUTH_ACCESS_TOKEN'],
  inHome: { GOOGLE_APPLICATION_CREDENTIALS: '.config/gcloud/application_default_credentials.json' },
  fileVariables: ['CLOUDSDK_CONFIG'],
  hosts: () => ['oauth2', 'sts', 'iamcredentials'].map((service) => `${service}.googleapis.com`),
};

const AZURE: Cloud = {
  variables: /^AZURE_/,
  secrets: ['AZURE_CLIENT_SECRET', 'AZURE_CLIENT_CERTIFICATE_PASSWORD'],
  inHome: { AZURE_CONFIG_DIR: '.azure' },
  fileVariables: ['AZURE_FEDERATED_TOKEN_FILE', 'AZURE_CLIENT_CERTIFICATE_PATH'],
  hosts: () => ['login.microsoftonline.com'],
};

function vertexHosts(env: Environment): string[] {
  const others = Object.entries(env).flatMap(([name, value]) => (name.startsWith('VERTEX_REGION_') ? value : []));
  const regional = [env.CLOUD_ML_REGION || 'us-east5', ...others].map((region) =>
    region === 'us' || region === 'eu' ? `aiplatform.${region}.rep` : `${region}-aiplatform`,
  );
  return [...regional, 'aiplatform'].map((service) => `${service}.googleapis.com`);
}

type Selector = Pick<Provider, 'name' | 'isSet'>;

const bySwitch = (name: string): Selector => ({ name, isSet: ({ env }) => isOn(env[name]) });
const byVariable = (name: string): Selector => ({ name, isSet: ({ env }) => Boolean(env[name]?.trim()) });

function bySecret(name: string, what: string): Provider {
  return { ...byVariable(name), credential: `${what} in \`${name}\``, secrets: [name] };
}

function byInput(name: string, what: string, kind: SignIn['given']): Provider {
  return { name, credential: `${what} in \`${name}\``, isSet: ({ given }) => given === kind };
}

export const PROFILE: Provider = {
  ...byVariable('ANTHROPIC_PROFILE'),
  credential: 'the profile in `ANTHROPIC_PROFILE`',
};

export const WORKLOAD_IDENTITY: Provider = {
  name: 'ANTHROPIC_FEDERATION_RULE_ID',
  credential: 'workload identity (`ANTHROPIC_FEDERATION_RULE_ID`)',
  isSet: ({ env }) => Boolean(env.ANTHROPIC_FEDERATION_RULE_ID?.trim() && env.ANTHROPIC_ORGANIZATION_ID?.trim()),
  secrets: ['ANTHROPIC_IDENTITY_TOKEN'],
};

/** An earlier one outranks a later one. */
const PROVIDERS: readonly Provider[] = [
  {
    ...bySwitch('CLAUDE_CODE_USE_BEDROCK'),
    credential: 'the AWS credentials for Bedrock',
    secrets: ['AWS_BEARER_TOKEN_BEDROCK'],
    cloud: AWS,
    ownKey: 'AWS_BEARER_TOKEN_BEDROCK',
    hosts: (env) => ['bedrock-runtime', 'bedrock'].map((service) => `${service}.${awsRegion(env)}.amazonaws.com`),
  },
  {
    ...bySwitch('CLAUDE_CODE_USE_FOUNDRY'),
    credential: 'the Azure credentials for Foundry',
    secrets: ['ANTHROPIC_FOUNDRY_API_KEY', 'ANTHROPIC_FOUNDRY_AUTH_TOKEN'],
    cloud: AZURE,
    ownKey: 'ANTHROPIC_FOUNDRY_API_KEY',
    hosts: (env) => [`${env.ANTHROPIC_FOUNDRY_RESOURCE ?? ''}.services.ai.azure.com`],
  },
  {
    ...bySwitch('CLAUDE_CODE_USE_ANTHROPIC_AWS'),
    credential: 'the AWS credentials for Claude Platform on AWS',
    secrets: ['ANTHROPIC_AWS_API_KEY'],
    cloud: AWS,
    ownKey: 'ANTHROPIC_AWS_API_KEY',
    hosts: (env) => [`aws-external-anthropic.${awsRegion(env)}.api.aws`],
  },
  {
    ...bySwitch('CLAUDE_CODE_USE_ANTHROPIC_GOOGLE_CLOUD'),
    credential: 'the Google credentials for Claude Platform on Google Cloud',
    cloud: GOOGLE,
    hosts: () => ['claude.googleapis.com'],
  },
  {
    ...bySwitch('CLAUDE_CODE_USE_MANTLE'),
    credential: 'the AWS credentials for Bedrock Mantle',
    cloud: AWS,
    ownKey: 'AWS_BEARER_TOKEN_BEDROCK',
    hosts: (env) => [`bedrock-mantle.${awsRegion(env)}.api.aws`],
  },
  {
    ...bySwitch('CLAUDE_CODE_USE_VERTEX'),
    credential: 'the Google credentials for Vertex',
    cloud: GOOGLE,
    hosts: vertexHosts,
  },
  bySecret('ANTHROPIC_AUTH_TOKEN', 'the token'),
  byInput('anthropic-api-key', 'the API key', 'api-key'),
  bySecret('ANTHROPIC_API_KEY', 'the API key'),
  {
    name: 'apiKeyHelper',
    credential: 'the key from `apiKeyHelper`',
    isSet: ({ apiKeyHelper }) => Boolean(apiKeyHelper),
  },
  byInput('claude-code-oauth-token', 'the token', 'oauth-token'),
  bySecret('CLAUDE_CODE_OAUTH_TOKEN', 'the token'),
  PROFILE,
  WORKLOAD_IDENTITY,
  bySecret('ANTHROPIC_CUSTOM_HEADERS', 'the headers'),
];

/** Secrets that select no provider. */
const OTHER_SECRETS = ['CLAUDE_CODE_CLIENT_KEY_PASSPHRASE', 'CLAUDE_CODE_OAUTH_REFRESH_TOKEN'];
/** Masked whoever pays for Claude, though shells may keep them. */
const ALWAYS_MASKED = /^(ANTHROPIC_\w*(API_KEY|AUTH_TOKEN)|AWS_(SECRET_ACCESS_KEY|SESSION_TOKEN))$/;
/** No secrets themselves, but they lead to some. */
const TOKEN_PATHS = ['ANTHROPIC_IDENTITY_TOKEN_FILE', 'CLAUDE_CODE_FEDERATION_CACHE_DIR'];
/** In a command, such as `echo $GATEWAY_KEY`. */
const SECRET_IN_COMMAND = /(?<=\$\{?|\bprintenv +)(?=[A-Z_])\w*(KEY|TOKEN|SECRET|PASSWORD)\b/gi;
/** A line such as `Authorization: Bearer <token>`. */
const SECRET_HEADER = /^[\w-]*(?:auth|key|token|secret)[\w-]*:(?:.* )?(\S+)\s*$/gim;
const ENDPOINT = /^(ANTHROPIC_\w*BASE_URL|AWS_ENDPOINT_URL_(STS|BEDROCK\w*))$/;

export function providerInUse(signIn: SignIn): Provider | undefined {
  return PROVIDERS.find((provider) => provider.isSet(signIn));
}

/** There can be two: Bedrock and Mantle each serve their own models. */
function cloudProviders(env: Environment): Provider[] {
  return PROVIDERS.filter((provider) => provider.cloud && provider.isSet({ env }));
}

/** A cloud's general keys are the user's own, unless they are what pays for Claude. */
function secretVariables({ env, apiKeyHelper = '' }: SignIn): string[] {
  const paying = cloudProviders(env).filter(({ ownKey }) => !(ownKey && env[ownKey]));
  return [
    ...PROVIDERS.flatMap(({ secrets = [] }) => secrets),
    ...OTHER_SECRETS,
    ...paying.flatMap(({ cloud }) => cloud?.secrets ?? []),
    ...(apiKeyHelper.match(SECRET_IN_COMMAND) ?? []),
  ];
}

/** What to mask, and to keep out of a push. */
export function providerSecrets(signIn: SignIn): string[] {
  const masked = Object.keys(signIn.env).filter((name) => ALWAYS_MASKED.test(name));
  const inHeaders = signIn.env.ANTHROPIC_CUSTOM_HEADERS?.matchAll(SECRET_HEADER) ?? [];
  const values = [...secretVariables(signIn), ...masked].flatMap((name) => signIn.env[name] ?? []);
  return [...values, ...Array.from(inHeaders, ([, token = '']) => token)];
}

/** What to keep from shells. */
export function credentialVariables(signIn: SignIn): string[] {
  return [...secretVariables(signIn), ...TOKEN_PATHS];
}

/** Where the clouds that pay for Claude keep their sign-in. Their tools cache tokens beside the files in the home. */
export function cloudPlaces(env: Environment): { inHome: string[]; fileVariables: string[] } {
  const clouds = cloudProviders(env).flatMap(({ cloud }) => cloud ?? []);
  return {
    inHome: clouds.flatMap(({ inHome }) => Object.values(inHome).map((file) => file.replace(/\/[^/]*$/, ''))),
    fileVariables: clouds.flatMap(({ inHome, fileVariables }) => [...Object.keys(inHome), ...fileVariables]),
  };
}

/** Where the CLI will sign in and look for the model, as entries of `allowed-hosts`. */
export function modelHosts(env: Environment): string[] {
  const given = Object.entries(env).flatMap(([name, value]) =>
    ENDPOINT.test(name) && URL.canParse(value) ? entryFor(new URL(value)) : [],
  );
  const clouds = cloudProviders(env).flatMap((each) => [each.hosts?.(env) ?? [], each.cloud?.hosts(env) ?? []].flat());
  const isDirect = clouds.length === 0 && !env.ANTHROPIC_BASE_URL;
  return [...given, ...clouds, ...(isDirect ? ['api.anthropic.com'] : [])].map((host) => host.toLowerCase());
}
