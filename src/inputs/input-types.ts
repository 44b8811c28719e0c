import * as z from 'zod/mini';
import { hostEntry } from '../core/hosts.js';
import { type ApproverRule, WRITING_ROLES } from '../gate/people.js';
import { code } from '../text/escape.js';
import { globEntries, readGlob } from './glob-list.js';
import { type Fault, listWords } from './list.js';
import { readTrailer, trailerLines } from './trailers.js';

// Inputs arrive as text. Each message here completes "… is `value`. Use …".

export type Field<T> = z.ZodMiniType<T, string>;

const LONGEST_SHOWN = 200;
const LOGIN = /^[a-z\d][\w-]*$/i;
const TEAM = /^([a-z\d][\w-]*)\/([\w.-]+)$/i;

function convert<T>(use: string, read: (text: string) => T | undefined): Field<T> {
  return z.pipe(
    z.string(),
    z.transform((text: string, context) => {
      const value = read(text);
      if (value !== undefined) return value;
      context.issues.push({ code: 'custom', message: use, input: text });
      return z.NEVER;
    }),
  );
}

export function matching(pattern: RegExp, use: string): Field<string> {
  return convert(use, (text) => (pattern.test(text) ? text : undefined));
}

export function number(use: string, accepts: (value: number) => boolean): Field<number> {
  return convert(use, (text) => {
    const value = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    return Number.isFinite(value) && accepts(value) ? value : undefined;
  });
}

export function count(most: number): Field<number> {
  return number(`a whole number from 1 to ${most}`, (value) => Number.isInteger(value) && value >= 1 && value <= most);
}

export function choice<const T extends string>(...options: T[]): Field<T> {
  return convert(`one of ${options.map((option) => `\`${option}\``).join(', ')}`, (text) =>
    options.find((option) => option.toLowerCase() === text.toLowerCase()),
  );
}

export const text: Field<string> = z.string();
export const dollars = number('an amount in US dollars above 0, such as `2` or `0.50`', (value) => value > 0);
export const flag = convert('`true` or `false`', (value) =>
  /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : undefined,
);
export const model = matching(/^[^\s-]\S*$/, 'the name of a model, such as `sonnet`');

/** `read` gives what an entry stands for, or a `Fault`. */
function list<T>(
  use: string,
  entriesOf: (text: string) => string[] | Fault,
  read: (entry: string) => T[] | Fault,
): Field<T[]> {
  return z.pipe(
    z.string(),
    z.transform((text: string, context) => {
      const entries = entriesOf(text);
      const results = Array.isArray(entries) ? entries.map(read) : [entries];
      const fault = results.find((result): result is Fault => !Array.isArray(result));
      if (!fault) return results.filter((result) => Array.isArray(result)).flat();
      context.issues.push({ code: 'custom', message: `${use}. ${describeFault(fault)}`, input: text });
      return z.NEVER;
    }),
  );
}

/** A long entry is not cut, as half a secret would not be redacted. */
function describeFault({ entry, problem }: Fault): string {
  if (entry === undefined) return `The list ${problem}`;
  return `${entry.length > LONGEST_SHOWN ? 'An entry' : code(entry)} ${problem}`;
}

export const globs = list(
  "globs from the repository's root, such as `.github/**`, with no `!` in front",
  globEntries,
  readGlob,
);

function approverRule(item: string): ApproverRule | undefined {
  const name = item.replace(/^@/, '');
  const [, org, team] = TEAM.exec(name) ?? [];
  if (org && team) return { org, team: team.toLowerCase() };
  const role = WRITING_ROLES.find((each) => `role:${each}` === name.toLowerCase());
  return role ? { role } : LOGIN.test(name) ? { login: name } : undefined;
}

export const approvers = list(
  'logins, `org/team`, `role:maintain` or `role:admin`, separated by commas or lines',
  (text) => {
    const names = listWords(text.replace(/\brole: +/gi, 'role:'));
    // A list that names nobody must not turn into "any writer".
    return names.length > 0 ? names : { problem: 'names nobody' };
  },
  (entry) => {
    const rule = approverRule(entry);
    return rule ? [rule] : { entry, problem: 'is none of these' };
  },
);

export const hosts = list(
  'host names such as `registry.npmjs.org`, `*.example.com` or `localhost:5432`, with no scheme or path',
  listWords,
  (entry) => {
    const host = hostEntry(entry);
    return host ? [host] : { entry, problem: 'is not one' };
  },
);

export const trailers = list(
  'one git trailer on each line, such as `Signed-off-by: Name <name@example.com>`',
  trailerLines,
  readTrailer,
);

export const folder = convert('a folder inside the repository, such as `docs/plans`', (value) => {
  const parts = value.split('/').filter((part) => part !== '' && part !== '.');
  const escapes = value.startsWith('/') || parts.some((part) => /^(\.\.|\.git)$|[\\\p{Cc}]/iu.test(part));
  return escapes ? undefined : parts.join('/');
});
