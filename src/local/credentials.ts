import path from 'node:path';
import type { Environment } from '../core/log.js';
import type { Checkout } from './checkout.js';

// What the checkout pushes with. None of it goes to Claude or to the commands.

const SECRET_VARIABLE =
  /^(PLANGATE_STATE_KEY|GIT_PASSWORD|CI_(JOB_TOKEN|(REGISTRY|DEPLOY|DEPENDENCY_PROXY)_PASSWORD)|SYSTEM_ACCESSTOKEN|(GITHUB|GH)(_ENTERPRISE)?_TOKEN|ACTIONS_\w*TOKEN)$/;
/** They lead to a key, or would send Claude's git to the checkout. Only git's variables for certificates pass. */
const LEADS_TO_CHECKOUT = /^(GIT_(?!(PROXY_)?SSL_CA)|SSH_(AUTH_SOCK|ASKPASS)$|(OLD)?PWD$)/;
/** A user name of this length in an address is a token. */
const TOKEN_CHARS = 20;
const IN_HOME = ['.git-credentials', '.config/git/credentials', '.config/gh', '.netrc', '.ssh'];

export function secretVariables(env: Environment): string[] {
  return Object.entries(env).flatMap(([name, value]) => (SECRET_VARIABLE.test(name) ? value : []));
}

export function withoutPushAccess(env: Environment): Environment {
  const passes = (name: string): boolean => !SECRET_VARIABLE.test(name) && !LEADS_TO_CHECKOUT.test(name);
  return Object.fromEntries(Object.entries(env).filter(([name]) => passes(name)));
}

/** The passwords in addresses, and the tokens in headers, anywhere in git's configuration. */
export function secretsInConfiguration(listing: string): string[] {
  const inAddresses = [...listing.matchAll(/:\/\/([^/:@\s]*)(?::([^/@\s]*))?@/g)].flatMap(([, user = '', password]) =>
    [password ?? '', user.length >= TOKEN_CHARS ? user : ''].filter(Boolean),
  );
  const inHeaders = [...listing.matchAll(/extraheader=authorization: *(\w+) +(\S+)/gi)].flatMap(
    ([, scheme = '', value = '']) =>
      scheme.toLowerCase() === 'basic'
        ? [
            value,
            Buffer.from(value, 'base64')
              .toString()
              .replace(/^[^:]*:/, ''),
          ]
        : value,
  );
  return [...inAddresses, ...inHeaders];
}

export async function checkoutSecrets({ git }: Checkout): Promise<string[]> {
  return secretsInConfiguration(await git.run(['config', '--list']));
}

/** What a sandbox must not show. */
export function placesOfCredentials({ root, gitFolder }: Checkout, { HOME }: Environment): string[] {
  return [root, gitFolder, ...(HOME === undefined ? [] : IN_HOME.map((name) => path.join(HOME, name)))];
}
