import { spawn } from 'node:child_process';
import { json } from 'node:stream/consumers';
import { scriptedClaude } from '../../src/rehearsal/model.js';
import { PRICES } from '../../src/rehearsal/model-reply.js';
import { toolPath } from '../../src/rehearsal/runner/job.js';
import { startModel, type Step } from '../support/model.js';
import { bash, CLI, closeAfterTest, MADE_UP_API_KEY, scratchFolder } from '../support/world.js';

async function askClaude(script: Step[], args: string[] = [], env = {}) {
  const model = closeAfterTest(await startModel());
  model.script = script;
  const home = scratchFolder();
  const claude = spawn(CLI.pinned, ['-p', '--output-format', 'json', ...args], {
    cwd: home,
    env: { PATH: toolPath(), HOME: home, ANTHROPIC_API_KEY: MADE_UP_API_KEY, ...scriptedClaude(model).env, ...env },
  });
  claude.stdin.end('Say something');
  return { model, result: (await json(claude.stdout)) as Record<string, unknown> };
}

test.each([...Object.keys(PRICES), 'unheard-of'])('the bill for %s equals the estimate of the CLI', async (name) => {
  const reply = { text: 'Hi', inputTokens: 1100, outputTokens: 230, cacheReadTokens: 37_000, cacheWriteTokens: 4100 };
  const { model, result } = await askClaude([reply], ['--model', name]);

  expect(model.requests.map((request) => request.model)).toEqual([name]);
  expect(result.total_cost_usd).toBeCloseTo(model.billedUsd, 7);
});

test('the CLI runs a scripted tool call, and a step can read its result', async () => {
  const echo: Step = async ({ raw }) => ({ text: raw.includes('sum=42') ? 'Seen' : 'Not seen' });
  const script = [bash('echo sum=$((40+2))', { text: 'Adding.' }), echo];
  const { model, result } = await askClaude(script, ['--permission-mode', 'bypassPermissions']);

  expect(result.result).toBe('Seen');
  expect(model.requests[0]!.headers['x-api-key']).toBe(MADE_UP_API_KEY);
});

test('a cut stream is retried, and costs nothing', async () => {
  const { model, result } = await askClaude([{ cut: true }]);
  expect([result.result, model.requests.length]).toEqual(['Done.', 2]);
  expect(result.total_cost_usd).toBeCloseTo(model.billedUsd, 7);
});

test('an error reaches the CLI and costs nothing', async () => {
  const { model, result } = await askClaude([{ status: 529 }], [], { CLAUDE_CODE_MAX_RETRIES: '0' });
  expect(result).toMatchObject({ is_error: true, api_error_status: 529 });
  expect(model.billedUsd).toBe(0);
});

test('a hanging request ends when the model closes', async () => {
  const model = await startModel();
  model.otherwise = () => {
    setTimeout(() => model.close(), 50);
    return { hang: true };
  };
  const body = JSON.stringify({ model: 'any', messages: [] });
  await expect(fetch(`${model.url}/v1/messages`, { method: 'POST', body })).rejects.toThrow('fetch failed');
});
