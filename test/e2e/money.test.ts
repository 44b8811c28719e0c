import { DONE, heldBack, lastComment, lastRequest, planOf, reportOf, script } from '../support/e2e.js';
import { bash, CLI, expectOutcome, openWorld, PLAN, scratchFolder, WRITE_CHANGELOG } from '../support/world.js';

const NO_CLI_RETRIES = { CLAUDE_CODE_MAX_RETRIES: '0' };
/** About $0.10 at the default model's price. */
const COSTLY = { outputTokens: 5000 };

test.each([
  ['cumulative', CLI.pinned],
  ['per-call', CLI.perCall],
])('a %s CLI: the total is the bill through a revision, a subagent and a late 429', async (_, cli) => {
  const world = await openWorld({ inputs: { 'claude-path': cli, model: 'claude-sonnet-4-6' }, env: NO_CLI_RETRIES });
  await world.plan();
  world.expectTotalBilled(
    await world.say('writer', '/claude revise More', [{ ...PLAN, cacheReadTokens: 900, cacheWriteTokens: 70 }]),
  );
  const subagent = {
    tool: 'Agent',
    input: { description: 'Look', prompt: 'Look around', subagent_type: 'general-purpose' },
  };
  const run = await world.approve([subagent, { text: 'Looked.' }, WRITE_CHANGELOG, { status: 429 }]);
  world.expectChangelogPushed(run);
  expect(run.log).toContain('Attempt 1 of 3 failed');
  expect(lastRequest(world)).toContain('First entry');
  world.expectTotalBilled(run);
});

test('`model`, `plan-model` and `fallback-model` choose the models, and each is costed', async () => {
  const inputs = {
    model: 'claude-sonnet-5-5',
    'plan-model': 'claude-of-the-future',
    'fallback-model': 'claude-haiku-4-5',
  };
  const world = await openWorld({ inputs });
  await world.plan();
  expect(lastComment(world)).toMatch(/price of `claude-of-the-future` is unknown/);
  const run = await world.approve([WRITE_CHANGELOG, { status: 404, message: 'model: claude-sonnet-5-5' }]);
  world.expectChangelogPushed(run);
  expect([...new Set(world.model.requests.map(({ model }) => model))]).toEqual([
    inputs['plan-model'],
    inputs.model,
    inputs['fallback-model'],
  ]);
  expect(run.summary).toMatch(/claude-sonnet-5-5[^]*claude-haiku-4-5[^]*estimate/);
  world.expectTotalBilled(run);
});

test('`execute-budget-usd` covers all attempts, and `continue` goes on from the saved work', async () => {
  const world = await openWorld({ inputs: { 'execute-budget-usd': 0.15 }, env: NO_CLI_RETRIES });
  await world.plan();
  const stopped = await world.approve([
    { ...WRITE_CHANGELOG, ...COSTLY },
    { status: 429 },
    bash('true', COSTLY),
    bash('true', COSTLY),
  ]);
  expectOutcome(stopped, 'failed', 'budget-reached');
  expect(world.model.requests).toHaveLength(4);
  expect(world.origin.head).toBe(world.firstHead);
  expect(lastComment(world)).toMatch(/`execute-budget-usd`[^]*\/claude continue[^]*between turns/);
  world.expectTotalBilled(stopped);

  await world.expectNoWork(() => world.approve(), 'refused', 'plan-not-open');
  const run = await world.say('writer', '/claude continue');
  world.expectChangelogPushed(run);
  world.expectTotalBilled(run);
});

test('`plan-budget-usd` stops planning, and a plan that overshoots it on the last reply is kept', async () => {
  const world = await openWorld({ inputs: { 'plan-budget-usd': 0.05 } });
  expectOutcome(
    await world.say('writer', '/claude plan X', [bash('cat NOTES.md', COSTLY), PLAN]),
    'failed',
    'budget-reached',
  );
  const run = await world.say('writer', '/claude continue', [{ ...PLAN, ...COSTLY }]);
  expectOutcome(run, 'awaiting-approval');
  expect(lastRequest(world)).toContain('cat NOTES.md');
  expect(lastComment(world)).toContain('between turns');
  world.expectTotalBilled(run);
});

test('`pr-budget-usd` counts failed and superseded runs, and caps what a call may spend', async () => {
  const world = await openWorld({ inputs: { 'pr-budget-usd': 0.35 } });
  expectOutcome(
    await world.say('writer', '/claude plan One', [bash('true', COSTLY), { status: 402 }]),
    'failed',
    'no-credit',
  );
  await world.plan([{ ...PLAN, ...COSTLY }]);
  await world.plan([{ ...planOf({ title: 'Three' }), ...COSTLY }]);
  expect(lastComment(world)).toContain('$0.038');
  expectOutcome(await world.approve([{ ...WRITE_CHANGELOG, ...COSTLY }, DONE]), 'failed', 'budget-reached');
  expect(lastComment(world)).toContain('`pr-budget-usd`');
  for (const command of ['continue', 'plan Four', 'revise Less']) {
    world.expectTotalBilled(
      await world.expectNoWork(() => world.say('writer', `/claude ${command}`), 'refused', 'pr-budget-spent'),
    );
  }
});

test('`daily-budget-usd` caps a command, refuses the next, and lets finished work be pushed', async () => {
  const world = await openWorld({ inputs: { 'daily-budget-usd': 0.15, 'hold-changes': 'always' } });
  const { github } = world;
  const isAccount = ({ route }) => route === 'GET /repos/{owner}/{repo}/issues/comments';
  const planned = await world.plan([{ ...PLAN, ...COSTLY }]);
  expect(planned.summary).toMatch(/\| Last 24 hours \| \$0\.10\d* \| \$0\.15 \|/);
  expect(github.requests.filter(isAccount)).toHaveLength(1);
  expectOutcome(await world.approve([{ ...WRITE_CHANGELOG, ...COSTLY }, DONE]), 'failed', 'budget-reached');
  expect(lastComment(world)).toContain('that was left of `daily-budget-usd`');
  await world.expectNoWork(() => world.say('writer', '/claude continue'), 'refused', 'daily-budget-spent');

  github.requests.length = 0;
  const noCap = { inputs: { 'daily-budget-usd': '' } };
  expectOutcome(await world.say('writer', '/claude continue', [WRITE_CHANGELOG, DONE], noCap), 'held');
  await world.say('stranger', '/claude costs');
  expect(github.requests.filter(isAccount)).toEqual([]);
  await world.expectNoWork(() => world.say('writer', '/claude costs'), 'ignored', 'costs');
  expect(lastComment(world)).toMatch(/\*\*Total\*\* \| \*\*\$0\.2/);

  github.fault = (request) => (isAccount(request) ? { status: 422 } : undefined);
  await world.expectNoWork(() => world.say('writer', '/claude ask Why?'), 'refused', 'daily-budget-unknown');
  const released = await world.approve([]);
  world.expectChangelogPushed(released);
  expect(released.summary).toContain('That total is cut short');
});

test('a CLI that dies with no result is retried, and its cost comes from the transcript', async () => {
  const world = await openWorld({
    inputs: { 'claude-path': script(`#!/bin/sh\nexport CLI_PID=$$\nexec ${CLI.pinned} "$@"\n`) },
  });
  await world.plan();
  const run = await world.approve([WRITE_CHANGELOG, bash('sleep 1; kill -9 $CLI_PID')]);
  world.expectChangelogPushed(run);
  expect(reportOf(run).cost.lowerBound).toBe(true);
  expect(lastComment(world)).toContain('lower bound');
  world.expectTotalBilled(run);
});

test('`max-attempts` bounds the retries', async () => {
  const world = await openWorld({ inputs: { 'max-attempts': 2 }, env: NO_CLI_RETRIES });
  world.model.otherwise = { status: 429 };
  expectOutcome(await world.say('writer', '/claude plan X'), 'failed', 'api-error');
  expect(world.model.requests).toHaveLength(2);
});

test.each([
  ['bad-credential', { status: 401 }, '`anthropic-api-key`'],
  ['no-credit', { status: 400, message: 'Your credit balance is too low to access the Anthropic API.' }, 'credit'],
  ['unknown-model', { status: 404, message: 'model: nothing' }, '`model`'],
  ['model-refused', { text: 'No.', stop: 'refusal' }, 'declined'],
] as const)('%s is final, and fails the job though the CLI says "success"', async (reason, answer, named) => {
  const world = await openWorld();
  world.model.otherwise = answer;
  const run = await world.say('writer', '/claude plan X');
  expectOutcome(run, 'failed', reason);
  expect(run.log).not.toContain('Attempt 1');
  expect(world.model.requests.length).toBeLessThan(5);
  expect(lastComment(world)).toContain(named);
  world.expectTotalBilled(run);
});

test('`phase-timeout-minutes` stops the work and keeps it, with its cost', async () => {
  const world = await openWorld();
  await world.plan();
  const hang = heldBack(DONE);
  const stopped = await world.approve([WRITE_CHANGELOG, hang.step], { inputs: { 'phase-timeout-minutes': 0.15 } });
  expectOutcome(stopped, 'failed', 'timed-out');
  world.expectTotalBilled(stopped);
  world.expectChangelogPushed(await world.say('writer', '/claude continue'));
});

test('after a wrong key, the first command that is suggested works with the right one', async () => {
  const world = await openWorld();
  await world.say('writer', '/claude plan X', [{ status: 401 }, { status: 401 }, { status: 401 }], {
    inputs: { 'anthropic-api-key': 'a-wrong-made-up-key' },
  });
  expect(/`\/claude (\w+)/.exec(lastComment(world))?.[1]).toBe('plan');
  await world.plan();
});

test.each([CLI.pinned, CLI.perCall].map((cli, index) => [index, cli]))(
  'a result line that is cut off is retried (CLI %i)',
  async (_, cli) => {
    const flag = `${scratchFolder()}/cut`;
    const cutOnce = `[ -e ${flag} ] && exec ${cli} "$@"\ntouch ${flag}\n${cli} "$@" | sed -u '/total_cost_usd/s/.\\{40\\}$//'`;
    const world = await openWorld({ inputs: { 'claude-path': script(`#!/bin/sh\n${cutOnce}\n`) } });
    world.model.otherwise = PLAN;
    expect((await world.plan()).log).toContain('Attempt 1 of 3 failed');
  },
);
