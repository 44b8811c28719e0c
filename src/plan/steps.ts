import type { PlanStep } from './prose/read.js';

/** The steps that one turn of Claude's covers, and one commit holds. Numbers start at 1 and `last` is included. */
export interface Stretch {
  first: number;
  last: number;
  /** False when it is only a checkpoint, which needs no model call. */
  hasWork: boolean;
  endsAtHardStop: boolean;
}

export function stretchOf(steps: readonly PlanStep[], stepsDone: number, last: number): Stretch {
  const covered = steps.slice(stepsDone, last);
  return {
    first: stepsDone + 1,
    last,
    hasWork: covered.some((step) => step.hasWork),
    endsAtHardStop: covered.at(-1)?.hardStop ?? false,
  };
}

export function nextStretch(steps: readonly PlanStep[], stepsDone: number, stepByStep: boolean): Stretch | undefined {
  if (stepsDone >= steps.length) return undefined;
  const hardStop = steps.findIndex((step, index) => index >= stepsDone && step.hardStop);
  const farthest = hardStop === -1 ? steps.length : hardStop + 1;
  return stretchOf(steps, stepsDone, stepByStep ? stepsDone + 1 : farthest);
}
