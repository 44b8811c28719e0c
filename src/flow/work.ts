import path from 'node:path';
import { commitMessage } from '../render/commit-message.js';
import { planOf } from '../gate/ledger/ledger.js';
import { compareScope, isPlanned } from '../plan/scope.js';
import type { Stretch } from '../plan/steps.js';
import type { Repository } from '../git/repository.js';
import type { Worktree } from '../git/workspace/worktree.js';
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

function describe(job: Job, stretch: Stretch | undefined): { title: string; steps?: string } {
  const { title, steps } = job.plan;
  if (!stretch || (stretch.first === 1 && stretch.last === steps.length)) return { title };
  const { first, last } = stretch;
  if (first === last) {
    return { title: steps[first - 1]?.text ?? title, steps: `Step ${first} of ${steps.length}: ${title}` };
  }
  return { title, steps: `Steps ${first} to ${last} of ${steps.length}.` };
}

/** Commits, locally, what Claude has changed since the last push. Nothing if that is nothing. */
export async function commitWork(
  job: Job,
  { repository, worktree }: { repository: Repository; worktree: Worktree },
  stretch?: Stretch,
): Promise<{ commit: string; files: Files } | undefined> {
  const plan = planOf(job.ledger);
  const parent = plan.expectedHead;
  let tree = await worktree.snapshot((file) => isPlanned(file, job.plan.files));
  const files = await filesBetween(job, repository, parent, tree);
  if (files.changes.length === 0) return undefined;

  const file = planFile(job);
  if (file !== undefined) tree = await repository.withFile(tree, file, `${job.state.planText ?? ''}\n`);
  const message = commitMessage(plan, {
    ...describe(job, stretch),
    planUrl: commentUrl(job.context.voice, plan.commentIds[0]),
  });
  return { commit: await repository.commit({ tree, parent, message, author: job.state.author }), files };
}
