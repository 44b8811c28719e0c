import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Environment } from '../core/log.js';
import { readLines } from './lines.js';
import { endTagged, sendSignal } from './processes.js';

const LEFTOVER_GRACE_MS = 200;
/** Only waited out when a process that shed its tag still holds the pipes. */
const DRAIN_MS = 500;

export interface ChildOptions {
  executable: string;
  args: string[];
  cwd: string;
  env: Environment;
  tag: string;
  /** An open file that the child gets as descriptor 3. */
  descriptor?: number;
  maxLineBytes: number;
  onStdout: (line: string) => void;
  onStderr: (line: string) => void;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Why it could not be started. */
  error?: Error;
}

export interface Child {
  write(text: string): void;
  endInput(): void;
  /** Sends each signal after its delay, for as long as the child lives. */
  escalate(steps: [delayMs: number, signal: NodeJS.Signals][]): void;
  /** Settles once the child and all that it started have ended, and its output has been read. */
  done: Promise<Exit>;
}

/** Starts a process that leaves nothing behind. */
export function startChild(options: ChildOptions): Child {
  const child = spawn(options.executable, options.args, {
    cwd: options.cwd,
    env: { ...options.env, [options.tag]: '1' },
    stdio: ['pipe', 'pipe', 'pipe', options.descriptor ?? 'ignore'],
    // In a group of its own, so that a terminal's Ctrl-C reaches it only through Plangate.
    detached: true,
  });
  const exited = new Promise<Exit>((resolve) => {
    child.once('exit', (code, signal) => resolve({ code, signal }));
    child.on('error', (error) => resolve({ code: null, signal: null, error }));
  });
  const { stdin, stdout, stderr } = child;
  // A child that ends before it has read its input is judged by its exit.
  stdin?.on('error', () => undefined);
  const read = Promise.all([
    stdout && readLines(stdout, options.maxLineBytes, options.onStdout),
    stderr && readLines(stderr, options.maxLineBytes, options.onStderr),
  ]);

  async function finish(): Promise<Exit> {
    const exit = await exited;
    await endTagged(options.tag, LEFTOVER_GRACE_MS);
    if (child.pid !== undefined) sendSignal(-child.pid, 'SIGKILL');
    await Promise.race([read, sleep(DRAIN_MS, undefined, { ref: false })]);
    for (const stream of [stdin, stdout, stderr]) stream?.destroy();
    await read;
    return exit;
  }

  return {
    write(text) {
      if (stdin?.writable) stdin.write(text);
    },
    endInput: () => void stdin?.end(),
    escalate(steps) {
      // `kill` does nothing once the child has exited.
      for (const [delayMs, signal] of steps) setTimeout(() => child.kill(signal), delayMs).unref();
    },
    done: finish(),
  };
}
