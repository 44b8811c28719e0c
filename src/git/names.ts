import * as z from 'zod/mini';

/** Who commits where there is no account or git identity to name. */
export const LOCAL_AUTHOR = { name: 'Plangate', email: 'plangate@localhost' };

export const objectIdSchema = z.string().check(z.regex(/^[0-9a-f]{40}$/));

/** Checks an id before it becomes an argument, where anything else could be an option or a revision expression. */
export function objectId(id: string): string {
  if (!objectIdSchema.safeParse(id).success) throw new Error(`${JSON.stringify(id)} is not a git object id.`);
  return id;
}

// The rules of `git check-ref-format`, which keep a name from being a refspec or leaving the refs folder.
const NOT_IN_A_BRANCH = /[^!-~\u0080-\uffff]|[~^:?*[\\]|\.\.|@\{|(?:^|\/)(?:[./]|$)|\.lock(?:\/|$)|\.$/;

export function branchName(name: string): string {
  if (NOT_IN_A_BRANCH.test(name)) throw new Error(`${JSON.stringify(name)} is not a branch name.`);
  return name;
}
