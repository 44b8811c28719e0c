import { type Phase, phaseSchema, timestamp } from '../core/events.js';
import type { Stage } from '../core/reasons.js';
import { freeAgainAt } from '../gate/budget.js';
import { type Account, type Charge, type Day, DAY_MS, totalOf } from '../gate/ledger/account.js';
import { blocks, cell, code } from '../text/escape.js';
import { amount, PHASE_NAMES } from './parts/cost.js';
import { alert, fitText, integer, table, usd } from './parts/format.js';

// What the whole repository has spent.

export const COSTS_DAYS = 30;
const PERIODS = [
  { name: '24 hours', days: 1 },
  { name: '7 days', days: 7 },
  { name: `${COSTS_DAYS} days`, days: COSTS_DAYS },
];
const MOST_MODELS = 10;
const MOST_PULLS = 5;

const PLAN_OUTCOMES: Record<string, Stage[]> = {
  Executed: ['done'],
  'Begun, not finished': ['executing', 'stopped', 'paused', 'held'],
  Rejected: ['rejected'],
  'Left open or replaced': ['open', 'needs-input'],
};

function spent({ charges, gap }: Day): string {
  const total = totalOf(charges);
  return amount({ ...total, lowerBound: total.lowerBound || gap !== undefined });
}

/** For the job summary. */
export function dayBesideCap(day: Day, budgetUsd: number): string {
  return blocks(
    table(
      'lrr',
      ['Whole repository', 'Estimate', '`daily-budget-usd`'],
      [['Last 24 hours', spent(day), usd(budgetUsd)]],
    ),
    day.gap !== undefined && `That total is cut short. ${day.gap}`,
  );
}

export function daySpent(day: Day, budgetUsd: number, again: string): [why: string, next: string] {
  const at = freeAgainAt(day, budgetUsd);
  const minute = at && timestamp(Math.ceil(at / 60_000) * 60_000);
  const wait = minute ? `Wait until ${minute.slice(0, 16).replace('T', ' ')} UTC` : 'Wait';
  return [
    `This repository has used up its daily budget, with an estimated ${usd(totalOf(day.charges).usd)} spent in the last 24 hours.`,
    `${wait}, or raise \`daily-budget-usd\` (now ${usd(budgetUsd)}). Then comment ${again} again.`,
  ];
}

/** A command starts with nothing only to push or to post, which it may also do if the day could not be read. */
export function dayUsedUp(allowanceUsd: number): string {
  return allowanceUsd > 0
    ? `The ${usd(allowanceUsd)} that was left of \`daily-budget-usd\` is spent. Raise it, or wait until earlier spend is 24 hours old.`
    : "`daily-budget-usd` is spent, or the day's total could not be read. The run's summary says which.";
}

function byPeriod(title: string, rows: string[][]): string | false {
  return rows.length > 0 && table('lrrr', [title, ...PERIODS.map(({ name }) => name)], rows);
}

/** Rows for the names that cost most in the longest period, and one for all others. */
function dearest(
  periods: Charge[][],
  most: number,
  split: (charge: Charge) => [name: string, usd: number][],
): string[][] {
  const sums = periods.map((charges) => {
    const byName = new Map<string, number>();
    for (const [name, share] of charges.flatMap(split)) byName.set(name, (byName.get(name) ?? 0) + share);
    return byName;
  });
  const ranked = [...(sums.at(-1) ?? [])].sort(([, a], [, b]) => b - a).map(([name]) => name);
  const row = (title: string, names: string[]): string[] => [
    title,
    ...sums.map((byName) => usd(names.reduce((sum, name) => sum + (byName.get(name) ?? 0), 0))),
  ];
  const others = ranked.slice(most);
  return [
    // As code, a number makes no mention on its pull request.
    ...ranked.slice(0, most).map((name) => row(cell(fitText(name, 100, code)), [name])),
    ...(others.length > 0 ? [row(`${integer(others.length)} more`, others)] : []),
  ];
}

/** The reply to `costs`. */
export function costsComment(account: Account, now: number, dailyBudgetUsd?: number): string {
  const { gap } = account;
  const starts = PERIODS.map(({ days }) => now - days * DAY_MS);
  const periods = starts.map((start) => account.chargesSince(start));
  const plans = starts.map((start) => account.plansSince(start));
  const phaseRow = (phase: Phase): string[] => [
    PHASE_NAMES[phase],
    ...periods.map((charges) => usd(totalOf(charges.filter((charge) => charge.phase === phase)).usd)),
  ];
  const planRows = Object.entries(PLAN_OUTCOMES).map(([name, stages]) => [
    name,
    ...plans.map((posted) => integer(posted.filter((stage) => stages.includes(stage)).length)),
  ]);
  return blocks(
    "### This repository's costs",
    alert('WARNING', [gap !== undefined && `These figures are cut short, so the true ones may be higher. ${gap}`]),
    byPeriod('Spend', [
      ['**Total**', ...periods.map((charges) => `**${spent({ charges, gap })}**`)],
      ...phaseSchema.options.map(phaseRow),
    ]),
    dailyBudgetUsd !== undefined && `\`daily-budget-usd\` allows ${usd(dailyBudgetUsd)} in 24 hours.`,
    byPeriod(
      'Model',
      dearest(periods, MOST_MODELS, ({ cost }) => cost.models.map(({ model, usd: share }) => [model, share])),
    ),
    byPeriod(
      'Pull request or issue',
      dearest(periods, MOST_PULLS, ({ pullNumber, cost }) => [[`#${pullNumber}`, cost.usd]]),
    ),
    byPeriod('Plans posted', planRows),
    "Costs are Claude Code's estimates, not a bill. They leave out deleted comments, and those sealed with another key.",
  );
}
