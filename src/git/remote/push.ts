import type { Git } from '../git.js';
import { branchName, objectId } from '../names.js';
import type { Fault } from './faults.js';
import type { Remote } from './remote.js';

export interface PushRefusal {
  pushed: false;
  cause: Exclude<Fault, 'transient' | 'missing'>;
  detail: string;
}

export type PushResult = { pushed: true } | PushRefusal;

const PUSHED_REF = 'refs/plangate/pushed';
/** More commits than anyone adds to a branch between two attempts. */
const LOOK_BACK = 20;

export async function isOnBranch(git: Git, remote: Remote, commit: string, branch: string): Promise<boolean> {
  return (
    (await remote.fetch([`+refs/heads/${branchName(branch)}:${PUSHED_REF}`], { depth: LOOK_BACK })) === undefined &&
    git.isAncestor(objectId(commit), PUSHED_REF)
  );
}

export async function pushCommit(
  git: Git,
  remote: Remote,
  options: { commit: string; branch: string; expected: string | undefined },
): Promise<PushResult> {
  const { branch, expected } = options;
  const commit = objectId(options.commit);
  const ref = `refs/heads/${branchName(branch)}`;
  // The lease alone would allow a push that drops commits.
  if (expected !== undefined && !(await git.isAncestor(objectId(expected), commit))) {
    return { pushed: false, cause: 'moved', detail: `${commit} does not descend from ${expected}.` };
  }
  const result = await remote.push(commit, ref, expected);
  if (!result) return { pushed: true };
  const { fault, detail, uncertain } = result;
  // When a connection drops, curl sends the push again unasked, and that one finds the branch moved by the first.
  if ((uncertain || fault === 'moved') && (await isOnBranch(git, remote, commit, branch))) return { pushed: true };
  return { pushed: false, cause: fault === 'transient' || fault === 'missing' ? 'other' : fault, detail };
}
