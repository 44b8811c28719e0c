// The status in the merge box.
import { planOf } from '../support/answers.js';
import { heldBack } from '../support/e2e.js';
import { expectOutcome, ON_AN_ISSUE, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

async function openWithStatus({ inputs = {}, ...options } = {}) {
  const world = await openWorld({ ...options, inputs: { ...inputs, 'commit-status': 'plangate' } });
  world.github.token.permissions.statuses = 'write';
  return world;
}

/** The state on a commit, and the heading of the comment that it links to. */
function shown(world, commit = world.origin.head) {
  const status = world.github.statuses.findLast(({ sha, context }) => sha === commit && context === 'plangate');
  const comment = world.comments.find(({ id }) => status?.target_url.endsWith(`#issuecomment-${id}`));
  return `${status?.state}: ${comment?.body.split('\n')[0]}`;
}

async function startAndHold(world, command) {
  const hang = heldBack(PLAN);
  const run = world.start(world.rehearsal.comment('writer', command), [hang.step]);
  await hang.reached();
  return run;
}

test('it follows a plan through bad endings to the signed commit', async () => {
  const world = await openWithStatus({ inputs: { 'sign-commits': 'always' } });
  await world.plan();
  expect(shown(world)).toMatch(/^pending.*awaits approval/);

  await (await startAndHold(world, '/claude revise Shorter')).cancel();
  expect(shown(world)).toMatch(/^failure.*Planning stopped/);

  const killed = await startAndHold(world, '/claude approve');
  expectOutcome(await world.say('writer', '/claude reject'), 'refused', 'busy');
  expect(shown(world)).toMatch(/^pending.*Working on plan/);
  await killed.kill({ post: true });
  expect(shown(world)).toMatch(/^failure.*stopped early/);

  await (await startAndHold(world, '/claude continue')).kill();
  expect(shown(world)).toMatch(/^pending/);
  await world.say('writer', '/claude status');
  expect(shown(world)).toMatch(/^failure.*stopped early/);

  world.expectChangelogPushed(await world.say('writer', '/claude continue', [WRITE_CHANGELOG]));
  expect(world.github.signedCommits).toContain(world.origin.head);
  for (const commit of [world.firstHead, world.origin.head]) expect(shown(world, commit)).toMatch(/^success.*is done/);
});

test('a result that cannot be posted leaves a failure, and a missing permission only a warning', async () => {
  const world = await openWithStatus();
  const lockThenPlan = () => ((world.github.pull.locked = true), PLAN);
  world.github.fault = ({ route }) =>
    world.github.pull.locked && route.startsWith('PATCH') ? { status: 422 } : undefined;
  const failed = await world.say('writer', '/claude plan X', [lockThenPlan]);
  expectOutcome(failed, 'failed');
  expect(world.github.statuses.at(-1)).toMatchObject({
    state: 'failure',
    target_url: expect.stringContaining(`/runs/${failed.runId}`),
  });

  world.github.pull.locked = false;
  world.github.token.permissions.statuses = 'none';
  expect((await world.plan()).log).toMatch(/warning.*Add `statuses: write` under `permissions:`/i);
});

test("on an issue it is on the plan's branch alone, until a new plan takes its place", async () => {
  const world = await openWithStatus(ON_AN_ISSUE);
  await world.plan([planOf({ files: ['CHANGELOG.md'], steps: ['**HARD STOP** Begin', 'End'] })]);
  const pushed = (await world.approve()).outputs['commit-sha'];
  expect(shown(world, pushed)).toMatch(/^pending.*is paused/);
  await world.plan();
  expect(world.github.statuses.map(({ sha, state }) => [sha, state])).toEqual([
    [pushed, 'pending'],
    [pushed, 'success'],
  ]);
});
