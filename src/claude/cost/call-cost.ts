import { type Cost, NO_COST } from '../../core/cost.js';
import type { Observation } from '../run/observation.js';
import type { Session } from '../session.js';
import { type CallMark, costSoFar } from './recovery.js';
import { readTraces, totalBefore } from './transcript.js';
import { growthOf, toCost, toModelCosts } from './usage.js';

/** What one call cost, whichever way its CLI counts and however it ended. */
export async function costOfCall(session: Session, mark: CallMark, seen: Observation): Promise<Cost> {
  const durationMs = Date.now() - mark.startedAt;
  const { result, init } = seen;
  // The CLI announces itself before its first request.
  if (!init && !seen.modelReplied) return { ...NO_COST, durationMs };

  const recover = async (): Promise<Cost> => ({ ...(await costSoFar(session, mark)), durationMs });
  const usage = result?.model_usage_since_last_result ?? result?.modelUsage;
  if (!result || !usage) return recover();
  let models = toModelCosts(usage);
  // A CLI that fails in its own code prints a result with every figure at zero.
  if (models.length === 0 && seen.modelReplied) return recover();

  // Only a CLI that writes the session's running total also starts from it.
  if (!result.model_usage_since_last_result && mark.offset > 0 && (await readTraces(session, mark)).total) {
    models = growthOf(models, totalBefore(session, mark.offset));
  }
  // At a stop, the CLI reports without waiting for the replies that subagents have under way.
  const lowerBound = seen.usedSubagents && (result.is_error || result.subtype !== 'success');
  return toCost(models, { turns: seen.modelReplied ? result.num_turns : 0, durationMs, lowerBound });
}
