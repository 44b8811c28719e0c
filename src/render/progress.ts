import type { Phase, PlanState } from '../gate/ledger/ledger.js';
import type { PlanStep } from '../plan/plan.js';
import { blocks } from '../text/escape.js';
import { checklist, stepViews } from './claude-report.js';
import { budgetBars, PHASE_NAMES } from './cost.js';
import { planLink, runLink, type Voice } from './format.js';

export function claimComment(voice: Voice): string {
  return `⏳ Working on it. ${runLink(voice, 'Follow the run')}`;
}

export interface ProgressView {
  phase: Phase;
  plan?: PlanState;
  steps: readonly PlanStep[];
  spentUsd: number;
  budgetUsd: number;
}

export function progressComment(voice: Voice, { phase, plan, steps, spentUsd, budgetUsd }: ProgressView): string {
  const title = phase === 'execute' && plan ? `Working on plan ${planLink(voice, plan)}` : 'Working on a plan';
  return blocks(
    `### ⏳ ${title}`,
    runLink(voice, 'Follow the run'),
    plan && checklist(stepViews(steps, plan, [])),
    budgetBars([{ name: `${PHASE_NAMES[phase]} so far`, cost: { usd: spentUsd, lowerBound: false }, budgetUsd }]),
  );
}
