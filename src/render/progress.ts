import type { Phase } from '../gate/ledger/ledger.js';
import type { PlanStep } from '../plan/prose/read.js';
import { budgetBars, PHASE_NAMES } from './cost.js';
import { blocks, excerpt, planLink, runLink, type Voice } from './format.js';

const STEP_CHARS = 200;
const CHECKLIST_CHARS = 5_000;

export function claimComment(voice: Voice): string {
  return `⏳ Working on it. ${runLink(voice, 'Follow the run')}`;
}

export function checklist(steps: readonly Pick<PlanStep, 'text'>[], stepsDone: number): string {
  // The whole list must fit in a comment beside everything else.
  const width = Math.min(STEP_CHARS, Math.floor(CHECKLIST_CHARS / Math.max(1, steps.length)));
  return steps
    .map(({ text }, index) => `- [${index < stepsDone ? 'x' : ' '}] ${index + 1}\\. ${excerpt(text, width)}`)
    .join('\n');
}

export interface ProgressView {
  phase: Phase;
  plan?: { id: string; commentIds: number[]; stepsDone: number };
  steps: readonly Pick<PlanStep, 'text'>[];
  spentUsd: number;
  budgetUsd: number;
}

export function progressComment(voice: Voice, { phase, plan, steps, spentUsd, budgetUsd }: ProgressView): string {
  const title = phase === 'execute' && plan ? `Working on plan ${planLink(voice, plan)}` : 'Working on a plan';
  return blocks(
    `### ⏳ ${title}`,
    runLink(voice, 'Follow the run'),
    checklist(steps, plan?.stepsDone ?? 0),
    budgetBars([{ name: `${PHASE_NAMES[phase]} so far`, cost: { usd: spentUsd, lowerBound: false }, budgetUsd }]),
  );
}
