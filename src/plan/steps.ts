import type { StepState } from '../core/events.js';
import type { ReasonFor } from '../core/reasons.js';
import { blocks, joinWithAnd } from '../text/escape.js';
import type { StatedReport } from './answer-schema.js';
import type { PlanStep } from './plan.js';

/** What Claude has said of each step, by its number. Numbers count from 1. */
export type StepStates = Partial<Record<string, StepState>>;

/** The steps that one turn of Claude's covers, and one commit holds. */
export interface StepRange {
  numbers: number[];
  /** How far into the plan the run is after them. */
  last: number;
}

export function blockedSteps(states: StepStates = {}): number[] {
  return Object.keys(states)
    .filter((number) => states[number] === 'blocked')
    .map(Number);
}

export function onlyBlocked(states: StepStates | undefined): StepStates {
  return Object.fromEntries(blockedSteps(states).map((number) => [number, 'blocked'] as const));
}

/** The blocked steps if there are any, or else those up to the next HARD STOP. Nothing when none is left. */
export function nextSteps(
  steps: readonly PlanStep[],
  { stepsDone, stepStates }: { stepsDone: number; stepStates?: StepStates },
  stepByStep: boolean,
): StepRange | undefined {
  const blocked = blockedSteps(stepStates);
  if (blocked.length > 0) return { numbers: blocked, last: stepsDone };
  if (stepsDone >= steps.length) return undefined;
  const stop = steps.findIndex((step, index) => index >= stepsDone && (step.hardStop || stepByStep));
  const last = stop === -1 ? steps.length : stop + 1;
  return { numbers: Array.from({ length: last - stepsDone }, (_, index) => stepsDone + index + 1), last };
}

/** Why the run must wait for a person once these steps are on the branch. A release runs no further step. */
export function whyPause(
  steps: readonly PlanStep[],
  { stepsDone, stepStates }: { stepsDone: number; stepStates?: StepStates },
  isRelease: boolean,
): ReasonFor<'paused'> | undefined {
  if (blockedSteps(stepStates).length > 0) return 'steps-blocked';
  if (steps[stepsDone - 1]?.hardStop) return 'hard-stop';
  return isRelease && stepsDone < steps.length ? 'steps-remain' : undefined;
}

/** What a model writes into a field that it should have left out. */
const NO_DEVIATION = /^(?:none|no|n\/?a|null|no deviations?|as planned|-)?\.?$/i;

/** A report's entries for these steps, one for each. Of two for one step, `blocked` counts, and every deviation. */
export function entriesFor(numbers: readonly number[], { steps }: Pick<StatedReport, 'steps'>): StatedReport['steps'] {
  return numbers.flatMap((number) => {
    const entries = steps.filter(({ step }) => step === number);
    const entry = entries.find(({ state }) => state === 'blocked') ?? entries.at(-1);
    const deviations = entries.map(({ deviation = '' }) => deviation.trim()).filter((text) => !NO_DEVIATION.test(text));
    return entry ? [{ ...entry, deviation: blocks(...new Set(deviations)) || undefined }] : [];
  });
}

/** What Claude said in a turn. With `blocksAll` it was no proper report, but showed that Claude cannot go on. */
export type Account = StatedReport & { blocksAll?: boolean };

/** A report changes the steps that it names. One that no report has named is blocked. */
export function afterReport(
  before: StepStates,
  asked: readonly number[],
  report: Pick<Account, 'steps' | 'blocksAll'>,
): StepStates {
  const states = { ...before };
  for (const number of asked) {
    if (report.blocksAll === true || (states[number] ?? 'unreported') === 'unreported') states[number] = 'blocked';
  }
  for (const { step, state } of entriesFor(asked, report)) states[step] = state;
  return states;
}

/**
 * The states after all that Claude has said of these steps, oldest first. A text is a turn with no report. If that came
 * last, Claude may have changed anything since it reported, so only a block still stands.
 */
export function afterAccounts(
  before: StepStates,
  asked: readonly number[],
  accounts: readonly (Pick<Account, 'steps' | 'blocksAll'> | string)[],
): StepStates {
  const reports = accounts.filter((account) => typeof account !== 'string');
  const states = reports.reduce((earlier, report) => afterReport(earlier, asked, report), before);
  if (typeof accounts.at(-1) !== 'string') return states;
  const unreported = asked.filter((number) => states[number] !== 'blocked');
  return { ...states, ...Object.fromEntries(unreported.map((number) => [number, 'unreported'] as const)) };
}

/** Such as "step 2", "steps 1 to 3" or "steps 2 and 4". */
export function nameSteps(numbers: readonly number[]): string {
  const [first = 0, last = 0] = [numbers[0], numbers.at(-1)];
  if (numbers.length === 1) return `step ${first}`;
  if (last - first + 1 === numbers.length) return `steps ${first} to ${last}`;
  return `steps ${joinWithAnd(numbers)}`;
}
