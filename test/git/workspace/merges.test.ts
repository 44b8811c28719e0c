import { createHash } from 'node:crypto';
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

  test.each(['true', 'git commit -qam Merge', 'git commit -qam Merge; git commit -qm More --allow-empty'])(
    'is found after `%s`',
    async (then) => {
      const { machine, beyondMerge } = await diverged();
      machine.sh(`${RESOLVE}; ${then}`);
      expect(await beyondMerge()).toEqual({ 'a.txt': 'both' });
    },
  );

  test.each([
    `${RESOLVE}; git add -A; git merge --abort; git checkout origin/main -- main.txt`,
    `${RESOLVE}; git reset -q`,
    `${RESOLVE}; git add -A; git stash; git stash pop`,
    'echo x >> a.txt; git stash; git stash drop; git checkout origin/main -- main.txt',
    'git merge --squash origin/main || printf both > a.txt; git commit -qam Squash',
  ])('is none that git does not record, after `%s`', async (script) => {
    const { machine, snapshot } = await diverged();
    machine.sh(script);
    expect(await snapshot()).toMatchObject({ merged: undefined, doubts: [] });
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
    const { tree, merged, doubts } = await snapshot();
    expect([tree, doubts]).toEqual([await repository.startOf(revisions.head, merged), []]);
    expect(await repository.readFile(tree, 'CLAUDE.md')).toMatch(/^1\n[^]*3\n$/);
  });

  test("reports a clash in Claude's configuration, which Claude's git does not see", async () => {
    const { machine, snapshot } = await diverged({ 'CLAUDE.md': 'main' }, { 'CLAUDE.md': 'pr' });
    machine.sh(RESOLVE);
    expect((await snapshot()).doubts).toEqual([{ kind: 'configuration', names: ['CLAUDE.md'] }]);
  });

  test('is unresolved while it has markers, or a conflict that Claude has not touched', async () => {
    const { machine, snapshot } = await diverged({ '.gitignore': null }, { '.gitignore': 'x' });
    const unresolved = async () => (await snapshot()).unresolved;
    machine.sh('git merge origin/main || git add a.txt');
    expect(await unresolved()).toEqual(['a.txt', '.gitignore']);
    machine.sh("sed -i '/^[<>]/d' a.txt; git add .gitignore");
    expect(await unresolved()).toEqual(['a.txt']);
    machine.sh('printf both > a.txt');
    expect(await unresolved()).toEqual([]);
  });

  test('is not kept in conflict by the underlines of headings', async () => {
    const [license, install] = ['License\n=======\n', 'Install\n=======\n'];
    const { machine, snapshot } = await diverged({ 'a.txt': license }, { 'a.txt': install });
    machine.sh(`git merge origin/main || printf '${license}${install}' | tee a.txt > new.rst; git add -A`);
    expect((await snapshot()).unresolved).toEqual([]);
  });

  test('is unresolved while an LFS file has markers', async () => {
    const { machine, snapshot } = await diverged(
      { ...LFS, 'a.csv': pointerTo('main') },
      { ...LFS, 'a.csv': pointerTo('pr') },
    );
    const unresolved = async () => (await snapshot()).unresolved;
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

  test('has the commit that Claude chose for a submodule in conflict', async () => {
    const machine = setUp();
    const pin = (digit) => `git update-index --add --cacheinfo 160000,${digit.repeat(40)},sub`;
    machine.sh(`git clone -q ${machine.url} ../author; cd ../author
      ${pin('1')}; git commit -qm Pin; git push -q; git checkout -q feature
      ${pin('2')}; git commit -qm Pin; git push -q`);
    const { snapshot } = await machine.checkOut({ mayMerge: true });
    machine.sh('git merge origin/main || true');
    expect((await snapshot()).unresolved).toEqual(['sub']);
    machine.sh(pin('1'));
    expect(machine.privateGit('ls-tree', (await snapshot()).tree, 'sub')).toContain('1'.repeat(40));
  });

  test.each([
    ['git stash pop', [{ kind: 'set-up', names: ['lock'] }]],
    ['git stash drop', []],
  ])("is in doubt only if a file has the set-up's change too, after `%s`", async (then, doubts) => {
    const machine = setUp({ lock: LINES });
    machine.origin.push({ lock: LINES.replace('one', '1') }, { branch: 'main' });
    const install = async () => void machine.sh('echo installed >> lock');
    const { snapshot } = await machine.checkOut({ mayMerge: true, setUp: install });
    machine.sh(`git stash; git merge origin/main; ${then}`);
    expect(await snapshot()).toMatchObject({ merged: machine.origin.base, doubts });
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
    expect((await resumed.snapshot()).unresolved).toEqual(['a.txt']);
    other.sh('printf both > a.txt; git stash; git stash pop');
    expect((await resumed.snapshot()).merged).toBe(revisions.base);
  });

  test.each([false, true])('is not lost when Claude ends on the base branch (saved before: %s)', async (isSaved) => {
    const { machine, commit, revisions, ...first } = await diverged({ 'main.txt': null });
    machine.sh(`${RESOLVE}; git commit -qam Merge`);
    const work = await commit((await first.snapshot()).tree, revisions.head, revisions.base);
    const { worktree, snapshot, changes } = isSaved
      ? await machine.checkOut({ work, isMerge: true, mayMerge: true })
      : first;
    machine.sh('git checkout -q origin/main');
    const found = await snapshot();
    expect(found.doubts.map(({ kind }) => kind)).toEqual(['other-commit', 'other-branch']);
    await worktree.gather(found.stray, found);
    expect(await changes()).toEqual({ 'a.txt': 'both' });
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
    const resumed = await worktree.snapshot(NOTHING, revisions.base);
    expect(resumed).toMatchObject({ merged: revisions.base, doubts: [{ kind: 'base-rewritten' }] });
  });

  test('is not made again by the step after it', async () => {
    const { machine, snapshot, commit, worktree, revisions } = await diverged({
      'CLAUDE.md': 'main',
      'node_modules/a': 'a',
    });
    machine.sh(RESOLVE);
    const pushed = await commit((await snapshot()).tree, revisions.head, revisions.base);
    await worktree.advance(pushed, true);
    machine.sh('printf n > next');
    const { tree, merged } = await snapshot();
    expect([merged, machine.compare(pushed, tree)]).toEqual([undefined, { next: 'n' }]);
  });
});
