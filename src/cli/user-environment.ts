// The few things that a rehearsal takes from the user's environment. Everything else is made from scratch.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Environment } from '../core/log.js';

const NETWORK =
  /^(https?_proxy|node_extra_ca_certs|ssl_cert_(file|dir)|npm_config_(registry|(https_|no)?proxy|cafile|strict_ssl|userconfig|globalconfig|cache))$/i;
const LOOPBACK = '127.0.0.1,localhost,github.localhost';

export function userVariables(names: RegExp): Environment {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => (value && names.test(name) ? [[name, value]] : [])),
  );
}

/** A run has an empty home, so what a tool would find in the user's has to be named by a variable. */
export function pointersToHome(places: Readonly<Record<string, string>>): Environment {
  const unset = Object.entries(places).filter(([name]) => !process.env[name] && !process.env[name.toUpperCase()]);
  const absolute = unset.map(([name, place]) => [name, path.join(os.homedir(), place)] as const);
  return Object.fromEntries(absolute.filter(([, place]) => fs.existsSync(place)));
}

/** The user's registry, proxy and certificates, with the proxy kept away from the local GitHub. */
export function networkEnvironment(): Environment {
  const noProxy = [process.env.no_proxy ?? process.env.NO_PROXY, LOOPBACK].filter(Boolean).join(',');
  return {
    ...pointersToHome({ npm_config_userconfig: '.npmrc', npm_config_cache: '.npm' }),
    ...userVariables(NETWORK),
    no_proxy: noProxy,
    NO_PROXY: noProxy,
  };
}
