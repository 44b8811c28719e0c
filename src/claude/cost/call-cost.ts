import * as z from 'zod/mini';
import { addCosts, type Cost, NO_COST } from '../../core/cost.js';
import { endTagged, newTag, TAG_PATTERN } from '../../system/processes.js';
import type { Observation } from '../run/observation.js';
import type { Session } from '../session.js';
import { readCallActivity, totalBefore, transcriptSize } from './transcript.js';
import { growthOf, priceReplies, toCost, toModelCosts } from './usage.js';

/** Time for the CLI to write its cost after SIGTERM. */
const GRACE_MS = 2_000;

/** All that is needed to find a call's cost and processes after the action itself was killed. */
export const callMarkSchema = z.object({
  tag: z.string().check(z.regex(TAG_PATTERN)),
  /** The size of the transcript before the call. */
  offset: z.int().check(z.nonnegative()),
  startedAt: z.number(),
});
export type CallMark = z.output<typeof callMarkSchema>;

export function markCall(session: Session): CallMark {
  return { tag: newTag(), offset: transcriptSize(session), startedAt: Date.now() };
}

/** What the marked call, which must be the session's latest, has cost at least. */
export async function costSoFar(session: Session, mark: CallMark): Promise<Cost> {
  const { replies, used, total, lastActiveAt } = await readCallActivity(session, mark);
  const before = totalBefore(session, mark.offset);
  const rest = { turns: replies.length, durationMs: lastActiveAt - mark.startedAt, lowerBound: true };
  if (total) return toCost(growthOf(total, before), rest);

  const priced = priceReplies({
    counted: replies.filter(({ at }) => at <= used.at).map(({ tokens }) => tokens),
    later: replies.filter(({ at }) => at > used.at).map(({ tokens }) => tokens),
    usedUsd: used.usd,
    before,
  });
  const cost = addCosts(NO_COST, toCost(priced, rest));
  return { ...cost, usd: Math.max(cost.usd, used.usd) };
}

/** Ends a call's CLI and all that it started. */
export function endProcesses(mark: CallMark): Promise<void> {
  return endTagged(mark.tag, GRACE_MS);
}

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
  if (!result.model_usage_since_last_result && mark.offset > 0 && (await readCallActivity(session, mark)).total) {
    models = growthOf(models, totalBefore(session, mark.offset));
  }
  // At a stop, the CLI reports without waiting for the replies that subagents have under way.
  const lowerBound = seen.usedSubagents && (result.is_error || result.subtype !== 'success');
  return toCost(models, { turns: seen.modelReplied ? result.num_turns : 0, durationMs, lowerBound });
}
