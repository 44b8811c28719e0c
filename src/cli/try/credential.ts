import { isOn } from '../../system/environment.js';
import type { Environment } from '../../core/log.js';
import { pointersToHome, userVariables } from '../user-environment.js';

export interface UserCredential {
  /** The variable that says who pays. */
  name: string;
  env: Environment;
}

/** Claude Code's own settings. `IS_SANDBOX` is passed on if the user has set it, and never set for them. */
const CLAUDE_VARIABLES =
  /^(ANTHROPIC_\w+|CLAUDE_CODE_(OAUTH_TOKEN|(USE|DISABLE|MAX|CLIENT)_\w+|SKIP_\w+_AUTH)|DISABLE_(TELEMETRY|ERROR_REPORTING)|IS_SANDBOX)$/;

const DIRECT = ['ANTHROPIC_API_KEY', 'CLAUDE_CODE_OAUTH_TOKEN', 'ANTHROPIC_AUTH_TOKEN', 'ANTHROPIC_CUSTOM_HEADERS'];

/** A cloud's variables go into the run only when that cloud serves the model. */
const PROVIDERS: { name: string; variables: RegExp; inHome: Record<string, string> }[] = [
  {
    name: 'CLAUDE_CODE_USE_BEDROCK',
    variables: /^AWS_/,
    inHome: { AWS_CONFIG_FILE: '.aws/config', AWS_SHARED_CREDENTIALS_FILE: '.aws/credentials' },
  },
  {
    name: 'CLAUDE_CODE_USE_VERTEX',
    variables: /^(GOOGLE_|GCLOUD_|CLOUD_ML_REGION$|VERTEX_REGION_)/,
    inHome: { GOOGLE_APPLICATION_CREDENTIALS: '.config/gcloud/application_default_credentials.json' },
  },
  { name: 'CLAUDE_CODE_USE_FOUNDRY', variables: /^AZURE_/, inHome: { AZURE_CONFIG_DIR: '.azure' } },
];

export function findUserCredential(): UserCredential {
  const env = userVariables(CLAUDE_VARIABLES);
  const provider = PROVIDERS.find(({ name }) => isOn(env[name]));
  if (provider) {
    return {
      name: provider.name,
      env: { ...env, ...pointersToHome(provider.inHome), ...userVariables(provider.variables) },
    };
  }
  const name = DIRECT.find((each) => env[each]?.trim());
  if (name) return { name, env };
  throw new Error(
    'There is no Claude credential in the environment. Set ANTHROPIC_API_KEY, or CLAUDE_CODE_OAUTH_TOKEN ' +
      "(from `claude setup-token`), or Claude Code's variables for Bedrock, Vertex, Foundry or a gateway.\n" +
      '`plangate demo` needs none.',
  );
}
