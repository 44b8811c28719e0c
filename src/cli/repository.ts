import { spawnSync } from 'node:child_process';

/** Asks the user's own git, with their configuration. It takes no lock, so not even the index is refreshed. */
function userGit(...args: string[]): string | undefined {
  const { status, stdout, error } = spawnSync('git', ['--no-optional-locks', ...args], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error) throw new Error(`Could not run git. Check that it is installed. (${error.message})`);
  return status === 0 ? stdout.replace(/\n$/, '') : undefined;
}

export function repositoryRoot(): string {
  const root = userGit('rev-parse', '--show-toplevel');
  if (!root) throw new Error('This folder is not in a git repository. Run the command inside one.');
  return root;
}

export function currentCommit(): string {
  const commit = userGit('rev-parse', '--verify', '--short', 'HEAD');
  if (!commit) throw new Error('This repository has no commit yet. Commit something first.');
  return commit;
}

export function hasUncommittedChanges(): boolean {
  return Boolean(userGit('status', '--porcelain'));
}
