import { bestEffort, type Log } from '../../core/log.js';
import { labelRequest } from '../../gate/commands/requests.js';
import type { Request } from '../../gate/facts.js';
import { sameName } from '../../gate/people.js';
import type { Pull } from '../../github/pull.js';
import type { Clock } from '../../core/clock.js';

const PAUSES_MS = [500, 1_500, 4_000];

/** The approval that the label stands for, from the pull request's history, which can lag behind the label itself. */
export async function readLabel(
  { pull, clock, cancellation }: { pull: Pull; clock: Clock; cancellation: AbortSignal },
  label: string,
): Promise<Request | undefined> {
  for (let attempt = 0; ; attempt++) {
    const labelling = await pull.labelling(label);
    const pauseMs = PAUSES_MS[attempt];
    const isLagging = !labelling?.stillOn && (await pull.readState()).labels.some((name) => sameName(name, label));
    if (!isLagging || pauseMs === undefined) return labelling && labelRequest(labelling);
    await clock.sleep(pauseMs);
    cancellation.throwIfAborted();
  }
}

/**
 * A label that is already on would neither count for the new plan nor start a run when someone adds it again.
 * `justRead` are the pull request's labels, and save a request.
 */
export async function prepareLabel(pull: Pull, label: string, log: Log, justRead?: string[]): Promise<void> {
  const clear = async (): Promise<void> => {
    const labels = justRead ?? (await pull.readState()).labels;
    if (labels.some((name) => sameName(name, label))) await pull.removeLabel(label);
  };
  await Promise.all([bestEffort(log, clear()), bestEffort(log, pull.ensureLabel(label))]);
}
