import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { DONE, expectNothingAtWork, heldBack, inView, isRunning, lastComment, lastRequest } from '../support/e2e.js';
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
const HOLD = { inputs: { 'hold-changes': 'always' } };
const WORK_REF = 'refs/plangate/work/12';

const ownRefs = (world: World) => world.origin.git('for-each-ref', '--format=%(refname)', 'refs/plangate/');

describe('work that no artifact can take', () => {
  test('is held in a ref that is no branch and shows nothing, until its release', async () => {
    const world = await openPlannedWorld();
    world.github.isArtifactQuotaFull = true;
    world.github.requiresSignatures = true;
    const branches = world.origin.git('branch', '-v');
    expectOutcome(await world.approve([WRITE_CHANGELOG], HOLD), 'held');
    expect(inView(world)).toMatch(/quota[^]*refs\/plangate\/work\/12/);
    expect([ownRefs(world), world.origin.git('branch', '-v')]).toEqual([WORK_REF, branches]);
    const kept = world.origin.readBytes('content', WORK_REF)!;
    expect(kept.toString('latin1', 0, 8)).toBe('PLANGATE');
    // A session is tens of kilobytes.
    expect(kept.length).toBeLessThan(4_000);

    world.expectChangelogPushed(await world.approve([], HOLD));
    expect([world.model.requests.length, ownRefs(world)]).toEqual([3, '']);
  });

  test('outlasts a stop on GitHub Enterprise Server, and `revise` sees it and clears it away', async () => {
    const world = await openWorld({ inputs: { 'execute-budget-usd': 0.05 } });
    world.github.enterprise = true;
    const costly = bash('true', { outputTokens: 5000 });
    await world.plan();
    expect(lastComment(world)).toContain('no artifacts');
    expectOutcome(await world.approve([WRITE_CHANGELOG, costly]), 'failed', 'budget-reached');
    expect(inView(world)).toMatch(/work so far is saved[^]*fresh session/);
    await world.say('writer', CONTINUE, [bash('echo "Second entry" >> CHANGELOG.md'), costly]);
    expectOutcome(await world.say('writer', '/claude revise Go on', [PLAN]), 'awaiting-approval');
    expect(lastRequest(world)).toContain('+First entry\\n+Second entry');
    expect(ownRefs(world)).toBe('');
  });

  test('becomes a patch if git takes it neither, and no release is offered', async () => {
    const world = await openPlannedWorld();
    world.github.isArtifactQuotaFull = true;
    world.github.token.permissions.contents = 'read';
    const work = bash(String.raw`seq 30000 > CHANGELOG.md; printf '\0\1' > binary; printf 'caf\351\r\n' > old.txt`);
    const run = await world.approve([work], HOLD);
    expectOutcome(run, 'failed', 'save-failed');
    expect(inView(world)).toMatch(/do it again[^]*paste the patch[^]*quota/);
    expect(lastComment(world)).toContain('+1\n+2\n');
    expect(lastComment(world)).not.toContain('/claude approve');

    const cwd = scratchFolder();
    execFileSync('sh', { cwd, stdio: 'pipe', input: /```sh\n([^]*?)```/.exec(run.summary)![1] });
    const read = (file: string) => fs.readFileSync(`${cwd}/${file}`, 'latin1');
    expect([read('binary'), read('old.txt')]).toEqual(['\0\x01', 'café\r\n']);
    expect(read('CHANGELOG.md')).toMatch(/^1\n[^]*\n30000\n$/);
  });

  test('leaves no trace once a delayed push has gone through', async () => {
    const world = await openPlannedWorld();
    world.github.isArtifactQuotaFull = true;
    const limits = [{ status: 403, headers: { 'retry-after': '2' } }];
    const limit = () => (world.github.fault = ({ kind }) => (kind === 'rest' ? limits.pop() : undefined));
    const run = await world.approve([WRITE_CHANGELOG, (request) => (limit(), DONE(request))]);
    world.expectChangelogPushed(run);
    expect(run.log).toContain('quota');
    expect([ownRefs(world), /saved|refs\//.test(lastComment(world))]).toEqual(['', false]);
  });

  test('is in the summary if it is a plan that cannot be posted either', async () => {
    const world = await openWorld();
    world.github.isArtifactQuotaFull = true;
    const run = await world.say('writer', '/claude plan X', [() => ((world.github.pull.locked = true), PLAN)]);
    expectOutcome(run, 'failed', 'github-error');
    expect(inView(world)).toMatch(/is locked[^]*go on planning/);
    expect(run.summary).toContain('It gets one with a first entry.');
  });
});

test('a session is kept while its plan can be approved, and stopped work for a month', async () => {
  const world = await openPlannedWorld();
  world.github.protectedBranches.add('topic');
  await world.approve();
  const expiries = world.github.artifacts.all.map(({ expiresAt }) => expiresAt!);
  expect(expiries.map((at) => Math.round((Date.parse(at) - Date.now()) / 86_400_000))).toEqual([8, 30]);
  expect(inView(world)).toMatch(/saved until \d{4}-\d\d-\d\d/);
});

test.each([
  ['cancelled', 'an artifact'],
  ['lost', 'git'],
])('a run that is %s during a rate limit has saved its work, in %s', async (how, where) => {
  const world = await openPlannedWorld();
  const { github } = world;
  github.isArtifactQuotaFull = where === 'git';
  const limit = () => {
    github.fault = ({ kind }) => (kind === 'rest' ? { status: 403, headers: { 'retry-after': '600' } } : undefined);
  };
  const script = [WRITE_CHANGELOG, (request) => (limit(), DONE(request))];
  const run = world.start(world.rehearsal.comment('writer', '/claude approve'), script);
  await until(() => github.artifacts.all.length === 2 || ownRefs(world));
  // A step that had to be killed has no outputs.
  if (how === 'cancelled') expectOutcome(await run.cancel(), 'failed', 'cancelled');
  else await run.kill();

  github.fault = () => undefined;
  const resumed = await world.say('writer', CONTINUE);
  world.expectChangelogPushed(resumed);
  expect([world.model.requests.length, ownRefs(world)]).toEqual([3, '']);
  world.expectTotalBilled(resumed);
});

describe('in a container job, a cancellation ends the main step', () => {
  const mainProcess = ({ state }) => Number.parseInt(state.process);

  test('that is at work, with one ending', async () => {
    const world = await openPlannedWorld();
    const hang = heldBack(DONE);
    const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [WRITE_CHANGELOG, hang.step]);
    await hang.reached();
    expect(isRunning(mainProcess(await run.cancelInContainer()))).toBe(false);
    expect([world.model.requests.length, world.comments.length]).toEqual([3, 2]);
    expectNothingAtWork(world);
    world.expectChangelogPushed(await world.say('writer', CONTINUE));
  });

  test('that is waiting', async () => {
    const world = await openWorld({ inputs: { 'wait-minutes': 5 } });
    const run = world.start(world.rehearsal.comment('writer', '/claude plan X'), [PLAN]);
    await until(() => run.log.includes('Waiting up to'));
    expect(isRunning(mainProcess(await run.cancelInContainer()))).toBe(false);
  });
});
