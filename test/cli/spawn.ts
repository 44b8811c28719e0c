import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../src/rehearsal/plain-git.js';
import { toolPath } from '../../src/rehearsal/runner/job.js';
import { ACTION, closeAfterTest, PROJECT, scratchFolder } from '../support/world.js';

export interface Launch {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** All of standard input. With `null` it stays open. */
  input?: string | null;
}

/** Starts a program with an empty home and temp folder, and nothing of this process's environment but its tools. */
export function launch(program: string, args: string[], { cwd = scratchFolder(), env, input = '' }: Launch = {}) {
  const temp = scratchFolder();
  const child = spawn(program, args, { cwd, env: { PATH: toolPath(), HOME: scratchFolder(), TMPDIR: temp, ...env } });
  const seen = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (seen.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (seen.stderr += text));
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);
  const done = once(child, 'close').then(([code]) => ({ code: code as number | null, ...seen, temp }));
  closeAfterTest({ close: () => (child.kill(), done) });
  return { child, seen, done };
}

/** What a fresh clone has of the project, before `npm install`. */
export function freshClone() {
  const root = scratchFolder();
  for (const name of ['action.yml', 'package.json', 'dist']) {
    fs.cpSync(path.join(ACTION, name), path.join(root, name), { recursive: true });
  }
  return root;
}

/** The built command line, from a checkout with its dependencies installed. */
export function plangate(args: string[], options?: Launch) {
  const root = freshClone();
  fs.symlinkSync(path.join(PROJECT, 'node_modules'), path.join(root, 'node_modules'));
  return launch(process.execPath, [path.join(root, 'dist/cli/index.js'), ...args], options);
}

export function commitAll(root: string) {
  git(root, 'init');
  git(root, 'add', '--all');
  git(root, 'commit', '--message', 'Start');
  return root;
}

export function userRepository() {
  const root = scratchFolder();
  fs.mkdirSync(path.join(root, 'src'));
  fs.writeFileSync(path.join(root, 'src/app.txt'), 'committed text\n');
  return commitAll(root);
}
