import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const TAG_PATTERN = /^PLANGATE_TAG_[0-9A-F]{32}$/;

/** Long enough for a process to die of SIGKILL. One that is stuck in the kernel is not waited for. */
const KILL_WAIT_MS = 500;
const POLL_MS = 10;

/**
 * The name of an environment variable that marks a process and all that it starts. Unlike a process group, it
 * survives `setsid` and `nohup`, and unlike a process id it cannot come to mean another process.
 */
export function newTag(): string {
  return `PLANGATE_TAG_${randomBytes(16).toString('hex').toUpperCase()}`;
}

function taggedOnLinux(tag: string): number[] {
  const isTagged = (pid: string): boolean => {
    try {
      return fs.readFileSync(`/proc/${pid}/environ`).includes(`${tag}=`);
    } catch {
      return false; // It has just ended, or is another user's.
    }
  };
  return fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && isTagged(name))
    .map(Number);
}

function taggedOnMacOs(tag: string): number[] {
  return execFileSync('/bin/ps', ['-xEww', '-o', 'pid=,command='], { encoding: 'utf8', maxBuffer: Infinity })
    .split('\n')
    .filter((line) => line.includes(` ${tag}=`))
    .map((line) => Number.parseInt(line, 10));
}

export function findTagged(tag: string): number[] {
  return process.platform === 'darwin' ? taggedOnMacOs(tag) : taggedOnLinux(tag);
}

/** A negative id means a process group. */
export function sendSignal(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has already ended.
  }
}

/** Ends every process that carries the tag, after giving them `graceMs` to end by themselves on SIGTERM. */
export async function endTagged(tag: string, graceMs: number): Promise<void> {
  const killAt = Date.now() + graceMs;
  let alive = findTagged(tag);
  for (const pid of alive) sendSignal(pid, 'SIGTERM');
  while (alive.length > 0 && Date.now() < killAt + KILL_WAIT_MS) {
    if (Date.now() >= killAt) for (const pid of alive) sendSignal(pid, 'SIGKILL');
    await sleep(POLL_MS);
    alive = findTagged(tag);
  }
}
