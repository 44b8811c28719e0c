import { costSoFar, endProcesses } from '../../claude/cost/call-cost.js';
import { Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { endOperation } from '../../flow/operation/ending.js';
import { operationStateSchema } from '../../flow/operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { reportStopped, saveStopped } from '../../flow/stop.js';
import { contextOnGitHub } from '../host/context.js';

/** Finishes the operation that the main step was killed in, or could not report. */
export async function runPostStep(config: StepConfig, services: Services): Promise<Result | undefined> {
  const context = contextOnGitHub(config, services, operationStateSchema.parse(services.journal.read()));
  const { operation } = context;
  const { ref, session, call, ending } = operation.state;
  if (call) await endProcesses(call);
  await services.machine.confinement.endLastCommand();
  if (session && call) operation.spend(await costSoFar(session, call));

  // Saving comes first: if GitHub cannot be reached, the archive is how a later run finds the work.
  const failure = new Failure('cancelled', 'The run was cancelled or killed.');
  if (!ending) await saveStopped(context, failure);
  const ledger = (await bestEffort(services.log, services.comments.read()))?.ledger;
  const isOver = ledger?.active ? ledger.active.job.id !== ref.id : ledger?.handled.includes(ref.trigger);
  if (isOver) return undefined;
  return ending ? endOperation(context, ending) : reportStopped(context, failure);
}
