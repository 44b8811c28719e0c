import type { ActionLog } from '../action/log.js';
import { publishResults } from '../action/outputs.js';
import { eventsOf } from '../core/events.js';
import { emptyReport, type Report } from '../core/report.js';
import type { Secrets } from '../text/secrets.js';
import { planText, timeline } from '../gate/ledger/thread.js';
import { totalCost } from '../render/cost.js';
import { commentUrl, plainText } from '../render/format.js';
import { jobSummary } from '../render/summary.js';
import type { Context } from './context.js';
import type { Result } from './tally.js';

function gather(
  { board, tally, voice, pullNumber, inputs }: Context,
  { outcome }: Result,
): Pick<Parameters<typeof jobSummary>[0], 'report' | 'spend'> & { plan?: string } {
  const thread = board.wasRead ? board.thread : undefined;
  const ledger = (tally.ledger?.sequence ?? -1) >= (thread?.ledger.sequence ?? 0) ? tally.ledger : thread?.ledger;
  const plan = ledger?.plan;
  const own = totalCost(tally.events);
  const report: Report = {
    ...emptyReport(outcome),
    pullRequest: pullNumber,
    plan: plan
      ? {
          id: plan.id,
          url: commentUrl(voice, plan.commentIds[0]),
          stage: plan.stage,
          commit: plan.head,
          base: plan.base,
          approvedBy: plan.approvals.map(({ login }) => login),
        }
      : null,
    sessionId: tally.sessionId ?? plan?.sessionId ?? null,
    commitSha:
      eventsOf('commit', tally.events).at(-1)?.sha ??
      (outcome.status === 'executed' ? plan?.expectedHead : null) ??
      null,
    cost: {
      runUsd: own.usd,
      totalUsd: ledger?.spentUsd ?? null,
      lowerBound: own.lowerBound || ledger?.spentIsLowerBound === true,
    },
    events: timeline(thread, tally.eventsByJob),
  };
  return {
    report,
    spend: ledger && { ...ledger, budgetUsd: inputs.prBudgetUsd },
    plan: thread && plan && planText(thread, plan),
  };
}

/** Sets the step's outputs, summary and conclusion. `context` is absent if the step ended before it had one. */
export function finishStep(
  result: Result,
  context: Context | undefined,
  { log, secrets }: { log: ActionLog; secrets: Secrets },
): void {
  const { report, spend, plan = '' } = context ? gather(context, result) : { report: emptyReport(result.outcome) };
  const summary = jobSummary({ ...result, report, spend, own: context?.tally.events ?? [] });
  publishResults({ report, planText: plan, summary }, secrets);

  const { status, reason } = result.outcome;
  const message = plainText(result.message ?? result.text.split('\n', 1).join(''));
  if (status === 'failed') log.error(message);
  else if (status === 'refused' || reason === 'unsupported-event') log.warning(message);
  else log.info(message);
  log.info(`Status: ${status} (${reason})`);
}
