import { execFileSync } from 'node:child_process';
import type { Environment } from '../core/log.js';

/** Git with nobody's configuration, so that a rehearsal is the same on every machine. */
export function plainGitEnvironment(): Environment {
  return {
    PATH: process.env.PATH ?? '',
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_AUTHOR_NAME: 'Rehearsal',
    GIT_AUTHOR_EMAIL: 'rehearsal@example.com',
    GIT_COMMITTER_NAME: 'Rehearsal',
    GIT_COMMITTER_EMAIL: 'rehearsal@example.com',
  };
}

export function gitBytes(cwd: string, args: readonly string[], input?: Buffer): Buffer {
  return execFileSync('git', args, { cwd, input, env: plainGitEnvironment(), stdio: 'pipe', maxBuffer: Infinity });
}

/** The command's output, without its last line break. */
export function git(cwd: string, ...args: string[]): string {
  return gitBytes(cwd, args).toString().replace(/\n$/, '');
}
