import { createHash } from 'node:crypto';
import { plannedPaths } from '../../../src/plan/scope.js';
import { Machine, NOTHING, setUp } from '../fixture.js';

const LINES = 'one\n\n\n\ntwo\n\n\n\nthree\n';

const LFS = { '.gitattributes': '*.csv filter=lfs merge=lfs -text\n' };
const pointerTo = (text: string) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${createHash('sha256').update(text).digest('hex')}\nsize ${text.length}\n`;

describe('a merge of the base branch', () => {
  async function diverged(onBase = {}, onPull = {}) {
    const machine = setUp(
      { 'a.txt': 'a\n', 'CLAUDE.md': LINES, '.gitignore': '*.log\n' },
      { 'a.txt': 'pr\n', ...onPull },
    );
    machine.origin.push({ 'a.txt': 'main\n', 'main.txt': 'm\n', ...onBase }, { branch: 'main' });
    machine.actionsCheckout();
    const checkout = await machine.checkOut({ mayMerge: true });
    const { repository, revisions, snapshot } = checkout;
    /** What the work has beyond git's own merge. */
    const beyondMerge = async () => {
      const { tree, merged } = await snapshot();
      expect(merged).toBe(revisions.base);
      return machine.compare(await repository.startOf(revisions.head, merged), tree);
    };
    return { machine, beyondMerge, ...checkout };
  }
  const RESOLVE = 'git merge origin/main || true; printf both > a.txt';

  test.each([
    'true',
    'git commit -qam Merge',
    'git commit -qam Merge; git commit -qm More --allow-empty',
    'git reset -q',
  ])('is found after `%s`', async (then) => {
    const { machine, beyondMerge } = await diverged();
    machine.sh(`${RESOLVE}; ${then}`);
    expect(await beyondMerge()).toEqual({ 'a.txt': 'both' });
  });

  test('is none once it is aborted, or when a planned file is copied from the base', async () => {
    const { machine, snapshot } = await diverged();
    machine.sh(`${RESOLVE}; git add -A; git merge --abort; git checkout origin/main -- main.txt`);
    expect((await snapshot(plannedPaths(['main.txt']))).merged).toBeUndefined();
  });

  test("keeps the base's caches, ignored files, submodules and Claude configuration", async () => {
    const onBase = {
      'node_modules/a': 'a',
      'kept.log': 'k',
      'CLAUDE.md': LINES.replace('one', '1'),
      '.claude/new.md': 'n',
    };
    const machine = setUp(
      { 'CLAUDE.md': LINES, '.gitignore': '*.log\n' },
      { 'CLAUDE.md': LINES.replace('three', '3') },
    );
    machine.origin.push(onBase, { branch: 'main' });
    machine.sh(`git clone -q ${machine.url} ../author; cd ../author
      git update-index --add --cacheinfo 160000,${'1'.repeat(40)},sub; git commit -qm Submodule; git push -q`);
    const { snapshot, repository, revisions } = await machine.checkOut({ mayMerge: true });
    expect(machine.sh('git status --porcelain; cat CLAUDE.md')).toMatch(/^1\n[^]*three$/);
    machine.sh('git merge -q --no-edit origin/main');
    const { tree, merged, conflicts } = await snapshot();
    expect([tree, conflicts]).toEqual([await repository.startOf(revisions.head, merged), []]);
    expect(await repository.readFile(tree, 'CLAUDE.md')).toMatch(/^1\n[^]*3\n$/);
  });

  test("reports a clash in Claude's configuration, which Claude's git does not see", async () => {
    const { machine, snapshot } = await diverged({ 'CLAUDE.md': 'main' }, { 'CLAUDE.md': 'pr' });
    machine.sh(RESOLVE);
    expect((await snapshot()).conflicts).toEqual([{ path: 'CLAUDE.md', kept: 'claude' }]);
  });

  test('is unresolved while it has markers, or a conflict that Claude has not touched', async () => {
    const { machine, snapshot, worktree, revisions } = await diverged({ '.gitignore': null }, { '.gitignore': 'x' });
    const unresolved = async () => worktree.findUnresolved(revisions.head, await snapshot());
    machine.sh('git merge origin/main || git add a.txt');
    expect(await unresolved()).toEqual(['a.txt', '.gitignore']);
    machine.sh("sed -i '/^[<>]/d' a.txt; git add .gitignore");
    expect(await unresolved()).toEqual(['a.txt']);
    machine.sh('printf both > a.txt');
    expect(await unresolved()).toEqual([]);
  });

  test('is not kept in conflict by the underlines of headings', async () => {
    const [license, install] = ['License\n=======\n', 'Install\n=======\n'];
    const { machine, snapshot, worktree, revisions } = await diverged({ 'a.txt': license }, { 'a.txt': install });
    machine.sh(`git merge origin/main || printf '${license}${install}' | tee a.txt > new.rst; git add -A`);
    expect(await worktree.findUnresolved(revisions.head, await snapshot())).toEqual([]);
  });

  test('is unresolved while an LFS file has markers', async () => {
    const { machine, snapshot, worktree, revisions } = await diverged(
      { ...LFS, 'a.csv': pointerTo('main') },
      { ...LFS, 'a.csv': pointerTo('pr') },
    );
    const unresolved = async () => worktree.findUnresolved(revisions.head, await snapshot());
    machine.sh(RESOLVE);
    expect(await unresolved()).toEqual(['a.csv']);
    machine.sh('printf both > a.csv');
    expect(await unresolved()).toEqual([]);
  });

  test('names the LFS files that it leaves as pointers', async () => {
    const { machine, snapshot } = await diverged({ ...LFS, 'new.csv': pointerTo('main') });
    machine.sh(RESOLVE);
    expect((await snapshot()).notOnDisk).toEqual(['new.csv']);
  });

  test("is none when Claude only copies the base's files", async () => {
    const { machine, snapshot } = await diverged();
    machine.sh('git checkout origin/main -- main.txt');
    expect((await snapshot()).merged).toBeUndefined();
  });

  test('has the commit that Claude chose for a submodule in conflict', async () => {
    const machine = setUp();
    const pin = (digit) => `git update-index --add --cacheinfo 160000,${digit.repeat(40)},sub`;
    machine.sh(`git clone -q ${machine.url} ../author; cd ../author
      ${pin('1')}; git commit -qm Pin; git push -q; git checkout -q feature
      ${pin('2')}; git commit -qm Pin; git push -q`);
    const { snapshot, worktree, revisions } = await machine.checkOut({ mayMerge: true });
    machine.sh('git merge origin/main || true');
    expect(await worktree.findUnresolved(revisions.head, await snapshot())).toEqual(['sub']);
    machine.sh(pin('1'));
    expect(machine.privateGit('ls-tree', (await snapshot()).tree, 'sub')).toContain('1'.repeat(40));
  });

  test.each([
    'git stash; git merge origin/main; git stash pop',
    'git stash; git merge origin/main; git checkout stash lock',
  ])("has the base's change to a file and not the set-up's, after `%s`", async (script) => {
    const machine = setUp({ lock: LINES });
    machine.origin.push({ lock: LINES.replace('one', '1') }, { branch: 'main' });
    const install = async () => void machine.sh('echo installed >> lock');
    const { snapshot, repository } = await machine.checkOut({ mayMerge: true, setUp: install });
    machine.sh(script);
    expect(await repository.readFile((await snapshot()).tree, 'lock')).toBe(LINES.replace('one', '1'));
  });

  test('goes on, on another machine, from saved work', async () => {
    const { machine, snapshot, commit, repository, revisions } = await diverged();
    machine.sh('git merge origin/main || true');
    const work = await commit((await snapshot()).tree, revisions.head, revisions.base);
    await repository.pack(work, revisions.head, `${machine.root}/pack`);

    machine.origin.push({ 'later.txt': 'l' }, { branch: 'main' });
    const other = new Machine(machine.origin);
    await (await other.open()).fetch(revisions.head, 'main');
    await (await other.open()).unpack(`${machine.root}/pack`);
    const resumed = await other.checkOut({ work, isMerge: true, mayMerge: true });
    expect(await resumed.worktree.findUnresolved(revisions.head, await resumed.snapshot())).toEqual(['a.txt']);
    other.sh('printf both > a.txt; git stash; git stash pop');
    expect((await resumed.snapshot()).merged).toBe(revisions.base);
  });

  test('is in doubt when git has forgotten it and the plan covers its files', async () => {
    const { machine, snapshot } = await diverged();
    machine.sh(`${RESOLVE}; git reset -q`);
    expect((await snapshot(plannedPaths(['*.txt']))).doubt).toEqual({ why: 'forgotten', files: ['main.txt'] });
  });

  test('is in doubt when git has forgotten it and it had only conflicts', async () => {
    const { machine, snapshot } = await diverged({ 'main.txt': null });
    machine.sh('git merge origin/main || true; printf "pr\\nmain" > a.txt; git add -A; git stash; git stash pop');
    const { merged, doubt } = await snapshot();
    expect([merged, doubt]).toEqual([undefined, { why: 'forgotten', files: ['a.txt'] }]);
  });

  test("is not suspected when Claude stashes an edit of its own to the base's only changed file", async () => {
    const { machine, snapshot } = await diverged({ 'main.txt': null });
    machine.sh('echo more >> a.txt; git stash; git stash pop');
    const { merged, doubt } = await snapshot();
    expect([merged, doubt]).toEqual([undefined, undefined]);
  });

  test('is only in doubt when an edit happens to give what a merge would', async () => {
    const machine = setUp({ lines: LINES }, { lines: LINES.replace('one', '1') });
    machine.origin.push({ lines: LINES.replace('three', '3') }, { branch: 'main' });
    const { snapshot } = await machine.checkOut({ mayMerge: true });
    machine.sh('sed -i s/three/3/ lines; git stash; git stash pop');
    const { merged, doubt } = await snapshot();
    expect([merged, doubt]).toEqual([undefined, { why: 'forgotten', files: ['lines'] }]);
  });

  test.each([false, true])('stays one when Claude ends on the base branch (saved before: %s)', async (isSaved) => {
    const { machine, commit, revisions, ...first } = await diverged({ 'main.txt': null });
    machine.sh(`${RESOLVE}; git commit -qam Merge`);
    const work = await commit((await first.snapshot()).tree, revisions.head, revisions.base);
    const { worktree, snapshot } = isSaved ? await machine.checkOut({ work, isMerge: true, mayMerge: true }) : first;
    machine.sh('git checkout -q origin/main');
    await worktree.gather(revisions.head, NOTHING, await worktree.findStrayWork(revisions.head));
    const { tree, merged } = await snapshot();
    expect([merged, machine.compare(revisions.head, tree)]).toEqual([revisions.base, { 'a.txt': 'both' }]);
  });

  test("keeps the line endings of the base's files, and makes their folders the project's own", async () => {
    const machine = setUp({}, { '.gitattributes': '* text=auto\n' });
    machine.origin.push({ 'pkg/dos.txt': 'a\r\n' }, { branch: 'main' });
    machine.sh('mkdir -p pkg/node_modules');
    const { snapshot, repository, revisions } = await machine.checkOut({ mayMerge: true });
    machine.sh('git merge -q --no-edit origin/main; printf n > pkg/new');
    const { tree, merged } = await snapshot();
    expect(machine.compare(await repository.startOf(revisions.head, merged), tree)).toEqual({ 'pkg/new': 'n' });
  });

  test('stays one, in doubt, when the base is force-pushed after it was saved', async () => {
    const { machine, snapshot, commit, revisions } = await diverged();
    machine.sh(RESOLVE);
    const work = await commit((await snapshot()).tree, revisions.head, revisions.base);
    machine.sh(`git clone -q ${machine.url} ../author; cd ../author; git commit -q --amend -m Other; git push -qf`);
    const { worktree } = await machine.checkOut({ work, isMerge: true, mayMerge: true });
    const resumed = await worktree.snapshot(revisions.head, NOTHING, revisions.base);
    expect(resumed).toMatchObject({ merged: revisions.base, doubt: { why: 'rewritten' } });
  });

  test('is not made again by the step after it', async () => {
    const { machine, snapshot, commit, worktree, revisions } = await diverged({
      'CLAUDE.md': 'main',
      'node_modules/a': 'a',
    });
    machine.sh(RESOLVE);
    const pushed = await commit((await snapshot()).tree, revisions.head, revisions.base);
    await worktree.advance(pushed, revisions.base);
    machine.sh('printf n > next');
    const { tree, merged } = await snapshot(NOTHING, pushed);
    expect([merged, machine.compare(pushed, tree)]).toEqual([undefined, { next: 'n' }]);
  });
});

describe('work that is not on top of the pull request', () => {
  async function gathered(script) {
    const machine = setUp({ 'a.txt': LINES, 'CLAUDE.md': 'base' }, { 'pr.txt': 'pr\n' });
    machine.origin.push({ 'main.txt': 'm' }, { branch: 'main' });
    machine.actionsCheckout();
    machine.sh('printf e > earlier; git stash -qu');
    const { worktree, revisions, changes } = await machine.checkOut();
    machine.sh(script);
    const clashes = await worktree.gather(revisions.head, NOTHING, await worktree.findStrayWork(revisions.head));
    expect(await worktree.findStrayWork(revisions.head)).toBeUndefined();
    expect(machine.sh('git stash list | wc -l')).toBe('1');
    expect(machine.disk()).toHaveProperty(['pr.txt']);
    return { clashes, changes: await changes() };
  }

  test.each([
    'printf n > new; git checkout -q origin/main',
    'printf n > new; git add new; git commit -qm Local; git checkout -q HEAD~2',
    'git checkout -qb fix origin/main; printf n > new; git add new; git commit -qm Local',
    'printf n > new; git add new; git commit -q --amend -m Amended',
    'git reset -q --soft HEAD~1; printf n > new',
    'git rebase -q origin/main; printf n > new',
    'printf n > new; git stash -qu',
    'git switch -q --orphan fresh; printf n > new',
    'git switch -q --orphan fresh; printf n > new; git add new; git commit -qm Root',
    'git checkout -q --orphan fresh; printf n > new',
    'printf n > new; git add new; git stash -q; git checkout -q origin/main',
  ])('is brought back after `%s`', async (script) => {
    expect(await gathered(script)).toEqual({ clashes: [], changes: { new: 'n' } });
  });

  test.each(['true', 'git add new; git commit -qm Local'])(
    'does not include the commits of a third branch, after `%s`',
    async (then) => {
      const release = `git clone -q $(git remote get-url origin) ../author; cd ../author; git checkout -qb release
        echo r > release.txt; git add -A; git commit -qm Release; git push -q origin release; cd ../workspace`;
      const script = `${release}; git fetch -q origin release; git checkout -q FETCH_HEAD; printf n > new; ${then}`;
      expect(await gathered(script)).toEqual({ clashes: [], changes: { new: 'n' } });
    },
  );

  test.each(['git merge --autostash --no-commit origin/main', 'git rebase --autostash --exec false origin/main'])(
    'is brought back from the stash of `%s`',
    async (command) => {
      expect((await gathered(`printf n > pr.txt; ${command} || true`)).changes).toMatchObject({ 'pr.txt': 'n' });
    },
  );

  test('is merged with later edits, and a clash is reported', async () => {
    const stash = 'sed -i s/one/1/ a.txt; printf s > pr.txt; git stash -q';
    expect(await gathered(`${stash}; sed -i s/three/3/ a.txt; printf d > pr.txt`)).toEqual({
      clashes: ['pr.txt'],
      changes: { 'a.txt': LINES.replace('one', '1').replace('three', '3'), 'pr.txt': 'd' },
    });
  });
});

describe('conflict markers outside a merge', () => {
  async function unresolvedAfter(script) {
    const machine = setUp({ 'a.txt': 'a\n' }, { 'a.txt': 'pr\n', 'b.txt': 'b\n' });
    machine.origin.push({ 'a.txt': 'main\n' }, { branch: 'main' });
    const { worktree, revisions, snapshot } = await machine.checkOut({ mayMerge: true });
    machine.sh(script);
    const stray = await worktree.findStrayWork(revisions.head);
    if (stray) await worktree.gather(revisions.head, NOTHING, stray);
    return worktree.findUnresolved(revisions.head, await snapshot(plannedPaths(['*.txt'])));
  }

  test.each([
    ['git rebase origin/main || true', ['a.txt']],
    ['git merge --squash origin/main || git commit -qam Squash', ['a.txt']],
    ['git merge origin/main || git reset -q', ['a.txt']],
    ['echo 1 > b.txt; git stash; echo 2 > b.txt; git commit -qam Two; git stash pop || git stash drop', ['b.txt']],
    ["printf '<<<<<<< HEAD\\n=======\\n>>>>>>> main\\n' | tee b.txt > fixture.txt", []],
  ])('after `%s` are in %j', async (script, files) => {
    expect(await unresolvedAfter(script)).toEqual(files);
  });
});

test.each([
  ['git switch -qc side', 'true', [expect.stringMatching(/^\w+ Side$/)]],
  ['true', 'true', [expect.stringMatching(/^\w+ Side$/)]],
  ['git switch -qc side', 'git merge -q side', undefined],
])('a side commit after `%s`, then `%s`, is named if it is left', async (before, after, named) => {
  const machine = setUp();
  const { worktree, revisions } = await machine.checkOut();
  machine.sh(`${before}; echo n > new; git add new; git commit -qm Side; git checkout -q ${revisions.head}; ${after}`);
  expect((await worktree.findStrayWork(revisions.head))?.sideCommits).toEqual(named);
});

test('an installed folder stays foreign once saved work has a file in it', async () => {
  const machine = setUp();
  const plan = plannedPaths(['deps/patch']);
  machine.sh('mkdir deps; echo d > deps/d');
  const first = await machine.checkOut();
  machine.sh('printf p > deps/patch');
  const { tree, entered } = await first.snapshot(plan);
  const { changes } = await machine.checkOut({ work: await first.commit(tree) });
  machine.sh('printf m > deps/more');
  expect(await changes({ ...plan, foreignFolders: entered })).toEqual({ 'deps/patch': 'p' });
});

test('a filter that only .git/info/attributes sets is seen', async () => {
  const machine = setUp();
  machine.actionsCheckout();
  machine.sh("mkdir -p .git/info; echo '*.ipynb filter=strip' > .git/info/attributes");
  const { repository, revisions, treeOf } = await machine.checkOut();
  machine.sh('echo n | tee a.ipynb a.txt');
  const unfiltered = await repository.unfilteredFiles(revisions.head, await treeOf());
  expect(unfiltered).toEqual([{ path: 'a.ipynb', filter: 'strip', why: 'unknown' }]);
});
