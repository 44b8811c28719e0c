// What the benchmarks share: a rehearsal with an instant model, and ways to time things side by side.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { answerJsonSchema } from '../../src/plan/answer-schema.js';
import { MADE_UP_API_KEY, scriptedClaude } from '../../src/rehearsal/model.js';
import type { RehearsalOptions } from '../../src/rehearsal/rehearsal.js';
import { mergeOptions, type RunOptions } from '../../src/rehearsal/runner/job.js';
import type { RunnerFolders } from '../../src/rehearsal/runner/machine.js';
import { planOf, reportOn } from '../support/answers.js';
import { type TestModel, startModel, type Step } from '../support/model.js';
import { TestRehearsal } from '../support/rehearsal.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const ACTION = path.resolve(process.env.PLANGATE_TEST_ACTION || PROJECT);
export const NODE = process.env.PLANGATE_TEST_NODE || process.execPath;
export const CLI = path.join(PROJECT, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe');

export const PLAN = planOf({ files: ['note.txt'] });
export const bash = (command: string) => ({ tool: 'Bash', input: { command } });
const WORK = bash('echo note > note.txt');

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;

/** Runs the contenders in turn, round after round, so that a busy moment slows them all. One round warms up. */
export async function sideBySide<K extends string, T>(rounds: number, contenders: Record<K, () => Promise<T>>) {
  const entries = Object.entries(contenders) as [K, () => Promise<T>][];
  const samples = Object.fromEntries(entries.map(([name]) => [name, [] as T[]])) as Record<K, T[]>;
  for (let round = 0; round <= rounds; round++) {
    for (const [name, measure] of entries) {
      const sample = await measure();
      if (round > 0) samples[name].push(sample);
    }
  }
  return samples;
}

export interface Stage {
  rehearsal: TestRehearsal;
  model: TestModel;
}

export async function onStage<T>(options: Partial<RehearsalOptions>, use: (stage: Stage) => Promise<T>) {
  const model = await startModel();
  model.otherwise = reportOn({ 1: 'done' });
  const defaults = { action: ACTION, node: NODE, prFiles: { 'NOTES.md': 'Notes\n' } };
  const rehearsal = await TestRehearsal.open({ ...defaults, ...mergeOptions(scriptedClaude(model, CLI), options) });
  try {
    return await use({ rehearsal, model });
  } finally {
    await rehearsal.close();
    await model.close();
  }
}

/** One run, main and post step. A run that ends otherwise than expected would be timed for nothing. */
export async function say(
  { rehearsal, model }: Stage,
  body: string,
  script: Step[],
  expected: string,
  options?: RunOptions,
) {
  model.script = script;
  const run = await rehearsal.start(rehearsal.comment('writer', body), options).done;
  if (run.outputs.status !== expected) throw new Error(`Expected ${expected}:\n${run.log}`);
  return run;
}

export async function cycle(stage: Stage, work: Step = WORK, options?: RunOptions) {
  const plan = await say(stage, '/claude plan Write a note', [PLAN], 'awaiting-approval', options);
  const execution = await say(stage, '/claude approve', [work], 'executed', options);
  return { ms: plan.durationMs + execution.durationMs, runs: [plan, execution] };
}

export function timed(program: string, args: string[], options: { cwd?: string; env: NodeJS.ProcessEnv }, input = '') {
  const started = performance.now();
  return new Promise<number>((resolve, reject) => {
    const child = execFile(program, args, options, (error) =>
      error ? reject(error) : resolve(performance.now() - started),
    );
    if (input) child.stdin?.end(input);
  });
}

/** The two calls of a cycle, made by hand. */
export function bareCli({ model }: Stage, { home, workspace }: RunnerFolders, cli = CLI) {
  const env = { PATH: process.env.PATH, HOME: home, ANTHROPIC_API_KEY: MADE_UP_API_KEY, ...scriptedClaude(model).env };
  const call = (step: Step, ...args: string[]) => {
    model.script = [step];
    const flags = ['-p', '--output-format=stream-json', '--verbose', `--json-schema=${answerJsonSchema()}`];
    return timed(cli, [...flags, ...args], { cwd: workspace, env }, 'Write a note');
  };
  const id = randomUUID();
  return {
    plan: () => call(PLAN, '--permission-mode=plan', `--session-id=${id}`),
    execute: () => call(WORK, '--permission-mode=bypassPermissions', `--resume=${id}`),
  };
}

/** Has each step's own process, without its children, record its peak memory. Linux only. */
export function watchMemory(directory: string) {
  const [probe, record] = [path.join(directory, 'probe.cjs'), path.join(directory, 'peaks')];
  const readStatus = `require('fs').readFileSync('/proc/self/status')`;
  fs.writeFileSync(
    probe,
    `process.on('exit', () => require('fs').appendFileSync(${JSON.stringify(record)}, ${readStatus}));`,
  );
  const peaks = () =>
    [...fs.readFileSync(record, 'utf8').matchAll(/VmHWM:\s+(\d+)/g)].map(([, kB]) => Number(kB) / 1024);
  return { nodeArgs: ['--require', probe], peakMb: () => Math.max(...peaks()) };
}

export function row(...cells: (string | number)[]) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function heading(title: string, ...columns: string[]) {
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
}

export const ms = (value: number) => `${Math.round(value).toLocaleString('en-US')} ms`;
export const times = (ratio: number) => `${ratio.toFixed(2)}×`;
