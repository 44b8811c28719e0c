import fs from 'node:fs';
import path from 'node:path';
import { emptyReport, outputsOf } from '../core/report.js';
import { DEFAULT_PREFIX, parseCommand } from '../gate/commands/parse.js';
import { endMainProcess, identifyProcess } from './main-process.js';

// This file runs before any library is loaded, which is why it does without zod and @actions/core.

/** `directory` is this step's private folder. It is not made until something goes into it. */
export type Step = { name: 'main'; directory: string } | { name: 'post'; directory: string; hasWork: boolean };

export function tempDirectory(): string {
  return process.env.RUNNER_TEMP ?? process.env.TMPDIR ?? '/tmp';
}

function uniqueTempPath(prefix: string): string {
  return path.join(tempDirectory(), `${prefix}-${Math.random().toString(36).slice(2)}`);
}

export function journalPath(directory: string): string {
  return path.join(directory, 'journal');
}

/** If this file exists, the post step puts back the files that the job's local actions started with. */
export function restoreMarkerPath(directory: string): string {
  return path.join(directory, 'restore-workspace');
}

export function newReportPath(): string {
  return `${uniqueTempPath('plangate-report')}.json`;
}

/** The main and post steps run the same file. What the first saves tells the second which it is. */
export async function beginStep(): Promise<Step> {
  const saved = process.env.STATE_directory;
  if (saved) {
    await endMainProcess(process.env.STATE_process ?? '');
    // A main step that is killed while it waits leaves no journal, but its session and tokens.
    return { name: 'post', directory: saved, hasWork: fs.existsSync(saved) };
  }
  const directory = uniqueTempPath('plangate');
  const state = `directory=${directory}\nprocess=${identifyProcess(process.pid) ?? ''}\n`;
  if (process.env.GITHUB_STATE) fs.appendFileSync(process.env.GITHUB_STATE, state);
  return { name: 'main', directory };
}

type Payload = Partial<Record<'comment' | 'review', { body?: unknown }>>;

/** The events that bring something written, and where their payloads have it. */
const WRITTEN: Partial<Record<string, keyof Payload>> = {
  issue_comment: 'comment',
  pull_request_review: 'review',
  pull_request_review_comment: 'comment',
};

function bodyIn(eventPath: string, key: keyof Payload): unknown {
  try {
    const body = (JSON.parse(fs.readFileSync(eventPath, 'utf8')) as Payload)[key]?.body;
    return body === null ? '' : body;
  } catch {
    return undefined;
  }
}

/** Ends the step if its event is plainly a comment or a review with no command. Anything in doubt is left to the full check. */
export function ignoreIfNotCommand(): boolean {
  const { GITHUB_EVENT_NAME = '', GITHUB_EVENT_PATH, GITHUB_OUTPUT } = process.env;
  const key = WRITTEN[GITHUB_EVENT_NAME];
  if (!key || !GITHUB_EVENT_PATH || !GITHUB_OUTPUT) return false;
  const given = process.env['INPUT_COMMAND-PREFIX']?.trim() ?? '';
  const body = bodyIn(GITHUB_EVENT_PATH, key);
  if (typeof body !== 'string' || /\s/.test(given) || parseCommand(body, given || DEFAULT_PREFIX)) return false;

  const report = emptyReport({ status: 'ignored', reason: 'not-a-command' });
  const reportPath = newReportPath();
  fs.writeFileSync(reportPath, JSON.stringify(report, null, 2));
  const outputs = Object.entries(outputsOf(report, '', reportPath));
  fs.appendFileSync(GITHUB_OUTPUT, outputs.map(([name, value]) => `${name}=${value}\n`).join(''));
  fs.writeSync(1, `The ${key} is not a command.\n`);
  return true;
}
