// Small things that several end-to-end tests need, on top of the world.
import { expect } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import type { Report } from '../../src/core/report.js';
import type { RunResult } from '../../src/rehearsal/runner/run.js';
import type { Step } from './model.js';
import { scratchFolder, until, type World } from './world.js';

export { DONE, planOf } from './answers.js';

export const reportOf = (run: RunResult) => run.report as Report;

/** What people see of a comment: all but its record. */
export const visible = (body: string) => body.replace(/\n\n<!-- plangate[^\n]*$/, '');

export const lastComment = (world: World) => visible(world.comments.at(-1)?.body ?? '');

/** The newest comment, as far as it shows without unfolding anything. */
export const inView = (world: World) => lastComment(world).replace(/<details>[^]*?<\/details>/g, '');

export const lastRequest = (world: World) => world.model.requests.at(-1)?.raw ?? '';

/** Waits until a plan can be approved, and gives its comment. */
export function untilPlanPosted(world: World, containing = 'awaits approval') {
  const isSettled = () => !world.comments.some(({ body }) => body.includes('Working on'));
  return until(() => isSettled() && world.comments.find(({ body }) => body.includes(containing)));
}

/** A model step that does not answer until it is let go. */
export function heldBack(answer: Step) {
  let reached = false;
  let letGo = () => {};
  const released = new Promise<void>((resolve) => (letGo = resolve));
  const step: Step = async (request) => {
    reached = true;
    await released;
    return typeof answer === 'function' ? answer(request) : answer;
  };
  return { step, letGo, reached: () => until(() => reached) };
}

export function expectNothingAtWork(world: World) {
  expect(world.comments.map(({ body }) => visible(body)).filter((text) => /⏳|working on/i.test(text))).toEqual([]);
}

/** An executable file with this text. */
export function script(text: string) {
  const file = path.join(scratchFolder(), 'script');
  fs.writeFileSync(file, text, { mode: 0o755 });
  return file;
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // A zombie has ended, and only waits for a parent that a container may lack.
    return !fs.existsSync(`/proc/${pid}/stat`) || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
