import { Failure } from '../../core/failure.js';
import type { Git } from '../git.js';
import { readIds } from '../git-files.js';
import { branchName, objectId } from '../names.js';
import type { Remote, RemoteFault } from './remote.js';
import { joinHistories } from './shallow.js';

export interface Revisions {
  head: string;
  base: string;
  mergeBase: string;
}

/** Git's own number for it. */
const WHOLE_HISTORY = 2 ** 31 - 1;
const DEPTHS = [20, 200, 2000, WHOLE_HISTORY];
/** A repository up to this size is fetched whole in about a second, and `git log` and `git blame` are then right. */
const SMALL_KB = 10_000;
const BASE_REF = 'refs/plangate/base';

export function explainFetch({ fault, detail }: RemoteFault): Failure {
  switch (fault) {
    case 'token':
      return new Failure(
        'checkout-failed',
        'GitHub refused `github-token` for the fetch. Pass a token that is valid and has not expired.',
        detail,
      );
    case 'permission':
      return new Failure(
        'missing-permission',
        "The token may not read this repository. Add `contents: write` to the job's `permissions`.",
        detail,
      );
    case 'missing':
      return new Failure(
        'checkout-failed',
        'The head commit or the base branch is no longer on GitHub. Check both, then try again.',
        detail,
      );
    default:
      return new Failure(
        'checkout-failed',
        "The commits could not be fetched. Check the runner's network, proxy and certificates, then try again.",
        detail,
      );
  }
}

/** A shallow history can show an old common ancestor while a newer one lies behind the cut. */
async function isCutShort(git: Git, { head, base, mergeBase }: Revisions): Promise<boolean> {
  const shallow = new Set(readIds(git.files, 'shallow'));
  const newer = await git.line(['rev-list', head, base, `^${mergeBase}`]);
  return newer.split('\n').some((commit) => shallow.has(commit));
}

/** A ref for each commit lets later fetches tell the server what is already here. */
function refspecFor(commit: string): string {
  return `+${objectId(commit)}:refs/plangate/commits/${commit}`;
}

async function readRevisions(git: Git, head: string): Promise<Revisions & { isSure: boolean }> {
  const [base, common] = await Promise.all([
    git.line(['rev-parse', '--verify', BASE_REF]),
    git.attempt(['merge-base', head, BASE_REF]),
  ]);
  const mergeBase = common.code === 0 ? common.stdout.toString().trim() : undefined;
  const revisions = { head, base, mergeBase: mergeBase ?? base };
  const isWhole = readIds(git.files, 'shallow').length === 0;
  return { ...revisions, isSure: isWhole || (mergeBase !== undefined && !(await isCutShort(git, revisions))) };
}

export interface Wanted {
  head: string;
  baseBranch: string;
  /** With it, a base branch that is far ahead is fetched exactly as far back as the head. */
  headBranch?: string;
  /** The size of the whole repository, if that is known. */
  sizeKb?: number;
}

export async function fetchRevisions(
  git: Git,
  remote: Remote,
  wanted: Wanted,
  signal?: AbortSignal,
): Promise<Revisions> {
  const { head, baseBranch, headBranch, sizeKb = Infinity } = wanted;
  const baseRefspec = `+refs/heads/${branchName(baseBranch)}:${BASE_REF}`;
  const refspecs = [refspecFor(head), baseRefspec];
  for (const depth of sizeKb <= SMALL_KB ? [WHOLE_HISTORY] : DEPTHS) {
    const fault = await remote.fetch(refspecs, { depth }, signal);
    if (fault) throw explainFetch(fault);
    let found = await readRevisions(git, head);
    if (!found.isSure && depth === DEPTHS[0] && headBranch !== undefined && headBranch !== baseBranch) {
      // If this fails, the next depth does its work.
      await remote.fetch([baseRefspec], { notIn: `refs/heads/${branchName(headBranch)}` }, signal);
      await joinHistories(git);
      found = await readRevisions(git, head);
    }
    const { isSure, ...revisions } = found;
    if (isSure || depth === WHOLE_HISTORY) return revisions;
  }
  throw new Error('There is no depth to fetch');
}

async function isPresent(git: Git, commit: string): Promise<boolean> {
  return (await git.attempt(['cat-file', '-e', `${objectId(commit)}^{commit}`])).code === 0;
}

export async function fetchCommit(git: Git, remote: Remote, commit: string, signal?: AbortSignal): Promise<boolean> {
  return (await isPresent(git, commit)) || !(await remote.fetch([refspecFor(commit)], { depth: 1 }, signal));
}

/** With no depth, which would cut the commit off from the parents that are here. */
export async function fetchPushed(git: Git, remote: Remote, commit: string): Promise<void> {
  const fault = (await isPresent(git, commit)) ? undefined : await remote.fetch([refspecFor(commit)], 'missing');
  if (fault) throw explainFetch(fault);
}
