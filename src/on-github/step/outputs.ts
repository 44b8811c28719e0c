import type { ActionLog } from '../../action/log.js';
import { publishResults } from '../../action/outputs.js';
import type { Result } from '../../core/reasons.js';
import { emptyReport, type Report } from '../../core/report.js';
import { dayOf } from '../../gate/ledger/account.js';
import { planText, timeline } from '../../gate/ledger/thread.js';
import { jobSummary, type SummaryView } from '../../render/job-summary.js';
import { plainText, pullUrl } from '../../render/parts/format.js';
import { reportOf } from '../../render/report.js';
import { dayBesideCap } from '../../render/spend.js';
import type { Secrets } from '../../text/secrets.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';

function gather(
  { commentContext, pullNumber, issue, inputs }: StepConfig,
  { comments, totals }: Pick<Services, 'comments' | 'totals'>,
  { outcome }: Result,
): Pick<SummaryView, 'report' | 'spend' | 'own'> & { plan?: string } {
  const thread = comments.wasRead ? comments.thread : undefined;
  const ledger = (totals.ledger?.sequence ?? -1) >= (thread?.ledger.sequence ?? 0) ? totals.ledger : thread?.ledger;
  const plan = ledger?.plan;
  const events = [...totals.eventsByOperation.values()].flat();
  const pullRequest = issue ? plan?.issueBranch?.pullNumber : pullNumber;
  const report: Report = {
    ...reportOf(outcome, ledger, events, commentContext),
    pullRequest: pullRequest ?? null,
    pullRequestUrl: pullRequest === undefined ? null : pullUrl(commentContext, pullRequest),
    issue: issue ? pullNumber : null,
    sessionId: totals.sessionId ?? plan?.sessionId ?? null,
    events: timeline(thread, totals.eventsByOperation),
  };
  return {
    report,
    own: events,
    spend: ledger && { ...ledger, budgetUsd: inputs.prBudgetUsd },
    plan: thread && plan && planText(thread, plan),
  };
}

/** The day as it was last read, with what this step has spent since. */
function daySummary({ inputs, pullNumber }: StepConfig, { totals, clock }: Services): string | undefined {
  const { account, eventsByOperation } = totals;
  if (!account || inputs.dailyBudgetUsd === undefined) return undefined;
  for (const [id, events] of eventsByOperation) account.addCost(pullNumber, id, events, true);
  return dayBesideCap(dayOf(account, clock.now()), inputs.dailyBudgetUsd);
}

/** Sets the step's outputs, summary and conclusion. `started` is absent if the step ended before it got that far. */
export function finishStep(
  result: Result,
  started: { config: StepConfig; services: Services } | undefined,
  { log, secrets }: { log: ActionLog; secrets: Secrets },
): void {
  const { plan = '', ...view } = started
    ? gather(started.config, started.services, result)
    : { report: emptyReport(result.outcome), own: [] };
  const summary = jobSummary({ ...result, ...view, day: started && daySummary(started.config, started.services) });
  publishResults({ report: view.report, planText: plan, summary }, secrets);

  const { status, reason } = result.outcome;
  const message = plainText(result.message ?? result.text.split('\n', 1).join(''));
  if (status === 'failed') log.error(message);
  else if (status === 'refused' || reason === 'unsupported-event') log.warning(message);
  else log.info(message);
  log.info(`Status: ${status} (${reason})`);
}
