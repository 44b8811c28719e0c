import { roundUsd } from '../core/cost.js';
import type { Phase } from '../core/events.js';
import type { Facts, Policy, Refusal } from './facts.js';
import { type Day, DAY_MS, totalOf } from './ledger/account.js';

export const BUDGET_INPUTS = ['plan-budget-usd', 'execute-budget-usd', 'pr-budget-usd', 'daily-budget-usd'] as const;

export interface Allowance {
  usd: number;
  /** The input that sets it. */
  input: (typeof BUDGET_INPUTS)[number];
}

export interface Budgets {
  planBudgetUsd: number;
  executeBudgetUsd: number;
  prBudgetUsd: number;
}

/** Of a day that has not been read whole, nothing is known to be left. */
export function leftOfDay(day: Day | undefined, { dailyBudgetUsd }: Pick<Policy, 'dailyBudgetUsd'>): number {
  if (dailyBudgetUsd === undefined) return Infinity;
  return day && day.gap === undefined ? Math.max(0, roundUsd(dailyBudgetUsd - totalOf(day.charges).usd)) : 0;
}

/** When enough of a spent day's charges are 24 hours old for some budget to be free again. */
export function freeAgainAt({ charges }: Day, budgetUsd: number): number | undefined {
  let newerUsd = 0;
  for (const { at, cost } of charges.toSorted((a, b) => b.at - a.at)) {
    newerUsd = roundUsd(newerUsd + cost.usd);
    if (newerUsd >= budgetUsd) return at + DAY_MS;
  }
  return undefined;
}

/** For a command that calls the model. */
export function whyUnfunded({ ledger, day }: Pick<Facts, 'ledger' | 'day'>, policy: Policy): Refusal | undefined {
  if (ledger.spentUsd >= policy.prBudgetUsd) return 'pr-budget-spent';
  if (!day || leftOfDay(day, policy) > 0) return undefined;
  return day.gap === undefined ? 'daily-budget-spent' : 'daily-budget-unknown';
}

/** What one command may spend: its phase's budget, or what the pull request or the day has left if that is less. */
export function allowance(phase: Phase, spentOnPrUsd: number, budgets: Budgets, leftOfDayUsd = Infinity): Allowance {
  const caps: Allowance[] = [
    phase === 'execute'
      ? { usd: budgets.executeBudgetUsd, input: 'execute-budget-usd' }
      : { usd: budgets.planBudgetUsd, input: 'plan-budget-usd' },
    { usd: Math.max(0, roundUsd(budgets.prBudgetUsd - spentOnPrUsd)), input: 'pr-budget-usd' },
    { usd: leftOfDayUsd, input: 'daily-budget-usd' },
  ];
  return caps.reduce((least, cap) => (cap.usd < least.usd ? cap : least));
}
