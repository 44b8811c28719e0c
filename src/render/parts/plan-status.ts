import type { Stage } from '../../core/reasons.js';
import { approvalsSoFar } from '../../gate/approval.js';
import type { Policy } from '../../gate/facts.js';
import type { PlanState } from '../../gate/ledger/ledger.js';
import { blocks, sentences } from '../../text/escape.js';
import { type CommentContext, people, planLink } from './format.js';
import { nextStep } from './next-step.js';

export type Rules = Pick<Policy, 'requiredApprovals' | 'flaggedPlans'>;

const STAGE_WORDS: Record<Stage, [icon: string, words: string]> = {
  'needs-input': ['❓', 'needs your input'],
  open: ['📋', 'awaits approval'],
  executing: ['⏳', 'is being carried out'],
  stopped: ['⚠️', 'stopped early'],
  paused: ['⏸️', 'is paused'],
  held: ['✋', 'has changes on hold'],
  done: ['✅', 'is done'],
  rejected: ['🚫', 'was rejected'],
};

/** For a plan's comment, where the decision is asked for in a later one. */
const POINTERS: Partial<Record<Stage, string>> = {
  executing: 'A comment below follows the run.',
  stopped: 'A comment below says why, and how to go on.',
  paused: 'A comment below says what is done, and how to go on.',
  held: 'A comment below shows them, and how to approve them.',
  done: 'The result is in a comment below.',
};

export function needsReasons({ flaggedPlans }: Rules): boolean {
  return flaggedPlans === 'require-reason';
}

export function heading({ stage, stepStates = {} }: Pick<PlanState, 'stage' | 'stepStates'>, name: string): string {
  const isUnconfirmed = stage === 'done' && Object.values(stepStates).includes('unreported');
  const [icon, words] = isUnconfirmed ? ['❔', 'ended without a full report'] : STAGE_WORDS[stage];
  return `### ${icon} Plan ${name} ${words}`;
}

export function approvalProgress(plan: PlanState, { requiredApprovals }: Rules): string | undefined {
  if (plan.stage === 'rejected') return undefined;
  const collecting = plan.stage === 'open' || plan.stage === 'held';
  const logins = approvalsSoFar(plan).map(({ login }) => login);
  if (!collecting) return logins.length > 0 ? `Approved by ${people(logins)}.` : undefined;
  if (requiredApprovals === 1) return undefined;
  return `**${logins.length} of ${requiredApprovals}** approvals${logins.length > 0 ? `, from ${people(logins)}` : ''}.`;
}

/** The top of a plan's comment. It is rewritten as the plan moves on. */
export function planStatus(context: CommentContext, plan: PlanState, rules: Rules): string {
  const asksHere = plan.stage === 'open' || plan.stage === 'needs-input';
  const advice = asksHere ? nextStep(context, { plan }, needsReasons(rules)) : POINTERS[plan.stage];
  return blocks(heading(plan, `\`${plan.id}\``), sentences(approvalProgress(plan, rules), advice));
}

export function supersededStatus(context: CommentContext, old: PlanState, successor: PlanState): string {
  return blocks(`### ⏭️ Plan \`${old.id}\` is superseded`, `Plan ${planLink(context, successor)} replaces it.`);
}
