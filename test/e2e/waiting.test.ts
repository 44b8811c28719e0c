import { DONE, heldBack, lastComment, planOf, reportOf, untilPlanPosted } from '../support/e2e.js';
import type { Step } from '../support/model.js';
import {
  APPROVE_LABEL,
  bash,
  expectOutcome,
  openWorld,
  PLAN,
  until,
  type World,
  WRITE_CHANGELOG,
} from '../support/world.js';

const inputs = { prompt: 'Write a changelog', 'poll-seconds': 0.1 };

async function startWaiting(world: World, script: Step[], more = {}) {
  const run = world.start(world.rehearsal.pullEvent('writer', 'opened'), script, { inputs: { ...inputs, ...more } });
  await untilPlanPosted(world);
  return run;
}

test('a waiting job answers every command, and runs the revised plan', async () => {
  const world = await openWorld();
  const run = await startWaiting(world, [
    PLAN,
    bash('ls', { outputTokens: 200_000 }),
    planOf({ overview: 'With dates.' }),
    WRITE_CHANGELOG,
  ]);
  const expectReply = async (login: string, body: string, reply: string) => {
    world.rehearsal.comment(login, body);
    await until(() => lastComment(world).includes(reply));
  };
  await expectReply('stranger', '/claude approve', 'write access');
  await expectReply('writer', '/claude status', 'awaits approval');
  await expectReply('writer', '/claude help', '/claude revise');
  await expectReply('writer', '/claude aprove', 'Did you mean');
  await expectReply('writer', '/claude ask Why?', 'The question was not answered');
  await expectReply('writer', '/claude approve 1234567', 'refused');
  world.rehearsal.comment('writer', '/claude revise Add dates');
  await untilPlanPosted(world, 'With dates.');
  world.rehearsal.label('writer2', APPROVE_LABEL);

  const result = await run.done;
  world.expectChangelogPushed(result);
  expect(Number(result.outputs['cost-usd'])).toBeCloseTo(world.model.billedUsd, 5);
  expect(reportOf(result).events.filter(({ type }) => type === 'refusal')).toHaveLength(2);
  expect(world.github.pullLabels.size).toBe(0);
});

test('a rejection ends the wait, even behind an approval that came just before it', async () => {
  const world = await openWorld();
  const run = await startWaiting(world, [PLAN, WRITE_CHANGELOG]);
  world.rehearsal.comment('writer', '/claude approve');
  world.rehearsal.comment('writer2', '/claude reject Wait for the release');
  expectOutcome(await run.done, 'rejected');
  expect(world.model.requests).toHaveLength(1);
});

test('at the deadline the plan stays open, and a re-run picks it up without paying again', async () => {
  const world = await openWorld();
  const run = await startWaiting(world, [PLAN, WRITE_CHANGELOG], { 'wait-minutes': 0.005 });
  expectOutcome(await run.done, 'awaiting-approval', 'wait-ended');
  world.rehearsal.comment('writer', '/claude approve');
  world.expectChangelogPushed(await world.rehearsal.rerun(run.id).done);
  expect(world.model.requests).toHaveLength(3);
});

test('a waiting job and an event run execute once between them', async () => {
  const world = await openWorld();
  const waiting = await startWaiting(world, [PLAN], { 'poll-seconds': 0.7 });
  const runs = await Promise.all([waiting.done, world.approve()]);
  expect(runs.map(({ outputs }) => outputs.status).sort()).toEqual(['executed', 'ignored']);
  expect(world.origin.read('CHANGELOG.md')).toBe('First entry\n');
  expect(world.model.requests).toHaveLength(3);
  expect(world.comments).toHaveLength(2);
});

test('what was said during planning does not approve the plan', async () => {
  const world = await openWorld();
  const pause = heldBack(PLAN);
  const run = world.start(world.rehearsal.pullEvent('writer', 'opened'), [pause.step], { inputs });
  await pause.reached();
  world.rehearsal.comment('writer', '/claude approve');
  world.rehearsal.label('writer', APPROVE_LABEL);
  pause.letGo();
  await until(() => lastComment(world).includes('refused'));
  expect(world.github.pullLabels.size).toBe(0);

  world.github.pull.state = 'closed';
  expectOutcome(await run.done, 'refused', 'pr-closed');
  expect(world.model.requests).toHaveLength(1);
});

test('an idle hour of polls costs under 10 counted requests, and failed polls are retried', async () => {
  const world = await openWorld();
  const pollsInAnHour = 240;
  const polls = () => world.github.requests.filter(({ url }) => url.includes('since=')).length;
  const run = await startWaiting(world, [PLAN, WRITE_CHANGELOG], { 'poll-seconds': 0.001 });
  const before = world.github.countedRequests.length;
  await until(() => polls() >= pollsInAnHour);
  expect(world.github.countedRequests.length - before).toBeLessThan(10);

  let failures = 0;
  world.github.fault = ({ url }) => (url.includes('since=') && failures++ < 3 ? { status: 400 } : undefined);
  await until(() => failures > 3);
  world.rehearsal.comment('writer', '/claude approve');
  world.expectChangelogPushed(await run.done);
});

test('`wait-minutes` makes a command wait too, and a cancelled wait leaves the plan open', async () => {
  const world = await openWorld({ inputs: { 'wait-minutes': 5 } });
  const run = world.start(world.rehearsal.comment('writer', '/claude plan Write a changelog'), [PLAN]);
  await until(() => run.log.includes('Waiting up to 5 minutes'));
  expectOutcome(await run.cancel(), 'awaiting-approval', 'wait-ended');
  world.expectChangelogPushed(await world.approve());
});

test('a re-run of a job that paused waits for `continue`', async () => {
  const world = await openWorld();
  const plan = planOf({ steps: ['Write a draft', '**HARD STOP** read it', 'Write the changelog'] });
  const run = await startWaiting(world, [plan, bash('touch draft.txt'), DONE, WRITE_CHANGELOG]);
  world.rehearsal.comment('writer', '/claude approve');
  expectOutcome(await run.done, 'paused');
  world.rehearsal.comment('writer', '/claude continue');
  world.expectChangelogPushed(await world.rehearsal.rerun(run.id).done);
});

test('a wait for a plan that has gone stale ends as refused', async () => {
  const world = await openWorld();
  const run = await startWaiting(world, [PLAN]);
  world.origin.push({ 'late.txt': 'late' });
  world.rehearsal.comment('writer', '/claude approve');
  await until(() => run.log.includes('asks: approve') && lastComment(world).includes('refused'));
  expectOutcome(await run.cancel(), 'refused', 'head-moved');
});

test('lists that lag make a waiting job miss nothing', async () => {
  const world = await openWorld();
  const { github } = world;
  let whilePlanning;
  const run = await startWaiting(world, [
    () => ((whilePlanning = structuredClone(github.comments)), PLAN),
    WRITE_CHANGELOG,
  ]);
  const stale = [whilePlanning, structuredClone(github.comments)];
  world.rehearsal.comment('writer', '/claude approve');
  github.fault = ({ url }) => void (/12\/comments\?(?!.*since)/.test(url) && github.laggingLists.push(stale.shift()));
  world.expectChangelogPushed(await run.done);
  expect(stale).toEqual([]);
});

test('a waiting job says so if a command looks edited, once its own run has had time', async () => {
  const world = await openWorld();
  const { github } = world;
  const run = await startWaiting(world, [PLAN]);
  const { comment } = world.rehearsal.comment('writer', 'Hello');
  world.rehearsal.editComment(comment, '/claude approve');
  github.clock.advance({ minutes: 2 });
  await until(() => lastComment(world).includes('was edited'));
  await run.cancel();
  expect(world.model.requests).toHaveLength(1);
});

test('a waiting job whose token has expired stops and says so', async () => {
  const world = await openWorld();
  const run = await startWaiting(world, [PLAN]);
  await until(() => run.log.includes('Waiting up to'));
  world.github.token.expired = true;
  const result = await run.done;
  expectOutcome(result, 'awaiting-approval', 'wait-ended');
  expect(result.summary).toMatch(/has expired[^]*\/claude approve/);
});
