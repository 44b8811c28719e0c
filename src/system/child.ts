import { setTimeout as sleep } from 'node:timers/promises';
import type { Command, Launcher } from './launcher.js';
import { readLines } from './lines.js';
import { endTagged, sendSignal } from './processes.js';

/** On a busy machine, a helper that passes the child's output on needs this long to finish. */
const LEFTOVER_GRACE_MS = 1_000;
/** Only waited out when a process that shed its tag still holds the pipes. */
const DRAIN_MS = 500;

export interface ChildOptions extends Command {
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
export function startChild(launch: Launcher, options: ChildOptions): Child {
  const launched = launch(options);
  const child = launched.process;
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
    await Promise.race([read, sleep(DRAIN_MS, undefined, { ref: false })]);
    if (child.pid !== undefined) sendSignal(-child.pid, 'SIGKILL');
    for (const stream of [stdin, stdout, stderr]) stream?.destroy();
    await read;
    launched.cleanUp?.();
    return exit;
  }

  return {
    write(text) {
      if (stdin?.writable) stdin.write(text);
    },
    endInput: () => void stdin?.end(),
    escalate(steps) {
      // A signal does nothing once the child has exited.
      for (const [delayMs, signal] of steps) setTimeout(() => launched.signal(signal), delayMs).unref();
    },
    done: finish(),
  };
}
