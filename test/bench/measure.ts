// What the benchmarks share: a rehearsal with an instant model, and ways to time things side by side.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { scriptedClaude, type ScriptedModel, startModel, type Step } from '../../src/rehearsal/model.js';
import { Rehearsal, type RehearsalOptions } from '../../src/rehearsal/rehearsal.js';
import { mergeOptions, type RunOptions } from '../../src/rehearsal/runner/job.js';
import { planOf, reportOn } from '../support/answers.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const ACTION = path.resolve(process.env.PLANGATE_TEST_ACTION || PROJECT);
export const NODE = process.env.PLANGATE_TEST_NODE || process.execPath;
export const CLI = path.join(PROJECT, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe');

export const PLAN = planOf({ files: ['note.txt'] });
export const bash = (command: string) => ({ tool: 'Bash', input: { command } });
export const WORK = bash('echo note > note.txt');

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
  rehearsal: Rehearsal;
  model: ScriptedModel;
}

export async function onStage<T>(options: Partial<RehearsalOptions>, use: (stage: Stage) => Promise<T>) {
  const model = await startModel();
  model.otherwise = reportOn({ 1: 'done' });
  const defaults = { action: ACTION, node: NODE, prFiles: { 'NOTES.md': 'Notes\n' } };
  const rehearsal = await Rehearsal.open({ ...defaults, ...mergeOptions(scriptedClaude(model, CLI), options) });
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
