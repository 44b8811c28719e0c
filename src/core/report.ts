import type { AuditEvent } from './events.js';
import type { Outcome, Stage } from './reasons.js';

/** The file at `report-path`. Its fields are public: docs/report.schema.json describes them. */
export type Report = Outcome & {
  version: 1;
  pullRequest: number | null;
  pullRequestUrl: string | null;
  issue: number | null;
  plan: { id: string; url: string; stage: Stage; commit: string; base: string; approvedBy: string[] } | null;
  sessionId: string | null;
  commitSha: string | null;
  /** `totalUsd` is null when the run had no need, or no way, to read the pull request. */
  cost: { runUsd: number; totalUsd: number | null; lowerBound: boolean };
  events: AuditEvent[];
};

export function emptyReport(outcome: Outcome): Report {
  const cost = { runUsd: 0, totalUsd: null, lowerBound: false };
  return {
    version: 1,
    ...outcome,
    pullRequest: null,
    pullRequestUrl: null,
    issue: null,
    plan: null,
    sessionId: null,
    commitSha: null,
    cost,
    events: [],
  };
}

function amount(usd: number | null): string {
  return usd === null ? '' : usd.toFixed(6).replace(/\.?0+$/, '');
}

export function outputsOf(report: Report, planText: string, reportPath: string): Record<string, string> {
  return {
    status: report.status,
    reason: report.reason,
    plan: planText,
    answer:
      report.status === 'answered' ? (report.events.findLast((event) => event.type === 'answer')?.answer ?? '') : '',
    'plan-id': report.plan?.id ?? '',
    'plan-url': report.plan?.url ?? '',
    'session-id': report.sessionId ?? '',
    'approved-by': report.plan?.approvedBy.join(',') ?? '',
    'commit-sha': report.commitSha ?? '',
    'pr-url': report.pullRequestUrl ?? '',
    'cost-usd': amount(report.cost.runUsd),
    'total-cost-usd': amount(report.cost.totalUsd),
    'report-path': reportPath,
  };
}
