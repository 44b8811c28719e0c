import type { AuditEvent } from '../../core/events.js';
import type { Outcome, Result } from '../../core/reasons.js';
import { allowance } from '../../gate/budget.js';
import { draftOf, livePlan, planOf } from '../../gate/ledger/ledger.js';
import { nextPlanId, planPosted } from '../../gate/ledger/transitions.js';
import { isUnsure, type Plan } from '../../plan/plan.js';
import { readPlan } from '../../plan/plan-text.js';
import type { Proposal } from '../../plan/proposal.js';
import { sensitiveEntries } from '../../plan/scope.js';
import { earlierPullNote } from '../../render/issue-pull.js';
import { planLink } from '../../render/parts/format.js';
import { heading, nextStep } from '../../render/parts/plan-status.js';
import type { PlanView } from '../../render/plan-comment.js';
import { blocks, clip } from '../../text/escape.js';
import type { PlanPosting } from '../host.js';
import type { CheckedOut } from '../operation/checkout.js';
import type { PlanningTask } from './request-plan.js';

async function inspect(
  { repository, revisions, worktree, inputs, secrets }: CheckedOut,
  plan: Plan | undefined,
): Promise<Pick<PlanView, 'sensitive' | 'ignoredConfig' | 'claudeMdWords'>> {
  const [files, claudeMd] = await Promise.all([
    repository.listFiles(revisions.head),
    repository.readFile(revisions.base, 'CLAUDE.md'),
  ]);
  return {
    sensitive: sensitiveEntries(plan?.files ?? [], inputs.sensitivePaths, files),
    ignoredConfig: worktree.ignoredConfig.map((file) => secrets.redact(file)),
    claudeMdWords: claudeMd?.match(/\S+/g)?.length ?? 0,
  };
}

function eventsWithPlan(
  { operation }: CheckedOut,
  proposal: Proposal,
  { pull, text = '' }: PlanningTask,
): AuditEvent[] {
  const type = draftOf(operation.ledger).kind === 'plan' ? 'plan' : 'revision';
  const posted = operation.stamp({
    type,
    request: clip(text, 1_000),
    commit: pull.head,
    valid: proposal.kind === 'plan',
  });
  const planId = nextPlanId(operation.ledger, proposal.text, pull);
  return [...operation.events(), posted].map((event) => ({ ...event, planId }));
}

/** Shows the plan, which supersedes the open one. */
export async function publishPlan(context: CheckedOut, proposal: Proposal, task: PlanningTask): Promise<Result> {
  const { inputs, operation, audience } = context;
  // From the text, as execution will read it.
  const enforced = proposal.kind === 'plan' ? readPlan(proposal.text) : undefined;
  const [findings, commentContext] = await Promise.all([inspect(context, enforced), audience.contextNow()]);
  const old = livePlan(operation.ledger);
  const isRevision = draftOf(operation.ledger).kind === 'revise';
  if (old?.work && !isRevision) operation.note(`The unpushed work of plan \`${old.id}\` is set aside.`);
  const earlierPull = earlierPullNote(task.pull, operation.ledger);
  if (earlierPull) operation.note(earlierPull);

  const events = eventsWithPlan(context, proposal, task);
  const posted = {
    text: proposal.text,
    valid: proposal.kind === 'plan',
    flagged: findings.sensitive.length > 0 || isUnsure(enforced ?? {}),
    sessionId: operation.state.session?.id ?? '',
  };
  const ledgerWith: PlanPosting['ledgerWith'] = (place) =>
    planPosted(operation.ledger, { ...posted, ...place }, task.pull);
  const preview = ledgerWith({ commentIds: [], since: { commentId: 0, at: operation.now() } });
  const view: PlanView = {
    ...findings,
    plan: planOf(preview),
    proposal,
    enforced,
    previous:
      isRevision && old && task.previousPlan !== undefined ? { id: old.id, text: task.previousPlan } : undefined,
    execution: allowance('execute', preview.spentUsd, inputs, inputs.dailyBudgetUsd),
    sandbox: operation.state.sandbox,
    events,
    spend: { ...preview, budgetUsd: inputs.prBudgetUsd },
    notes: operation.notes,
    ran: draftOf(operation.ledger).ran,
    runWhilePlanning: inputs.runWhilePlanning,
    contextSummary: operation.ledger.contextRead?.summary,
  };
  const outcome: Outcome = posted.valid
    ? { status: 'awaiting-approval', reason: 'plan-posted' }
    : { status: 'needs-input', reason: 'no-valid-plan' };
  const ledger = await audience.showPlan({ view, context: commentContext, events, outcome, ledgerWith });

  const plan = planOf(ledger);
  return {
    outcome,
    text: blocks(heading(plan, planLink(commentContext, plan)), nextStep(commentContext, ledger, inputs)),
  };
}
