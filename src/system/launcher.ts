import { type ChildProcess, spawn } from 'node:child_process';
import type { Environment } from '../core/log.js';

/** A program that runs code which Plangate does not trust: the CLI, or one of the workflow's two commands. */
export interface Command {
  executable: string;
  args: string[];
  /** The workspace. */
  cwd: string;
  env: Environment;
  /** Marks it and all that it starts: see processes.ts. */
  tag: string;
  /** An open file that it gets as descriptor 3. */
  descriptor?: number;
  /** What it needs of a sandbox, beyond what any build does. */
  needs: {
    /** What is written to a copy is thrown away. */
    workspace: 'itself' | 'copy';
    writes?: readonly string[];
    reads?: readonly string[];
    hosts?: readonly string[];
    /** Files and folders that it must not see. */
    hidden?: readonly string[];
    /**
     * Gives it `CONFINED_SHELL` and a closed network. What that shell runs has the copy that other commands have, and
     * the program itself has another, so that it never loads what they wrote.
     */
    shell?: ShellNeeds;
  };
}

/** A `bash` in a sandbox within the sandbox, from which the program that starts it is out of reach. */
export const CONFINED_SHELL = '/run/plangate/bash';

export interface ShellNeeds {
  writes: readonly string[];
  reads: readonly string[];
  hidden: readonly string[];
  /** The names of the program's variables that it does not get. */
  withheld: readonly string[];
}

export interface Launched {
  /** With a pipe for each standard stream, and a process group of its own. It may be a wrapper around the program. */
  process: ChildProcess;
  /** Signals the program itself. */
  signal(name: NodeJS.Signals): void;
  /** Called once it and all that it started have ended. */
  cleanUp?(): void;
}

export type Launcher = (command: Command) => Launched;

export const unconfined: Launcher = ({ executable, args, cwd, env, tag, descriptor }) => {
  const child = spawn(executable, args, {
    cwd,
    env: { ...env, [tag]: '1' },
    stdio: ['pipe', 'pipe', 'pipe', descriptor ?? 'ignore'],
    // So that a terminal's Ctrl-C reaches it only through Plangate.
    detached: true,
  });
  return { process: child, signal: (name) => void child.kill(name) };
};

/** Its input ends without a line only if Plangate has died. */
const WATCH = 'read -r line || { kill -s TERM -- "-$1"; sleep 1; kill -s KILL -- "-$1"; }';

/** Ends each command if Plangate is killed, so that none goes on spending unseen. */
export function endingWithPlangate(launch: Launcher): Launcher {
  return (command) => {
    const launched = launch(command);
    const { pid } = launched.process;
    if (pid === undefined) return launched;
    const watcher = spawn('/bin/sh', ['-c', WATCH, 'watcher', String(pid)], {
      env: { PATH: '/usr/bin:/bin' },
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    });
    for (const each of [watcher, watcher.stdin]) each.on('error', () => undefined);
    launched.process.once('exit', () => watcher.stdin.end('\n'));
    return launched;
  };
}
