import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { git, plainGitEnvironment } from '../../../src/rehearsal/plain-git.js';
import type { RehearsalOptions } from '../../../src/rehearsal/rehearsal.js';
import { scratchFolder } from '../../support/world.js';
import { rehearse } from '../open.js';

async function cloned(options?: Partial<RehearsalOptions>) {
  const rehearsal = await rehearse(options);
  const { github, origin } = rehearsal;
  const clone = scratchFolder();
  const url = `${github.serverUrl}/${github.repository}`;
  const header = `http.extraheader=Authorization: basic ${btoa(`x-access-token:${github.token.value}`)}`;
  // Not synchronous: the server is in this process.
  const anonymously = (...args: string[]) =>
    promisify(execFile)('git', args, { cwd: clone, env: { ...plainGitEnvironment(), GIT_TERMINAL_PROMPT: '0' } });
  const remote = (...args: string[]) => anonymously('-c', header, ...args);
  await remote('clone', `--branch=${origin.branches.head}`, url, '.');

  const push = (file: string, content: string | Buffer = 'text') => {
    fs.mkdirSync(path.dirname(path.join(clone, file)), { recursive: true });
    fs.writeFileSync(path.join(clone, file), content);
    git(clone, 'add', '--all');
    git(clone, 'commit', '--message', 'Change');
    return remote('push', 'origin', 'HEAD');
  };
  return { rehearsal, github, origin, clone, remote, anonymously, push };
}

test('a push, however large, moves the branch and the pull refs', async () => {
  const { origin, clone, remote, push } = await cloned({ headBranch: 'fix/ünï$(x);#1' });
  const bytes = randomBytes(3 << 20);
  origin.push({ 'later.txt': 'on the base' }, { branch: 'main' });
  await push('big.bin', bytes);
  await remote('fetch', 'origin', 'refs/pull/12/*:refs/pull/*');

  expect(origin.readBytes('big.bin')!.equals(bytes)).toBe(true);
  expect(git(clone, 'rev-parse', 'refs/pull/head', 'refs/pull/merge^1', 'refs/pull/merge^2').split('\n')).toEqual([
    origin.head,
    origin.base,
    origin.head,
  ]);
});

test('git needs the token, unexpired, in one header', async () => {
  const { github, remote, anonymously } = await cloned();
  await expect(anonymously('fetch')).rejects.toThrow('could not read Username');
  await expect(remote('-c', 'http.extraheader=Authorization: basic eDp5', 'fetch')).rejects.toThrow('Duplicate header');
  github.token.expired = true;
  await expect(remote('fetch')).rejects.toThrow('could not read Username');
});

test("pushes are refused in GitHub's words", async () => {
  const { rehearsal, github, origin, push } = await cloned();
  github.token.permissions.contents = 'read';
  await expect(push('a')).rejects.toThrow('denied to github-actions[bot]');
  github.token.permissions.contents = 'write';

  github.protectedBranches.add('topic');
  await expect(push('b')).rejects.toThrow('GH006: Protected branch update failed for refs/heads/topic');
  github.protectedBranches.clear();

  await expect(push('.github/workflows/ci.yml')).rejects.toThrow('`.github/workflows/ci.yml` without `workflows`');
  expect(origin.head).toBe(rehearsal.firstHead);
  github.token.permissions.workflows = 'write';
  await push('c');
  expect(origin.changedSince(rehearsal.firstHead)).toEqual(['.github/workflows/ci.yml', 'a', 'b', 'c']);
});

test.each([
  [{ status: 502 }, undefined],
  [{ status: 502, after: true }, 'text'],
  [{ drop: true as const, after: true }, 'text'],
])('the fault %j fails a push', async (fault, landed) => {
  const { github, origin, push } = await cloned();
  github.fault = ({ route }) => (route === 'POST git-receive-pack' ? fault : undefined);

  await expect(push('a')).rejects.toThrow();
  expect(origin.read('a')).toBe(landed);
});

test('people can push modes, links, deletions and odd names', async () => {
  const { origin, firstHead } = await rehearse({ baseFiles: { 'old.txt': 'old' } });
  const odd = '-a "b"\\\n*é';
  origin.push({ 'old.txt': null, run: { executable: '#!/bin/sh\n' }, link: { symlink: 'run' }, [odd]: 'odd' });

  expect(origin.changedSince(firstHead)).toEqual([odd, 'link', 'old.txt', 'run']);
  expect([origin.read(odd), origin.read('old.txt')]).toEqual(['odd', undefined]);
  expect(origin.git('ls-tree', 'topic', 'link', 'run')).toMatch(/^120000 .*\n100755 /);
});
