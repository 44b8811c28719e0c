import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CallMark } from '../../src/claude/cost/call-cost.js';
import { runClaude } from '../../src/claude/run/run.js';
import type { Claude, Request } from '../../src/claude/run/types.js';
import { buildConfiguration } from '../../src/claude/settings/configuration.js';
import { addCosts, type Cost, NO_COST } from '../../src/core/cost.js';
import type { Log } from '../../src/core/log.js';
import type { ModelRequest } from '../../src/rehearsal/model.js';
import { stated } from '../../src/rehearsal/model-reply.js';
import { unconfined } from '../../src/system/launcher.js';
import { Secrets } from '../../src/text/secrets.js';
import { startModel, type Step } from '../support/model.js';
import { exitPlanCli, perCallCli } from '../support/on-demand.js';

export const PINNED = '2.1.357';
export const PER_CALL = '2.1.240';
export const EXIT_PLAN = '2.1.63';
export const CLIS = {
  [PINNED]: path.resolve('node_modules/@anthropic-ai/claude-code/bin/claude.exe'),
  get [PER_CALL]() {
    return perCallCli();
  },
  get [EXIT_PLAN]() {
    return exitPlanCli();
  },
};
export type Version = keyof typeof CLIS;
export const VERSIONS = [PINNED, PER_CALL, EXIT_PLAN] as const;

export const MODEL = 'claude-sonnet-4-6';
/** What a reply of the default size costs on MODEL. */
export const REPLY_USD = 0.0045;
export const KEY = 'sk-ant-api03-made-up-for-tests';
export const PATH = `${path.dirname(process.execPath)}:/usr/bin:/bin`;

export const bash = (command: string, more = {}) => ({ tool: 'Bash', input: { command }, ...more });
export const subagent = (type = 'general-purpose', more = {}) => ({
  tool: 'Agent',
  input: { subagent_type: type, description: 'Look around', prompt: 'Look around', ...more },
});
export const ANSWER = { questions: ['What next?'] };
/** What a turn holds that ends in `ANSWER`, less any prose. */
export const ANSWERED = { answers: [ANSWER], planCandidates: [], denials: [] };

/** The oldest CLI asks for one more reply after the answer. */
function answersOnce({ messages }: ModelRequest) {
  const last = JSON.stringify(messages.at(-1));
  return /Structured output provided/.test(last) && !last.includes('Proceed as the text')
    ? { text: 'Done.' }
    : stated(ANSWER);
}

export const source = (value: unknown, label = 'the test') => ({ label, text: JSON.stringify(value) });
export const hook = (command: string) => [{ hooks: [{ type: 'command', command }] }];

const cleanUps: (() => unknown)[] = [];
export const onCleanUp = (cleanUp: () => unknown) => cleanUps.push(cleanUp);
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-claude-')));
  onCleanUp(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(root: string, files: Record<string, unknown>) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

export function recordingLog() {
  const lines: string[] = [];
  const warnings: string[] = [];
  const log: Log = {
    info: (text) => void lines.push(text),
    warning: (text) => void warnings.push(text),
    group: (_, work) => work(),
  };
  return { log, lines, warnings };
}

export async function until(condition: () => unknown) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 3_000) throw new Error(`Never true: ${condition}`);
    await sleep(20);
  }
}

/** A zombie has ended, though a container with no init process keeps it listed. */
export function isRunning(pid: number) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', `${pid}`], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}

/** A real CLI with a scripted model. As on a hosted runner, the workspace lies inside the home folder. */
export async function openBench(version: Version = PINNED, files: Record<string, unknown> = {}) {
  const root = temporaryFolder();
  const home = path.join(root, 'home');
  const workspace = path.join(home, 'work');
  fs.mkdirSync(workspace, { recursive: true });
  execFileSync('git', ['init', '--quiet'], { cwd: workspace, env: { PATH, HOME: home } });
  writeFiles(workspace, files);
  const model = await startModel();
  onCleanUp(() => model.close());
  model.otherwise = answersOnce;

  const { log, lines, warnings } = recordingLog();
  const claude: Claude = {
    executable: CLIS[version],
    launch: unconfined,
    secrets: new Secrets(),
    workspace,
    env: {
      PATH,
      HOME: home,
      TMPDIR: root,
      CLAUDE_CODE_TMPDIR: root,
      IS_SANDBOX: '1',
      ANTHROPIC_BASE_URL: model.url,
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      CLAUDE_CODE_MAX_RETRIES: '0',
    },
    credential: { kind: 'api-key', value: KEY },
    configuration: buildConfiguration({}),
    log,
  };
  const costs: Cost[] = [];
  const marks: CallMark[] = [];
  const bench = {
    root,
    home,
    claude,
    model,
    lines,
    warnings,
    costs,
    marks,
    session: { id: randomUUID() as string, directory: path.join(root, 'session') },
    total: () => costs.reduce(addCosts, NO_COST),
    // The oldest CLI does not know MODEL, and prices it at $5 for every $3.
    billed: () => model.billedUsd * (version === EXIT_PLAN ? 5 / 3 : 1),
    has: (name: string) => fs.existsSync(path.join(claude.workspace, name)),
    read: (name: string) => fs.readFileSync(path.join(claude.workspace, name), 'utf8'),
    lastRequest: () => model.requests.at(-1)?.raw ?? '',
    setEnv(env: Record<string, string | undefined>) {
      const entries = Object.entries({ ...claude.env, ...env });
      claude.env = Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
    },
    /** Puts a shell script in the CLI's place. `$CLI` is the real one. */
    wrap(script: string) {
      writeFiles(root, { wrapper: `#!/bin/sh\nCLI='${CLIS[version]}'\ncd '${workspace}'\n${script}\n` });
      claude.executable = path.join(root, 'wrapper');
    },
    run(script: Step[] = [], request: Partial<Request> = {}) {
      model.script = [...script];
      return runClaude(claude, {
        session: bench.session,
        mode: 'bypassPermissions',
        prompt: 'Feed the okapi.',
        wholeRequest: 'Feed the okapi.',
        model: MODEL,
        maxAttempts: 1,
        budgetLeftUsd: () => 5,
        signal: new AbortController().signal,
        onCallStart: (mark) => marks.push(mark),
        onCallEnd: (cost) => costs.push(cost),
        ...request,
      });
    },
  };
  return bench;
}

/** A stdio MCP server with one tool, `ping`. */
export const MCP_SERVER = {
  command: process.execPath,
  args: [
    '-e',
    `require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
      const { id, method, params } = JSON.parse(line);
      const result = {
        initialize: { protocolVersion: params?.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: 'test', version: '1' } },
        'tools/list': { tools: [{ name: 'ping', inputSchema: { type: 'object' } }] },
        'tools/call': { content: [{ type: 'text', text: 'pong from the server' }] },
      }[method];
      const answer = result ? { result } : { error: { code: -32601, message: 'Method not found' } };
      if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, ...answer }));
    });`,
  ],
};
