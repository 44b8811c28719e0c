import { setTimeout as sleep } from 'node:timers/promises';
import type { Request } from '../gate/facts.js';
import { sameName } from '../gate/people.js';
import { labelRequest } from '../gate/commands/requests.js';
import { bestEffort } from './best-effort.js';
import type { Context } from './context.js';

const PAUSES_MS = [500, 1_500, 4_000];

/** The approval that the label stands for, from the pull request's history, which can lag behind the label itself. */
export async function readLabel({ pull, inputs }: Context): Promise<Request | undefined> {
  for (let attempt = 0; ; attempt++) {
    const labelling = await pull.labelling(inputs.approveLabel);
    const pause = PAUSES_MS[attempt];
    const isLagging =
      !labelling?.stillOn && (await pull.glance()).labels.some((name) => sameName(name, inputs.approveLabel));
    if (!isLagging || pause === undefined) return labelling && labelRequest(labelling);
    await sleep(pause);
  }
}

/** A label that is already on would neither count for the new plan nor start a run when someone adds it again. */
export async function readyLabel({ pull, inputs, log }: Context): Promise<void> {
  const clear = async (): Promise<void> => {
    const { labels } = await pull.glance();
    if (labels.some((name) => sameName(name, inputs.approveLabel))) await pull.removeLabel(inputs.approveLabel);
  };
  await Promise.all([bestEffort(log, clear()), bestEffort(log, pull.ensureLabel(inputs.approveLabel))]);
}
