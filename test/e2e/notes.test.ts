import { inView, lastRequest, planOf } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const OVER_BUDGET = bash('true', { outputTokens: 5000 });

test('the notes of a quorum are shown, and reach Claude neither at once nor with `continue`', async () => {
  const world = await openWorld({ inputs: { 'required-approvals': 2 } });
  await world.plan([planOf({ steps: ['**HARD STOP** Look', 'Create `CHANGELOG.md`'] })]);
  await world.say('writer2', '/claude approve Add a narwhal');
  expect(inView(world)).toContain('not passed to Claude');
  expectOutcome(await world.say('writer', '/claude approve\n\nAdd an ibex'), 'paused');
  world.expectChangelogPushed(await world.say('writer', '/claude continue Add a tapir', [WRITE_CHANGELOG]));

  expect(lastRequest(world)).not.toMatch(/narwhal|ibex|tapir/);
  expect(inView(world).match(/could not approve this plan alone\):\n\n> Add an? \w+/g)).toHaveLength(3);
});

test('a note waits for Claude through a failed set-up, and the result names what was left out of it', async () => {
  const world = await openWorld();
  await world.plan();
  const comment = `/claude approve Add an ibex\n> Add a narwhal\n\n${'And so on. '.repeat(200)}`;
  expectOutcome(await world.say('writer', comment, [], { inputs: { 'setup-command': 'false' } }), 'failed');
  expect(inView(world)).toMatch(/Not passed to Claude.*narwhal[^]*was cut at 2,000[^]*has not got it yet[^]*ibex/);

  world.expectChangelogPushed(await world.say('writer', '/claude continue', [WRITE_CHANGELOG]));
  expect(lastRequest(world)).toMatch(/count as part of the plan.*Add an ibex/);
  expect(lastRequest(world)).not.toContain('narwhal');
  expect(inView(world)).toMatch(/Claude got it.*\n\n> Add an ibex/);
});

test('an answer to stopped planning reaches the planner, and makes its writer an author', async () => {
  const world = await openWorld({ inputs: { 'plan-budget-usd': 0.05, 'allow-self-approval': false } });
  expectOutcome(await world.say('writer', '/claude plan Log changes', [OVER_BUDGET]), 'failed');
  expectOutcome(await world.say('writer2', '/claude continue Use a wiki', [PLAN]), 'awaiting-approval');
  expect(lastRequest(world)).toContain('writer2: Use a wiki');
  await world.expectNoWork(() => world.say('writer2', '/claude approve'), 'refused', 'self-approval');

  expectOutcome(await world.say('writer', '/claude revise Add dates', [OVER_BUDGET]), 'failed');
  world.expectChangelogPushed(await world.say('admin', '/claude approve', [WRITE_CHANGELOG]));
  expect(inView(world)).toMatch(/unfinished revision is set aside.*Add dates/);
});
