import { posix } from 'node:path';
import { planOf, type PlanState } from '../../gate/ledger/ledger.js';
import { withPlan, withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { Repository } from '../../git/repository.js';
import { withOpenConflicts } from '../../git/workspace/open-conflicts.js';
import { Worktree } from '../../git/workspace/worktree.js';
import { compareScope, plannedPaths } from '../../plan/scope.js';
import type { StepRange, StepStates } from '../../plan/steps.js';
import { commitMessage, describeCommit } from '../../render/commit-message.js';
import type { Files } from '../../render/parts/files.js';
import { commentUrl } from '../../render/parts/format.js';
import { configurationClashNote, mergeDoubtNote, notOnDiskNote, strayWorkNote } from '../../render/workspace-notes.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Machine } from '../services/machine.js';

/** The ledger must fit in a comment. */
const MOST_KEPT_CLASHES = 10;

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
  commit: string;
  merged: string | undefined;
  files: Files;
  clashes: string[] | undefined;
  /** The files of a merge that are still in conflict. */
  unresolved: string[];
}

/** Commits, locally, what Claude has changed since the last push. Nothing if that is nothing. */
export async function commitWork(
  config: Config,
  operation: Operation,
  { repository, worktree }: Pick<Checkout, 'repository' | 'worktree'>,
  covers?: { range: StepRange; stepStates: StepStates },
): Promise<Committed | undefined> {
  const plan = planOf(operation.ledger);
  const parent = plan.expectedHead;
  const planned = { ...plannedPaths(operation.plan.files), foreignFolders: plan.foreignFolders };
  const stray = await worktree.findStrayWork(parent);
  const clashes = stray ? await worktree.gather(parent, planned, stray) : [];
  if (stray) operation.note(strayWorkNote(stray, clashes));

  const snapshot = await worktree.snapshot(parent, planned, plan.work?.merged);
  const { merged, leftOut, entered } = snapshot;
  operation.update({ leftOut: [...leftOut, ...(await worktree.findIgnoredWork(operation.plan.files))] });
  if (entered.length > 0) {
    const foreignFolders = [...new Set([...(plan.foreignFolders ?? []), ...entered])];
    operation.change((ledger) => withPlan(ledger, { foreignFolders }));
  }
  const files = await filesBetween(
    config,
    operation,
    repository,
    await repository.startOf(parent, merged),
    snapshot.tree,
  );
  if (files.changes.length === 0 && merged === undefined) return undefined;

  if (snapshot.doubt) operation.note(mergeDoubtNote(snapshot.doubt));
  clashes.push(...(snapshot.doubt?.files ?? []));
  if (snapshot.notOnDisk.length > 0) operation.note(notOnDiskNote(snapshot.notOnDisk));
  const conflicts = snapshot.conflicts.filter(({ path }) => files.changes.some((change) => change.path === path));
  if (conflicts.length > 0) operation.note(configurationClashNote(conflicts.map(({ path }) => path)));
  clashes.push(...conflicts.filter(({ kept }) => kept === 'claude').map(({ path }) => path));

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
  const unresolved = await worktree.findUnresolved(parent, snapshot);
  const { author } = operation.state;
  const commit = await repository.commit({ tree, parents, message: withOpenConflicts(message, unresolved), author });
  // A clash is seen only once, and must hold the push after a correction or a stop too.
  const all = [...new Set([...(plan.work?.clashes ?? []), ...clashes])];
  const kept = all.length > 0 ? all.slice(0, MOST_KEPT_CLASHES) : undefined;
  return { commit, merged, files: { ...files, clashes: all }, clashes: kept, unresolved };
}

/** Keeps whatever Claude had changed when it was stopped. */
export async function commitUnfinishedWork(config: Config, machine: Machine, operation: Operation): Promise<void> {
  const { worktree: state, cost } = operation.state;
  if (!state || !cost || planOf(operation.ledger).work?.completes !== undefined) return;
  const repository = await machine.repository();
  const done = await commitWork(config, operation, { repository, worktree: Worktree.reopen(repository, state) });
  operation.change((ledger) => withUnfinishedWork(ledger, done));
}
