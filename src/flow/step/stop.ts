import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { executionStopped, withDraft } from '../../gate/ledger/transitions.js';
import { type Diff, wholeDiff } from '../../render/parts/files.js';
import { folded } from '../../render/parts/format.js';
import { stoppedComment } from '../../render/result-comment.js';
import { blocks } from '../../text/escape.js';
import { commitUnfinishedWork } from '../execution/commit.js';
import { endOperation, resultView } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { saveArchive } from '../operation/save.js';
import type { StepConfig } from '../services/config.js';
import type { Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';

/** The work as a patch, where `continue` may not be the way to get it. */
async function unpushedDiff(machine: Machine, operation: Operation, { reason }: Failure): Promise<Diff | undefined> {
  const { work, expectedHead } = planOf(operation.ledger);
  const { saveFailed = false } = operation.state;
  const isOutOfReach = reason === 'branch-moved' || reason === 'push-failed' || saveFailed;
  const mustStayHidden = reason === 'secret-in-changes' || reason === 'unsupported-filter' || work?.refusal?.isSecret;
  if (!work || !isOutOfReach || mustStayHidden) return undefined;
  const repository = await machine.repository();
  return repository.diff(
    await repository.startOf(expectedHead, work.merged),
    work.commit,
    LIMITS.diffBytes,
    saveFailed,
  );
}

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
  if (operation.state.saveFailed) {
    // Going on must plan again, so it must not promise to be free.
    if (operation.phase === 'plan') operation.change((ledger) => withDraft(ledger, { finished: false }));
  } else if (hasSpent) {
    operation.note('Go on by comment, not by re-running this job: that can delete what it saved.');
  }
}

/** Says why the operation has stopped, and what to type next. */
export async function reportStopped(
  config: StepConfig,
  services: Services,
  operation: Operation,
  cause: Failure,
): Promise<Result> {
  const { log, secrets, machine, comments } = services;
  const detail = cause.detail && secrets.redact(cause.detail);
  const failure = new Failure(cause.reason, secrets.redact(cause.message), detail);
  if (detail) log.info(detail);

  const { saveFailed, proposal } = operation.state;
  const lostPlan = saveFailed && proposal && folded('The plan that could not be posted', proposal.text);
  if (lostPlan) operation.note("The run's summary has the text of the plan.");
  const patch =
    operation.phase === 'execute' ? await bestEffort(log, unpushedDiff(machine, operation, failure)) : undefined;
  const diff = patch && { ...patch, text: secrets.redact(patch.text) };
  const text = stoppedComment(config.commentContext, resultView(config.inputs, comments, operation), failure, diff);
  return endOperation(config, services, operation, {
    outcome: { status: 'failed', reason: failure.reason },
    text,
    message: failure.message,
    appendix: blocks(lostPlan, wholeDiff(diff, text)),
  });
}
