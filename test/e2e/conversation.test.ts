// Questions, and what Claude remembers of a thread.
import { stated } from '../../src/rehearsal/model-reply.js';
import { planOf, reportOn } from '../support/answers.js';
import { expectNothingAtWork, heldBack, inView, lastRequest } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { bash, expectOutcome, ON_AN_ISSUE, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const answer = (text: string) => stated({ answer: text });

test('questions leave the plan open, whether they are answered, stopped or killed, and none reaches its run', async () => {
  const world = await openPlannedWorld();
  const asked = await world.say('writer2', '/claude ask Why no narwhal?', [
    bash('touch made'),
    answer('It has no pen.'),
  ]);
  expectOutcome(asked, 'answered', 'question-answered');
  expect(asked.outputs.answer).toBe('It has no pen.');
  expect(lastRequest(world)).toMatch(/current_plan[^]*Start a changelog/);
  expect(inView(world)).toMatch(/Why no narwhal\?[^]*It has no pen\.[^]*still awaits approval/);

  const dear = await world.say('writer', '/claude ask And a narwhal?', [bash('ls', { outputTokens: 200_000 })]);
  expectOutcome(dear, 'failed', 'budget-reached');
  expect(lastRequest(world)).toContain('You answered: It has no pen.');
  expect(inView(world)).toContain('The question was not answered');

  const { step, reached } = heldBack(answer('Never seen.'));
  const killed = world.start(world.rehearsal.comment('writer', '/claude ask A third narwhal?'), [step]);
  await reached();
  await killed.kill();

  expectOutcome(
    await world.say('writer', '/claude revise Is a narwhal in it?', [answer('No.')]),
    'answered',
    'nothing-to-plan',
  );
  const run = await world.approve();
  world.expectChangelogPushed(run);
  expect(lastRequest(world)).not.toContain('narwhal');
  world.expectTotalBilled(run);
  expectNothingAtWork(world);
});

test('a new plan is told what was proposed, why it was rejected, and what was reported, with no session', async () => {
  const world = await openPlannedWorld();
  expectOutcome(await world.say('writer2', '/claude reject Too terse for an okapi'), 'rejected');
  await world.plan([planOf({ title: 'A longer changelog' })]);
  expect(lastRequest(world)).toMatch(
    /You proposed:[^]*Start a changelog[^]*writer2 rejected it: Too terse for an okapi/,
  );
  world.expectChangelogPushed(
    await world.approve([WRITE_CHANGELOG, reportOn({ 1: 'done' }, { summary: 'I can add a date.' })]),
  );

  expectOutcome(await world.say('writer', '/claude revise Yes, do', [PLAN]), 'awaiting-approval');
  const told = new RegExp(`A longer changelog[^]*I can add a date[^]*${world.origin.head}[^]*Too terse[^]*follows up`);
  expect(lastRequest(world)).toMatch(told);
});

test('on an issue, a follow-up stays on the pull request until that is merged, and a new plan names it', async () => {
  const world = await openWorld(ON_AN_ISSUE);
  await world.plan();
  const first = await world.approve();
  const number = first.outputs['pr-url']!.split('/').at(-1);
  await world.say('writer', '/claude revise Add notes', [bash('cat CHANGELOG.md'), planOf({ files: ['more.md'] })]);
  expect(lastRequest(world)).toContain('"content":"First entry"');
  expect(inView(world)).toContain(`builds on the work in pull request #${number}`);
  const second = await world.approve([bash('echo more > more.md')]);
  expect(second.outputs).toMatchObject({ status: 'executed', 'pr-url': first.outputs['pr-url'] });

  Object.assign(world.github.openedPulls[0]!, { state: 'closed', merged_at: '2026-03-02T09:00:00Z' });
  for (const command of ['/claude revise Add more', '/claude plan Start again']) {
    expectOutcome(await world.say('writer', command, [PLAN]), 'awaiting-approval');
    expect(inView(world)).toContain(`Pull request #${number} already has work on this issue. This plan starts from`);
  }
});
