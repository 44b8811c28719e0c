import { roundUsd } from '../core/cost.js';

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
export function allowance(phase: 'plan' | 'execute', spentOnPrUsd: number, budgets: Budgets): Allowance {
  const own = phase === 'plan' ? budgets.planBudgetUsd : budgets.executeBudgetUsd;
  const left = Math.max(0, roundUsd(budgets.prBudgetUsd - spentOnPrUsd));
  return left < own ? { usd: left, input: 'pr-budget-usd' } : { usd: own, input: `${phase}-budget-usd` };
}
