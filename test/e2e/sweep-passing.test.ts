import { CALLS, callsOf, followAdvice, openSweptWorld, sweep } from '../support/sweep.js';

test('the sweep lists every call of a cycle', async () => {
  const world = await openSweptWorld();
  await followAdvice(world);
  const made: Record<string, number> = {};
  for (const name of callsOf(world)) made[name] = (made[name] ?? 0) + 1;
  expect(made).toEqual(CALLS);
});

describe('a call takes effect, and its reply is a 502', () => sweep({ status: 502, after: true }));
