import { type AuditEvent, eventsOf } from '../core/events.js';
import type { Outcome } from '../core/reasons.js';
import { emptyReport, type Report } from '../core/report.js';
import type { Ledger } from '../gate/ledger/ledger.js';
import { totalCost } from './parts/cost.js';
import { type CommentContext, commentUrl } from './parts/format.js';

/** The report's plan, commit and cost. `events` are the run's own. Without `context`, the plan has no address. */
export function reportOf(
  outcome: Outcome,
  ledger: Ledger | undefined,
  events: AuditEvent[],
  context?: CommentContext,
): Report {
  const plan = ledger?.plan;
  const own = totalCost(events);
  return {
    ...emptyReport(outcome),
    plan: plan
      ? {
          id: plan.id,
          url: context ? commentUrl(context, plan.commentIds[0]) : '',
          stage: plan.stage,
          commit: plan.head,
          base: plan.base,
          approvedBy: plan.approvals.map(({ login }) => login),
        }
      : null,
    commitSha:
      eventsOf('commit', events).at(-1)?.sha ?? (outcome.status === 'executed' ? plan?.expectedHead : null) ?? null,
    cost: {
      runUsd: own.usd,
      totalUsd: ledger?.spentUsd ?? null,
      lowerBound: own.lowerBound || ledger?.spentIsLowerBound === true,
    },
  };
}
