import { Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { planOf, type PlanState } from '../../gate/ledger/ledger.js';
import { executionStopped } from '../../gate/ledger/transitions.js';
import type { Diff } from '../../render/parts/files.js';
import { stoppedComment } from '../../render/result-comment.js';
import { commitUnfinishedWork } from '../execution/commit.js';
import { endOperation, resultView } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { saveArchive } from '../operation/save.js';
import type { StepConfig } from '../services/config.js';
import { Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';

const DIFF_BYTES = 60_000;

/** The work as a patch, where `continue` may not be the way to get it. */
async function unpushedDiff(
  machine: Machine,
  plan: PlanState,
  { reason }: Failure,
  isSaved: boolean,
): Promise<Diff | undefined> {
  const isOutOfReach = reason === 'branch-moved' || reason === 'push-failed' || !isSaved;
  if (!plan.work || !isOutOfReach || reason === 'secret-in-changes' || reason === 'unsupported-filter') {
    return undefined;
  }
  const repository = await machine.repository();
  return repository.diff(await repository.startOf(plan.expectedHead, plan.work.merged), plan.work.commit, DIFF_BYTES);
}

/** Ends an operation that cannot go on: saves what was paid for, pushes nothing, and says what to type next. */
export async function stop(
  config: StepConfig,
  services: Services,
  operation: Operation,
  cause: Failure,
): Promise<Result> {
  const { log, secrets, machine, comments } = services;
  const detail = cause.detail && secrets.redact(cause.detail);
  const failure = new Failure(cause.reason, secrets.redact(cause.message), detail);
  if (detail) log.info(detail);
  const isExecution = operation.phase === 'execute';
  const hasSpent = (operation.state.cost?.usd ?? 0) > 0;
  operation.endSteps();
  operation.record({ type: 'failure', reason: failure.reason });
  if (isExecution && operation.ledger.plan?.stage !== 'paused') {
    await bestEffort(log, commitUnfinishedWork(config, machine, operation));
    operation.change((ledger) => executionStopped(ledger, failure.reason, hasSpent));
  }
  const isSaved = await saveArchive(services, operation);
  if (isSaved && hasSpent) {
    operation.note('Go on by comment, not by re-running this job: that can delete what it saved.');
  }

  const patch = isExecution
    ? await bestEffort(log, unpushedDiff(machine, planOf(operation.ledger), failure, isSaved))
    : undefined;
  const diff = patch && { ...patch, text: secrets.redact(patch.text) };
  const view = { ...resultView(config.inputs, comments, operation), saveFailed: !isSaved };
  const text = stoppedComment(config.commentContext, view, failure, diff);
  return endOperation(config, services, operation, {
    outcome: { status: 'failed', reason: failure.reason },
    text,
    message: failure.message,
  });
}
