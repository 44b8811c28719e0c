import path from 'node:path';
import { planOf } from '../gate/ledger/ledger.js';
import type { Repository } from '../git/repository.js';
import type { Worktree } from '../git/workspace/worktree.js';
import { compareScope, isPlanned } from '../plan/scope.js';
import type { StepRange, StepStates } from '../plan/steps.js';
import { commitMessage, describeCommit } from '../render/commit-message.js';
import type { Files } from '../render/files.js';
import { commentUrl } from '../render/format.js';
import type { Job } from './job.js';

/** Where `plan-directory` puts the approved plan. */
function planFile({ context, ledger }: Job): string | undefined {
  const folder = context.inputs.planDirectory;
  return folder === undefined ? undefined : path.posix.join(folder, `pr-${context.pullNumber}-${planOf(ledger).id}.md`);
}

/** What Claude changed between two commits or trees, against what the plan said that it would. */
export async function filesBetween(job: Job, repository: Repository, from: string, to: string): Promise<Files> {
  const own = planFile(job);
  const changes = from === to ? [] : (await repository.changes(from, to)).filter((change) => change.path !== own);
  const changed = changes.map((change) => change.path);
  return { changes, scope: compareScope(changed, job.plan.files, job.context.inputs.sensitivePaths) };
}

/** Commits, locally, what Claude has changed since the last push. Nothing if that is nothing. */
export async function commitWork(
  job: Job,
  { repository, worktree }: { repository: Repository; worktree: Worktree },
  covers?: { range: StepRange; stepStates: StepStates },
): Promise<{ commit: string; files: Files } | undefined> {
  const plan = planOf(job.ledger);
  const parent = plan.expectedHead;
  let tree = await worktree.snapshot((file) => isPlanned(file, job.plan.files));
  const files = await filesBetween(job, repository, parent, tree);
  if (files.changes.length === 0) return undefined;

  const file = planFile(job);
  if (file !== undefined) tree = await repository.withFile(tree, file, `${job.state.planText ?? ''}\n`);
  const message = commitMessage(plan, {
    ...describeCommit(job.plan, covers),
    planUrl: commentUrl(job.context.voice, plan.commentIds[0]),
  });
  return { commit: await repository.commit({ tree, parent, message, author: job.state.author }), files };
}
