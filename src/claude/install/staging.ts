import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import type { Environment } from '../../core/log.js';
import { isExecutable } from '../../system/environment.js';

// An install is built beside its place and renamed there, so that other jobs see all of it or nothing.

const PREFIX = '.staging-';
const ABANDONED_AFTER_MS = 24 * 60 * 60_000;
export const TIMEOUT_MS = 10 * 60_000;

export interface Staging {
  folder: string;
  env: Environment;
  signal: AbortSignal;
}

/** Runs `work` in an empty npm project, whose package.json keeps npm from reading an `.npmrc` further up. */
export async function inStaging<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.mkdtempSync(path.join(parent, PREFIX));
  try {
    fs.writeFileSync(path.join(folder, 'package.json'), '{"private":true}\n');
    return await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Gives the program's output. Settles only when it has ended, so that it writes nothing after the clean-up. */
export async function run(executable: string, args: string[], { folder, env, signal }: Staging): Promise<string> {
  signal.throwIfAborted();
  const running = promisify(execFile)(executable, args, {
    cwd: folder,
    env,
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  const { child } = running;
  const kill = (): void => {
    child.kill('SIGKILL');
    // Behind a version manager's wrapper, a grandchild would hold these open.
    for (const stream of [child.stdout, child.stderr]) stream?.destroy();
  };
  signal.addEventListener('abort', kill);
  try {
    return (await running).stdout;
  } finally {
    signal.removeEventListener('abort', kill);
  }
}

export function moveIntoPlace(folder: string, target: string): void {
  const isInstalled = (): boolean => isExecutable(path.join(target, 'claude'));
  fs.chmodSync(folder, 0o755);
  if (fs.existsSync(target) && !isInstalled()) fs.rmSync(target, { recursive: true, force: true });
  try {
    fs.renameSync(folder, target);
  } catch (error) {
    if (!isInstalled()) throw error; // Otherwise another job was faster.
  }
}

/** A job that was killed while installing leaves hundreds of megabytes on a runner that lives on. */
export function removeAbandoned(cache: string): void {
  for (const name of fs.readdirSync(cache).filter((each) => each.startsWith(PREFIX))) {
    const folder = path.join(cache, name);
    const changedAt = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - changedAt > ABANDONED_AFTER_MS) fs.rmSync(folder, { recursive: true, force: true });
  }
}
