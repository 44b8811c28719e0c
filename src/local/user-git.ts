import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { Failure, messageOf } from '../core/failure.js';
import type { Environment } from '../core/log.js';

interface Options {
  /** A file for its standard input. */
  input?: string;
  /** For a command that Ctrl-C must not cut short. It cannot ask for a password. */
  isShielded?: boolean;
  signal?: AbortSignal;
}

export interface GitResult {
  ok: boolean;
  output: string;
  /** All that git printed, for an error. */
  words: string;
}

/** A hook may run files that Claude has changed, and would do so with the user's credentials. */
const FLAGS = ['--no-optional-locks', '-c', 'core.hooksPath=/dev/null', '-c', 'core.fsmonitor=false'];

/** The user's own git, with their configuration and credentials. Claude's work is never done with it. */
export class UserGit {
  constructor(
    readonly folder: string,
    readonly env: Environment,
  ) {}

  async attempt(args: readonly string[], { input, isShielded, signal }: Options = {}): Promise<GitResult> {
    const env = { ...this.env, LC_ALL: 'C' };
    const child = spawn('git', [...FLAGS, ...args], { cwd: this.folder, env, detached: isShielded, signal });
    child.stdin.on('error', () => undefined);
    if (input === undefined) child.stdin.end();
    else fs.createReadStream(input).pipe(child.stdin);
    try {
      const [out, err] = await Promise.all([
        child.stdout.setEncoding('utf8').toArray(),
        child.stderr.setEncoding('utf8').toArray(),
        once(child, 'close'),
      ]);
      const output = out.join('').replace(/\n$/, '');
      return { ok: child.exitCode === 0, output, words: `${err.join('')}${output}`.trim() };
    } catch (error) {
      signal?.throwIfAborted();
      throw new Failure('unsupported-runner', 'Could not run git. Check that it is installed.', messageOf(error));
    }
  }

  /** The output, or nothing if git fails or prints none. */
  async ask(...args: string[]): Promise<string | undefined> {
    const { ok, output } = await this.attempt(args);
    return ok && output !== '' ? output : undefined;
  }

  async run(args: readonly string[], options?: Options): Promise<string> {
    const { ok, output, words } = await this.attempt(args, options);
    if (!ok) throw new Failure('checkout-failed', `\`git ${args[0] ?? ''}\` failed in the checkout.`, words);
    return output;
  }
}
