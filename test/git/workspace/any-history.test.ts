// Whatever Claude does with git, the commit is what was verified, with recorded parents, or it is held with all the work.
import fc from 'fast-check';
import { commitWork, readChanges } from '../../../src/flow/execution/commit.js';
import { AUTHOR, type Machine, setUp } from '../fixture.js';

const LINES = 'one\n\n\n\ntwo\n';
const FILES = ['shared', 'ours', 'theirs', 'new', 'dir/new'];

/** `$WORD` is new for each move. */
const EDITS = [
  ...FILES.map((file) => `mkdir -p dir; echo $WORD >> ${file}`),
  'sed -i "1s/.*/$WORD/" shared',
  'rm theirs',
];
const GIT = [
  ...['git add -A', 'git add -A; git commit -m Work', 'git add -A; git commit --amend -m Amended'],
  ...['git stash', 'git stash -u', 'git stash pop'],
  ...['git reset', 'git reset --hard', 'git reset --soft HEAD~1', 'git reset --hard HEAD~1'],
  ...['git checkout origin/main', 'git checkout -b $WORD', 'git checkout -', 'git checkout $START'],
  ...['git checkout origin/main -- theirs', 'git merge origin/main', 'git merge --no-commit origin/main'],
  ...['git merge --abort', 'git merge --squash origin/main', 'git rebase origin/main'],
];
const moves = fc.array(fc.oneof(fc.constantFrom(...EDITS), { weight: 2, arbitrary: fc.constantFrom(...GIT) }), {
  minLength: 3,
  maxLength: 9,
  size: 'max',
});

/** By Claude's own git: the words that are in the files, in the stash, or on a branch that HEAD lacks. */
const WORDS_KEPT = `{
  grep -rh --exclude-dir=.git word . || true
  for stash in $(git stash list --format=%H); do git stash show -p --include-untracked $stash | grep '^+' || true; done
  for branch in $(git for-each-ref --no-merged HEAD --format='%(objectname)' refs/heads); do git grep -h word $branch || true; done
} | grep -o 'word[0-9]' | sort -u`;
const RECORDS_MERGE = 'git merge-base --is-ancestor origin/main HEAD || test -e .git/MERGE_HEAD';

function filesOf(machine: Machine, commit: string) {
  return machine.compare('4b825dc642cb6eb9a060e54bf8d69288fbee4904', commit);
}

async function play(script: string[], conflicts: boolean) {
  const machine = setUp({ shared: LINES, theirs: 't\n' }, { shared: LINES.replace('one', 'pr'), ours: 'o\n' });
  machine.origin.push(
    { shared: LINES.replace(conflicts ? 'one' : 'two', 'main'), theirs: 'T\n', added: 'a\n' },
    { branch: 'main' },
  );
  const checkout = await machine.checkOut({ mayMerge: true });
  const { worktree, revisions } = checkout;
  const lines = script.map((move, index) => `WORD=word${index}; (${move}) || true`);
  machine.sh(`exec >/dev/null 2>&1\n${lines.join('\n')}`, { START: revisions.head, GIT_EDITOR: 'true' });
  const [left, words] = [machine.disk(), machine.sh(WORDS_KEPT).split('\n').filter(Boolean)];
  const recordsMerge = machine.sh(`if ${RECORDS_MERGE}; then echo yes; fi`) === 'yes';

  const operation = {
    ledger: { plan: { id: '1', expectedHead: revisions.head, commentIds: [1], approvals: [] } },
    plan: { title: 'Plan', summary: '', steps: [], files: [] },
    state: { author: AUTHOR },
    note: () => undefined,
    update: (change) => Object.assign(operation.state, change),
  };
  const context = { ...checkout, inputs: { sensitivePaths: [] }, audience: { context: {} }, operation };
  const done = await commitWork(context, await readChanges(context));
  const commit = done?.work.commit ?? revisions.head;
  const files = filesOf(machine, commit);

  expect(words.filter((word) => !Object.values(files).join().includes(word))).toEqual([]);
  if (!done) {
    expect(files).toEqual(left);
    return 'unchanged';
  }
  expect(await worktree.checking(done.snapshot, async () => machine.disk())).toEqual(files);
  const [first, ...others] = machine.privateGit('log', '-1', '--format=%P', commit).trim().split(' ');
  expect(first).toBe(revisions.head);
  if (done.work.doubts || done.snapshot.unresolved.length > 0) {
    expect(recordsMerge || others.length === 0).toBe(true);
    return 'held';
  }
  expect([files, others]).toEqual([left, recordsMerge ? [revisions.base] : []]);
  expect(Object.values(files).join()).not.toContain('<<<<<<<');
  return recordsMerge ? 'merged' : 'pushed';
}

test('any short sequence of edits and git commands is pushed as it is, or held whole', async () => {
  const endings = new Set();
  const property = fc.asyncProperty(moves, fc.boolean(), async (...given) => void endings.add(await play(...given)));
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PLANGATE_TEST_RUNS || 80) });
  expect([...endings].sort()).toEqual(['held', 'merged', 'pushed', 'unchanged']);
}, 1_800_000);
