import { type AuditEvent, type EventDetails, eventsOf, type StepEntry } from '../core/events.js';
import { LIMITS } from '../core/limits.js';
import { blocks, clip, fence } from '../text/escape.js';
import { type Answer, questionsIn, type StatedReport } from './answer-schema.js';
import { withoutPlaceholders } from './placeholder.js';
import { type Account, entriesFor, type StepStates } from './steps.js';
import { repliesIn, repliesToKeep } from './thread-replies.js';

// Claude's reports on an execution. They are kept as events of the audit trail.

type ReportEvent = EventDetails & { type: 'report' };

/** Questions in place of a report block every step, so they pause the plan. One that is sent twice counts once. */
function reportsIn(answers: readonly Answer[]): Account[] {
  const isRepeated = (answer: Answer, index: number): boolean =>
    JSON.stringify(answer) === JSON.stringify(answers[index + 1]);
  return answers
    .filter((answer, index) => !isRepeated(answer, index))
    .flatMap((answer) => {
      const questions = questionsIn(answer);
      const report = answer.report ?? (questions.length > 0 ? { summary: '', steps: [], blocksAll: true } : undefined);
      return report ? [{ ...report, summary: [report.summary, ...questions].join('\n\n').trim() }] : [];
    });
}

/** For a turn without a report: Claude's words. If a report that did not fit speaks of a block, every step is blocked. */
function inPlaceOfReport(replies: readonly string[], rejectedAnswer: string | undefined): Account | string {
  const attempt = rejectedAnswer && `Its report did not fit the schema:\n\n${fence(rejectedAnswer, 'json')}`;
  const words = blocks(...new Set(replies), attempt);
  return rejectedAnswer?.includes('blocked') ? { summary: words, steps: [], blocksAll: true } : words;
}

/**
 * What Claude said in a turn: its reports, or its own words where it gave none. A placeholder counts only where it
 * takes the place of nothing: `hasReported` says that an earlier turn was about these steps.
 */
export function accountsOf(
  turn: { answers: readonly Answer[]; replies: readonly string[]; rejectedAnswer?: string; failure?: unknown },
  hasReported: boolean,
): (Account | string)[] {
  const { answers, rejectedAnswer, failure } = turn;
  const replies = [...turn.replies, ...answers.flatMap(({ answer }) => answer?.trim() || [])];
  const real = reportsIn(answers.flatMap((answer) => withoutPlaceholders(answer) ?? []));
  if (rejectedAnswer !== undefined) return [...real, inPlaceOfReport(replies, rejectedAnswer)];
  if (real.length > 0 || failure) return real;
  const placeholders = hasReported || replies.length > 0 ? [] : reportsIn(answers);
  return placeholders.length > 0 ? placeholders : [inPlaceOfReport(replies, undefined)];
}

/** `said` is a report, or Claude's own words where it gave none. A deviation is never cut here. */
export function reportEvent(
  said: StatedReport | string,
  about: { asked: number[]; criteriaCount: number; correction: boolean },
): ReportEvent {
  const { asked, criteriaCount, correction } = about;
  const report = typeof said === 'string' ? { summary: said, steps: [] } : said;
  const criteria = (report.criteria ?? []).filter(
    ({ criterion }) => Number.isInteger(criterion) && criterion >= 1 && criterion <= criteriaCount,
  );
  const others = new Set(report.steps.map(({ step }) => step).filter((step) => !asked.includes(step)));
  const replies = repliesIn(report.replies);
  const event: ReportEvent = {
    type: 'report',
    asked,
    stated: typeof said !== 'string',
    correction,
    summary: report.summary,
    steps: entriesFor(asked, report),
    ...(others.size > 0 && { unasked: entriesFor([...others].slice(0, LIMITS.planSteps), report) }),
    criteria,
    ...(replies.length > 0 && { replies }),
  };
  return withTexts(event, LIMITS.reportChars, Infinity);
}

/** All that a report says of steps, asked for or not. */
export function entriesOf({ steps, unasked = [] }: ReportEvent): StepEntry[] {
  return [...steps, ...unasked];
}

function withTexts<T extends ReportEvent>(report: T, chars: number, deviationChars: number): T {
  const shortened = ({ note, deviation = '', ...entry }: StepEntry): StepEntry => ({
    ...entry,
    ...(note !== undefined && { note: clip(note, chars) }),
    ...(deviation !== '' && { deviation: clip(deviation, deviationChars) }),
    ...(deviation.length > deviationChars && { deviationCut: true }),
  });
  return {
    ...report,
    summary: clip(report.summary, chars),
    steps: report.steps.map(shortened),
    ...(report.unasked && { unasked: report.unasked.map(shortened) }),
    criteria: report.criteria.map((entry) => ({ ...entry, evidence: clip(entry.evidence, chars) })),
  };
}

/** A length at which these texts together fit, and the bytes that they then take. */
function fit(texts: readonly string[], maxBytes: number): { chars: number; bytes: number } {
  const bytesAt = (chars: number): number => texts.reduce((sum, text) => sum + Buffer.byteLength(clip(text, chars)), 0);
  let chars = maxBytes;
  while (bytesAt(chars) > maxBytes) chars = Math.floor(chars * 0.8);
  return { chars, bytes: bytesAt(chars) };
}

/**
 * Shortens the longest texts of the reports until they fit a record, and any answer. No report and no state is dropped. Deviations have
 * a limit of their own, and take up to two thirds of the room of the other texts. Replies have their own too.
 */
export function withReportsFitted(events: readonly AuditEvent[]): AuditEvent[] {
  const reports = eventsOf('report', events);
  const entries = reports.flatMap(entriesOf);
  const deviations = fit(
    entries.map(({ deviation = '' }) => deviation),
    LIMITS.recordedDeviationBytes,
  );
  const texts = [
    ...reports.flatMap(({ summary, criteria }) => [summary, ...criteria.map(({ evidence }) => evidence)]),
    ...entries.map(({ note = '' }) => note),
  ];
  const most = LIMITS.recordedReportBytes;
  const { chars } = fit(texts, Math.max(most - deviations.bytes, most / 3));
  const kept = repliesToKeep(reports);
  const replyChars = fit(
    kept.map(({ text }) => text),
    LIMITS.recordedReplyBytes,
  ).chars;
  return events.map((event) => {
    if (event.type === 'answer') return { ...event, answer: clip(event.answer, LIMITS.recordedAnswerChars) };
    if (event.type !== 'report') return event;
    const replies = event.replies
      ?.filter((reply) => kept.includes(reply))
      .map((reply) => ({ ...reply, text: clip(reply.text, replyChars) }));
    return { ...withTexts(event, chars, deviations.chars), ...(replies && { replies }) };
  });
}

/**
 * The reports on the unpushed work for these steps. Those of an earlier attempt count only if this one, which began at
 * its `step` events, took up that attempt's work.
 */
export function reportsOnWork(
  history: readonly AuditEvent[],
  steps: readonly number[],
  hasEarlierWork: boolean,
): ReportEvent[] {
  const start = history.findLastIndex(
    ({ type }) => type === 'commit' || type === 'discard' || (type === 'step' && !hasEarlierWork),
  );
  return eventsOf('report', history.slice(start + 1)).filter(({ asked }) => asked.some((step) => steps.includes(step)));
}

/** What Claude last said of a step that it was asked for, if a report names it. */
export function lastOnStep(events: readonly AuditEvent[], number: number): StepEntry | undefined {
  return eventsOf('report', events)
    .map(({ steps }) => steps.find(({ step }) => step === number))
    .findLast(Boolean);
}

/** What Claude last said of an acceptance criterion. "Met" lapses when the work is undone, or changed with no report. */
export function lastOnCriterion(
  events: readonly AuditEvent[],
  number: number,
): { met: boolean; evidence: string } | undefined {
  const reports = eventsOf('report', events);
  const unreportedEnds: AuditEvent[] = reports.filter(
    ({ correction, stated }, index) => correction && !stated && !reports[index + 1]?.correction,
  );
  let last: { met: boolean; evidence: string } | undefined;
  for (const event of events) {
    if (event.type === 'report') last = event.criteria.findLast(({ criterion }) => criterion === number) ?? last;
    if (last?.met && (event.type === 'discard' || unreportedEnds.includes(event))) last = undefined;
  }
  return last;
}

/** A line for each of these steps, to tell Claude how it was left. */
export function describeStates(states: StepStates | undefined, events: readonly AuditEvent[]): string[] {
  return Object.entries(states ?? {}).map(([number, state = 'unreported']) => {
    const { note, deviation } = lastOnStep(events, Number(number)) ?? {};
    return `Step ${number}: ${state}${note ? ` (${note})` : ''}${deviation ? `. It differs from the plan: ${deviation}` : ''}`;
  });
}
