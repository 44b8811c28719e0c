import { Failure } from '../../core/failure.js';
import type { Git } from '../git.js';
import { branchName, objectId } from '../names.js';
import type { Remote, RemoteFault } from './remote.js';
import { readShallow } from './shallow.js';

export interface Revisions {
  head: string;
  base: string;
  mergeBase: string;
}

/** The last is git's own number for the whole history. */
const DEPTHS = [20, 200, 2000, 2 ** 31 - 1];
const BASE_REF = 'refs/plangate/base';

function explain({ fault, detail }: RemoteFault): Failure {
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
        "The pull request's head commit or base branch is no longer on GitHub. Check both, then try again.",
        detail,
      );
    default:
      return new Failure(
        'checkout-failed',
        "The pull request could not be fetched. Check the runner's network, proxy and certificates, then try again.",
        detail,
      );
  }
}

/** A shallow history can show an old common ancestor while a newer one lies behind the cut. */
async function isCutShort(git: Git, { head, base, mergeBase }: Revisions): Promise<boolean> {
  const shallow = new Set(readShallow(git.files, 'shallow'));
  if (shallow.size === 0) return false;
  const newer = await git.line(['rev-list', head, base, `^${mergeBase}`]);
  return newer.split('\n').some((commit) => shallow.has(commit));
}

/** A ref for each commit lets later fetches tell the server what is already here. */
function refspecFor(commit: string): string {
  return `+${objectId(commit)}:refs/plangate/commits/${commit}`;
}

export async function fetchRevisions(
  git: Git,
  remote: Remote,
  options: { head: string; baseBranch: string; signal: AbortSignal | undefined },
): Promise<Revisions> {
  const { head, baseBranch, signal } = options;
  const refspecs = [refspecFor(head), `+refs/heads/${branchName(baseBranch)}:${BASE_REF}`];
  let base = '';
  for (const depth of DEPTHS) {
    const fault = await remote.fetch(refspecs, depth, signal);
    if (fault) throw explain(fault);
    const [tip, common] = await Promise.all([
      git.line(['rev-parse', '--verify', BASE_REF]),
      git.attempt(['merge-base', head, BASE_REF]),
    ]);
    base = tip;
    const revisions = { head, base, mergeBase: common.stdout.toString().trim() };
    if (common.code === 0 && (depth === DEPTHS.at(-1) || !(await isCutShort(git, revisions)))) return revisions;
    if (readShallow(git.files, 'shallow').length === 0) break;
  }
  return { head, base, mergeBase: base };
}

export async function fetchCommit(git: Git, remote: Remote, commit: string, signal?: AbortSignal): Promise<boolean> {
  const present = await git.attempt(['cat-file', '-e', `${objectId(commit)}^{commit}`]);
  return present.code === 0 || (await remote.fetch([refspecFor(commit)], 1, signal)) === undefined;
}
