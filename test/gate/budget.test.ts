import { allowance, freeAgainAt, leftOfDay } from '../../src/gate/budget.js';
import { DAY_MS } from '../../src/gate/ledger/account.js';
import { verdict } from './decision.js';
import { DRAFT } from './samples.js';

test.each([
  ['plan', 0, 2, 'plan-budget-usd'],
  ['execute', 40, 10, 'execute-budget-usd'],
  ['execute', 45, 5, 'pr-budget-usd'],
  ['plan', 49.9, 0.1, 'pr-budget-usd'],
  ['plan', 51, 0, 'pr-budget-usd'],
])('%s, with %d spent, gets %d from %s', (phase, spent, usd, input) => {
  expect(allowance(phase, spent, { planBudgetUsd: 2, executeBudgetUsd: 10, prBudgetUsd: 50 })).toEqual({ usd, input });
});

const charge = (usd, at = 0) => ({ at, cost: { usd, lowerBound: false } });
const POLICY = { dailyBudgetUsd: 5 };

test.each([
  ['a fresh day', { charges: [] }, 2, 'plan-budget-usd'],
  ['little left', { charges: [charge(4), charge(0.9)] }, 0.1, 'daily-budget-usd'],
  ['an overshoot', { charges: [charge(6)] }, 0, 'daily-budget-usd'],
  ['a gap', { charges: [], gap: 'Why' }, 0, 'daily-budget-usd'],
  ['a day that was not read', undefined, 0, 'daily-budget-usd'],
])('with %s, a plan gets what is known to be left', (_, day, usd, input) => {
  expect(allowance('plan', 0, { planBudgetUsd: 2, prBudgetUsd: 50 }, leftOfDay(day, POLICY))).toEqual({ usd, input });
});

test('budget is free again once what remains of the day is below it', () => {
  expect(freeAgainAt({ charges: [charge(3, 2), charge(1, 1), charge(2, 3)] }, 5)).toBe(2 + DAY_MS);
});

describe.each([
  ['daily-budget-spent', { charges: [charge(5)] }],
  ['daily-budget-unknown', { charges: [], gap: 'Why' }],
])('%s', (reason, day) => {
  const finished = { stage: 'stopped', work: { commit: 'work', completes: 1 } };
  const answer = (name, changes) =>
    verdict({ name, task: 'a', feedback: 'a', question: 'a', note: '' }, { ...changes, day, policy: POLICY });

  test.each([
    ...['plan', 'revise', 'ask', 'approve'].map((name) => [name, {}]),
    ['continue', { plan: { stage: 'paused' } }],
    ['continue', { ledger: { draft: DRAFT } }],
  ])('refuses %s', (name, changes) => expect(answer(name, changes)).toBe(reason));

  test.each([
    ['continue', 'continue', { plan: finished }],
    ['release', 'approve', { plan: { ...finished, stage: 'held' } }],
    ['resume-planning', 'continue', { ledger: { draft: { ...DRAFT, finished: true } } }],
    ...['reject', 'status', 'costs'].map((name) => [name, name, {}]),
  ])('does not stop %s', (act, name, changes) => expect(answer(name, changes)).toBe(act));
});
