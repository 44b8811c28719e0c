import { type AuditEvent, type EventDetails, eventsOf } from '../core/events.js';
import { LIMITS } from '../core/limits.js';
import { blocks, clip, fence } from '../text/escape.js';
import { type Answer, questionsIn, type StatedReport } from './answer-schema.js';
import { type Account, entriesFor, type StepStates } from './steps.js';

// Claude's reports on an execution. They are kept as events of the audit trail.

type ReportEvent = EventDetails & { type: 'report' };

/** Questions in place of a report block every step, so they pause the plan. */
export function reportsIn(answers: readonly Answer[]): Account[] {
  return answers.flatMap((answer) => {
    const questions = questionsIn(answer);
    const report = answer.report ?? (questions.length > 0 ? { summary: '', steps: [], blocksAll: true } : undefined);
    return report ? [{ ...report, summary: [report.summary, ...questions].join('\n\n').trim() }] : [];
  });
}

/** What to make of a turn without a report: Claude's words, and a block if it tried in vain to report one. */
export function inPlaceOfReport(replies: readonly string[], rejectedAnswer: string | undefined): Account | string {
  const attempt = rejectedAnswer && `Its report did not fit the schema:\n\n${fence(rejectedAnswer, 'json')}`;
  const words = blocks(...new Set(replies), attempt);
  return rejectedAnswer?.includes('blocked') ? { summary: words, steps: [], blocksAll: true } : words;
}

/** `said` is a report, or Claude's own words where it gave none. */
export function reportEvent(
  said: StatedReport | string,
  about: { asked: number[]; criteriaCount: number; correction: boolean },
): ReportEvent {
  const { asked, criteriaCount, correction } = about;
  const report = typeof said === 'string' ? { summary: said, steps: [] } : said;
  const criteria = (report.criteria ?? []).filter(
    ({ criterion }) => Number.isInteger(criterion) && criterion >= 1 && criterion <= criteriaCount,
  );
  const stated = typeof said !== 'string';
  const steps = entriesFor(asked, report);
  const event = { type: 'report', asked, stated, correction, summary: report.summary, steps, criteria } as const;
  return withTexts(event, (text) => clip(text, LIMITS.reportChars));
}

function withTexts<T extends ReportEvent>(report: T, change: (text: string) => string): T {
  return {
    ...report,
    summary: change(report.summary),
    steps: report.steps.map((entry) => (entry.note === undefined ? entry : { ...entry, note: change(entry.note) })),
    criteria: report.criteria.map((entry) => ({ ...entry, evidence: change(entry.evidence) })),
  };
}

/** Shortens the longest texts of the reports until all of them together fit. No report and no state is dropped. */
export function withReportsFitted(events: readonly AuditEvent[], maxBytes: number): AuditEvent[] {
  const texts = eventsOf('report', events).flatMap(({ summary, steps, criteria }) => [
    summary,
    ...steps.map(({ note = '' }) => note),
    ...criteria.map(({ evidence }) => evidence),
  ]);
  const bytesAt = (chars: number): number => texts.reduce((sum, text) => sum + Buffer.byteLength(clip(text, chars)), 0);
  let chars: number = LIMITS.reportChars;
  while (bytesAt(chars) > maxBytes) chars = Math.floor(chars * 0.8);
  return events.map((event) => (event.type === 'report' ? withTexts(event, (text) => clip(text, chars)) : event));
}

/** What Claude last said of a step, if a report names it. */
export function lastOnStep(events: readonly AuditEvent[], number: number): StatedReport['steps'][number] | undefined {
  return eventsOf('report', events)
    .map(({ steps }) => steps.find(({ step }) => step === number))
    .findLast(Boolean);
}

/** What Claude last said of an acceptance criterion, if it has checked it. */
export function lastOnCriterion(
  events: readonly AuditEvent[],
  number: number,
): { met: boolean; evidence: string } | undefined {
  let last: { met: boolean; evidence: string } | undefined;
  for (const event of events) {
    if (event.type === 'report') last = event.criteria.findLast(({ criterion }) => criterion === number) ?? last;
    if (event.type === 'discard' && last?.met) last = undefined;
  }
  return last;
}

/** A line for each of these steps, to tell Claude how it was left. */
export function describeStates(states: StepStates | undefined, events: readonly AuditEvent[]): string[] {
  return Object.entries(states ?? {}).map(([number, state = 'unreported']) => {
    const note = lastOnStep(events, Number(number))?.note;
    return `Step ${number}: ${state}${note ? ` (${note})` : ''}`;
  });
}
