import { posix } from 'node:path';
import { type Doubt, joinDoubts } from '../../core/doubt.js';
import { type Ledger, planOf, type Work } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import { findCommitHooks } from '../../git/commit-hooks.js';
import type { Snapshot } from '../../git/workspace/snapshot.js';
import { doubtsAbout } from '../../git/workspace/stray-work.js';
import type { Changes } from '../../git/workspace/worktree.js';
import { reportsOnWork } from '../../plan/reports.js';
import { compareScope, plannedPaths } from '../../plan/scope.js';
import type { StepRange, StepStates } from '../../plan/steps.js';
import { commitMessage, describeCommit, summariseReports } from '../../render/commit-message.js';
import type { Files } from '../../render/parts/files.js';
import { commentUrl } from '../../render/parts/format.js';
import { hooksNote, notOnDiskNote } from '../../render/workspace-notes.js';
import type { CheckedOut } from '../operation/checkout.js';
import type { Context } from '../operation/context.js';

type Committing = Pick<CheckedOut, 'inputs' | 'audience' | 'operation' | 'repository' | 'secrets' | 'worktree'>;

/** The steps that a commit is for. */
interface Covers {
  range: StepRange;
  stepStates: StepStates;
  /** Claude began with the saved work of an earlier attempt. */
  hasEarlierWork: boolean;
}

export interface Committed {
  work: Pick<Work, 'commit' | 'merged' | 'doubts'>;
  files: Files;
  snapshot: Snapshot;
}

/** Where `plan-directory` puts the approved plan. */
function planPath({ inputs: { planDirectory }, audience, operation }: Committing): string | undefined {
  const { id, issueBranch } = planOf(operation.ledger);
  const { planFile, pullNumber } = audience.context;
  const name = planFile ? `plan-${id}.md` : `${issueBranch ? 'issue' : 'pr'}-${pullNumber}-${id}.md`;
  return planDirectory === undefined ? undefined : posix.join(planDirectory, name);
}

/** What Claude changed between two commits or trees, against what the plan said that it would. */
export async function filesBetween(context: Committing, from: string, to: string): Promise<Files> {
  const { repository, operation, inputs } = context;
  const own = planPath(context);
  const changes = from === to ? [] : (await repository.changes(from, to)).filter((change) => change.path !== own);
  const changed = changes.map((change) => change.path);
  return { changes, scope: compareScope(changed, operation.plan.files, inputs.sensitivePaths) };
}

/** What Claude has changed since the last push. */
export function readChanges({ operation, worktree }: Committing): Promise<Changes> {
  return worktree.snapshot(plannedPaths(operation.plan.files), planOf(operation.ledger).work?.merged);
}

/** Unfinished work, which is never pushed, covers no steps and has no summary. */
function messageFor({ inputs, operation, audience, secrets }: Committing, covers?: Covers): string {
  const plan = planOf(operation.ledger);
  const redact = (text: string): string => secrets.redact(text);
  const reports = covers ? reportsOnWork(operation.history(), covers.range.numbers, covers.hasEarlierWork) : [];
  return commitMessage(plan, {
    ...describeCommit(operation.plan, covers),
    summary: summariseReports(reports, redact),
    planUrl: audience.context.repositoryUrl === '' ? undefined : commentUrl(audience.context, plan.commentIds[0]),
    trailers: inputs.commitTrailers?.map(redact),
  });
}

/** Nothing if there are no changes, and nothing is in doubt. It changes neither the files nor the operation. */
async function makeCommit(context: Committing, snapshot: Snapshot, covers?: Covers): Promise<Committed | undefined> {
  const { operation, repository } = context;
  const { merged } = snapshot;
  const parent = planOf(operation.ledger).expectedHead;
  const files = await filesBetween(context, await repository.startOf(parent, merged), snapshot.tree);
  const doubts = joinDoubts([...(operation.state.lastingDoubts ?? []), ...snapshot.doubts]);
  if (files.changes.length + doubts.length === 0 && merged === undefined) return undefined;

  const file = planPath(context);
  const tree =
    file === undefined
      ? snapshot.tree
      : await repository.withFile(snapshot.tree, file, `${operation.state.planText ?? ''}\n`);
  const message = messageFor(context, covers);
  const parents = merged === undefined ? [parent] : [parent, merged];
  const commit = await repository.commit({ tree, parents, message, author: operation.state.author });
  return { work: { commit, merged, doubts: doubts.length > 0 ? doubts : undefined }, files, snapshot };
}

/** Once stray work is in the files, nothing shows any more where it came from, so its doubts are noted first. */
async function withStrayWork(context: Committing, changes: Changes): Promise<Snapshot> {
  const { operation, worktree } = context;
  if (!changes.stray) return changes;
  const keep = (doubts: Doubt[]): void =>
    operation.update({ lastingDoubts: joinDoubts([...(operation.state.lastingDoubts ?? []), ...doubts]) });
  keep(doubtsAbout(changes.stray));
  keep(await worktree.gather(changes.stray, changes));
  return readChanges(context);
}

/** Commits the changes locally, and notes what the commit lacks. */
export async function commitWork(
  context: Committing,
  changes: Changes,
  covers?: Covers,
): Promise<Committed | undefined> {
  const { operation } = context;
  const snapshot = await withStrayWork(context, changes);
  if (snapshot.notOnDisk.length > 0) operation.note(notOnDiskNote(snapshot.notOnDisk));
  const done = await makeCommit(context, snapshot, covers);
  // What verification has undone is in no later snapshot, so earlier entries stay unless they are committed now.
  const isCommitted = (entry: string): boolean =>
    done?.files.changes.some(({ path }) => `${path}/`.startsWith(entry.replace(/\/?$/, '/'))) ?? false;
  const earlier = operation.state.leftOut?.filter((entry) => !isCommitted(entry)) ?? [];
  operation.update({ leftOut: [...new Set([...earlier, ...snapshot.leftOut])] });
  return done;
}

export async function noteSkippedHooks({ inputs, operation, repository }: Committing, commit: string): Promise<void> {
  const hooks = await findCommitHooks(repository, commit);
  if (hooks.length > 0) operation.note(hooksNote(hooks, inputs.verifyCommand !== undefined));
}

/** For checkpoints. Stray work cannot be gathered while Claude is at work, so until it is back the last commit stands. */
export function followWork(context: Committing): (ledger: Ledger) => Promise<Ledger> {
  let last: Committed['work'] | undefined = planOf(context.operation.ledger).work;
  return async (ledger) => {
    const changes = await readChanges(context);
    if (!changes.stray) last = (await makeCommit(context, changes))?.work;
    return withUnfinishedWork(ledger, last);
  };
}

/** Keeps whatever Claude had changed when it was stopped. At any other time, the files may be those of a check. */
export async function commitUnfinishedWork(given: Context): Promise<void> {
  const {
    operation,
    machine: { workspace },
  } = given;
  if (!operation.state.hasUncommittedWork) return;
  const context = { ...given, repository: await workspace.repository(), worktree: await workspace.reopen() };
  const done = await commitWork(context, await readChanges(context));
  operation.change((ledger) => withUnfinishedWork(ledger, done?.work), { hasUncommittedWork: false });
}
