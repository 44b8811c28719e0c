import { CALLS, callsOf, followAdvice, openSweptWorld, REVIEW_CALLS, sweep } from '../support/sweep.js';

test('the sweep lists every call that is new in reviews', async () => {
  const world = await openSweptWorld();
  await followAdvice(world, undefined, true);
  const made: Record<string, number> = {};
  for (const name of callsOf(world)) if (name in REVIEW_CALLS || !(name in CALLS)) made[name] = (made[name] ?? 0) + 1;
  expect(made).toEqual(REVIEW_CALLS);
});

// These calls only read or react, so a lost reply is tried again like that of any other.
describe('a call is refused with a status that no retry is made for', () =>
  sweep({ status: 400 }, { inReviews: true }));
