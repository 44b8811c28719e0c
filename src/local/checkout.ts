import path from 'node:path';
import { Failure } from '../core/failure.js';
import type { Environment } from '../core/log.js';
import { LOCAL_AUTHOR, objectIdSchema } from '../git/names.js';
import { paths } from '../render/parts/format.js';
import { code } from '../text/escape.js';
import { shellWord } from '../text/shell-word.js';
import { Refused } from './refused.js';
import { UserGit } from './user-git.js';

/** The repository in which the command was run. */
export interface Checkout {
  git: UserGit;
  root: string;
  /** The folder with its objects. For a linked worktree, that is the main one's `.git`. */
  gitFolder: string;
  head: string;
  /** Absent on a detached HEAD. */
  branch: string | undefined;
  /** The size of its objects. */
  sizeKb: number;
}

const unusable = (message: string): Failure => new Failure('checkout-failed', message);

export async function findRoot(folder: string, env: Environment): Promise<string> {
  const { ok, output, words } = await new UserGit(folder, env).attempt(['rev-parse', '--show-toplevel']);
  if (ok) return output;
  const foreign = /dubious ownership in repository at '(.*)'/.exec(words)?.[1];
  if (foreign === undefined) throw unusable('This folder is not in a git repository. Run the command inside one.');
  const fix = code(`git config --global --add safe.directory ${shellWord(foreign)}`);
  throw unusable(`The checkout belongs to another user, so git refuses it. If you trust it, run ${fix}.`);
}

export function commitOf(git: UserGit, ref: string): Promise<string | undefined> {
  return git.ask('rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
}

export async function openCheckout(folder: string, env: Environment): Promise<Checkout> {
  const root = await findRoot(folder, env);
  const git = new UserGit(root, env);
  const [head, ref, gitFolder, counts] = await Promise.all([
    commitOf(git, 'HEAD'),
    git.ask('symbolic-ref', '--quiet', 'HEAD'),
    git.run(['rev-parse', '--git-common-dir']),
    git.run(['count-objects', '-v']),
  ]);
  if (!head) throw unusable('This repository has no commit yet. Commit something first.');
  if (!objectIdSchema.safeParse(head).success) throw unusable('Plangate cannot work in a SHA-256 repository.');
  const sizes = counts.match(/(?<=^size(-pack)?: )\d+/gm) ?? [];
  // The objects of another repository that it borrows are not counted.
  const sizeKb = /^alternate:/m.test(counts) ? Infinity : sizes.reduce((sum, size) => sum + Number(size), 0);
  const branch = ref?.replace(/^refs\/heads\//, '');
  return { git, root, gitFolder: path.resolve(root, gitFolder), head, branch, sizeKb };
}

/** Plangate's own git cannot download what a partial clone has left out. */
export async function checkIsWhole({ git }: Checkout): Promise<void> {
  if (await git.ask('config', '--get-regexp', String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`)) {
    throw unusable(
      'This is a partial clone, which lacks the content of files. Clone with `--depth` and no `--filter`.',
    );
  }
}

/** Claude works on the commit alone. Untracked files are no obstacle, as nothing ever overwrites one. */
export async function checkIsClean({ git }: Checkout): Promise<void> {
  if (await commitOf(git, 'MERGE_HEAD')) {
    throw new Refused('uncommitted-changes', 'A merge is under way. Commit it, or run `git merge --abort`.');
  }
  const flags = ['--porcelain', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules=dirty'];
  const entries = (await git.run(['status', ...flags])).split('\0').filter(Boolean);
  if (entries.length === 0) return;
  const files = paths(entries.map((entry) => entry.slice(3)));
  throw new Refused('uncommitted-changes', `There are uncommitted changes in ${files}. Commit or stash them first.`);
}

/** The remote that git would push the branch to. A branch that tracks a local one names `.`, which is no remote. */
export async function remoteOf({ git, branch }: Checkout): Promise<string> {
  const named = branch && (await git.ask('for-each-ref', '--format=%(push:remotename)', `refs/heads/${branch}`));
  if (named && named !== '.') return named;
  const [only, ...others] = (await git.ask('remote'))?.split('\n') ?? [];
  return only !== undefined && others.length === 0 ? only : 'origin';
}

/** A shallow clone may lack the commit that a plan began on, which is at most `distance` commits back. */
export async function fetchBackTo(
  checkout: Checkout,
  commit: string,
  distance: number,
  signal: AbortSignal,
): Promise<void> {
  const { git, head } = checkout;
  if (await commitOf(git, commit)) return;
  const flags = ['--quiet', '--no-tags', '--no-recurse-submodules', `--deepen=${distance}`];
  await git.attempt(['fetch', ...flags, '--', await remoteOf(checkout), head], { signal });
  if (await commitOf(git, commit)) return;
  const fix = code(`git fetch --deepen=${distance}`);
  throw unusable(`This clone lacks commit \`${commit.slice(0, 7)}\`, on which the plan began. Run ${fix} first.`);
}

/** Whoever git is set to commit as. */
export async function commitAuthor({ git }: Checkout): Promise<{ name: string; email: string }> {
  const identity = await git.ask('-c', 'user.useConfigOnly=true', 'var', 'GIT_AUTHOR_IDENT');
  const [, name = LOCAL_AUTHOR.name, email = LOCAL_AUTHOR.email] = /^(.+) <(.*)>/.exec(identity ?? '') ?? [];
  return { name, email };
}
