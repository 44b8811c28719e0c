import { roundUsd } from '../core/cost.js';
import type { Phase } from '../core/events.js';

export interface Allowance {
  usd: number;
  /** The input that sets it. */
  input: 'plan-budget-usd' | 'execute-budget-usd' | 'pr-budget-usd';
}

export interface Budgets {
  planBudgetUsd: number;
  executeBudgetUsd: number;
  prBudgetUsd: number;
}

/** What one command may spend: its phase's budget, or what the pull request has left if that is less. */
export function allowance(phase: Phase, spentOnPrUsd: number, budgets: Budgets): Allowance {
  const own: Allowance =
    phase === 'execute'
      ? { usd: budgets.executeBudgetUsd, input: 'execute-budget-usd' }
      : { usd: budgets.planBudgetUsd, input: 'plan-budget-usd' };
  const left = Math.max(0, roundUsd(budgets.prBudgetUsd - spentOnPrUsd));
  return left < own.usd ? { usd: left, input: 'pr-budget-usd' } : own;
}
