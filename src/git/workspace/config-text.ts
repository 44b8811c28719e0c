// Edits to the text of git configuration files, which git itself writes with one setting on each line.

export interface Scrubbed {
  text: string;
  /** The secret values that were taken out. */
  found: string[];
  /** What `ssh -i` is given. */
  keyFiles: string[];
}

/** The file in which actions/checkout keeps the token. */
export const CREDENTIALS_FILE = /git-credentials-[\w-]+\.config/;
const URL_WITH_LOGIN = /(https?:\/\/)([^\s/"]+)@/gi;
/** A shorter value with nothing to mark it as a secret is a user name or a flag. */
const TOKEN_LENGTH = 20;
/** Redacting anything shorter would mangle ordinary text. */
const MIN_SECRET_LENGTH = 8;

function secretsOfLogin(login: string): string[] {
  const [user = '', ...rest] = login.split(':');
  const password = rest.join(':');
  // Some tools send the token as the user name.
  if (password === '' || password === 'x-oauth-basic') return user.length >= TOKEN_LENGTH ? [user] : [];
  return [password];
}

function secretsOfHeader(header: string): string[] {
  const words = header.replaceAll('"', '').trim().split(/\s+/);
  const value = words.at(-1) ?? '';
  if (words.at(-2)?.toLowerCase() === 'basic') {
    return [value, ...secretsOfLogin(Buffer.from(value, 'base64').toString())];
  }
  return /authorization:/i.test(header) || value.length >= TOKEN_LENGTH ? [value] : [];
}

/** Takes out every setting that holds a credential or points to one. */
export function scrubConfig(text: string, secrets: readonly string[]): Scrubbed {
  const found: string[] = [];
  const keyFiles: string[] = [];
  const lines = text.split('\n').flatMap((original) => {
    const line = original.replace(URL_WITH_LOGIN, (_, scheme: string, login: string) => {
      found.push(...secretsOfLogin(login));
      return scheme;
    });
    const [, key = '', value = ''] = /^\s*([\w-]+)\s*=(.*)$/s.exec(line) ?? [];
    const held = secrets.filter((secret) => secret !== '' && line.includes(secret));
    found.push(...held);

    const keyFile = /^sshcommand$/i.test(key) ? /\s-i\s+(?:\\"(.+?)\\"|([^\s"]+))/.exec(value) : null;
    if (keyFile) keyFiles.push(keyFile[1] ?? keyFile[2] ?? '');
    const isHeader = /^extraheader$/i.test(key);
    if (isHeader) found.push(...secretsOfHeader(value));
    if (keyFile || isHeader || (/^path$/i.test(key) && CREDENTIALS_FILE.test(value))) return [];
    // Without its heading, a section's settings would fall into the one before.
    if (line.trimStart().startsWith('[')) return held.reduce((rest, secret) => rest.replaceAll(secret, 'x'), line);
    return held.length > 0 ? [] : line;
  });
  return { text: lines.join('\n'), found: found.filter((value) => value.length >= MIN_SECRET_LENGTH), keyFiles };
}

/** Plangate writes the workspace's refs as files, whichever way a newer git kept them. */
export function withoutReftable(text: string): string {
  return text.replace(/^[ \t]*refstorage[ \t]*=.*\n?/gim, '');
}
