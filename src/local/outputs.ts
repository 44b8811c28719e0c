import type { AuditEvent } from '../core/events.js';
import { asFailure } from '../core/failure.js';
import type { Outcome } from '../core/reasons.js';
import { emptyReport, type Report } from '../core/report.js';
import { reportOf } from '../render/report.js';
import type { PlanFile } from '../state/plan-file.js';
import { code, sentences } from '../text/escape.js';
import { Refused } from './refused.js';

/** How a command has ended. */
export interface Ending {
  report: Report;
  planText: string;
  /** The plan or the result, in Markdown. Absent if the command did not get that far. */
  text?: string;
  /** Why it failed or was refused, on one line. */
  problem?: string;
}

/** `events` are the command's own. */
export function describeFile(outcome: Outcome, content: PlanFile | undefined, events: AuditEvent[] = []): Ending {
  if (!content) return { report: emptyReport(outcome), planText: '' };
  const { ledger, planFile, sessionId, events: all } = content.manifest;
  const report = { ...reportOf(outcome, ledger, events), sessionId: sessionId || null, events: all };
  return { report, planText: planFile.plan?.text ?? '' };
}

/** For an error before any operation began. */
export function notStarted(error: unknown, content: PlanFile | undefined): Ending {
  if (error instanceof Refused) {
    return { ...describeFile({ status: 'refused', reason: error.reason }, content), problem: error.message };
  }
  const { reason, message, detail } = asFailure(error);
  const problem = sentences(message, detail && `The cause: ${code(detail.replace(/\s+/g, ' '))}`).replace(/\s+/g, ' ');
  return { ...describeFile({ status: 'failed', reason }, content), problem };
}
