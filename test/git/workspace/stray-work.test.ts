import { setUp } from '../fixture.js';

const LINES = 'one\n\n\n\ntwo\n\n\n\nthree\n';

describe('work that is not on top of the pull request', () => {
  async function gathered(script) {
    const machine = setUp({ 'a.txt': LINES, 'CLAUDE.md': 'base' }, { 'pr.txt': 'pr\n' });
    machine.origin.push({ 'main.txt': 'm' }, { branch: 'main' });
    machine.actionsCheckout();
    machine.sh('printf e > earlier; git stash -qu');
    const { worktree, snapshot, changes } = await machine.checkOut();
    machine.sh(script);
    const found = await snapshot();
    expect(found.doubts).not.toEqual([]);
    const clashes = (await worktree.gather(found.stray, found)).flatMap(({ names }) => names);
    expect((await snapshot()).doubts).toEqual([]);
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
    'printf n > new; git add new; git commit -qm Local; git checkout -q HEAD~1',
    'git switch -qc side; printf n > new; git add new; git commit -qm Local; git switch -q -; git pack-refs --all',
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

  test.each(['git commit -q --amend -m Amended', 'git reset -q --soft HEAD~1; git commit -qm Squashed'])(
    'keeps what Claude took out of the pull request before `%s`',
    async (rewrite) => {
      const machine = setUp({ 'a.txt': LINES }, { 'a.txt': `${LINES}debug\n`, dump: 'd', 'pr.txt': 'pr' });
      const { worktree, snapshot, changes } = await machine.checkOut();
      machine.sh(`git rm -q dump; sed -i /debug/d a.txt; ${rewrite}`);
      const found = await snapshot();
      await worktree.gather(found.stray, found);
      expect(await changes()).toEqual({ 'a.txt': LINES, dump: null });
    },
  );

  test('is merged with later edits, and a version that clashes goes beside the other', async () => {
    const stash = 'sed -i s/one/1/ a.txt; printf s > pr.txt; git stash -q';
    const { clashes, changes } = await gathered(`${stash}; sed -i s/three/3/ a.txt; printf d > pr.txt`);
    const beside = Object.keys(changes).find((name) => /^pr\.txt~\w{7}$/.test(name));
    expect({ clashes, changes }).toEqual({
      clashes: ['pr.txt'],
      changes: { 'a.txt': LINES.replace('one', '1').replace('three', '3'), 'pr.txt': 'd', [beside]: 's' },
    });
  });
});

test.each([
  ['git rebase origin/main || true', ['a.txt']],
  ['git merge --squash origin/main || git commit -qam Squash', ['a.txt']],
  ['git merge origin/main || git reset -q', ['a.txt']],
  ['echo 1 > b.txt; git stash; echo 2 > b.txt; git commit -qam Two; git stash pop || git stash drop', ['b.txt']],
  ['echo more >> fixture.txt', undefined],
])('conflict markers outside a merge, after `%s`, are in doubt in %j', async (script, names) => {
  const machine = setUp({ 'a.txt': 'a\n', 'fixture.txt': '<<<<<<< HEAD\n' }, { 'a.txt': 'pr\n', 'b.txt': 'b\n' });
  machine.origin.push({ 'a.txt': 'main\n' }, { branch: 'main' });
  const { snapshot } = await machine.checkOut({ mayMerge: true });
  machine.sh(script);
  expect((await snapshot()).doubts.find(({ kind }) => kind === 'markers')?.names).toEqual(names);
});

test.each([
  'git switch -qc side; echo n > new; git add new; git commit -qm Side',
  'git switch -qc side; echo n > new; git add new; git commit -qm Side; git switch -q -; git merge -q side',
  'git switch -qc look origin/main; git switch -q -',
  'echo n > new; git add new; git commit -qm Own; git commit -q --amend -m Again; git reset -q HEAD~1',
  'echo n > a.txt; git stash -q; git stash pop',
])('nothing is in doubt after `%s`, nor in the next step', async (script) => {
  const machine = setUp();
  const { worktree, snapshot, commit } = await machine.checkOut();
  machine.sh(script);
  const { doubts, tree } = await snapshot();
  await worktree.advance(await commit(tree));
  expect([doubts, (await snapshot()).doubts]).toEqual([[], []]);
});
