import fs from 'node:fs';
import path from 'node:path';
import {
  DONE,
  expectNothingAtWork,
  heldBack,
  isRunning,
  lastComment,
  lastRequest,
  planOf,
  reportOf,
} from '../support/e2e.js';
import type { Step } from '../support/model.js';
import { openPlannedWorld } from '../support/planned-world.js';
import {
  bash,
  expectOutcome,
  openWorld,
  PLAN,
  scratchFolder,
  until,
  type World,
  WRITE_CHANGELOG,
} from '../support/world.js';

const CONTINUE = '/claude continue';

/** Approves, and returns once Claude has written the changelog and is in a command that never ends. */
async function startEndlessWork(world: World) {
  const pidFile = path.join(scratchFolder(), 'pid');
  const script = [WRITE_CHANGELOG, bash(`setsid sleep 600 & echo $! > ${pidFile}; sleep 600`)];
  const run = world.start(world.rehearsal.comment('writer', '/claude approve'), script);
  const pid = await until(() => fs.existsSync(pidFile) && Number(fs.readFileSync(pidFile, 'utf8')));
  return { run, pid: Number(pid) };
}

/** The model's last reply, with something happening on GitHub just before it. */
const doneAfter =
  (happen: () => unknown): Step =>
  (request) => (happen(), DONE(request));

test.each(['cancelled', 'killed'])('a %s run saves its work and cost, ends its children and says so', async (how) => {
  const world = await openPlannedWorld();
  const { run, pid } = await startEndlessWork(world);
  await (how === 'cancelled' ? run.cancel() : run.kill({ post: true }));
  expect(isRunning(pid)).toBe(false);
  expect(world.origin.head).toBe(world.firstHead);
  expectNothingAtWork(world);
  expect(lastComment(world)).toMatch(/cancelled[^]*\/claude continue/);

  const resumed = await world.say('writer', CONTINUE);
  world.expectChangelogPushed(resumed);
  expect(lastRequest(world)).toContain('sleep 600');
  world.expectTotalBilled(resumed);
});

test('cancelled planning goes on in the same session', async () => {
  const world = await openWorld();
  const hang = heldBack(PLAN);
  const run = world.start(world.rehearsal.comment('writer', '/claude plan X'), [bash('cat NOTES.md'), hang.step]);
  await hang.reached();
  await run.cancel();
  expectNothingAtWork(world);
  const resumed = await world.say('writer', CONTINUE, [PLAN]);
  expectOutcome(resumed, 'awaiting-approval');
  expect(lastRequest(world)).toContain('only on the pull request');
  world.expectTotalBilled(resumed);
});

test.each([CONTINUE, '/claude approve'])('a run whose machine is lost does not block `%s`', async (command) => {
  const world = await openPlannedWorld();
  const { run, pid } = await startEndlessWork(world);
  await run.kill();
  if (isRunning(pid)) process.kill(pid);
  const resumed = await world.say('writer', command, [WRITE_CHANGELOG]);
  world.expectChangelogPushed(resumed);
  expect(reportOf(resumed).cost.lowerBound).toBe(true);
  expect(reportOf(resumed).events).toContainEqual(expect.objectContaining({ type: 'failure', reason: 'run-died' }));
  expectNothingAtWork(world);
});

test('without `actions: read`, a dead run blocks only until its lease ends', async () => {
  const world = await openWorld();
  world.github.token.permissions.actions = 'none';
  const hang = heldBack(PLAN);
  const run = world.start(world.rehearsal.comment('writer', '/claude plan X'), [hang.step]);
  await hang.reached();
  await run.kill();
  await world.expectNoWork(() => world.say('writer', '/claude plan Y'), 'refused', 'busy');
  world.github.clock.advance({ minutes: 11 });
  await world.plan();
  expectNothingAtWork(world);
});

describe('finished work whose push failed is pushed by `continue` with no model call', () => {
  async function expectPushedFreely(world: World) {
    const calls = world.model.requests.length;
    const run = await world.say('writer', CONTINUE);
    world.expectChangelogPushed(run);
    expect(world.model.requests).toHaveLength(calls);
    expect(run.outputs['cost-usd']).toBe('0');
    world.expectTotalBilled(run);
    expectNothingAtWork(world);
  }

  test('when the token expired, so that not even a comment could be written', async () => {
    const world = await openPlannedWorld();
    const stopped = await world.approve([WRITE_CHANGELOG, doneAfter(() => (world.github.token.expired = true))]);
    expectOutcome(stopped, 'failed');
    expect(stopped.summary).toMatch(/expired[^]*\/claude continue/);
    world.github.token.expired = false;
    await expectPushedFreely(world);
  });

  test('when the branch is protected, and then when the token may not write', async () => {
    const world = await openPlannedWorld();
    world.github.protectedBranches.add('topic');
    expectOutcome(await world.approve(), 'failed', 'push-failed');
    expect(lastComment(world)).toContain('only through a pull request');
    world.github.protectedBranches.clear();
    world.github.token.permissions.contents = 'read';
    await world.expectNoWork(() => world.say('writer', CONTINUE), 'failed', 'missing-permission');
    expect(lastComment(world)).toContain('`contents: write`');
    world.github.token.permissions.contents = 'write';
    await expectPushedFreely(world);
  });

  test('when it changes a workflow', async () => {
    const world = await openWorld();
    await world.plan([planOf({ files: ['CHANGELOG.md', '.github/workflows/ci.yml'] })]);
    const workflow = bash('mkdir -p .github/workflows && echo "on: push" > .github/workflows/ci.yml');
    expectOutcome(await world.approve([WRITE_CHANGELOG, workflow]), 'failed', 'push-failed');
    expect(lastComment(world)).toMatch(/Workflows permission[^]*\+on: push/);
    world.github.token.permissions.workflows = 'write';
    await expectPushedFreely(world);
  });
});

test('if the branch moves during execution, the work goes to a side branch and `revise` can reapply it', async () => {
  const world = await openPlannedWorld();
  let theirs = '';
  const stopped = await world.approve([
    WRITE_CHANGELOG,
    doneAfter(() => (theirs = world.origin.push({ 'theirs.txt': 'x' }))),
  ]);
  expectOutcome(stopped, 'failed', 'branch-moved');
  expect(world.origin.head).toBe(theirs);
  const side = /git fetch origin (\S+)/.exec(lastComment(world))?.[1];
  expect(world.origin.read('CHANGELOG.md', side)).toBe('First entry\n');
  await world.expectNoWork(() => world.say('writer', CONTINUE), 'refused', 'head-moved');

  expectOutcome(await world.say('writer', '/claude revise Do the same again', [PLAN]), 'awaiting-approval');
  expect(lastRequest(world)).toMatch(/theirs\.txt[^]*\+First entry/);
  world.expectChangelogPushed(await world.approve());
  expect(world.origin.git('rev-parse', 'topic^')).toBe(theirs);
});

test('nothing is pushed to a pull request that was closed meanwhile', async () => {
  const world = await openPlannedWorld();
  expectOutcome(
    await world.approve([WRITE_CHANGELOG, doneAfter(() => (world.github.pull.state = 'closed'))]),
    'failed',
    'push-failed',
  );
  expect(world.origin.head).toBe(world.firstHead);
});

test.each([
  ['expired', (world: World) => world.github.artifacts.expire(), 'expired'],
  ['corrupt', (world: World) => world.github.artifacts.corrupt(), 'damaged'],
  ['out of reach', (world: World) => (world.github.token.permissions.actions = 'none'), '`actions: read`'],
])('a session that is %s gives way to a fresh one from the approved text', async (_, lose, said) => {
  const world = await openWorld();
  await world.plan([bash('cat NOTES.md'), PLAN]);
  lose(world);
  const run = await world.approve();
  world.expectChangelogPushed(run);
  expect(lastRequest(world)).toContain('It gets one with a first entry.');
  expect(lastRequest(world)).not.toContain('cat NOTES.md');
  expect(lastComment(world)).toContain(said);
  expect(lastComment(world)).toContain('fresh session');
  world.expectTotalBilled(run);
});

test('a missing permission is named as the line to add, before any spend', async () => {
  const world = await openWorld();
  Object.assign(world.github.token.permissions, { 'pull-requests': 'read', issues: 'read' });
  const run = await world.expectNoWork(
    () => world.say('writer', '/claude plan X', [PLAN]),
    'failed',
    'missing-permission',
  );
  expect(run.summary).toContain('`pull-requests: write`');
});

test('a plan that GitHub would not take is posted later without paying again', async () => {
  const world = await openWorld();
  const outage: Step = () => ((world.github.token.expired = true), PLAN);
  expectOutcome(await world.say('writer', '/claude plan X', [outage]), 'failed', 'github-error');
  world.github.token.expired = false;
  world.expectTotalBilled(await world.expectNoWork(() => world.say('writer', CONTINUE), 'awaiting-approval'));
  expectNothingAtWork(world);
});

test('saved work is not given up while the artifact store is only down', async () => {
  const world = await openWorld({ inputs: { 'hold-changes': 'always' } });
  await world.plan();
  expectOutcome(await world.approve(), 'held');
  world.github.fault = ({ route }) => (route === 'GET blob' ? { status: 503 } : undefined);
  await world.expectNoWork(() => world.approve(), 'failed', 'github-error');
  world.github.fault = () => undefined;
  world.expectChangelogPushed(await world.say('writer', CONTINUE));
  expect(world.model.requests).toHaveLength(3);
});

test('held changes outlast a missing `actions: read`', async () => {
  const world = await openWorld({ inputs: { 'hold-changes': 'always' } });
  await world.plan();
  await world.approve();
  world.github.token.permissions.actions = 'none';
  await world.expectNoWork(() => world.approve(), 'failed', 'missing-permission');
  world.github.token.permissions.actions = 'read';
  world.expectChangelogPushed(await world.say('writer', CONTINUE));
  expect(world.model.requests).toHaveLength(3);
});

test('when neither an artifact nor git takes the work, the earlier save is still there to go on from', async () => {
  const world = await openWorld({ inputs: { 'execute-budget-usd': 0.05 } });
  const costly = { outputTokens: 5000 };
  await world.plan();
  await world.approve([WRITE_CHANGELOG, bash('true', costly)]);
  world.github.fault = ({ route }) => (/CreateArtifact|receive-pack/.test(route) ? { status: 400 } : undefined);
  await world.say('writer', CONTINUE, [bash('echo more > more.txt'), bash('true', costly)]);
  expect(lastComment(world)).toMatch(/could not be saved[^]*\+more/);
  world.github.fault = () => undefined;
  world.expectChangelogPushed(await world.say('writer', CONTINUE));
});

test('a machine that is lost just after its push does not make the commit look like a foreign one', async () => {
  const world = await openPlannedWorld();
  await world.loseMachineAfterPush();
  const resumed = await world.expectNoWork(() => world.say('writer', CONTINUE), 'executed');
  world.expectTotalBilled(resumed);
});

test('after planning fails beside a stopped plan, `continue` with its id goes back to it', async () => {
  const world = await openWorld({ inputs: { 'plan-budget-usd': 0.05, 'execute-budget-usd': 0.05 } });
  const costly = { outputTokens: 5000 };
  await world.plan();
  await world.approve([WRITE_CHANGELOG, bash('true', costly)]);
  expectOutcome(await world.say('writer', '/claude plan Another', [bash('true', costly)]), 'failed');
  const back = /`(\/claude continue \w+)`/.exec(lastComment(world))?.[1] ?? '';
  world.expectChangelogPushed(await world.say('writer', back));
  const done = world.comments[0]!;
  await world.plan();
  expect(done.body).toContain('is done');
});

test('an artifact service that is down does not keep the plan from being posted', async () => {
  const world = await openWorld();
  world.github.fault = ({ kind }) => (kind === 'twirp' ? { status: 500 } : undefined);
  await world.plan();
  expect(lastComment(world)).toContain('The upload failed');
  world.expectChangelogPushed(await world.approve());
});
