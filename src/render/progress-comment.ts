import type { Phase, PlanState } from '../gate/ledger/ledger.js';
import type { PlanStep } from '../plan/plan.js';
import { blocks } from '../text/escape.js';
import { checklist, stepViews } from './parts/claude-report.js';
import { percentOf } from './parts/cost.js';
import { type CommentContext, planLink, runLink, usd } from './parts/format.js';

export function claimComment(context: CommentContext): string {
  return `⏳ Working on it. ${runLink(context, 'Follow the run')}`;
}

export interface ProgressView {
  phase: Phase;
  plan?: PlanState;
  steps: readonly PlanStep[];
  spentUsd: number;
  budgetUsd: number;
}

export function progressComment(
  context: CommentContext,
  { phase, plan, steps, spentUsd, budgetUsd }: ProgressView,
): string {
  const title =
    phase === 'execute' && plan
      ? `Working on plan ${planLink(context, plan)}`
      : `Working on ${phase === 'ask' ? 'an answer' : 'a plan'}`;
  return blocks(
    `### ⏳ ${title}`,
    plan && checklist(stepViews(steps, plan, [])),
    `Estimated cost so far: ${usd(spentUsd)}, or ${percentOf(spentUsd, budgetUsd)} of the run's budget. ${runLink(context, 'Follow the run')}`,
  );
}
