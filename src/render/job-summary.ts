import type { AuditEvent, EventOf } from '../core/events.js';
import type { Report } from '../core/report.js';
import { entriesOf } from '../plan/reports.js';
import { nameSteps } from '../plan/steps.js';
import { blocks, cell, inline } from '../text/escape.js';
import { wording } from './parts/claude-report.js';
import { amount, costDetails, PHASE_NAMES, type Spend, totalCost } from './parts/cost.js';
import { deviationsMissingFrom } from './parts/deviations.js';
import { deniedCall } from './parts/problems.js';
import { counted, duration, excerpt, fitItems, table } from './parts/format.js';

const MOST_EVENTS = 300;
const REPORT_CHARS = 1_500;

function quoted(text: string, maxChars = 200): string {
  return text ? `: ${excerpt(text, maxChars)}` : '';
}

function describeReport(report: EventOf<'report'>): string {
  const { asked, stated, correction, summary, criteria } = report;
  const topic = correction ? 'a correction' : nameSteps(asked);
  const parts = [
    `${stated ? 'Report' : 'No report'} of ${topic}${quoted(summary, REPORT_CHARS)}`,
    ...entriesOf(report).flatMap(({ step, state, note = '', deviation }) => {
      const remark = (asked.includes(step) ? '' : ', not asked for') + (deviation ? ', with a deviation' : '');
      return note || remark ? [`step ${step} ${state}${remark}${quoted(note)}`] : [];
    }),
    ...criteria.map(
      ({ criterion, met, evidence }) => `criterion ${criterion} ${met ? 'met' : 'unmet'}${quoted(evidence)}`,
    ),
  ];
  return fitItems(parts, 2 * REPORT_CHARS, String).join(' · ');
}

function describe(event: AuditEvent): string {
  const plan = event.planId ? ` \`${event.planId}\`` : '';
  switch (event.type) {
    case 'plan':
    case 'revision':
      return `${event.type === 'plan' ? 'Plan' : 'Revision'}${plan} posted${event.valid ? '' : ', needing input'}${quoted(event.request)}`;
    case 'answer':
      return `Answered${quoted(event.request)}`;
    case 'approval':
      return `Approved${plan} by ${event.via}${quoted(event.note)}`;
    case 'release':
      return `Approved the held changes of${plan} by ${event.via}${quoted(event.note)}`;
    case 'continue':
      return `Continued${plan}${quoted(event.note)}`;
    case 'rejection':
      return `Rejected${plan}${quoted(event.note)}`;
    case 'refusal':
      return `Refused \`${event.command}\`: \`${event.reason}\``;
    case 'hold':
      return `Changes held: \`${event.reason}\``;
    case 'failure':
      return `Stopped: \`${event.reason}\``;
    case 'denial':
      return `Denied ${deniedCall(event)}`;
    case 'step': {
      const took = event.endedAt ? ` after ${duration(Date.parse(event.endedAt) - Date.parse(event.startedAt))}` : '';
      return `Step ${event.number} ${event.state}${took}: ${wording(event.text, 200)}`;
    }
    case 'report':
      return describeReport(event);
    case 'discard':
      return 'Unpushed work was lost or undone';
    case 'verification':
      return `\`verify-command\` ${event.passed ? 'passed' : 'failed'}`;
    case 'signature':
      return `GitHub signed the work as \`${event.sha.slice(0, 7)}\``;
    case 'commit':
      return `Pushed \`${event.sha.slice(0, 7)}\`, ${counted(event.files, 'file')}`;
    case 'cost':
      return `${PHASE_NAMES[event.phase]} cost ${amount(event.cost)}`;
  }
}

function timelineTable(events: readonly AuditEvent[]): string {
  const rows = events
    .slice(-MOST_EVENTS)
    .map((event) => [event.at.slice(5, 19).replace('T', ' '), cell(inline(event.by)), cell(describe(event))]);
  return blocks(
    '#### Timeline',
    events.length > MOST_EVENTS && `The last ${MOST_EVENTS} events. The report has them all.`,
    table('lll', ['When (UTC)', 'Who', 'What'], rows),
  );
}

export interface SummaryView {
  report: Report;
  /** The outcome in words: as a rule, the comment that reported it. */
  text: string;
  /** This run's events. */
  own: AuditEvent[];
  spend?: Spend;
  /** The repository's day beside its cap, in Markdown. */
  day?: string;
  /** What a comment had no room for. */
  appendix?: string;
}

export function jobSummary({ report, text, own, spend, day, appendix }: SummaryView): string {
  const cost = amount({ usd: report.cost.runUsd, lowerBound: totalCost(own).lowerBound });
  return blocks(
    text,
    deviationsMissingFrom(
      text,
      report.events.filter(({ planId }) => planId === report.plan?.id),
    ),
    '#### This run',
    `Status \`${report.status}\` · reason \`${report.reason}\` · estimated cost ${cost}`,
    spend && costDetails(own, spend, report.issue === null ? 'pull request' : 'issue'),
    day,
    report.events.length > 0 && timelineTable(report.events),
    appendix,
  );
}
