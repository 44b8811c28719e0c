import { signedFrom } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import { bestEffort } from '../../core/log.js';
import type { Outcome, ReasonFor, Result } from '../../core/reasons.js';
import type { HoldReason } from '../../gate/hold.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { executionEnded } from '../../gate/ledger/transitions.js';
import { type Files, wholeDiff } from '../../render/parts/files.js';
import { landing } from '../../render/parts/format.js';
import { heldComment, landedComment, whyHeld } from '../../render/result-comment.js';
import type { CheckedOut } from '../operation/checkout.js';
import { endOperation, resultView } from '../operation/ending.js';
import { saveArchive } from '../operation/save.js';
import { filesBetween } from './commit.js';
import { postReplies } from './replies.js';

/** All that the plan has changed, up to `commit`. */
async function filesOfPlan(context: CheckedOut, commit: string): Promise<Files> {
  const { operation, repository, revisions } = context;
  const { head, base, work, merged: pushedMerge } = planOf(operation.ledger);
  const merged = work?.merged ?? pushedMerge;
  const isThere = head === revisions.head || (await repository.fetchCommit(head));
  const first = isThere ? head : revisions.head;
  const files = await filesBetween(context, first, commit);
  if (merged === undefined) return files;

  // An earlier run's merge can only be made again with the history behind it.
  if (first !== revisions.head) await repository.fetch(first, base);
  const own = await filesBetween(context, await repository.startOf(first, merged), commit);
  return {
    ...own,
    scope: { ...own.scope, untouched: files.scope.untouched.filter((entry) => own.scope.untouched.includes(entry)) },
  };
}

/** Ends with the work saved, and shown for a second approval. */
export async function finishHeld(
  context: CheckedOut,
  { from, commit, files, reason }: { from: string; commit: string; files: Files; reason: HoldReason },
): Promise<Result> {
  const { operation, repository, audience, secrets } = context;
  audience.endProgress();
  const patch = await repository.diff(from, commit, LIMITS.diffBytes);
  const diff = { ...patch, text: secrets.redact(patch.text) };
  operation.record({ type: 'hold', reason });
  await saveArchive(context);
  if (operation.saveFailed) {
    const why = whyHeld(audience.context, reason, files, planOf(operation.ledger).work);
    const message = `${why} So the changes need a second approval, and no later run could ${landing(audience.context).verb} them.`;
    throw new Failure('save-failed', message);
  }
  await postReplies(context, { saved: context.archive?.manifest.events });
  const commentContext = await audience.contextNow();
  operation.change((ledger) => executionEnded(ledger, 'held'));

  const view = resultView(context);
  const { untouched } = (await filesOfPlan(context, commit)).scope;
  const shown = { ...files, scope: { ...files.scope, untouched } };
  const text = heldComment(commentContext, view, { reason, files: shown, diff });
  return endOperation(context, {
    outcome: { status: 'held', reason },
    text,
    appendix: wholeDiff(diff, text),
  });
}

/** Ends with all work on the branch: done, or paused for this reason. */
export async function finishPushed(context: CheckedOut, pause?: ReasonFor<'paused'>): Promise<Result> {
  const { operation, repository, audience, branch, log } = context;
  // Before the plan is done, so that `continue` posts the rest if this run dies.
  await postReplies(context, { isDone: !pause, saved: context.archive?.manifest.events });
  audience.endProgress();
  const { head, expectedHead } = planOf(operation.ledger);
  if (pause) await saveArchive(context);
  else operation.change((ledger) => executionEnded(ledger, 'done'));
  // A signed copy has the same files as the commit that is here. It is fetched only for the job's later steps.
  const original = signedFrom(expectedHead, operation.state.events);
  if (original) await bestEffort(log, repository.fetchPushed(expectedHead));
  const files = await filesOfPlan(context, original ?? expectedHead);
  await branch.afterPushes(files);

  const done: Outcome =
    head === expectedHead
      ? { status: 'no-changes', reason: 'nothing-changed' }
      : { status: 'executed', reason: 'pushed' };
  const commentContext = pause ? await audience.contextNow() : audience.context;
  const text = landedComment(commentContext, resultView(context), files);
  return endOperation(context, {
    outcome: pause ? { status: 'paused', reason: pause } : done,
    text,
  });
}
