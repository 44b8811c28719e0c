import { type AuditEvent, type EventOf, eventsOf, type StepEntry, type StepState } from '../../core/events.js';
import type { PlanState } from '../../gate/ledger/ledger.js';
import type { PlanStep } from '../../plan/plan.js';
import { deviationsIn } from '../../plan/deviations.js';
import { lastOnCriterion, lastOnStep } from '../../plan/reports.js';
import { nameSteps } from '../../plan/steps.js';
import { wordingAsMarkdown } from '../../plan/wording.js';
import { blocks, sentences } from '../../text/escape.js';
import { freeLine, quote } from '../../text/markdown/free-text.js';
import { bullets, counted, fitItems, fitText, folded } from './format.js';

// Claude's account of an execution: its summaries, the steps and the acceptance criteria.

const STEP_CHARS = 200;
const NOTE_CHARS = 1_000;
const LIST_CHARS = 6_000;
const SUMMARY_CHARS = 6_000;
const EARLY_NOTES_CHARS = 400;
const SHORTEST_SHARE = 40;

type Progress = Pick<PlanState, 'stepsDone' | 'stepStates' | 'work'>;

const STATE_WORDS: Record<StepState, string | undefined> = {
  done: undefined,
  'not-needed': 'Not needed',
  blocked: 'Blocked',
  unreported: 'No report',
};

/** What each of `count` texts may take of `total`. */
function share(total: number, count: number, most = total): number {
  return Math.min(most, Math.max(SHORTEST_SHARE, Math.floor(total / Math.max(1, count))));
}

/** Nothing for a step that has not had its turn. Unfinished work ticks no step, but can block one or lift a block. */
function stateOf({ stepsDone, stepStates, work }: Progress, number: number): StepState | undefined {
  const pending = work?.stepStates?.[number];
  if (pending && (work.completes !== undefined || pending === 'blocked')) return pending;
  const landed = stepStates?.[number] ?? (number <= stepsDone ? 'unreported' : undefined);
  return pending && landed === 'blocked' ? undefined : landed;
}

export interface StepView {
  number: number;
  text: string;
  state: StepState | undefined;
  note: string | undefined;
  deviates: boolean;
  /** What Claude reported of it before it was asked to do it. */
  early: StepEntry | undefined;
}

/** The text of a step or a criterion. */
export function wording(text: string, maxChars: number): string {
  return fitText(text, maxChars, wordingAsMarkdown);
}

export function stepViews(steps: readonly PlanStep[], progress: Progress, history: readonly AuditEvent[]): StepView[] {
  const deviations = deviationsIn(history).filter(({ mayBeUndone }) => !mayBeUndone);
  const unasked = eventsOf('report', history).flatMap((report) => report.unasked ?? []);
  return steps.map(({ text }, index) => {
    const state = stateOf(progress, index + 1);
    const said = lastOnStep(history, index + 1);
    const note = said?.state === state ? said?.note?.trim() : undefined;
    const lastTurn = eventsOf('report', history).findLast(
      ({ asked, correction }) => !correction && asked.includes(index + 1),
    );
    const isOld = note && state === 'blocked' && lastTurn?.stated === false;
    const entries = state === undefined && !lastTurn ? unasked.filter(({ step }) => step === index + 1) : [];
    return {
      number: index + 1,
      text,
      state,
      note: isOld ? `Claude gave no new report. Its last was: ${note}` : note,
      deviates: deviations.some(({ step }) => step === index + 1),
      early: entries.findLast((entry) => entry.state === 'done') ?? entries.at(-1),
    };
  });
}

/** `boxes` is off for a comment that a click would void. */
export function checklist(steps: readonly StepView[], boxes = true): string {
  const width = share(LIST_CHARS / 2, steps.length, STEP_CHARS);
  const noteWidth = share(LIST_CHARS / 2, steps.filter(({ note }) => note).length, LIST_CHARS / 2);
  const lines = steps.map(({ number, text, state, note, deviates, early }) => {
    const box = boxes ? `- [${state === 'done' ? 'x' : ' '}]` : `- ${state === 'done' ? '☑' : '☐'}`;
    const word = state && STATE_WORDS[state];
    const remark = sentences(
      word && `**${word}.**`,
      deviates && '**Differs from the plan.**',
      early?.state === 'done' && '**Reported as done before its turn.**',
      note && state !== 'blocked' && words(note, noteWidth),
    );
    return `${box} ${number}\\. ${wording(text, width)}${remark && ` — ${remark}`}`;
  });
  return lines.join('\n');
}

export function foldedSteps(steps: readonly StepView[], boxes: boolean): string | undefined {
  const count = (wanted: StepState): number => steps.filter(({ state }) => state === wanted).length;
  if (steps.every(({ state }) => state === undefined)) return undefined;
  const others = (['not-needed', 'blocked', 'unreported'] as const)
    .filter((state) => count(state) > 0)
    .map((state) => `, ${count(state)} ${state.replace('-', ' ')}`);
  const different = steps.filter(({ state, deviates }) => state === 'done' && deviates).length;
  const done = `${count('done')} of ${steps.length} done${different > 0 ? ` (${different} not as planned)` : ''}`;
  return folded(`Steps: ${done}${others.join('')}`, checklist(steps, boxes));
}

export function blockers(steps: readonly StepView[]): string | undefined {
  const blocked = steps.filter(({ state }) => state === 'blocked');
  const width = share(LIST_CHARS / 2, blocked.length, NOTE_CHARS);
  const describe = ({ number, text, note }: StepView): string =>
    `**Step ${number} is blocked** (${wording(text, Math.min(width, 100))}): ${note ? words(note, width) : 'Claude did not say why.'}`;
  return blocked.length > 0 ? bullets(blocked, LIST_CHARS, describe) : undefined;
}

/** A line for each state in which Claude reported steps that it was not yet asked for. */
export function reportedEarly(
  steps: readonly StepView[],
  planned: readonly PlanStep[],
  history: readonly AuditEvent[],
): string[] {
  const lastAsked = Math.max(...eventsOf('report', history).flatMap(({ asked }) => asked));
  const stop = planned.findIndex(({ hardStop }, index) => hardStop && index + 1 >= lastAsked) + 1;
  return (['done', 'blocked', 'not-needed'] as const).flatMap((state) => {
    const named = steps.filter(({ early }) => early?.state === state);
    const numbers = named.map(({ number }) => number);
    if (numbers.length === 0) return [];
    const isPastStop = stop > 0 && numbers.some((number) => number > stop);
    const where = isPastStop ? `past the HARD STOP after step ${stop}` : 'beyond what it was asked for';
    const notes = named.flatMap(({ number, early }) =>
      early?.note ? [`Its note on step ${number}: ${early.note}`] : [],
    );
    return sentences(
      state === 'done'
        ? `**Claude went ${where}:** it reports ${nameSteps(numbers)} as done. Whatever it changed for that is part of this work.`
        : `Claude reports ${nameSteps(numbers)}, ${where}, as ${state.replace('-', ' ')}.`,
      notes.length > 0 && words(notes.join(' '), EARLY_NOTES_CHARS),
    );
  });
}

/** Claude's inline Markdown on one line. */
function words(text: string, maxChars: number): string {
  return fitText(text, maxChars, freeLine);
}

function titleOf({ asked, stated, correction }: EventOf<'report'>, isOnly: boolean): string {
  const topic = isOnly ? '' : correction ? ' of a correction' : ` of ${nameSteps(asked)}`;
  return stated ? `**Claude's summary${topic}:**` : `**Claude gave no report${topic}.** Its own words:`;
}

export function summaries(reports: readonly EventOf<'report'>[], isOnly: boolean): string | undefined {
  const shown = reports.filter(({ summary, stated }) => !stated || summary.trim() !== '');
  const width = share(SUMMARY_CHARS, shown.length);
  const render = (report: EventOf<'report'>): string =>
    blocks(titleOf(report, isOnly), fitText(report.summary.trim() || '(none)', width, quote));
  // The newest have first claim.
  const fitted = fitItems(shown.toReversed(), 2 * SUMMARY_CHARS, render).toReversed();
  const left = shown.length - fitted.length;
  return blocks(left > 0 && `_The run's summary has ${counted(left, 'earlier report')} more._`, ...fitted) || undefined;
}

export function unmetCriteria(criteria: readonly string[], history: readonly AuditEvent[]): number[] {
  return criteria.map((_, index) => index + 1).filter((number) => lastOnCriterion(history, number)?.met === false);
}

export function criteriaList(criteria: readonly string[], history: readonly AuditEvent[]): string | undefined {
  if (criteria.length === 0) return undefined;
  const width = share(LIST_CHARS / 2, criteria.length, NOTE_CHARS);
  const describe = ([index, text]: [number, string]): string => {
    const said = lastOnCriterion(history, index + 1);
    const verdict = said ? (said.met ? 'Met' : 'Unmet') : 'Unchecked';
    const evidence = said ? ` — ${words(said.evidence.trim() || 'No evidence given.', width)}` : '';
    return `**${verdict}:** ${wording(text, Math.min(width, STEP_CHARS))}${evidence}`;
  };
  return blocks(
    "**Acceptance criteria,** by Claude's own account:",
    bullets([...criteria.entries()], LIST_CHARS + 2_000, describe),
  );
}
