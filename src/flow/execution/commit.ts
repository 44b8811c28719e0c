import { posix } from 'node:path';
import { type Doubt, joinDoubts } from '../../core/doubt.js';
import { planOf, type PlanState, type Work } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { Repository } from '../../git/repository.js';
import type { Snapshot } from '../../git/workspace/snapshot.js';
import { doubtsAbout } from '../../git/workspace/stray-work.js';
import { type Changes, Worktree } from '../../git/workspace/worktree.js';
import { compareScope, plannedPaths } from '../../plan/scope.js';
import type { StepRange, StepStates } from '../../plan/steps.js';
import { commitMessage, describeCommit } from '../../render/commit-message.js';
import type { Files } from '../../render/parts/files.js';
import { commentUrl } from '../../render/parts/format.js';
import { notOnDiskNote } from '../../render/workspace-notes.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Machine } from '../services/machine.js';

type Config = Pick<StepConfig, 'inputs' | 'pullNumber' | 'commentContext'>;

/** Where `plan-directory` puts the approved plan. */
function planFile(
  { inputs: { planDirectory }, pullNumber }: Config,
  { id, issueBranch }: PlanState,
): string | undefined {
  return planDirectory === undefined
    ? undefined
    : posix.join(planDirectory, `${issueBranch ? 'issue' : 'pr'}-${pullNumber}-${id}.md`);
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

export interface Committed {
  work: Pick<Work, 'commit' | 'merged' | 'doubts'>;
  files: Files;
  snapshot: Snapshot;
}

/** What Claude has changed since the last push. */
export function readChanges(operation: Operation, worktree: Worktree): Promise<Changes> {
  return worktree.snapshot(plannedPaths(operation.plan.files), planOf(operation.ledger).work?.merged);
}

/** Once stray work is in the files, nothing shows any more where it came from, so its doubts are noted first. */
async function withStrayWork(operation: Operation, worktree: Worktree, changes: Changes): Promise<Snapshot> {
  if (!changes.stray) return changes;
  const keep = (doubts: Doubt[]): void =>
    operation.update({ lastingDoubts: joinDoubts([...(operation.state.lastingDoubts ?? []), ...doubts]) });
  keep(doubtsAbout(changes.stray));
  keep(await worktree.gather(changes.stray, changes));
  return readChanges(operation, worktree);
}

/** Commits the changes locally. Nothing if there are none, and nothing is in doubt. */
export async function commitWork(
  config: Config,
  operation: Operation,
  { repository, worktree }: Pick<Checkout, 'repository' | 'worktree'>,
  changes: Changes,
  covers?: { range: StepRange; stepStates: StepStates },
): Promise<Committed | undefined> {
  const snapshot = await withStrayWork(operation, worktree, changes);
  const { merged, notOnDisk } = snapshot;
  const plan = planOf(operation.ledger);
  const parent = plan.expectedHead;
  // What verification has undone is in no later snapshot.
  operation.update({ leftOut: [...new Set([...(operation.state.leftOut ?? []), ...snapshot.leftOut])] });
  const from = await repository.startOf(parent, merged);
  const files = await filesBetween(config, operation, repository, from, snapshot.tree);
  const doubts = joinDoubts([...(operation.state.lastingDoubts ?? []), ...snapshot.doubts]);
  if (files.changes.length + doubts.length === 0 && merged === undefined) return undefined;
  if (notOnDisk.length > 0) operation.note(notOnDiskNote(notOnDisk));

  const file = planFile(config, plan);
  const tree =
    file === undefined
      ? snapshot.tree
      : await repository.withFile(snapshot.tree, file, `${operation.state.planText ?? ''}\n`);
  const message = commitMessage(plan, {
    ...describeCommit(operation.plan, covers),
    planUrl: commentUrl(config.commentContext, plan.commentIds[0]),
  });
  const parents = merged === undefined ? [parent] : [parent, merged];
  const commit = await repository.commit({ tree, parents, message, author: operation.state.author });
  return { work: { commit, merged, doubts: doubts.length > 0 ? doubts : undefined }, files, snapshot };
}

/** Keeps whatever Claude had changed when it was stopped. At any other time, the files may be those of a check. */
export async function commitUnfinishedWork(config: Config, machine: Machine, operation: Operation): Promise<void> {
  if (!operation.state.hasUncommittedWork) return;
  const repository = await machine.repository();
  const worktree = Worktree.reopen(repository);
  const done = await commitWork(config, operation, { repository, worktree }, await readChanges(operation, worktree));
  operation.update({ ledger: withUnfinishedWork(operation.ledger, done?.work), hasUncommittedWork: false });
}
