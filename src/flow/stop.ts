import { Failure } from '../core/failure.js';
import { bestEffort } from '../core/log.js';
import type { Result } from '../core/reasons.js';
import { draftUnfinished, executionStopped } from '../gate/ledger/transitions.js';
import { unansweredComment } from '../render/answer-comment.js';
import { wholeDiff } from '../render/parts/files.js';
import { folded } from '../render/parts/format.js';
import { stoppedComment } from '../render/result-comment.js';
import { foldedPatch } from '../render/saved-work.js';
import { blocks } from '../text/escape.js';
import { commitUnfinishedWork } from './execution/commit.js';
import { postReplies } from './execution/replies.js';
import { endOperation, resultView } from './operation/ending.js';
import { saveArchive } from './operation/save.js';
import { showUnpushedWork } from './unpushed-work.js';
import type { Context } from './operation/context.js';

/** Saves what was paid for. It tells nobody, as that can be slow and a cancelled run has only seconds. */
export async function saveStopped(context: Context, { reason }: Failure): Promise<void> {
  const { operation, log } = context;
  const hasSpent = (operation.state.cost?.usd ?? 0) > 0;
  operation.endSteps();
  operation.record({ type: 'failure', reason });
  if (operation.phase === 'execute' && operation.ledger.plan?.stage !== 'paused') {
    await bestEffort(log, commitUnfinishedWork(context));
    operation.change((ledger) => executionStopped(ledger, reason, hasSpent));
  }
  await saveArchive(context);
  if (operation.saveFailed && operation.phase === 'plan' && operation.ledger.draft) {
    // Going on must plan again, so it must not promise to be free.
    operation.change(draftUnfinished);
  }
}

/** Says why the operation has stopped, and what to type next. */
export async function reportStopped(context: Context, cause: Failure): Promise<Result> {
  const { operation, audience, store, log, secrets } = context;
  const detail = cause.detail && secrets.redact(cause.detail);
  const failure = new Failure(cause.reason, secrets.redact(cause.message), detail);
  if (detail) log.info(detail);

  if (operation.phase === 'execute') await postReplies(context);
  const commentContext = await audience.contextNow();
  const { proposal, cost, saveProblem } = operation.state;
  const isFinal = commentContext.closed === 'merged';
  const isQuestion = operation.phase === 'ask';
  if (store.caveat && !isQuestion && (cost?.usd ?? 0) > 0 && !saveProblem && !isFinal) operation.note(store.caveat);
  const isLost = operation.saveFailed || isFinal;
  const lostPlan = isLost && proposal && folded('The plan that could not be posted', proposal.text);
  if (lostPlan) operation.note("The run's summary has the text of the plan.");
  const shown = operation.phase === 'execute' ? await bestEffort(log, showUnpushedWork(context, failure, isLost)) : {};
  const { diff, patch } = shown ?? {};
  const view = resultView(context);
  const text = isQuestion
    ? unansweredComment(commentContext, view, failure)
    : stoppedComment(commentContext, view, failure, diff, patch);
  return endOperation(context, {
    outcome: { status: 'failed', reason: failure.reason },
    text,
    message: failure.message,
    appendix: blocks(lostPlan, patch?.packed === undefined ? wholeDiff(diff, text) : foldedPatch(patch.packed)),
  });
}
