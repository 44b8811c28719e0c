import { callsOf, CALLS, followAdvice, ISSUE_CALLS, openSweptWorld, sweep } from '../support/sweep.js';

test('the sweep lists every call that is new on an issue', async () => {
  const world = await openSweptWorld(true);
  await followAdvice(world);
  const made: Record<string, number> = {};
  for (const name of callsOf(world)) if (name in ISSUE_CALLS || !(name in CALLS)) made[name] = (made[name] ?? 0) + 1;
  // Reading the issue takes the place of reading the pull request, which the other sweeps fail.
  expect(made).toEqual({ ...ISSUE_CALLS, 'GET /issues/{issue_number}': CALLS['GET /pulls/{pull_number}'] });
});

describe('a call is refused with a status that no retry is made for', () => sweep({ status: 400 }, { onIssue: true }));

describe('a call takes effect, and its reply is a 502', () => sweep({ status: 502, after: true }, { onIssue: true }));
