import { stripVTControlCharacters } from 'node:util';
import { throwIfAborted, whileWatching } from '../core/abort.js';
import { Failure } from '../core/failure.js';
import type { Environment, Log } from '../core/log.js';
import { startChild } from '../system/child.js';
import { cutAtWhitespace } from '../system/excerpt.js';
import type { Command, Launcher } from '../system/launcher.js';
import { newTag } from '../system/processes.js';
import { LogExcerpt } from '../text/log-excerpt.js';

const MAX_LINE_LENGTH = 4_000;
const MAX_LOGGED_LINES = 100_000;
const OUTPUT_CHARS = 16_000;
const BRIEF_CHARS = 2_500;

/**
 * One pipe for both streams keeps their lines in order. It leads through `cat`, as Node's own is a socket, which
 * `> /dev/stderr` cannot open. That `cat` is not the shell's job to wait for, and ends only when it has read all.
 */
const ONE_PIPE = `trap '' TERM; exec > >(command -p cat <&0 &) 2>&1; trap - TERM`;

export interface CommandResult {
  passed: boolean;
  /** Null when a signal ended the command. */
  exitCode: number | null;
  /** For Claude: what it printed, or an excerpt around the failures. Secrets are not yet redacted. */
  output: string;
  /** The same, short enough for a comment. */
  brief: string;
}

/**
 * Runs the workflow author's command as a `run` step would. When `signal` aborts, it ends the command and throws the
 * signal's reason: a check that was cut short has not failed, and must not be sent to Claude for correction.
 */
export async function runShellCommand(options: {
  input: 'setup-command' | 'verify-command';
  command: string;
  launch: Launcher;
  needs?: Command['needs'];
  workspace: string;
  env: Environment;
  signal: AbortSignal;
  log: Log;
}): Promise<CommandResult> {
  const { command, env, signal, log } = options;
  throwIfAborted(signal);

  const excerpt = new LogExcerpt();
  let lines = 0;
  const onLine = (raw: string): void => {
    const line = stripVTControlCharacters(cutAtWhitespace(raw, MAX_LINE_LENGTH));
    if (++lines <= MAX_LOGGED_LINES) log.info(line);
    if (lines === MAX_LOGGED_LINES) log.info('The rest of the output is not logged.');
    excerpt.add(`${line}\n`);
  };
  const child = startChild(options.launch, {
    executable: 'bash',
    args: ['--noprofile', '--norc', '-e', '-o', 'pipefail', '-c', `${ONE_PIPE}; ${command}`],
    cwd: options.workspace,
    env,
    tag: newTag(),
    needs: options.needs ?? { workspace: 'itself' },
    maxLineBytes: 8 * MAX_LINE_LENGTH,
    onStdout: onLine,
    onStderr: onLine,
  });
  child.endInput();
  const stop = (): void =>
    child.escalate([
      [0, 'SIGTERM'],
      [1_000, 'SIGKILL'],
    ]);
  const exit = await whileWatching(signal, stop, child.done);

  throwIfAborted(signal);
  if (exit.error) {
    const message = `\`${options.input}\` needs \`bash\`, which could not be started. Install it on the runner.`;
    throw new Failure('unsupported-runner', message, exit.error.message);
  }
  return {
    passed: exit.code === 0,
    exitCode: exit.code,
    output: excerpt.finish(OUTPUT_CHARS, cutAtWhitespace),
    brief: excerpt.finish(BRIEF_CHARS, cutAtWhitespace),
  };
}
