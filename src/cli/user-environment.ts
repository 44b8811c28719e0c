// `demo` and `try` take only a few things from the user's environment. Everything else is made from scratch.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { providerInUse } from '../claude/sign-in/providers.js';
import type { Environment } from '../core/log.js';

const NETWORK =
  /^(https?_proxy|node_extra_ca_certs|ssl_cert_(file|dir)|npm_config_(registry|(https_|no)?proxy|cafile|strict_ssl|userconfig|globalconfig|cache))$/i;
const LOOPBACK = '127.0.0.1,localhost,github.localhost';

function userVariables(names: RegExp): Environment {
  return Object.fromEntries(Object.entries(userEnvironment()).filter(([name, value]) => value && names.test(name)));
}

export function userEnvironment(): Environment {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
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

export function findUserCredential(): UserCredential {
  const env = userVariables(CLAUDE_VARIABLES);
  const provider = providerInUse({ env });
  if (provider) {
    // A cloud's variables go into the run only when that cloud serves the model.
    const { name, cloud } = provider;
    return { name, env: { ...env, ...(cloud && { ...pathsInHome(cloud.inHome), ...userVariables(cloud.variables) }) } };
  }
  throw new Error(
    'There is no Claude credential in the environment. Set ANTHROPIC_API_KEY, or CLAUDE_CODE_OAUTH_TOKEN ' +
      "(from `claude setup-token`), or Claude Code's variables for workload identity, a cloud or a gateway.\n" +
      '`plangate demo` needs none.',
  );
}
