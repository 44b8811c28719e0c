import type { CommitContents } from '../../core/change.js';
import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import { contentsOf } from '../../git/objects/contents.js';
import { classifyFault } from '../../git/remote/faults.js';
import type { Repository } from '../../git/repository.js';
import type { Client } from '../../github/client.js';
import { TokenRejected } from '../../github/errors.js';
import { createCommit, moveBranch } from '../../github/git-data.js';
import type { RefusedPush } from './push-failure.js';

export interface Target {
  branch: string;
  /** Where the branch must be. `undefined` creates it. */
  expected: string | undefined;
}

export type PushSigned = (
  repository: Repository,
  commit: string,
  target: Target & { onSigned?: (sha: string) => Promise<void> },
) => Promise<string | RefusedPush>;

/** The API refuses in the same words as a push does. Any other error is thrown on. */
function asRefusal(error: unknown, { edits }: CommitContents): RefusedPush {
  if (!(error instanceof Failure)) throw error;
  const { detail = '' } = error;
  if (error instanceof TokenRejected) return { cause: 'token', detail };
  if (error.reason === 'missing-permission') {
    return {
      cause: edits.some(({ path }) => path.startsWith('.github/workflows/')) ? 'workflows' : 'permission',
      detail,
    };
  }
  const cause = classifyFault(detail);
  if (cause === 'transient' || cause === 'missing') throw error;
  return { cause, detail };
}

/** Has GitHub make and sign a copy of the commit, and puts that on the branch. Gives its id. */
export async function pushSigned(
  github: Client,
  repository: Repository,
  commit: string,
  { branch, expected, onSigned }: Parameters<PushSigned>[2],
): Promise<string | RefusedPush> {
  const contents = await contentsOf(repository, commit);
  const tooLarge = contents.edits.filter(({ newBytes = 0 }) => newBytes > LIMITS.signedFileBytes);
  const unsignable = [...tooLarge.map(({ path }) => path), ...contents.oddPaths];
  if (unsignable.length > 0) {
    return { cause: 'unsignable', detail: `Too large to sign, or not named in UTF-8:\n${unsignable.join('\n')}` };
  }

  const made = await createCommit(github, contents).catch((error: unknown) => asRefusal(error, contents));
  if ('cause' in made) return made;
  const { sha, tree, isSigned } = made;
  if (tree !== contents.tree) {
    const message = 'The files that GitHub put together are not those that were checked, so the branch was not moved.';
    throw new Failure('push-failed', message, `Expected the tree ${contents.tree}, and got ${tree}.`);
  }
  if (!isSigned) return { cause: 'unsigned', detail: `GitHub does not show ${sha} as verified.` };
  await onSigned?.(sha);

  // After a lost reply, the next try finds the branch moved or already made.
  try {
    if ((await moveBranch(github, branch, expected, sha)) || (await repository.isOnBranch(sha, branch))) return sha;
    return { cause: 'moved', detail: `${branch} is no longer at ${expected ?? ''}.` };
  } catch (error) {
    return (await repository.isOnBranch(sha, branch)) ? sha : asRefusal(error, contents);
  }
}
