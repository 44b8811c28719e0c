import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { costSoFar, endProcesses, markCall } from '../../../src/claude/cost/call-cost.js';
import { Failure } from '../../../src/core/failure.js';
import { stated } from '../../../src/rehearsal/model-reply.js';
import {
  ANSWER,
  ANSWERED,
  bash,
  CLIS,
  isRunning,
  KEY,
  MODEL,
  openBench,
  PER_CALL,
  PINNED,
  REPLY_USD,
  subagent,
  until,
  VERSIONS,
} from '../support.js';

const TIMED_OUT = new Failure('timed-out', 'Time is up.');

describe.each(VERSIONS)('on %s', (version) => {
  test('an abort ends the running command, and the cost is exact', async () => {
    const bench = await openBench(version);
    const controller = new AbortController();
    const turn = bench.run([bash('echo $$ > pid; touch ready; sleep 300')], { signal: controller.signal });
    await until(() => bench.has('ready'));
    controller.abort(TIMED_OUT);
    expect((await turn).failure).toBe(TIMED_OUT);
    expect(bench.costs).toMatchObject([{ usd: expect.closeTo(bench.billed(), 6), lowerBound: false }]);
    expect(isRunning(Number(bench.read('pid')))).toBe(false);
  });

  test('a budget that trips on the final reply is a success', async () => {
    const bench = await openBench(version);
    const turn = await bench.run([{ text: 'The plan.', outputTokens: 5_000 }], { budgetLeftUsd: () => 0.01 });
    expect(turn).toEqual({ ...ANSWERED, answers: [], replies: ['The plan.'] });
    const answered = await bench.run([{ ...stated(ANSWER), outputTokens: 5_000 }], { budgetLeftUsd: () => 0.01 });
    expect(answered).toEqual({ ...ANSWERED, replies: [] });
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });
});

test.each([
  ['a tool call', bash('true')],
  ['a cut-off reply', { text: 'Half', stop: 'max_tokens' }],
])('a budget that trips on %s is a failure', async (_, step) => {
  const bench = await openBench();
  const turn = await bench.run([{ ...step, outputTokens: 5_000 }], { budgetLeftUsd: () => 0.01, maxAttempts: 3 });
  expect(turn.failure?.reason).toBe('budget-reached');
  expect(bench.model.requests).toHaveLength(1);
});

test('a stop after subagents have started may miss some of their cost', async () => {
  const bench = await openBench();
  const turn = await bench.run([subagent(), bash('true', { outputTokens: 5_000 })], { budgetLeftUsd: () => 0.01 });
  expect(turn.failure?.reason).toBe('budget-reached');
  expect(bench.total().lowerBound).toBe(true);
});

test('with no budget left, the CLI is not started', async () => {
  const bench = await openBench();
  expect((await bench.run([], { budgetLeftUsd: () => 1e-12 })).failure?.reason).toBe('budget-reached');
  expect(bench.marks).toEqual([]);
});

test('each call reports its own cost while a session moves between versions', async () => {
  const bench = await openBench();
  for (const version of [PINNED, PER_CALL, PINNED] as const) {
    bench.claude.executable = CLIS[version];
    await bench.run();
  }
  // Versions between the two kinds report a running total and nothing else.
  bench.wrap(
    `"$CLI" "$@" | while IFS= read -r line; do printf '%s\\n' "$line" | sed s/model_usage_since/unknown/; done`,
  );
  await bench.run();
  // The CLI counts the answer tool's result as a turn.
  expect(bench.costs).toMatchObject(Array(4).fill({ usd: REPLY_USD, turns: 2, lowerBound: false }));
});

test('a fallback model and a subagent are listed by model', async () => {
  const bench = await openBench();
  bench.setEnv({ CLAUDE_CODE_MAX_RETRIES: undefined }); // With 0, the CLI never falls back.
  const cached = { ...stated(ANSWER), cacheReadTokens: 300, cacheWriteTokens: 200 };
  const script = [subagent('general-purpose', { model: 'haiku' }), { text: 'Looked.' }, cached];
  bench.model.otherwise = (request) => (request.model === 'no-such-model' ? { status: 404 } : script.shift()!);
  const turn = await bench.run([], { model: 'no-such-model', fallbackModel: MODEL });
  expect(turn).toEqual({ ...ANSWERED, replies: [] });
  expect(bench.total().lowerBound).toBe(false);
  expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  expect(bench.total().models).toMatchObject([
    { model: MODEL, inputTokens: 2_000, outputTokens: 200, cacheReadTokens: 300, cacheWriteTokens: 200 },
    { model: expect.stringContaining('haiku'), inputTokens: 1_000 },
  ]);
});

test('a guessed price is marked', async () => {
  const bench = await openBench();
  await bench.run([], { model: 'house-model', fallbackModel: 'house-model' });
  expect(bench.total().models).toMatchObject([{ model: 'house-model', priceUnknown: true }]);
});

test.each([
  [PINNED, 'SIGKILL'],
  [PINNED, 'SIGTERM'],
  [PER_CALL, 'SIGKILL'],
] as const)(
  'on %s, the cost of a call ended by %s is recovered, and the retry adds its own',
  async (version, signal) => {
    const bench = await openBench(version);
    bench.wrap('echo $$ > pid; exec "$CLI" "$@"');
    const script = [bash('true'), subagent(), { text: 'Looked.' }, bash('sleep 300', { outputTokens: 700 })];
    const turn = bench.run(script, { maxAttempts: 2 });
    await until(async () => bench.marks[0] && (await costSoFar(bench.session, bench.marks[0])).turns === 4);
    process.kill(Number(bench.read('pid')), signal);

    expect((await turn).failure).toBeUndefined();
    expect(bench.costs).toMatchObject([{ lowerBound: true }, { usd: REPLY_USD, lowerBound: false }]);
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
    expect(bench.total().models).toMatchObject([{ model: MODEL, outputTokens: 1_100 }]);
  },
);

test('a CLI that lost its parent is ended gently enough to leave its cost', async () => {
  const bench = await openBench();
  const mark = markCall(bench.session);
  const { id, directory } = bench.session;
  bench.model.script = [bash('echo $$ > pid; touch ready; sleep 300')];
  const args = ['-p', '--verbose', '--output-format=stream-json', '--permission-mode=bypassPermissions'];
  const orphan = spawn(CLIS[PINNED], [...args, `--model=${MODEL}`, `--session-id=${id}`], {
    cwd: bench.claude.workspace,
    env: { ...bench.claude.env, ANTHROPIC_API_KEY: KEY, CLAUDE_CONFIG_DIR: directory, [mark.tag]: '1' },
  });
  const exited = once(orphan, 'exit');
  const bystander = spawn('sleep', ['300']);
  orphan.stdin.end('Feed the okapi.');
  await until(() => bench.has('ready'));
  orphan.stdout.destroy();
  orphan.stderr.destroy();

  await endProcesses(mark);
  await exited;
  const survivors = [Number(bench.read('pid')), bystander.pid!].filter(isRunning);
  bystander.kill();
  expect(survivors).toEqual([bystander.pid]);
  expect(await costSoFar(bench.session, mark)).toMatchObject({ usd: REPLY_USD, lowerBound: true });
});
