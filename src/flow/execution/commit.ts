import path from 'node:path';
import { planOf, type PlanState } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { Repository } from '../../git/repository.js';
import { Worktree } from '../../git/workspace/worktree.js';
import { compareScope, isPlanned } from '../../plan/scope.js';
import type { StepRange, StepStates } from '../../plan/steps.js';
import { commitMessage, describeCommit } from '../../render/commit-message.js';
import type { Files } from '../../render/parts/files.js';
import { commentUrl } from '../../render/parts/format.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import { Machine } from '../services/machine.js';

type Config = Pick<StepConfig, 'inputs' | 'pullNumber' | 'commentContext'>;

/** Where `plan-directory` puts the approved plan. */
function planFile({ inputs: { planDirectory }, pullNumber }: Config, { id }: PlanState): string | undefined {
  return planDirectory === undefined ? undefined : path.posix.join(planDirectory, `pr-${pullNumber}-${id}.md`);
}

/** What Claude changed between two commits or trees, against what the plan said that it would. */
export async function filesBetween(
  config: Config,
  operation: Operation,
  repository: Repository,
  from: string,
  to: string,
): Promise<Files> {
  const own = planFile(config, planOf(operation.ledger));
  const changes = from === to ? [] : (await repository.changes(from, to)).filter((change) => change.path !== own);
  const changed = changes.map((change) => change.path);
  return { changes, scope: compareScope(changed, operation.plan.files, config.inputs.sensitivePaths) };
}

/** Commits, locally, what Claude has changed since the last push. Nothing if that is nothing. */
export async function commitWork(
  config: Config,
  operation: Operation,
  { repository, worktree }: Pick<Checkout, 'repository' | 'worktree'>,
  covers?: { range: StepRange; stepStates: StepStates },
): Promise<{ commit: string; files: Files } | undefined> {
  const plan = planOf(operation.ledger);
  const parent = plan.expectedHead;
  let tree = await worktree.snapshot((file) => isPlanned(file, operation.plan.files));
  const files = await filesBetween(config, operation, repository, parent, tree);
  if (files.changes.length === 0) return undefined;

  const file = planFile(config, plan);
  if (file !== undefined) tree = await repository.withFile(tree, file, `${operation.state.planText ?? ''}\n`);
  const message = commitMessage(plan, {
    ...describeCommit(operation.plan, covers),
    planUrl: commentUrl(config.commentContext, plan.commentIds[0]),
  });
  return { commit: await repository.commit({ tree, parent, message, author: operation.state.author }), files };
}

/** Keeps whatever Claude had changed when it was stopped. */
export async function commitUnfinishedWork(config: Config, machine: Machine, operation: Operation): Promise<void> {
  const { worktree: state, cost } = operation.state;
  if (!state || !cost || planOf(operation.ledger).work?.completes !== undefined) return;
  const repository = await machine.repository();
  const done = await commitWork(config, operation, { repository, worktree: Worktree.reopen(repository, state) });
  operation.change((ledger) => withUnfinishedWork(ledger, done?.commit));
}
