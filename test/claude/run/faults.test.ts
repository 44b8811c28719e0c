import fs from 'node:fs';
import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { RETRY_PROMPT } from '../../../src/claude/run/run.js';
import { restoreTranscript } from '../../../src/claude/session.js';
import { Failure } from '../../../src/core/failure.js';
import { listen, sendJson } from '../../../src/rehearsal/loopback.js';
import { stated } from '../../../src/rehearsal/model-reply.js';
import {
  ANSWER,
  ANSWERED,
  bash,
  hook,
  isRunning,
  onCleanUp,
  openBench,
  PINNED,
  source,
  until,
  writeFiles,
} from '../support.js';

const CANCELLED = new Failure('cancelled', 'The run was cancelled.');

describe('final failures are not retried', () => {
  test.each([
    [
      'no-credit',
      { status: 400, message: 'Your credit balance is too low to access the Anthropic API.' },
      /out of credit/,
    ],
    ['unknown-model', { status: 404 }, /`claude-sonnet-4-6` does not exist/],
    ['model-refused', { text: 'No.', stop: 'refusal' }, /declined/],
    ['api-error', { status: 400 }, /HTTP 400/],
  ])('%s', async (reason, answer, message) => {
    const bench = await openBench();
    bench.model.otherwise = answer;
    const { failure } = await bench.run([], { maxAttempts: 3 });
    expect(failure).toMatchObject({ reason, message: expect.stringMatching(message) });
    expect(failure?.message).not.toContain('Scripted');
    expect(bench.costs).toHaveLength(1);
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });

  test("a wrong key does not wait for the CLI's ten retries", async () => {
    const bench = await openBench();
    bench.setEnv({ CLAUDE_CODE_MAX_RETRIES: undefined });
    bench.model.otherwise = { status: 401 };
    const { failure } = await bench.run([], { maxAttempts: 3 });
    expect(failure).toMatchObject({
      reason: 'bad-credential',
      message: expect.stringContaining('`anthropic-api-key`'),
    });
    expect(bench.model.requests.length).toBeLessThan(5);
  });

  test('a turn limit', async () => {
    const bench = await openBench();
    bench.setEnv({ CLAUDE_CODE_MAX_TURNS: '2' });
    expect((await bench.run([bash('true'), bash('true')], { maxAttempts: 3 })).failure?.reason).toBe('turn-limit');
    expect(bench.costs).toMatchObject([{ lowerBound: false }]);
  });

  test('answers that never fit the schema, which end the turn with none', async () => {
    const bench = await openBench();
    bench.model.otherwise = { tool: 'StructuredOutput', input: { plan: 'In words' } };
    expect(await bench.run([], { maxAttempts: 3 })).toMatchObject({
      answers: [],
      rejectedAnswer: expect.stringContaining('In words'),
    });
    expect(bench.costs).toHaveLength(1);
  });

  test('an answer that cannot be read outlasts a placeholder', async () => {
    const bench = await openBench();
    const inputs = [{ plan: 'In many words' }, { plan: 'x' }, { questions: ['test'] }];
    const turn = await bench.run(inputs.map((input) => ({ tool: 'StructuredOutput', input })));
    expect(turn.rejectedAnswer).toContain('In many words');
  });

  test('no credential', async () => {
    const bench = await openBench();
    bench.claude.credential = undefined;
    expect((await bench.run()).failure?.message).toMatch(/no credential/);
  });

  test('a downgraded mode', async () => {
    const settings = { permissions: { disableBypassPermissionsMode: 'disable' } };
    const bench = await openBench(PINNED, { '.claude/settings.json': settings });
    expect((await bench.run([{ hang: true }])).failure?.reason).toBe('permission-mode-downgraded');
  });

  test('settings that only the CLI knows to be wrong', async () => {
    const bench = await openBench();
    bench.claude.configuration = buildConfiguration({ inputSettings: source({ statusLine: 3 }) });
    const { failure } = await bench.run([], { maxAttempts: 3 });
    expect(failure).toMatchObject({ reason: 'invalid-settings', message: expect.stringContaining('`statusLine`') });
    expect(bench.model.requests).toEqual([]);
    expect(bench.costs).toHaveLength(1);
  });

  test('a hook that blocks the prompt', async () => {
    const bench = await openBench();
    const settings = { hooks: { UserPromptSubmit: hook('echo Not today >&2; exit 2') } };
    bench.claude.configuration = buildConfiguration({ inputSettings: source(settings) });
    expect((await bench.run()).failure).toMatchObject({
      reason: 'invalid-settings',
      detail: expect.stringContaining('Not today'),
    });
  });

  test('an executable that cannot start', async () => {
    const bench = await openBench();
    bench.claude.executable = `${bench.root}/missing`;
    expect((await bench.run([], { maxAttempts: 3 })).failure?.message).toContain('`claude-path`');
    expect(bench.costs).toMatchObject([{ usd: 0, lowerBound: false }]);
  });

  test('a transcript that cannot be resumed', async () => {
    const bench = await openBench();
    writeFiles(bench.root, { saved: 'not a transcript\n' });
    restoreTranscript(bench.session, `${bench.root}/saved`);
    expect(await bench.run([], { maxAttempts: 3 })).toMatchObject({ sessionUnusable: true });
    expect(bench.costs).toMatchObject([{ usd: 0, lowerBound: false }]);
  });
});

describe('passing failures', () => {
  test('a 429 is retried by resuming, with what is left of the budget', async () => {
    const bench = await openBench();
    bench.wrap(`echo "$@" | grep -o 'budget-usd=[0-9.]*' >> ../budgets; exec "$CLI" "$@"`);
    const turn = await bench.run([bash('echo once >> log'), { status: 429 }], {
      maxAttempts: 2,
      budgetLeftUsd: () => 1 - bench.total().usd,
    });
    expect(turn.failure).toBeUndefined();
    expect(bench.read('log')).toBe('once\n');
    expect(bench.lastRequest().match(/Feed the okapi/g)).toHaveLength(1);
    expect(bench.lastRequest()).toContain(RETRY_PROMPT);
    expect(bench.read('../budgets')).toBe('budget-usd=1\nbudget-usd=0.9955\n');
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });

  test('attempts run out', async () => {
    const bench = await openBench();
    bench.model.otherwise = { status: 500 };
    const { failure } = await bench.run([], { maxAttempts: 2 });
    expect(failure).toMatchObject({ reason: 'api-error', message: expect.stringContaining('HTTP 500') });
    expect(bench.costs).toHaveLength(2);
  });

  test('a reply that breaks off is asked for again, and paid for', async () => {
    const bench = await openBench();
    const turn = await bench.run([{ cut: true }, { ...stated(ANSWER), text: 'Whole.' }], { maxAttempts: 2 });
    expect(turn).toEqual({ ...ANSWERED, replies: ['Whole.'] });
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });

  test('a prompt that a crashed CLI never recorded is sent again', async () => {
    const bench = await openBench();
    const stub = `"$CLAUDE_CONFIG_DIR/projects/$(pwd | tr -c 'a-zA-Z0-9\\n' -)"`;
    bench.wrap(`[ -e ../crashed ] && exec "$CLI" "$@"
      touch ../crashed; mkdir -p ${stub}; echo '{"type":"queue-operation"}' > ${stub}/${bench.session.id}.jsonl
      printf '{"type":"sys'; exit 1`);
    expect((await bench.run([], { maxAttempts: 2 })).failure).toBeUndefined();
    expect(bench.lastRequest()).toContain('Feed the okapi');
    expect(bench.lastRequest()).not.toContain(RETRY_PROMPT);
  });

  test('an abort during the back-off starts no further call', async () => {
    const bench = await openBench();
    const controller = new AbortController();
    bench.wrap('exit 1');
    const turn = bench.run([], { maxAttempts: 9, signal: controller.signal });
    await until(() => bench.lines.some((line) => line.startsWith('Trying again')));
    const calls = bench.costs.length;
    controller.abort(CANCELLED);
    expect((await turn).failure).toBe(CANCELLED);
    expect(bench.costs).toHaveLength(calls);
  });
});

describe('processes', () => {
  test('what the shell left running is ended after a call', async () => {
    const bench = await openBench();
    const stubborn = `node -e "const c = child_process.spawn('sh', ['-c', 'trap \\"\\" TERM; sleep 300'], { detached: true, stdio: 'ignore' }); c.unref(); console.log(String(c.pid))" >> pids`;
    await bench.run([bash(`nohup sleep 300 > /dev/null 2>&1 & echo $! > pids; ${stubborn}`)]);
    const pids = bench.read('pids').trim().split('\n').map(Number);
    expect(pids.map(isRunning)).toEqual([false, false]);
  });

  test('a CLI that ignores every request to stop is killed, though a child holds its pipes', async () => {
    const bench = await openBench();
    const controller = new AbortController();
    bench.wrap(`trap '' INT TERM; env -i sleep 300 & echo $! > pid; touch ready; wait`);
    const turn = bench.run([], { signal: controller.signal });
    await until(() => bench.has('ready'));
    controller.abort(CANCELLED);
    expect((await turn).failure).toBe(CANCELLED);
    await until(() => !isRunning(Number(bench.read('pid'))));
  });

  test('no settings or credential are left on disk', async () => {
    const bench = await openBench();
    bench.wrap('exit 1');
    await bench.run();
    expect(fs.readdirSync(bench.session.directory)).toEqual([]);
  });
});

test.each([
  ['BEDROCK', { AWS_REGION: 'us-east-1', AWS_EC2_METADATA_DISABLED: 'true' }, /^\/model\/.+\/invoke/, 'AWS'],
  [
    'VERTEX',
    { CLOUD_ML_REGION: 'us-east5', ANTHROPIC_VERTEX_PROJECT_ID: 'zoo' },
    /\/projects\/zoo\/locations\/us-east5\//,
    'Google',
  ],
  ['FOUNDRY', {}, /^\/v1\/messages/, 'Azure'],
])("%s's variables route the requests", async (provider, env, route, cloud) => {
  const paths: string[] = [];
  const server = await listen(async (request, response) => {
    paths.push(request.url ?? '');
    sendJson(response, 403, { message: 'Not allowed' });
  });
  onCleanUp(() => server.close());
  const bench = await openBench();
  bench.claude.credential = undefined;
  bench.setEnv({
    [`CLAUDE_CODE_USE_${provider}`]: '1',
    [`CLAUDE_CODE_SKIP_${provider}_AUTH`]: '1',
    [`ANTHROPIC_${provider}_BASE_URL`]: server.url,
    ...env,
  });
  const { failure } = await bench.run();
  expect(paths).toContainEqual(expect.stringMatching(route));
  expect(bench.model.requests).toEqual([]);
  expect(failure).toMatchObject({ reason: 'bad-credential', message: expect.stringContaining(cloud) });
});
