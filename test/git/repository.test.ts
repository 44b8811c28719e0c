import fs from 'node:fs';
import path from 'node:path';
import { addCommits, AUTHOR, Machine, setUp } from './fixture.js';

async function fetched(...files: Parameters<typeof setUp>) {
  const machine = setUp(...files);
  const repository = await machine.open();
  return { machine, repository, ...(await repository.fetch(machine.origin.head, 'main')) };
}

describe('fetch', () => {
  test('gets the exact head though the branch has moved, and the tip of the base', async () => {
    const machine = setUp();
    const { head, base: mergeBase } = machine.origin;
    machine.origin.push({ 'late.txt': 'late' });
    const base = machine.origin.push({ 'b.txt': 'b' }, { branch: 'main' });
    const repository = await machine.open();
    expect(await repository.fetch(head, 'main')).toEqual({ head, base, mergeBase });
    expect(await repository.fetch(machine.origin.head, 'main')).toEqual({ head: machine.origin.head, base, mergeBase });
  });

  test('deepens as far as the merge base and no further', async () => {
    const machine = setUp();
    const { origin } = machine;
    addCommits(origin, 'main', 400);
    const mergeBase = origin.base;
    origin.git('update-ref', 'refs/heads/feature', mergeBase);
    addCommits(origin, 'feature', 30);
    addCommits(origin, 'main', 60);
    expect(await (await machine.open()).fetch(origin.head, 'main')).toMatchObject({ mergeBase });
    expect(Number(machine.privateGit('rev-list', '--count', origin.base))).toBeLessThan(300);
  });

  test('is not misled by an older common ancestor that a shallow history shows first', async () => {
    const machine = setUp();
    const { origin } = machine;
    const merge = (branch: string, other: string) => {
      const commit = origin.git('commit-tree', `${branch}^{tree}`, '-p', branch, '-p', other, '-m', 'Merge');
      origin.git('update-ref', `refs/heads/${branch}`, commit);
    };
    origin.git('branch', 'side', 'main');
    addCommits(origin, 'side', 1);
    const mergeBase = origin.push({ 'b.txt': 'b' }, { branch: 'main' });
    merge('feature', 'main');
    addCommits(origin, 'main', 40);
    merge('main', 'side');
    expect(await (await machine.open()).fetch(origin.head, 'main')).toMatchObject({ mergeBase });
  });

  test('takes the base tip for unrelated histories', async () => {
    const machine = setUp();
    const { origin } = machine;
    origin.git('update-ref', 'refs/heads/feature', origin.git('commit-tree', 'feature^{tree}', '-m', 'Orphan'));
    expect(await (await machine.open()).fetch(origin.head, 'main')).toMatchObject({ mergeBase: origin.base });
  });

  test.each(['--upload-pack=false', 'a$(b);c', 'rélease/1'])('takes %s as a branch name', async (branch) => {
    const machine = setUp();
    const { head, base } = machine.origin;
    machine.origin.git('update-ref', `refs/heads/${branch}`, base);
    const repository = await machine.open();
    expect(await repository.fetch(head, branch)).toMatchObject({ base });
    expect(await repository.push(head, branch, base)).toEqual({ pushed: true });
    expect(machine.origin.git('rev-parse', `refs/heads/${branch}`)).toBe(head);
  });

  test('refuses what is not an id or a branch name', async () => {
    const { repository, head } = await fetched();
    await expect(repository.fetch('--all', 'main')).rejects.toThrow('not a git object id');
    for (const branch of ['*', 'a:b', '../x', '', 'a b']) {
      await expect(repository.fetch(head, branch)).rejects.toThrow('not a branch name');
    }
  });

  test('says so when the base branch is gone', async () => {
    const { repository, head } = await fetched();
    await expect(repository.fetch(head, 'gone')).rejects.toMatchObject({
      reason: 'checkout-failed',
      message: expect.stringContaining('no longer on GitHub'),
    });
  });

  test('gets a head that was force-pushed away, if the server still has it', async () => {
    const machine = setUp();
    const old = machine.origin.head;
    machine.origin.git('update-ref', 'refs/heads/feature', 'main');
    const repository = await machine.open();
    expect(await Promise.all([repository.fetchCommit(old), repository.fetchCommit('1'.repeat(40))])).toEqual([
      true,
      false,
    ]);
    expect(await repository.readFile(old, 'pr.txt')).toBe('pr\n');
  });
});

test('needs a git from outside the workspace', async () => {
  const machine = setUp();
  machine.sh('mkdir bin; touch bin/git; chmod +x bin/git');
  const opening = machine.open({ env: { PATH: `bin:${machine.workspace}/bin` } });
  await expect(opening).rejects.toMatchObject({ reason: 'unsupported-runner' });
});

test('reads files through symlinks that stay inside the tree, in any encoding with a BOM', async () => {
  const utf16 = Buffer.from('\ufeffhé', 'utf16le');
  const large = 'line\n'.repeat(100_000);
  const { repository, head } = await fetched({
    'docs/real.md': 'real',
    'docs/up': { symlink: '../link' },
    link: { symlink: 'folder/real.md' },
    folder: { symlink: 'docs' },
    out: { symlink: '../docs/real.md' },
    absolute: { symlink: '/docs/real.md' },
    loop: { symlink: 'loop' },
    utf8: '\ufeffhé',
    le: utf16,
    be: Buffer.from(utf16).swap16(),
    'new\nline é': 'odd',
    empty: '',
    large,
  });
  const expected = {
    'docs/up': 'real',
    './folder/real.md': 'real',
    utf8: 'hé',
    le: 'hé',
    be: 'hé',
    'new\nline é': 'odd',
    empty: '',
    large,
    ...Object.fromEntries(['out', 'absolute', 'loop', 'docs', 'missing', '/utf8'].map((file) => [file, undefined])),
  };
  expect(await repository.readFiles(head, Object.keys(expected))).toEqual(Object.values(expected));
  expect(await repository.listFiles(head)).toEqual(expect.arrayContaining(['docs/real.md', 'new\nline é']));
});

test('counts changes without renames', async () => {
  const { repository, base, head } = await fetched(
    { edited: '1\n2\n', moved: 'm\n' },
    { edited: '1\n3\n4\n', moved: null, 'to\té': 'm\n', image: Buffer.from([0, 1]) },
  );
  expect(await repository.changes(base, head)).toEqual([
    { path: 'edited', status: 'modified', additions: 2, deletions: 1, binary: false },
    { path: 'image', status: 'added', additions: 0, deletions: 0, binary: true },
    { path: 'moved', status: 'deleted', additions: 0, deletions: 1, binary: false },
    { path: 'to\té', status: 'added', additions: 1, deletions: 0, binary: false },
  ]);
});

test('shows a diff that .gitattributes would hide, and cuts a long one at a line end', async () => {
  const machine = setUp({}, { '.gitattributes': '* binary\n', 'z.txt': 'héllo\n'.repeat(200_000) });
  const { repository, revisions } = await machine.checkOut();
  const cut = await repository.diff(revisions.base, revisions.head, 1000);
  expect(cut).toEqual({ truncated: true, text: expect.stringMatching(/\n\+héllo\n$/) });
  expect(Buffer.byteLength(cut.text)).toBeLessThanOrEqual(1000);
  expect((await repository.diff(revisions.base, revisions.head, 1e7)).truncated).toBe(false);
});

test('commits a tree with one more file', async () => {
  const { machine, repository, head } = await fetched();
  const tree = await repository.withFile(head, 'plans/é.md', '# Plan\n');
  const commit = await repository.commit({ tree, parents: [head], message: '-Title\n\n# Kept', author: AUTHOR });
  expect(await repository.readFiles(commit, ['plans/é.md', 'a.txt'])).toEqual(['# Plan\n', 'a\n']);
  expect(machine.privateGit('log', '-1', '--format=%P|%an|%ce|%B', commit)).toBe(
    `${head}|Plangate|plangate@example.com|-Title\n\n# Kept\n\n`,
  );
  for (const file of ['../x', '.git/x', 'a.txt/x', 'plans']) {
    await expect(repository.withFile(tree, file, '')).rejects.toMatchObject({ reason: 'invalid-input' });
  }
});

test('finds secrets that a change adds, wherever they are', async () => {
  const [secret, other] = ['made-up-secret-one', 'made-up-secret-two'];
  // Around each place where a pipe may split the content.
  const straddling = Object.fromEntries(
    [65_440, 65_450, 65_470, 65_480, 65_530].map((at) => [`big-${at}`, `${'x'.repeat(at)}${secret}`]),
  );
  const leaks = {
    ...straddling,
    binary: `\0${secret}\0`,
    link: { symlink: secret },
    [`name-${secret}`]: '',
    second: `${secret} ${other}`,
    wide: Buffer.from(secret, 'utf16le'),
  };
  const { repository, base, head } = await fetched(
    { known: secret, second: secret, deleted: secret },
    { ...leaks, known: `${secret} edited`, deleted: null, clean: 'made-up' },
  );
  expect(await repository.pathsWithSecrets(base, head, [secret, other, ''])).toEqual(Object.keys(leaks));
  expect(await repository.pathsWithSecrets(base, head, [])).toEqual([]);
});

test('carries unpushed work to another machine', async () => {
  const first = setUp({ big: Array.from({ length: 20_000 }, (_, at) => at).join() });
  const { repository, treeOf, revisions, commit } = await first.checkOut();
  first.sh('echo new > new.txt');
  const work = await commit(await treeOf());
  const file = path.join(first.root, 'work.pack');
  await repository.pack(work, revisions.head, file);
  expect(fs.statSync(file).size).toBeLessThan(1000);

  const second = await new Machine(first.origin).open();
  await second.fetch(revisions.head, 'main');
  await second.unpack(file);
  expect(await second.push(work, 'feature', revisions.head)).toEqual({ pushed: true });
  expect(first.origin.read('new.txt')).toBe('new\n');

  fs.truncateSync(file, 100);
  await expect(second.unpack(file)).rejects.toMatchObject({ reason: 'work-lost' });
  await expect(second.unpack(`${file}.missing`)).rejects.toMatchObject({ reason: 'work-lost' });
});
