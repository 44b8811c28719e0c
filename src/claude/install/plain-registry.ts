import * as z from 'zod/mini';
import type { Environment } from '../../core/log.js';
import { parseJson } from '../../system/lines.js';

/** The settings of npm that have no bearing on whether, from where or how a package is downloaded. */
const HARMLESS = new Set([
  ...['userconfig', 'globalconfig', 'prefix', 'global-prefix', 'local-prefix', 'cache', 'global', 'workspaces'],
  ...['audit', 'fund', 'update-notifier', 'loglevel', 'progress', 'color', 'unicode', 'long', 'yes'],
  ...['ignore-scripts', 'omit', 'include', 'legacy-peer-deps', 'engine-strict', 'node-gyp', 'nodedir', 'python'],
  ...['save', 'save-exact', 'save-prefix', 'package-lock', 'omit-lockfile-registry-resolved'],
  ...['init-module', 'init-author-name', 'init-author-email', 'init-author-url', 'init-license'],
  ...['npm-version', 'user-agent', 'noproxy', 'always-auth'],
  // After a failure it is npm that tries again.
  ...['fetch-retries', 'fetch-retry-factor', 'fetch-retry-mintimeout', 'fetch-retry-maxtimeout'],
]);
/** These do not matter if the registry is reached without TLS. */
const TLS_SETTINGS = new Set(['ca', 'cafile', 'strict-ssl']);
const TLS_VARIABLE = /^(NODE_EXTRA_CA_CERTS|NODE_TLS_REJECT_UNAUTHORIZED|NODE_USE_SYSTEM_CA|SSL_CERT_(FILE|DIR))$/;
const PROXY_VARIABLE = /^(https?_|all_)?proxy$/i;
/** No user name, password or query, and nothing that npm has replaced with asterisks. */
const PLAIN_ADDRESS = /^https?:\/\/[\w.:[\]-]+(\/[\w.~%/-]*)?$/;

interface Setting {
  key: string;
  value: string;
  isDefault: boolean;
}

/** Reads `npm config list --long`, in which a setting that another overrides is a comment. */
function parseSettings(listing: string): Setting[] {
  const settings: Setting[] = [];
  let isDefault = false;
  for (const line of listing.split('\n').map((each) => each.trim())) {
    if (/^; "\w+" config from /.test(line)) isDefault = line.startsWith('; "default"');
    if (line === '' || line.startsWith(';')) continue;
    const [key = '', ...value] = line.split(' = ');
    settings.push({ key, value: value.join(' = '), isDefault });
  }
  return settings;
}

/**
 * The registry that npm would take Claude Code from, if an anonymous request to it does all that npm would do.
 * Otherwise throws the reason, which names no setting's value. A setting that is not known here counts as a reason.
 */
export function plainRegistry(listing: string, env: Environment): URL {
  const settings = parseSettings(listing);
  const chosen = ['@anthropic-ai:registry', 'registry'].flatMap((key) => settings.filter((each) => each.key === key));
  const address = z.string().safeParse(parseJson(chosen[0]?.value ?? '')).data ?? '';
  if (!PLAIN_ADDRESS.test(address)) throw new Error("npm's registry is not a plain address.");
  const registry = new URL(address.replace(/\/*$/, '/'));
  const usesTls = registry.protocol === 'https:';

  for (const { key } of settings.filter(({ isDefault }) => !isDefault)) {
    if (key.startsWith('//')) {
      const host = /^\/\/([^/:]*)/.exec(key)?.[1]?.toLowerCase();
      if (host === registry.hostname || host?.startsWith('[')) throw new Error('npm has credentials for the registry.');
    } else if (!HARMLESS.has(key) && !/^(@.+:)?registry$/.test(key) && (usesTls || !TLS_SETTINGS.has(key))) {
      // A malformed line of an .npmrc becomes a key, and may hold a secret.
      throw new Error(`npm has ${/^[a-z_-]{1,30}$/.test(key) ? `the setting ${key}` : 'an unusual setting'}.`);
    }
  }
  const variable = Object.keys(env).find(
    (name) => env[name] && (PROXY_VARIABLE.test(name) || (usesTls && TLS_VARIABLE.test(name))),
  );
  if (variable) throw new Error(`${variable} is set.`);
  return registry;
}
