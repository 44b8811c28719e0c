import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../core/failure.js';
import type { Branch, PushTask } from '../flow/host.js';
import { type Saving, saveArchive } from '../flow/operation/save.js';
import { planOf } from '../gate/ledger/ledger.js';
import { type Checkout, openCheckout } from './checkout.js';
import type { RemoteBranch } from './remote-branch.js';

/** Moves the checkout to the work, as long as git need not overwrite a file of the user's for it. */
async function fastForward(checkout: Checkout, from: string, commit: string): Promise<void> {
  const { git, branch } = checkout;
  const now = await openCheckout(checkout.root, git.env);
  if (now.head === commit) return;
  if (now.head !== from || now.branch !== branch) {
    const message = `HEAD moved while Claude was at work, so nothing was committed. To take the work as it is, run \`git cherry-pick ${commit}\`.`;
    throw new Failure('branch-moved', message);
  }
  const flags = ['--quiet', '--ff-only', '--no-overwrite-ignore', '--no-autostash', '--no-verify-signatures'];
  // `branch.<name>.mergeOptions` may ask for a squash, which succeeds without a commit.
  const { ok, words } = await git.attempt(['merge', ...flags, '--no-squash', commit], { isShielded: true });
  if (ok) return;
  const message = 'The work could not be put into the checkout. If git names files of yours, move or stash them.';
  throw new Failure('push-failed', message, words);
}

async function copyLfsContent({ repository, from, work }: PushTask): Promise<void> {
  const problem = await repository.pushLfs(from, work.commit);
  if (problem !== undefined) throw new Failure('push-failed', 'The files for Git LFS could not be copied.', problem);
}

/** The branch that is checked out. With `remote`, each commit is pushed too. */
export function currentBranch(context: Saving, checkout: Checkout, remote: RemoteBranch | undefined): Branch {
  const { operation, machine } = context;
  return {
    async push(task) {
      const { commit } = task.work;
      const { expectedHead } = planOf(operation.ledger);
      // After a kill, the next command then knows the commit for its own.
      await saveArchive(context);
      const { pack, lfsTree } = await machine.workspace.pack(commit, expectedHead);
      await checkout.git.run(['index-pack', '--stdin'], { input: pack, isShielded: true });
      if (lfsTree !== undefined) {
        fs.mkdirSync(path.join(checkout.gitFolder, 'lfs'), { recursive: true });
        await copyLfsContent(task);
      }
      await fastForward(checkout, expectedHead, commit);
      await remote?.push(commit, lfsTree !== undefined);
      return { head: commit };
    },
    afterPushes: () => Promise.resolve(),
  };
}
