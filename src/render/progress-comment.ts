import type { Phase, PlanState } from '../gate/ledger/ledger.js';
import type { PlanStep } from '../plan/plan.js';
import { blocks } from '../text/escape.js';
import { checklist, stepViews } from './parts/claude-report.js';
import { budgetBars, PHASE_NAMES } from './parts/cost.js';
import { type CommentContext, planLink, runLink } from './parts/format.js';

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
    runLink(context, 'Follow the run'),
    plan && checklist(stepViews(steps, plan, [])),
    budgetBars([{ name: `${PHASE_NAMES[phase]} so far`, cost: { usd: spentUsd, lowerBound: false }, budgetUsd }]),
  );
}
