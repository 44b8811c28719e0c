import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { sendSignal } from '../../system/processes.js';

/** A runner's signals on cancellation, each with the time that it allows. */
const ESCALATION = [
  ['SIGINT', 7500],
  ['SIGTERM', 2500],
] as const;

/** How long an orphan that holds the step's output open can delay its end. */
const DRAIN_MS = 2000;

function descendantsOf(root: number): number[] {
  const { stdout, error } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' });
  if (error) return [];
  const rows = [...stdout.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)] as const);
  const below = (parent: number): number[] =>
    rows.flatMap(([pid, its]) => (its === parent ? [pid, ...below(pid)] : []));
  return below(root);
}

/** The process of one step. Signals reach it alone, never its children, as on a runner. */
export class StepProcess {
  /** `null` when a signal ended it. */
  readonly exitCode: Promise<number | null>;
  readonly #child: ChildProcess;
  #orphans: number[] = [];
  #abandon = (): void => undefined;

  constructor(
    program: string,
    args: readonly string[],
    { cwd, env, onLine }: { cwd: string; env: NodeJS.ProcessEnv; onLine: (line: string) => void },
  ) {
    // Detached, so that Ctrl-C in a terminal reaches only whoever plays the runner.
    const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const input of [child.stdout, child.stderr]) readline.createInterface({ input }).on('line', onLine);
    const closed = new Promise((resolve) => child.on('close', resolve));
    this.#child = child;
    const exited = once(child, 'exit').then(async () => {
      await Promise.race([closed, sleep(DRAIN_MS, undefined, { ref: false })]);
      child.stdout.destroy();
      child.stderr.destroy();
      return child.exitCode;
    });
    this.exitCode = Promise.race([exited, new Promise<null>((resolve) => (this.#abandon = () => resolve(null)))]);
  }

  get #isRunning(): boolean {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  async cancel(): Promise<void> {
    for (const [signal, allowedMs] of ESCALATION) {
      this.#child.kill(signal);
      await Promise.race([this.exitCode, sleep(allowedMs, undefined, { ref: false })]);
    }
    this.kill();
  }

  /** The runner takes the step for ended, while its process runs on. */
  abandon(): void {
    this.#abandon();
  }

  /** Leaves its children running, until `killOrphans`. */
  kill(): void {
    if (!this.#isRunning || this.#child.pid === undefined) return;
    this.#orphans.push(...descendantsOf(this.#child.pid));
    this.#child.kill('SIGKILL');
  }

  killOrphans(): void {
    for (const pid of this.#orphans.splice(0)) sendSignal(pid, 'SIGKILL');
  }
}
