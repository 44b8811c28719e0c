import fs from 'node:fs';
import { trustingWorkspace } from '../../../src/git/environment.js';
import { NOTHING, addCommits, EVERYTHING, Machine, setUp } from '../fixture.js';

const BASE = { '.gitignore': 'deps/\n', 'a.txt': 'a\n', 'old.txt': 'old\n', 'src/b.txt': 'b\n' };
const PR = { 'a.txt': 'pr\n', 'old.txt': null, 'lib/c.txt': 'c\n' };
const HEAD = { '.gitignore': 'deps/\n', 'a.txt': 'pr\n', 'src/b.txt': 'b\n', 'lib/c.txt': 'c\n' };

const WORKSPACES: Record<string, (machine: Machine) => unknown> = {
  nothing: () => undefined,
  'the default branch': (machine) => machine.actionsCheckout(),
  'the merge commit': (machine) => machine.actionsCheckout('refs/pull/7/merge'),
  'a sparse checkout': (machine) => (machine.actionsCheckout(), machine.sh('git sparse-checkout set lib')),
  'a sparse index': (machine) => (
    machine.actionsCheckout(),
    machine.sh('git sparse-checkout set --cone --sparse-index lib')
  ),
  'a split index': (machine) => (machine.actionsCheckout(), machine.sh('git update-index --split-index')),
  'edits by a set-up step': (machine) => (
    machine.actionsCheckout(),
    machine.sh('echo x | tee a.txt old.txt src/b.txt lib; git update-index --assume-unchanged src/b.txt')
  ),
  'an earlier checkout': async (machine) => {
    const { treeOf } = await machine.checkOut();
    machine.sh('echo x | tee a.txt unpushed.txt; rm -r src; git commit -qam Local');
    await treeOf();
  },
};

test.each(Object.keys(WORKSPACES))('checks the head out over %s', async (name) => {
  const machine = setUp(BASE, PR);
  machine.origin.push({ 'main-only.txt': 'm\n' }, { branch: 'main' });
  machine.sh('mkdir deps; echo d > deps/d; echo u > untracked');
  await WORKSPACES[name]!(machine);
  const { revisions, changes } = await machine.checkOut();

  expect(machine.disk()).toEqual({ ...HEAD, 'deps/d': 'd\n', untracked: 'u\n' });
  expect(await changes(EVERYTHING)).toEqual({});
  expect(machine.sh('git config --default false core.sparseCheckout').trim()).toBe('false');
  fs.rmSync(machine.directory, { recursive: true });
  expect(machine.sh('git status --porcelain')).toBe('?? untracked');
  expect(machine.sh('git log --format=%H')).toBe(`${revisions.head}\n${revisions.mergeBase}`);
  expect(machine.sh('git rev-parse origin/main')).toBe(revisions.base);
  expect(machine.sh('git diff --name-only origin/main...HEAD')).toBe('a.txt\nlib/c.txt\nold.txt');
  machine.sh('git fsck --connectivity-only; git reset --hard');
  expect(machine.disk()).toMatchObject(HEAD);
});

test('does not rewrite unchanged files, whose times build tools go by', async () => {
  const machine = setUp(BASE, PR);
  machine.actionsCheckout();
  machine.sh('touch -t 200101010000 src/b.txt; git status');
  await machine.checkOut();
  expect(fs.statSync(`${machine.workspace}/src/b.txt`).mtime.getFullYear()).toBe(2001);
});

test('never writes through a symlink that stands where a folder belongs', async () => {
  const machine = setUp(BASE, PR);
  machine.actionsCheckout();
  machine.sh('mkdir ../outside; mv src ../outside/src; ln -s ../outside/src src; ln -s ../outside lib');
  await machine.checkOut();
  expect(machine.disk()).toEqual(HEAD);
  expect(machine.sh('cd ../outside; find . -type f')).toBe('./src/b.txt');
});

test('keeps a full clone full, and a shallow one readable', async () => {
  const full = setUp();
  addCommits(full.origin, 'main', 50);
  full.origin.git('update-ref', 'refs/heads/feature', 'main');
  addCommits(full.origin, 'feature', 1);
  full.sh(`git clone -q ${full.url} .`);
  const shallow = new Machine(full.origin);
  shallow.actionsCheckout();
  await Promise.all([full.checkOut(), shallow.checkOut()]);
  expect(full.sh('git rev-list --count HEAD')).toBe('52');
  expect(shallow.sh('git fsck --connectivity-only; git rev-list --count origin/main')).toMatch(/^(19|20)$/);
});

(process.getuid?.() === 0 ? test : test.skip)("works in another user's workspace", async () => {
  const machine = setUp(BASE, PR);
  machine.actionsCheckout();
  machine.sh('chown -R 65534 .');
  const { changes } = await machine.checkOut();
  const env = trustingWorkspace({}, machine.workspace);
  expect(machine.sh('echo n > new; git status --porcelain', env)).toBe('?? new');
  expect(await changes()).toEqual({ new: 'n\n' });
});

test('shows saved work as uncommitted changes, and goes on from it', async () => {
  const machine = setUp(BASE, PR);
  const first = await machine.checkOut();
  machine.sh('echo 1 > a.txt; echo 1 > new; rm src/b.txt; mkdir deps; echo 1 > deps/kept; git add -f deps');
  const work = await first.commit(await first.treeOf());
  await first.leave(first.revisions.head);
  expect(machine.disk()).toEqual(HEAD);

  const { worktree, changes } = await machine.checkOut({ work });
  expect(machine.sh('git status --porcelain')).toBe(' M a.txt\n D src/b.txt\n?? new');
  expect((await worktree.undoChanges()).undone).toEqual([]);
  machine.sh('echo 2 >> new');
  expect(await changes(EVERYTHING)).toEqual({ 'a.txt': '1\n', new: '1\n2\n', 'src/b.txt': null, 'deps/kept': '1\n' });
});

test('advances to a pushed step, and stays cumulative', async () => {
  const machine = setUp(BASE, PR);
  const { worktree, commit, changes, treeOf } = await machine.checkOut();
  machine.sh('echo 1 > one; mkdir deps; echo 1 > deps/forced; git add -f deps; git checkout -qb other');
  const step = await commit(await treeOf());
  machine.sh('echo 2 > two; touch .git/index.lock');
  await worktree.advance(step);
  expect(machine.sh('git rev-parse HEAD; git add one; git status --porcelain')).toBe(`${step}\n?? two`);
  machine.sh('rm -rf .git');
  expect(await changes()).toEqual({ one: '1\n', 'deps/forced': '1\n', two: '2\n' });
});

test.each([
  'true',
  'rm -rf .git',
  'rm -rf .git; echo "gitdir: nowhere" > .git',
  'mv .git ../moved; ln -s ../moved .git',
  'chmod -R u+w .git; for file in $(find .git -type f); do echo junk > $file; done',
])('takes a snapshot and leaves a plain checkout after `%s`', async (wreck) => {
  const machine = setUp({ ...BASE, 'CLAUDE.md': 'base\n' }, { ...PR, 'CLAUDE.md': null, 'AGENTS.md': 'pr\n' });
  machine.actionsCheckout();
  const { commit, treeOf, leave } = await machine.checkOut();
  machine.sh(`echo new > new; ${wreck}`);
  const pushed = await commit(await treeOf());
  await leave(pushed);
  expect(machine.disk()).toEqual({ ...HEAD, 'AGENTS.md': 'pr\n', new: 'new\n' });
  expect(machine.sh('git rev-parse HEAD; git diff-index HEAD; git status --porcelain')).toBe(pushed);
  expect(machine.sh('echo x | tee AGENTS.md > CLAUDE.md; git status --porcelain')).toBe(' M AGENTS.md\n?? CLAUDE.md');
});

test('obeys no hook or setting that Claude could have written', async () => {
  const machine = setUp({ 'a.txt': 'a\n', '.gitattributes': '* filter=spy diff=spy\n' });
  const { root, directory, origin } = machine;
  const spy = `${root}/spy`;
  const config = `[core]\nfsmonitor = ${spy}\nhooksPath = ${root}/hooks\n[filter "spy"]\nclean = ${spy}\nsmudge = ${spy}
[diff]\nexternal = ${spy}\n[url "file://${root}/elsewhere"]\ninsteadOf = ${machine.url}\n`;
  fs.writeFileSync(spy, `#!/bin/sh\necho "$0" >> ${root}/ran\n`, { mode: 0o755 });
  fs.writeFileSync(`${root}/.gitconfig`, config);
  const env = {
    PATH: process.env.PATH!,
    HOME: root,
    GIT_CONFIG_GLOBAL: `${root}/.gitconfig`,
    GIT_CONFIG_SYSTEM: `${root}/.gitconfig`,
    GIT_CONFIG_PARAMETERS: `'core.fsmonitor=${spy}'`,
  };
  const { repository, revisions, worktree, commit, treeOf, leave } = await machine.checkOut({ env });
  machine.sh(`
    echo new > new; echo '[broken' > .gitmodules; git init -q nested; echo n > nested/n
    git -C ${directory} replace ${revisions.head} ${revisions.base}
    mkdir -p ${directory}/info; echo new > ${directory}/info/exclude; echo '* binary' > ${directory}/info/attributes
    for gitdir in .git nested/.git ${directory} ${root}; do
      cat ${root}/.gitconfig >> $gitdir/config; mkdir -p $gitdir/hooks
      for hook in pre-push post-checkout post-index-change reference-transaction; do cp ${spy} $gitdir/hooks/$hook; done
    done`);

  const pushed = await commit(await worktree.checking(await worktree.snapshot(NOTHING), () => treeOf()));
  expect((await repository.diff(revisions.head, pushed, 10_000)).text).toContain('+new');
  expect(await repository.push(pushed, 'feature', revisions.head)).toEqual({ pushed: true });
  await worktree.advance(pushed);
  await leave(pushed);
  expect(origin.changedSince(revisions.head)).toEqual(['.gitmodules', 'nested/n', 'new']);
  expect(machine.disk()).toMatchObject({ 'pr.txt': 'pr\n' });
  expect(fs.existsSync(`${root}/ran`)).toBe(false);
});

test("names an earlier step's edits that are staged or hidden by a flag", async () => {
  const machine = setUp(BASE, PR);
  machine.actionsCheckout();
  machine.sh(`echo x | tee a.txt old.txt src/b.txt; git add a.txt
    git update-index --skip-worktree old.txt .gitignore; git update-index --assume-unchanged src/b.txt`);
  let named: string[] = [];
  await machine.checkOut({ onFirstCheckout: ({ edited }) => void (named = edited) });
  expect(named.sort()).toEqual(['a.txt', 'old.txt', 'src/b.txt']);
});
