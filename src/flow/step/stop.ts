import { Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { executionStopped, withDraft } from '../../gate/ledger/transitions.js';
import { wholeDiff } from '../../render/parts/files.js';
import { folded } from '../../render/parts/format.js';
import { stoppedComment } from '../../render/result-comment.js';
import { foldedPatch } from '../../render/saved-work.js';
import { blocks } from '../../text/escape.js';
import { commitUnfinishedWork } from '../execution/commit.js';
import { contextNow, endOperation, resultView } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { saveArchive } from '../operation/save.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { showUnpushedWork } from './unpushed-work.js';

/** Saves what was paid for. It waits on nothing of GitHub's but the upload. */
export async function saveStopped(
  config: StepConfig,
  services: Services,
  operation: Operation,
  { reason }: Failure,
): Promise<void> {
  const hasSpent = (operation.state.cost?.usd ?? 0) > 0;
  operation.endSteps();
  operation.record({ type: 'failure', reason });
  if (operation.phase === 'execute' && operation.ledger.plan?.stage !== 'paused') {
    await bestEffort(services.log, commitUnfinishedWork(config, services.machine, operation));
    operation.change((ledger) => executionStopped(ledger, reason, hasSpent));
  }
  await saveArchive(services, operation);
  if (operation.saveFailed && operation.phase === 'plan') {
    // Going on must plan again, so it must not promise to be free.
    operation.change((ledger) => withDraft(ledger, { finished: false }));
  }
}

/** Says why the operation has stopped, and what to type next. */
export async function reportStopped(
  config: StepConfig,
  services: Services,
  operation: Operation,
  cause: Failure,
): Promise<Result> {
  const { log, secrets, comments } = services;
  const detail = cause.detail && secrets.redact(cause.detail);
  const failure = new Failure(cause.reason, secrets.redact(cause.message), detail);
  if (detail) log.info(detail);

  const context = await contextNow(config, services);
  const { proposal, cost, saveProblem } = operation.state;
  const isFinal = context.closed === 'merged';
  if ((cost?.usd ?? 0) > 0 && !saveProblem && !isFinal) {
    operation.note('Go on by comment, not by re-running this job: that can delete what it saved.');
  }
  const isLost = operation.saveFailed || isFinal;
  const lostPlan = isLost && proposal && folded('The plan that could not be posted', proposal.text);
  if (lostPlan) operation.note("The run's summary has the text of the plan.");
  const shown =
    operation.phase === 'execute' ? await bestEffort(log, showUnpushedWork(services, operation, failure, isLost)) : {};
  const { diff, patch } = shown ?? {};
  const view = resultView(config.inputs, comments, operation);
  const text = stoppedComment(context, view, failure, diff, patch);
  return endOperation(config, services, operation, {
    outcome: { status: 'failed', reason: failure.reason },
    text,
    message: failure.message,
    appendix: blocks(lostPlan, patch?.packed === undefined ? wholeDiff(diff, text) : foldedPatch(patch.packed)),
  });
}
