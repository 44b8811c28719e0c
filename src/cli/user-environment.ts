// The few things that a rehearsal takes from the user's environment. Everything else is made from scratch.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Environment } from '../core/log.js';
import { isOn } from '../system/environment.js';

const NETWORK =
  /^(https?_proxy|node_extra_ca_certs|ssl_cert_(file|dir)|npm_config_(registry|(https_|no)?proxy|cafile|strict_ssl|userconfig|globalconfig|cache))$/i;
const LOOPBACK = '127.0.0.1,localhost,github.localhost';

function userVariables(names: RegExp): Environment {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => (value && names.test(name) ? [[name, value]] : [])),
  );
}

/** A run has an empty home, so what a tool would find in the user's has to be named by a variable. */
function pathsInHome(places: Readonly<Record<string, string>>): Environment {
  const unset = Object.entries(places).filter(([name]) => !process.env[name] && !process.env[name.toUpperCase()]);
  const absolute = unset.map(([name, place]) => [name, path.join(os.homedir(), place)] as const);
  return Object.fromEntries(absolute.filter(([, place]) => fs.existsSync(place)));
}

/** The user's registry, proxy and certificates, with the proxy kept away from the local GitHub. */
export function networkEnvironment(): Environment {
  const noProxy = [process.env.no_proxy ?? process.env.NO_PROXY, LOOPBACK].filter(Boolean).join(',');
  return {
    ...pathsInHome({ npm_config_userconfig: '.npmrc', npm_config_cache: '.npm' }),
    ...userVariables(NETWORK),
    no_proxy: noProxy,
    NO_PROXY: noProxy,
  };
}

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
      env: { ...env, ...pathsInHome(provider.inHome), ...userVariables(provider.variables) },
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
