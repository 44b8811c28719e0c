// What an end-to-end test works with: a rehearsal, a scripted model, and short ways to say the usual things.
import { afterEach, expect } from '@jest/globals';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Reason, Status } from '../../src/core/reasons.js';
import type { WorkflowEvent } from '../../src/rehearsal/local-github/views.js';
import type { ModelReply } from '../../src/rehearsal/model-reply.js';
import { scriptedClaude } from '../../src/rehearsal/model.js';
import type { RehearsalOptions } from '../../src/rehearsal/rehearsal.js';
import { mergeOptions, type RunOptions } from '../../src/rehearsal/runner/job.js';
import type { RunResult } from '../../src/rehearsal/runner/run.js';
import { DONE, PLAN } from './answers.js';
import { type TestModel, startModel, type Step } from './model.js';
import { exitPlanCli, perCallCli } from './on-demand.js';
import { TestRehearsal } from './rehearsal.js';

export { PLAN, planText } from './answers.js';
export { MADE_UP_API_KEY } from '../../src/rehearsal/model.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
/** The folder with the `action.yml`, `package.json` and `dist/` under test. */
export const ACTION = path.resolve(process.env.PLANGATE_TEST_ACTION || PROJECT);
export const NODE = process.env.PLANGATE_TEST_NODE || process.execPath;

export const CLI = {
  pinned: path.join(PROJECT, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe'),
  /** 2.1.240 reports the cost of each call, not of the session. */
  get perCall() {
    return perCallCli();
  },
  /** 2.1.63 hands over its plan through ExitPlanMode. */
  get exitPlan() {
    return exitPlanCli();
  },
};

export const APPROVE_LABEL = 'claude:approve';
export const TASK = 'Write a changelog';

export const bash = (command: string, more: Partial<ModelReply> = {}): ModelReply => ({
  ...more,
  tool: 'Bash',
  input: { command },
});

/** It appends, so running it twice shows. */
export const WRITE_CHANGELOG = bash('echo "First entry" >> CHANGELOG.md');

const cleanUps: (() => unknown)[] = [];
const worlds: World[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  // A route that the local GitHub lacks would otherwise pass for an honest 404.
  expect(worlds.splice(0).flatMap(({ github }) => github.unknownRequests)).toEqual([]);
});

/** Closes it when the test ends. */
export function closeAfterTest<T extends { close(): unknown }>(resource: T) {
  cleanUps.push(() => resource.close());
  return resource;
}

/** An empty folder, removed when the test ends. Hooks and commands can leave evidence in it. */
export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-test-')));
  cleanUps.push(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Waits for `look` to give something, and returns that. */
export async function until<T>(look: () => T, timeoutMs = 60_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(20)) {
    const seen = look();
    if (seen) return seen;
  }
  throw new Error(`Waited in vain for ${look.toString()}`);
}

/** Checks the status, the reason if given, and that only `failed` fails the step. Shows the log if not. */
export function expectOutcome(run: RunResult, status: Status, reason?: Reason) {
  try {
    expect({ status: run.outputs.status, reason: run.outputs.reason, stepFailed: run.exitCode !== 0 }).toEqual({
      status,
      reason: reason ?? run.outputs.reason,
      stepFailed: status === 'failed',
    });
  } catch (error) {
    throw new Error(`${(error as Error).message}\n\nThe end of the log:\n${run.log.slice(-4000)}`, { cause: error });
  }
}

export class World {
  constructor(
    readonly rehearsal: TestRehearsal,
    readonly model: TestModel,
  ) {}

  get github() {
    return this.rehearsal.github;
  }

  get origin() {
    return this.rehearsal.origin;
  }

  get firstHead() {
    return this.rehearsal.firstHead;
  }

  /** Plangate's comments, oldest first. */
  get comments() {
    return this.rehearsal.actionComments;
  }

  get commentText() {
    return this.comments.map(({ body }) => body).join('\n\n');
  }

  /** The comment at a run's `plan-url`. */
  planComment(run: RunResult) {
    const comment = this.comments.find(({ id }) => run.outputs['plan-url']?.endsWith(`#issuecomment-${id}`));
    if (!comment) throw new Error(`No comment is at the plan-url "${run.outputs['plan-url']}".`);
    return comment;
  }

  /** Starts a run with this script for the model, and does not wait for it. */
  start(event: WorkflowEvent, script: Step[] = [], options?: RunOptions) {
    this.model.script = [...script];
    return this.rehearsal.start(event, options);
  }

  /** Someone comments, and the run that this starts goes to its end. */
  say(login: string, body: string, script: Step[] = [], options?: RunOptions) {
    return this.start(this.rehearsal.comment(login, body), script, options).done;
  }

  /** Someone adds the approval label, and the run that this starts goes to its end. */
  label(login: string, script: Step[] = [], options?: RunOptions) {
    return this.start(this.rehearsal.label(login, APPROVE_LABEL), script, options).done;
  }

  /** `writer` asks for a plan and gets one. */
  async plan(script: Step[] = [PLAN], options?: RunOptions) {
    const run = await this.say('writer', `/claude plan ${TASK}`, script, options);
    expectOutcome(run, 'awaiting-approval');
    return run;
  }

  approve(script: Step[] = [WRITE_CHANGELOG], options?: RunOptions) {
    return this.say('writer', '/claude approve', script, options);
  }

  /** Approves, and kills the run at its first request after the push. */
  async loseMachineAfterPush() {
    const run = this.start(this.rehearsal.comment('writer', '/claude approve'), [WRITE_CHANGELOG]);
    this.github.fault = async () => {
      if (this.origin.head === this.firstHead) return undefined;
      this.github.fault = () => undefined;
      await run.kill();
      return { drop: true };
    };
    await run.done;
  }

  /** Checks that `act` ends as given, with no model call and no push. */
  async expectNoWork(act: () => Promise<RunResult>, status: Status, reason?: Reason) {
    const work = () => ({ modelCalls: this.model.requests.length, head: this.origin.head });
    const before = work();
    const run = await act();
    expectOutcome(run, status, reason);
    expect(work()).toEqual(before);
    return run;
  }

  /** Checks that the run pushed the work of `WRITE_CHANGELOG`, done exactly once. */
  expectChangelogPushed(run: RunResult) {
    expectOutcome(run, 'executed', 'pushed');
    expect(this.origin.read('CHANGELOG.md')).toBe('First entry\n');
    expect(run.outputs['commit-sha']).toBe(this.origin.head);
  }

  /** Checks the pull request's total against the model's own bill, to $0.0001. */
  expectTotalBilled(run: RunResult) {
    const total = Number(run.outputs['total-cost-usd']);
    expect(total).toBeGreaterThanOrEqual(this.model.billedUsd - 0.0001);
    expect(total).toBeLessThanOrEqual(this.model.billedUsd + 0.0001);
  }
}

/** For `openWorld`: the number is that of a stranger's issue. */
export const ON_AN_ISSUE = {
  inputs: { 'plan-issues': true },
  pull: { isIssue: true, author: 'stranger', title: 'No changelog', body: 'Please add a changelog.' },
};

/** The people are `admin`, `maintainer`, `writer`, `writer2`, `triager` and `stranger`. */
export async function openWorld(options: Partial<RehearsalOptions> = {}) {
  const model = closeAfterTest(await startModel());
  model.otherwise = DONE;
  const rehearsal = await TestRehearsal.open({
    action: ACTION,
    node: NODE,
    prFiles: { 'NOTES.md': 'This file is only on the pull request.\n' },
    seededAt: new Date('2025-01-01T00:00:00Z'),
    ...mergeOptions(scriptedClaude(model, CLI.pinned), options),
  });
  const world = new World(closeAfterTest(rehearsal), model);
  worlds.push(world);
  return world;
}
