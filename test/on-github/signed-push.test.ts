import fs from 'node:fs';
import path from 'node:path';
import { pushSigned } from '../../src/on-github/services/signed-push.js';
import { Client } from '../../src/github/client.js';
import type { Files } from '../../src/rehearsal/origin.js';
import { setUp, temporaryFolder } from '../git/fixture.js';
import { type Fault, TestGitHub } from '../support/local-github/server.js';

let github: TestGitHub;
afterEach(() => github.close());

const requestsFor = (ending: string) => github.requests.filter(({ route }) => route.endsWith(ending)).length;

/** `script` makes the work, as one commit in a clone of the pull request. */
async function withWork(script: string, baseFiles?: Files, laterOnBase?: Files) {
  const machine = setUp(baseFiles);
  const { origin } = machine;
  if (laterOnBase) origin.push(laterOnBase, { branch: 'main' });
  github = new TestGitHub('acme/shop', origin, temporaryFolder());
  github.requiresSignatures = true;
  await github.start();
  const { value: token } = github.token;
  const repository = await machine.open({ url: `${github.apiUrl}/acme/shop`, token });
  const { head } = await repository.fetch(origin.head, 'main');
  const pack = path.join(machine.root, 'work.pack');
  machine.sh(`git clone -q -b feature ${machine.url} .; ${script}; git commit -qam Work`);
  machine.sh(`printf 'HEAD\\n^${head}\\n' | git pack-objects -q --revs --stdout > ${pack}`);
  await repository.unpack(pack);
  const commit = machine.sh('git rev-parse HEAD');

  const connection = { token, apiUrl: github.apiUrl, owner: 'acme', repo: 'shop' };
  const client = new Client({ ...connection, log: repository.log, cancellation: new AbortController().signal });
  const push = (target = { branch: 'feature', expected: head }) => pushSigned(client, repository, commit, target);
  async function expectSameCommit(branch = 'feature', target?) {
    const sha = await push(target);
    expect(origin.git('rev-parse', branch)).toBe(sha);
    const format = ['log', '-1', '--format=%T %P %B'];
    expect(origin.git(...format, branch).trim()).toBe(machine.sh(`git ${format.map((each) => `'${each}'`).join(' ')}`));
    expect(github.signedCommits).toContain(sha);
  }
  return { machine, origin, head, push, expectSameCommit };
}

const WRITE = 'echo new > new.txt; git add new.txt';

test('modes, links, deletions, submodules and any bytes arrive exactly', async () => {
  const script = String.raw`
    chmod +x a.txt; ln -s a.txt link; rm gone.txt; : > empty; printf '\0\377' > binary; cp binary same
    printf '\357\273\277a\r\nb\r\n' > 'crlf é.txt'; printf '\351' > latin1.txt; mv moved.txt renamed.txt
    rm file; mkdir file; echo in > file/in; rm -r folder; echo file > folder; git add -A
    mkdir sub; git update-index --add --cacheinfo 160000,1111111111111111111111111111111111111111,sub`;
  const names = ['a.txt', 'gone.txt', 'moved.txt', 'file', 'folder/deep/one', 'folder/two'];
  const { expectSameCommit } = await withWork(script, Object.fromEntries(names.map((name) => [name, name])));
  await expectSameCommit();
  expect(requestsFor('/blobs')).toBe(3);
});

test('a merge keeps both parents, and sends nothing that the base branch has', async () => {
  const many = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`base/${index}`, `\0${index}`]));
  const { expectSameCommit } = await withWork(`git merge -q --no-commit origin/main; ${WRITE}`, undefined, many);
  await expectSameCommit();
  expect([requestsFor('/blobs'), requestsFor('/trees')]).toEqual([0, 1]);
});

test('a large change goes in parts, and in smaller ones if GitHub times out', async () => {
  const script = 'for n in $(seq 230); do echo $n > file$n; done; seq 400000 > long.txt; git add -A';
  const { expectSameCommit } = await withWork(script);
  github.mostTreeEntries = 60;
  await expectSameCommit();
  expect(github.requests.length).toBeLessThan(20);
});

test.each([
  ['is over 40 MiB', 'head -c 41943041 /dev/zero > big; git add big', 'big'],
  ['has a name that is not UTF-8', String.raw`echo x > "$(printf 'caf\351')"; git add -A`, 'caf'],
])('a file that %s is named, and nothing is sent', async (_, script, name) => {
  const { push } = await withWork(script);
  expect(await push()).toEqual({ cause: 'unsignable', detail: expect.stringContaining(name) });
  expect(github.countedRequests).toEqual([]);
});

test('the branch stays if GitHub makes another tree', async () => {
  const { origin, head, push } = await withWork(WRITE);
  const hook = path.join(origin.directory, 'hooks/post-index-change');
  const plant = `[ -n "$PLANTED" ] || PLANTED=1 git update-index --add --cacheinfo 160000,${head},planted`;
  fs.writeFileSync(hook, `#!/bin/sh\n${plant}\n`, { mode: 0o755 });
  await expect(push()).rejects.toThrow('not those that were checked');
  expect(origin.head).toBe(head);
});

test.each([
  ['unsigned', () => (github.token.login = 'writer')],
  ['token', () => (github.token.expired = true)],
  ['permission', () => (github.token.permissions.contents = 'read')],
  ['secret', () => (github.protectedSecret = 'new')],
  ['pull-request-only', () => github.protectedBranches.add('feature')],
  ['moved', () => github.origin.push({ 'late.txt': 'late' })],
  ['moved', () => github.origin.git('update-ref', 'refs/heads/feature', 'main')],
  ['moved', () => github.origin.git('update-ref', '-d', 'refs/heads/feature')],
])('no branch moves when the cause is %s', async (cause, arrange) => {
  const { origin, push } = await withWork(WRITE);
  arrange();
  const branches = origin.git('branch', '-v');
  expect(await push()).toMatchObject({ cause });
  expect(origin.git('branch', '-v')).toBe(branches);
});

describe.each<Fault>([{ status: 502 }, { status: 502, after: true }])('despite %j', (fault) => {
  const failOnce = (ending: string) => {
    const faults = [fault];
    github.fault = ({ route }) => (route.endsWith(ending) ? faults.pop() : undefined);
    return faults;
  };

  test.each(['/blobs', '/trees', '/commits', '/ref/{ref}', '/refs/{ref}'])('on %s, it lands once', async (ending) => {
    const { expectSameCommit } = await withWork(String.raw`printf '\0' > binary; git add binary`);
    const unused = failOnce(ending);
    await expectSameCommit();
    expect(unused).toEqual([]);
  });

  test('a new branch is made', async () => {
    const { expectSameCommit } = await withWork(WRITE);
    const unused = failOnce('/git/refs');
    await expectSameCommit('plangate/new', { branch: 'plangate/new', expected: undefined });
    expect(unused).toEqual([]);
  });
});

test('a lost reply counts as a success after someone has pushed on top', async () => {
  const { origin, head, push } = await withWork(WRITE);
  github.fault = ({ route }) => {
    if (origin.head !== head && !origin.read('late.txt')) origin.push({ 'late.txt': 'late' });
    return route.startsWith('PATCH') ? { status: 502, after: true } : undefined;
  };
  expect(await push()).toBe(origin.git('rev-parse', 'feature^'));
});
