import { retentionDays } from '../../src/gate/retention.js';

test.each([
  ['a plan outlives its approval by a day', 'plan', [], 168, 90, 8],
  ['a part of a day counts as one', 'plan', [], 1, 90, 2],
  ['a hold expires like a plan', 'execute', ['hold'], 168, 90, 8],
  ['a pause is kept for a month', 'execute', [], 24, 90, 30],
  ['so is planning that stopped', 'plan', ['failure'], 168, 90, 30],
  ['or for as long as a plan would be', 'execute', ['failure'], 1_200, 90, 51],
  ["the repository's limit comes first", 'execute', [], 168, 5, 5],
])('%s', (_, phase, types, hours, limit, days) => {
  const saved = { ledger: { active: { phase } }, events: types.map((type) => ({ type })) };
  expect(retentionDays(saved, hours, limit)).toBe(days);
});
