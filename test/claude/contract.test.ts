// What Plangate relies on, asked of the bare CLI, so that a new version shows here what moved. The adapter's own tests
// cover the rest on real CLIs too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import { parseEvent } from '../../src/claude/run/events.js';
import { transcriptPath } from '../../src/claude/session.js';
import { stated } from '../../src/rehearsal/model-reply.js';
import type { Step } from '../support/model.js';
import { bash, EXIT_PLAN, hook, KEY, MODEL, openBench, PER_CALL, PINNED, REPLY_USD, writeFiles } from './support.js';

type Bench = Awaited<ReturnType<typeof openBench>>;
const NO_AUTO_MODE = ['--settings', '{"useAutoModeDuringPlan":false}'];

async function cli(bench: Bench, mode: string, options: { script?: Step[]; args?: string[]; blocks?: string[] } = {}) {
  const { claude, session } = bench;
  bench.model.script = options.script ?? [];
  if (typeof bench.model.otherwise === 'function') bench.model.otherwise = { text: 'Done.' };
  const args = [
    ...['-p', '--verbose', '--input-format=stream-json', '--output-format=stream-json', `--model=${MODEL}`],
    ...[`--permission-mode=${mode}`, transcriptPath(session) ? '--resume' : '--session-id', session.id],
  ];
  const child = spawn(claude.executable, [...args, ...(options.args ?? [])], {
    cwd: claude.workspace,
    env: { ...claude.env, ANTHROPIC_API_KEY: KEY, CLAUDE_CONFIG_DIR: session.directory },
  });
  const closed = once(child, 'close');
  const stderr = text(child.stderr);
  const content = (options.blocks ?? ['Feed the okapi.']).map((block) => ({ type: 'text', text: block }));
  child.stdin.on('error', () => undefined);
  child.stdin.end(`${JSON.stringify({ type: 'user', message: { role: 'user', content } })}\n`);
  const events = [];
  for await (const line of createInterface({ input: child.stdout })) events.push(JSON.parse(line));
  await closed;
  const init = events.find((event) => event.subtype === 'init');
  return {
    code: child.exitCode,
    stderr: await stderr,
    events,
    init,
    result: events.findLast(({ type }) => type === 'result'),
  };
}

const transcript = (bench: Bench) =>
  fs
    .readFileSync(transcriptPath(bench.session)!, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe(PINNED, () => {
  test('is what the action installs; has no ExitPlanMode, and asks for a plan file', async () => {
    const bench = await openBench();
    const { init } = await cli(bench, 'plan');
    expect(init.claude_code_version).toBe(PINNED);
    expect(parse(fs.readFileSync('action.yml', 'utf8')).inputs['claude-version'].default).toBe(PINNED);
    expect(init.tools).not.toContain('ExitPlanMode');
    expect(bench.lastRequest()).toContain(`${bench.session.directory}/plans/`);
  });

  test('reports a running total beside the cost of the call, and notes both in the transcript', async () => {
    const bench = await openBench();
    await cli(bench, 'default');
    const { result } = await cli(bench, 'default', { script: [bash('true')], args: ['--max-budget-usd=1'] });
    expect(result.modelUsage[MODEL].costUSD).toBeCloseTo(3 * REPLY_USD, 8);
    expect(result.model_usage_since_last_result[MODEL].costUSD).toBeCloseTo(2 * REPLY_USD, 8);
    const lines = transcript(bench);
    expect(lines.findLast(({ type }) => type === 'cost-state').modelUsage[MODEL].costUSD).toBeCloseTo(3 * REPLY_USD, 8);
    expect(lines.findLast((line) => line.attachment?.type === 'budget_usd').attachment.used).toBeCloseTo(REPLY_USD, 8);
  });

  test('keeps only the last part of a reply that hit the output limit', async () => {
    const script = [{ text: 'One', stop: 'max_tokens' }, { text: 'Two' }];
    const { result, events } = await cli(await openBench(), 'default', {
      script,
      args: ['--include-partial-messages'],
    });
    expect(result.result).toBe('Two');
    expect(events.flatMap(({ event }) => event?.delta?.stop_reason ?? [])).toEqual(['max_tokens', 'end_turn']);
  });

  test('withholds a final reply that passes the budget', async () => {
    const { result } = await cli(await openBench(), 'default', { args: ['--max-budget-usd=0.001'] });
    expect(result).toMatchObject({ subtype: 'error_max_budget_usd', stop_reason: 'end_turn' });
    expect(result.result).toBeUndefined();
  });

  test('ends the call at a valid answer, whatever a Stop hook says, and reminds only once of the tool', async () => {
    const bench = await openBench();
    const hooks = { Stop: hook('touch stopped; exit 2') };
    const args = ['--json-schema={"type":"object"}'];
    const script = [stated({})];
    const answered = await cli(bench, 'default', { script, args: [...args, '--settings', JSON.stringify({ hooks })] });
    expect([answered.result.structured_output, bench.has('stopped'), bench.model.requests.length]).toEqual([
      {},
      true,
      1,
    ]);
    const ignored = await cli(bench, 'default', { args });
    expect([ignored.result.subtype, ignored.result.structured_output]).toEqual(['success', undefined]);
    expect(bench.model.requests).toHaveLength(3);
  });

  test('retries a 401, then reports it under the subtype "success"', async () => {
    const bench = await openBench();
    bench.setEnv({ CLAUDE_CODE_MAX_RETRIES: '1' });
    bench.model.otherwise = { status: 401 };
    const { events, result } = await cli(bench, 'default');
    expect(events).toContainEqual(expect.objectContaining({ subtype: 'api_retry', error_status: 401 }));
    expect(result).toMatchObject({ subtype: 'success', is_error: true, api_error_status: 401 });
  });

  test('inlines an @file from the last block only', async () => {
    const bench = await openBench();
    writeFiles(bench.root, { first: 'first-content', last: 'last-content' });
    await cli(bench, 'plan', { blocks: [`See @${bench.root}/first`, `See @${bench.root}/last`] });
    expect(bench.lastRequest().match(/(first|last)-content/g)).toEqual(['last-content']);
  });

  test('applies allow rules in plan mode, and reads instructions from above the workspace', async () => {
    const bench = await openBench(PINNED, { '../CLAUDE.md': 'machine-memory' });
    const args = [...NO_AUTO_MODE, '--setting-sources', 'project', '--allowedTools=Bash(git init:*)'];
    await cli(bench, 'plan', { script: [bash('git init made')], args });
    expect(bench.has('made')).toBe(true);
    expect(bench.lastRequest()).toContain('machine-memory');
  });

  test('runs any command in plan mode once Bash is allowed, in the shell that CLAUDE_CODE_SHELL names', async () => {
    const bench = await openBench();
    const shell = `${bench.root}/bash`;
    fs.writeFileSync(shell, '#!/bin/sh\nTHROUGH=wrapper exec bash "$@"\n', { mode: 0o755 });
    const env = { CLAUDE_CODE_SHELL: shell };
    const settings = JSON.stringify({ useAutoModeDuringPlan: false, permissions: { allow: ['Bash'] }, env });
    const write = { tool: 'Write', input: { file_path: `${bench.claude.workspace}/written`, content: '' } };
    await cli(bench, 'plan', { script: [bash('touch "by-$THROUGH"'), write], args: ['--settings', settings] });
    expect([bench.has('by-wrapper'), bench.has('written')]).toEqual([true, false]);
  });

  test("marks a failed tool's result in a form that can be read without parsing the line", async () => {
    const script = [bash(`echo '"is_error":true'`), bash('false')];
    const { events } = await cli(await openBench(), 'bypassPermissions', { script });
    const ids = events.flatMap(({ type, message }) => (type === 'assistant' ? (message.content[0].id ?? []) : []));
    const results = events.filter(({ type }) => type === 'user').map((event) => parseEvent(JSON.stringify(event)));
    expect(results).toEqual([
      { type: 'tool_result', id: ids[0], failed: false },
      { type: 'tool_result', id: ids[1], failed: true },
    ]);
  });

  test('drops a whole settings file for one wrong value, and goes on without a dead server', async () => {
    const bench = await openBench();
    const settings = JSON.stringify({ statusLine: 3, permissions: { deny: ['Bash'] } });
    const args = [
      '--settings',
      settings,
      '--strict-mcp-config',
      '--mcp-config={"mcpServers":{"dead":{"command":"false"}}}',
    ];
    const { init, result } = await cli(bench, 'bypassPermissions', { script: [bash('touch made')], args });
    expect(bench.has('made')).toBe(true);
    expect(init.mcp_servers).toMatchObject([{ name: 'dead', status: 'failed' }]);
    expect(result.is_error).toBe(false);
  });

  test('succeeds in another mode when bypassing is disabled', async () => {
    const args = ['--settings', '{"permissions":{"disableBypassPermissionsMode":"disable"}}'];
    const { init, result } = await cli(await openBench(), 'bypassPermissions', { args });
    expect(init.permissionMode).not.toBe('bypassPermissions');
    expect(result.is_error).toBe(false);
  });

  test('refuses to bypass permissions as root, and only as root', async () => {
    const bench = await openBench();
    bench.setEnv({ IS_SANDBOX: undefined });
    const { code, stderr } = await cli(bench, 'bypassPermissions');
    expect([code, stderr.includes('root/sudo privileges')]).toEqual(process.getuid?.() === 0 ? [1, true] : [0, false]);
  });
});

test(`${PER_CALL} reports each call alone, and writes no running total`, async () => {
  const bench = await openBench(PER_CALL);
  await cli(bench, 'default');
  const { result } = await cli(bench, 'default');
  expect(result.modelUsage[MODEL].costUSD).toBeCloseTo(REPLY_USD, 8);
  expect(transcript(bench).map(({ type }) => type)).not.toContain('cost-state');
});

test(`${EXIT_PLAN} gives the plan as a denial, and applies the project's allow rules in plan mode`, async () => {
  const bench = await openBench(EXIT_PLAN, {
    '.claude/settings.json': { permissions: { allow: ['Bash(git init:*)'] } },
  });
  const script = [bash('git init made'), { tool: 'ExitPlanMode', input: { plan: 'The plan' } }];
  const { result } = await cli(bench, 'plan', { script });
  expect(result.permission_denials).toMatchObject([{ tool_name: 'ExitPlanMode', tool_input: { plan: 'The plan' } }]);
  expect(bench.has('made')).toBe(true);
});
