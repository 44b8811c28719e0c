import { costSoFar, endProcesses } from '../../claude/cost/call-cost.js';
import { Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { endOperation } from '../operation/ending.js';
import { Operation, operationStateSchema } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { stop } from './stop.js';

/** Finishes the operation that the main step was killed in, or could not report. */
export async function runPostStep(config: StepConfig, services: Services): Promise<Result | undefined> {
  const operation = new Operation(operationStateSchema.parse(services.journal.read()), config.workspace, services);
  const { ref, session, call, ending } = operation.state;
  if (call) await endProcesses(call);
  await services.machine.confinement.endLastCommand();
  if (session && call) operation.spend(await costSoFar(session, call));

  // If GitHub cannot be read, saving still comes first: the archive is how a later run finds the work.
  const ledger = (await bestEffort(services.log, services.comments.read()))?.ledger;
  const isOver = ledger?.active ? ledger.active.job.id !== ref.id : ledger?.handled.includes(ref.trigger);
  if (isOver) return undefined;
  if (ending) return endOperation(config, services, operation, ending);
  return stop(config, services, operation, new Failure('cancelled', 'The run was cancelled or killed.'));
}
