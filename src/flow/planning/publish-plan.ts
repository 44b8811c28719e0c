import type { AuditEvent } from '../../core/events.js';
import type { Result } from '../../core/reasons.js';
import { allowance } from '../../gate/budget.js';
import { draftOf, type Ledger, livePlan, planOf } from '../../gate/ledger/ledger.js';
import type { Comment } from '../../gate/ledger/record.js';
import { nextPlanId, planPosted } from '../../gate/ledger/transitions.js';
import { isUnsure, type Plan } from '../../plan/plan.js';
import { readPlan } from '../../plan/plan-text.js';
import type { Proposal } from '../../plan/proposal.js';
import { sensitiveEntries } from '../../plan/scope.js';
import { planLink } from '../../render/parts/format.js';
import { heading, nextStep } from '../../render/parts/plan-status.js';
import { planComments, type PlanView } from '../../render/plan-comment.js';
import { blocks, clip } from '../../text/escape.js';
import type { Checkout } from '../operation/checkout.js';
import { contextNow, writeFinalRecord } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { commentDeleted } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import type { PlanningTask } from './request-plan.js';

/** Left free in a plan's comment for the ledgers that later operations copy into it. */
const LEDGER_GROWTH_CHARS = 4_000;

async function inspect(
  { repository, revisions, worktree }: Checkout,
  plan: Plan | undefined,
  sensitivePaths: readonly string[],
): Promise<Pick<PlanView, 'sensitive' | 'ignoredConfig' | 'claudeMdWords'>> {
  const [files, claudeMd] = await Promise.all([
    repository.listFiles(revisions.head),
    repository.readFile(revisions.base, 'CLAUDE.md'),
  ]);
  return {
    sensitive: sensitiveEntries(plan?.files ?? [], sensitivePaths, files),
    ignoredConfig: worktree.ignoredConfig,
    claudeMdWords: claudeMd?.match(/\S+/g)?.length ?? 0,
  };
}

function eventsWithPlan(operation: Operation, proposal: Proposal, { pull, text = '' }: PlanningTask): AuditEvent[] {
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

/** Posts the plan as new comments, which supersede the open plan. */
export async function publishPlan(
  config: Pick<StepConfig, 'inputs' | 'commentContext'>,
  services: Pick<Services, 'comments' | 'secrets' | 'journal' | 'totals' | 'workRef' | 'log' | 'pull' | 'cancellation'>,
  operation: Operation,
  checkout: Checkout,
  { proposal, task }: { proposal: Proposal; task: PlanningTask },
): Promise<Result> {
  const { inputs } = config;
  const { comments, secrets } = services;
  // From the text, as execution will read it.
  const enforced = proposal.kind === 'plan' ? readPlan(proposal.text) : undefined;
  const [findings, commentContext] = await Promise.all([
    inspect(checkout, enforced, inputs.sensitivePaths),
    contextNow(config, services),
  ]);
  const old = livePlan(operation.ledger);
  const isRevision = draftOf(operation.ledger).kind === 'revise';
  if (old?.work && !isRevision) operation.note(`The unpushed work of plan \`${old.id}\` is set aside.`);

  const events = eventsWithPlan(operation, proposal, task);
  const ledgerWith = (posted: Comment[]): Ledger => {
    const since = { commentId: posted.at(-1)?.id ?? 0, at: posted.at(-1)?.createdAt ?? operation.now() };
    const flagged = findings.sensitive.length > 0 || isUnsure(enforced ?? {});
    const details = {
      commentIds: posted.map(({ id }) => id),
      since,
      flagged,
      sessionId: operation.state.session?.id ?? '',
    };
    return planPosted(
      operation.ledger,
      { text: proposal.text, valid: proposal.kind === 'plan', ...details },
      task.pull,
    );
  };

  const preview = ledgerWith([]);
  const view: PlanView = {
    ...findings,
    ignoredConfig: findings.ignoredConfig.map((file) => secrets.redact(file)),
    plan: planOf(preview),
    proposal,
    enforced,
    previous:
      isRevision && old && task.previousPlan !== undefined ? { id: old.id, text: task.previousPlan } : undefined,
    execution: allowance('execute', preview.spentUsd, inputs),
    sandbox: operation.state.sandbox,
    events,
    spend: { ...preview, budgetUsd: inputs.prBudgetUsd },
    notes: operation.notes,
    contextSummary: operation.ledger.contextRead?.summary,
  };
  const posting = { job: operation.state.ref, role: 'posting' as const, events: [] };
  const room = {
    first: comments.room({ ...posting, events, ledger: preview }) - LEDGER_GROWTH_CHARS,
    later: comments.room(posting),
  };
  const parts = planComments(commentContext, view, inputs, room);

  const posted: Comment[] = [];
  for (const { text, layout } of parts) posted.push(await comments.post(text, { ...posting, layout }));
  const ledger = ledgerWith(posted);
  const [first, comment] = [parts[0], posted[0]];
  if (
    !first ||
    !comment ||
    !(await writeFinalRecord(config, services, operation, { ...first, commentId: comment.id, ledger, events }))
  ) {
    throw commentDeleted();
  }

  const plan = planOf(ledger);
  return {
    outcome:
      plan.stage === 'open'
        ? { status: 'awaiting-approval', reason: 'plan-posted' }
        : { status: 'needs-input', reason: 'no-valid-plan' },
    text: blocks(heading(plan, planLink(commentContext, plan)), nextStep(commentContext, ledger, inputs)),
  };
}
