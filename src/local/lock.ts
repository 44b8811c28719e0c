import fs from 'node:fs';
import os from 'node:os';
import { Failure, messageOf } from '../core/failure.js';
import { code } from '../text/escape.js';
import { Refused } from './refused.js';

function hasCode(error: unknown, wanted: string): boolean {
  return error instanceof Error && 'code' in error && error.code === wanted;
}

/** Only a process on this machine can be known to have ended. */
function hasEnded(holder: string): boolean {
  const [, pid, host] = /^(\d+) on (.*)$/.exec(holder) ?? [];
  if (host !== os.hostname()) return false;
  if (Number(pid) === process.pid) return true;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return hasCode(error, 'ESRCH');
  }
}

/** Keeps other commands away from `target`, until the function that it gives is called. */
export function lock(target: string): () => void {
  const file = `${target}.lock`;
  const release = (): void => fs.rmSync(file, { force: true });
  try {
    fs.writeFileSync(file, `${process.pid} on ${os.hostname()}`, { flag: 'wx' });
    return release;
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) {
      const message = `${code(target)} cannot be written. Use a folder that exists, and that this user may write to.`;
      throw new Failure('invalid-input', message, messageOf(error));
    }
  }
  if (!hasEnded(fs.readFileSync(file, 'utf8'))) {
    throw new Refused(
      'busy',
      `Another command is using this plan. Wait for it, or delete ${code(file)} if it has ended.`,
    );
  }
  release();
  return lock(target);
}
