import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worktree } from '../../../src/git/workspace/worktree.js';
import { EVERYTHING, NOTHING, setUp } from '../fixture.js';
import { plannedPaths } from '../../../src/plan/scope.js';

describe("Claude's changes", () => {
  test.each(['true', 'git add -A; git commit -qm Local', 'git checkout -qb other; git add -A'])(
    'are all there after `%s`',
    async (then) => {
      const machine = setUp({ edit: 'e', gone: 'g', tool: 't', file: 'f', 'dir/x': 'x', 'moved/y': 'y', link: 'l' });
      const { revisions, treeOf } = await machine.checkOut();
      machine.sh(`
        printf E > edit; rm gone; chmod +x tool; printf '\\0\\377' > binary; ln -sf edit link
        rm file; mkdir file; printf in > file/in; rm -r dir; printf d > dir; mv moved to; ln -s to moved; ${then}`);
      const tree = await treeOf();
      expect(machine.compare(revisions.head, tree)).toEqual({
        ...{ edit: 'E', gone: null, tool: 't', binary: '\0\xff', link: 'edit', file: null, 'file/in': 'in' },
        ...{ 'dir/x': null, dir: 'd', 'moved/y': null, 'to/y': 'y', moved: 'to' },
      });
      expect(machine.privateGit('ls-tree', tree, 'link', 'tool')).toMatch(/^120000 .*\n100755 /);
    },
  );

  test('include an edit that keeps the size, made in the second of the checkout', async () => {
    const machine = setUp({ edit: 'e', gone: 'g' });
    await sleep(1000 - (Date.now() % 1000));
    const { changes } = await machine.checkOut();
    fs.writeFileSync(`${machine.workspace}/edit`, 'E');
    fs.unlinkSync(`${machine.workspace}/gone`);
    await sleep(1000);
    expect(await changes()).toEqual({ edit: 'E', gone: null });
  });

  test('keep odd names byte for byte', async () => {
    const names = ['-rf', ':(top)x', '*', 'a\nb', 'a\tb', ' a ', '"q"', 'b\\s', '$(x)', 'caf\xc3\xa9', 'd\xff/\xe9'];
    const machine = setUp();
    const { commit, changes, treeOf } = await machine.checkOut();
    const locate = (name: string) => Buffer.from(`${machine.workspace}/${name}`, 'latin1');
    fs.mkdirSync(locate('d\xff'));
    for (const name of names) fs.writeFileSync(locate(name), 'x');
    expect(Object.keys(await changes()).sort()).toEqual([...names].sort());

    const again = await machine.checkOut({ work: await commit(await treeOf()) });
    for (const name of names) fs.unlinkSync(locate(name));
    expect(await again.changes()).toEqual({});
  });

  test('include ignored files only if Claude added them', async () => {
    const machine = setUp({ '.gitignore': '*.log\ndist/\n', 'tracked.log': 't' });
    machine.sh('mkdir dist; echo old > dist/old; echo old > old.log');
    const { changes } = await machine.checkOut();
    machine.sh('for f in a.log b.log dist/new tracked.log; do printf x > $f; done; git add -f a.log dist old.log');
    expect(await changes()).toEqual({ 'a.log': 'x', 'tracked.log': 'x' });
    const named = await changes(plannedPaths(['dist/new', 'old.log']));
    expect(named).toEqual({ 'a.log': 'x', 'dist/new': 'x', 'old.log': 'old\n', 'tracked.log': 'x' });
  });

  test('include, in doubt, an ignored file that the plan spells out, and not what a build leaves under a glob', async () => {
    const machine = setUp({ '.gitignore': 'lib/\n*.log\n*.o\n', 'lib/tracked': 't', 'src/a.c': 'a' });
    machine.sh('mkdir -p lib; touch lib/old.js');
    const { snapshot, changes } = await machine.checkOut();
    machine.sh('printf x | tee lib/new.js lib/added.js lib/other src/a.log src/a.o; git add -f lib/added.js');
    const plan = plannedPaths(['./lib/*.js', 'src/**', 'src/*.log', '../workspace/lib/other', 'lib/\0']);
    expect(await changes(plan)).toEqual({ 'lib/added.js': 'x', 'lib/new.js': 'x', 'src/a.log': 'x' });
    expect((await snapshot(plan)).doubts).toEqual([{ kind: 'ignored', names: ['lib/new.js', 'src/a.log'] }]);
  });

  test('include, in doubt, a new file in a planned folder that is ignored and has tracked files', async () => {
    const machine = setUp({ '.gitignore': 'dist/\n', 'dist/index.js': 'i' });
    const { snapshot, changes } = await machine.checkOut();
    machine.sh('printf c > dist/chunk.js');
    expect(await changes(plannedPaths(['dist/**']))).toEqual({ 'dist/chunk.js': 'c' });
    expect((await snapshot(plannedPaths(['dist/']))).doubts).toEqual([{ kind: 'ignored', names: ['dist/chunk.js'] }]);
  });

  test('are listed as left out if git ignores them and only a wide entry covers them', async () => {
    const machine = setUp({ '.gitignore': 'lib/\nnode_modules/\n*.log\n', 'src/a.js': 'a' });
    machine.sh('mkdir src; touch src/old.log');
    const { snapshot } = await machine.checkOut();
    machine.sh('mkdir lib src/lib src/node_modules; touch lib/a src/lib/util.js src/node_modules/a src/a.log');
    expect((await snapshot(plannedPaths(['src/**']))).leftOut).toEqual(['src/a.log', 'src/lib/']);
  });

  test('include a planned file that is no longer tracked but still on disk', async () => {
    const machine = setUp({ ':local.env': 'l', 'b.txt': 'b' });
    const { changes } = await machine.checkOut();
    machine.sh('git rm -q --cached ./:local.env b.txt; printf "*.env" > .gitignore');
    expect(await changes(EVERYTHING)).toEqual({ '.gitignore': '*.env', ':local.env': null });
  });

  test('can be read by the post step', async () => {
    const machine = setUp({ 'CLAUDE.md': 'base' }, { 'CLAUDE.md': 'pr' });
    machine.sh('touch leftover');
    const { revisions } = await machine.checkOut();
    machine.sh('printf n > new');
    const reopened = Worktree.reopen(await machine.open());
    expect(machine.compare(revisions.head, (await reopened.snapshot(NOTHING)).tree)).toEqual({ new: 'n' });
    expect(reopened.ignoredConfig).toEqual(['CLAUDE.md']);
  });

  test('may be thousands', async () => {
    const files = Array.from({ length: 3000 }, (_, at) => `d${at % 50}/f${at}`);
    const machine = setUp({ '.gitattributes': '* text=auto' }, Object.fromEntries(files.map((file) => [file, file])));
    const { repository, revisions, treeOf } = await machine.checkOut();
    for (const file of files) fs.appendFileSync(`${machine.workspace}/${file}`, ' edited');
    const tree = await treeOf();
    expect(await repository.changes(revisions.head, tree)).toHaveLength(3000);
    expect(await repository.pathsWithSecrets(revisions.head, tree, ['f2999 edited'])).toEqual(['d49/f2999']);
  });
});

describe('what earlier steps left', () => {
  test('counts only when Claude changed it and the plan names it', async () => {
    const machine = setUp();
    machine.sh('for f in untouched rewritten planned unplanned; do printf 1 > $f; done');
    const { changes } = await machine.checkOut();
    machine.sh('git stash -qu; git stash pop; printf 2 > planned; printf 2 > unplanned; git add -A; git commit -m x');
    expect(await changes(plannedPaths(['untouched', 'rewritten', 'planned', 'unpl*']))).toEqual({ planned: '2' });
  });

  test('does not come in through a change to .gitignore, unless planned', async () => {
    const machine = setUp({ '.gitignore': 'deps/\n*.log\n' });
    machine.sh('mkdir deps logs; printf d > deps/d; printf w > deps/wanted; printf l > logs/a.log');
    const { changes } = await machine.checkOut();
    machine.sh(': > .gitignore; printf r > logs/README; git add -A');
    expect(await changes(plannedPaths(['deps/**', 'deps/wanted', 'logs/README']))).toEqual({
      '.gitignore': '',
      'deps/wanted': 'w',
      'logs/README': 'r',
    });
  });

  test('is put back after planning, and named only if it was changed', async () => {
    const machine = setUp({ '.gitignore': '*.log', 'a.txt': 'a', 'b.txt': 'b' });
    machine.sh('mkdir logs; touch left edited removed logs/old old.log');
    const { worktree } = await machine.checkOut();
    const disk = machine.disk();
    machine.sh('touch a.txt left; git status');
    expect(await worktree.undoChanges()).toEqual({ undone: [], stuck: [] });
    machine.sh(
      'printf A > a.txt; rm b.txt removed; echo e > edited; mkdir -p new/a empty; touch né x.log new/a/b; echo "*" > logs/.gitignore',
    );
    const { undone } = await worktree.undoChanges();
    expect(undone).toEqual(['a.txt', 'b.txt', 'edited', 'empty', 'logs/.gitignore', 'new', 'né', 'removed', 'x.log']);
    expect(machine.disk()).toEqual(disk);
  });
});

describe('caches and installed folders', () => {
  const GLOB = plannedPaths(['**', 'node_modules/patch.js']);

  test('are left out and listed, whatever a glob covers, unless they are tracked or named', async () => {
    const machine = setUp({ 'src/a.py': 'a', 'action/node_modules/a.js': 'a' });
    machine.sh('mkdir -p deps/old empty; printf 1 > deps/old/a');
    const { snapshot, revisions } = await machine.checkOut();
    machine.sh(`rm -r deps; mkdir -p deps/new src/__pycache__ src/cache node_modules/a target .ruff_cache env
      for f in deps/new/b empty/c src/__pycache__/a.pyc src/b.pyc src/cache/store.py node_modules/a/a node_modules/patch.js \\
        target/CACHEDIR.TAG target/app .ruff_cache/a env/pyvenv.cfg action/node_modules/b.js; do printf x > $f; done; git add -A`);
    const { tree, leftOut } = await snapshot(GLOB);
    expect(Object.keys(machine.compare(revisions.head, tree))).toEqual([
      'action/node_modules/b.js',
      'node_modules/patch.js',
      'src/cache/store.py',
    ]);
    expect(leftOut.join(' ')).toBe('.ruff_cache/ deps/ empty/ env/ node_modules/ src/__pycache__/ src/b.pyc target/');
  });

  test('are not a package with a coverage file in it, or a folder that was pushed', async () => {
    const machine = setUp();
    const { changes, worktree, commit, treeOf } = await machine.checkOut();
    machine.sh(`mkdir -p pkg coverage/app reports/lcov-report
      printf x | tee pkg/a pkg/lcov.info coverage/app/a coverage/app/lcov.info reports/a reports/lcov-report/a`);
    const work = { 'pkg/a': 'x' };
    expect(await changes(GLOB)).toEqual(work);
    await worktree.advance(await commit(await treeOf(GLOB)));
    machine.sh('touch pkg/pyvenv.cfg');
    expect(await changes(GLOB)).toMatchObject(work);
  });

  test.each([
    ['db/migrations/*.sql', true],
    ['db/', true],
    ['{db,src}/**', true],
    ['**/*.sql', false],
    ['db/migrations/*.txt', false],
  ])('give a new file to the entry %s: %s', async (entry, isTaken) => {
    const machine = setUp();
    const { snapshot, changes } = await machine.checkOut({
      setUp: async () => void machine.sh('mkdir -p db/migrations; printf old > db/migrations/0.sql'),
    });
    machine.sh('cd db/migrations; mkdir .cache; printf x | tee 0.sql 1.sql .cache/2.sql');
    expect(await changes(plannedPaths([entry]))).toEqual(isTaken ? { 'db/migrations/1.sql': 'x' } : {});
    expect((await snapshot(plannedPaths([entry]))).leftOut).toEqual([
      'db/migrations/.cache/',
      'db/migrations/0.sql',
      ...(isTaken ? [] : ['db/']),
    ]);
  });

  test.each(['db/**', 'db/', 'db/**/*.sql', '**/migrations/*.sql'])(
    'give it to %s below a tracked folder',
    async (entry) => {
      const machine = setUp({ 'db/schema.sql': 's' });
      const { changes } = await machine.checkOut({ setUp: async () => void machine.sh('mkdir -p db/main/migrations') });
      machine.sh('printf x > db/main/migrations/1.sql');
      expect(await changes(plannedPaths([entry]))).toEqual({ 'db/main/migrations/1.sql': 'x' });
    },
  );

  test('stay caches once saved work has a file in one', async () => {
    const machine = setUp();
    const plan = plannedPaths(['node_modules/patch']);
    const first = await machine.checkOut();
    machine.sh('mkdir node_modules; printf p > node_modules/patch');
    const { changes } = await machine.checkOut({ work: await first.commit(await first.treeOf(plan)) });
    machine.sh('printf m > node_modules/more');
    expect(await changes(plan)).toEqual({ 'node_modules/patch': 'p' });
  });
});

describe('what the set-up changes', () => {
  const setUpOn = (machine) => async () => void machine.sh('test ! -e saved; printf s | tee lock named > made');

  test('is committed only if Claude changes it too and the plan covers it, in doubt unless by name', async () => {
    const machine = setUp({ lock: 'l', named: 'n' });
    const { snapshot, changes } = await machine.checkOut({ setUp: setUpOn(machine) });
    expect(await changes(EVERYTHING)).toEqual({});
    machine.sh('printf c | tee lock named > made');
    const plan = plannedPaths(['*', 'named']);
    expect(await changes(plan)).toEqual({ lock: 'c', named: 'c' });
    expect((await snapshot(plan)).doubts).toEqual([{ kind: 'set-up', names: ['lock'] }]);
    expect((await snapshot()).leftOut).toEqual(['lock', 'named', 'made']);
  });

  test('stays when saved work is put on top, which the set-up does not see', async () => {
    const machine = setUp({ lock: 'l', named: 'n' });
    const first = await machine.checkOut();
    machine.sh('printf w | tee saved > named');
    const work = await first.commit(await first.treeOf());
    const { changes } = await machine.checkOut({ work, setUp: setUpOn(machine) });
    expect(machine.disk()).toMatchObject({ lock: 's', made: 's', named: 'w', saved: 'w' });
    expect(await changes()).toEqual({ named: 'w', saved: 'w' });
  });
});

describe('line endings', () => {
  const FILES = { '.gitattributes': '* text\n*.bat eol=crlf\n', dos: 'a\r\n', 'mixed.bat': 'a\r\nb\n', 'x.bat': 'x\n' };

  test('stay in untouched files, and follow .gitattributes in changed ones', async () => {
    const machine = setUp(FILES);
    const { changes } = await machine.checkOut();
    machine.sh('touch *; printf "y\\r\\n" >> x.bat');
    expect(await changes()).toEqual({ 'x.bat': 'x\ny\n' });
  });

  test('stay when Claude changes .gitattributes', async () => {
    const machine = setUp(FILES);
    const { changes } = await machine.checkOut();
    machine.sh('rm .gitattributes; touch *');
    expect(await changes()).toEqual({ '.gitattributes': null });
  });

  test('are converted when Claude changes .gitattributes and renormalises, where the plan covers them', async () => {
    const machine = setUp({ dos: 'a\r\n', unix: 'a\n' });
    const { changes, snapshot } = await machine.checkOut();
    machine.sh('printf "* text=auto" > .gitattributes; git add --renormalize .');
    expect(await changes(EVERYTHING)).toEqual({ '.gitattributes': '* text=auto', dos: 'a\n' });
    const narrow = plannedPaths(['.gitattributes']);
    expect(await changes(narrow)).toEqual({ '.gitattributes': '* text=auto' });
    expect((await snapshot(narrow)).leftOut).toEqual(['dos']);
  });

  test('cost no work when a file breaks its declared encoding', async () => {
    const machine = setUp({ '.gitattributes': '*.ps1 working-tree-encoding=UTF-16\n' });
    const { changes } = await machine.checkOut();
    machine.sh('printf plain > a.ps1; printf b > b');
    expect(await changes()).toEqual({ 'a.ps1': 'plain', b: 'b' });
  });
});

describe('other repositories', () => {
  test('stay as submodules', async () => {
    const machine = setUp();
    machine.sh(`git clone -qb feature ${machine.url} ../author; cd ../author
      git update-index --add --cacheinfo 160000,${'1'.repeat(40)},sub; git commit -qm Submodule; git push -q`);
    const { changes } = await machine.checkOut();
    machine.sh('git init -q sub; touch sub/x; git -C sub add x; git -C sub commit -qm Other; printf n > new');
    expect(await changes(EVERYTHING)).toEqual({ new: 'n' });
    machine.sh('rm -rf sub');
    expect(await changes(EVERYTHING)).toEqual({ new: 'n' });
  });

  test('are found in a folder that the pull request has too', async () => {
    const machine = setUp({ 'shop/__init__.py': '' });
    machine.sh(`git clone -q ${machine.url} shop`);
    expect((await machine.checkOut()).findings.clones).toEqual([{ path: 'shop', url: machine.url }]);
  });

  test('are listed as left out if Claude edited a submodule', async () => {
    const machine = setUp();
    machine.sh(`git clone -qb feature ${machine.url} ../author; cd ../author
      git update-index --add --cacheinfo 160000,${machine.origin.base},sub; git commit -qm Submodule; git push -q`);
    machine.sh(`git clone -q ${machine.url} sub`);
    const { snapshot } = await machine.checkOut();
    machine.sh('touch sub/a.txt sub/built');
    expect((await snapshot()).leftOut).toEqual([]);
    machine.sh('echo edited > sub/a.txt');
    expect((await snapshot()).leftOut).toEqual(['sub/']);
  });

  test.each([
    ['git $ALLOW submodule add -q $(git config -f .gitmodules submodule.sub.url) added', ['added']],
    ['git rm -q sub', ['sub']],
    ['git $ALLOW submodule update -q --init; git -C sub checkout -q origin/feature', ['sub']],
    ['git $ALLOW submodule update -q --init', []],
  ])('keep their pins after `%s`, and %j is in doubt', async (script, listed) => {
    const machine = setUp();
    const allow = '-c protocol.file.allow=always';
    machine.sh(`git clone -qb feature ${machine.url} ../author; cd ../author
      git ${allow} submodule add -q -b main ${machine.url} sub; git commit -qm Submodule; git push -q`);
    const { snapshot, changes } = await machine.checkOut();
    machine.sh(script.replace('$ALLOW', allow));
    expect(Object.keys(await changes(EVERYTHING)).filter((file) => file !== '.gitmodules')).toEqual([]);
    expect((await snapshot(EVERYTHING)).doubts.flatMap(({ names }) => names)).toEqual(listed);
  });

  test('become plain files if Claude initialised them', async () => {
    const machine = setUp({ '.gitignore': '*.log\n', file: 'f' });
    const { changes } = await machine.checkOut();
    machine.sh(`git init -q app; git init -q app/inner; rm file; git init -q file
      for f in app/a app/a.log app/inner/b file/c; do printf x > $f; done`);
    expect(await changes()).toEqual({ 'app/a': 'x', 'app/inner/b': 'x', file: null, 'file/c': 'x' });
  });

  test('give only planned files if Claude cloned them, and none if a step did', async () => {
    const machine = setUp();
    machine.sh(`git clone -qb feature ${machine.url} tools`);
    const { changes, snapshot } = await machine.checkOut();
    machine.sh(`git clone -qb feature ${machine.url} vendor; git add -A`);
    expect(await changes(plannedPaths(['**/a.txt']))).toEqual({ 'vendor/a.txt': 'a\n' });
    expect((await snapshot()).leftOut).toEqual(['vendor/']);
  });
});

describe('a check', () => {
  async function afterClaude() {
    const machine = setUp({ '.gitignore': '*.log\n', clean: 'c', edited: 'e', gone: 'g', 'dir/x': 'x' });
    machine.sh('echo l > leftover; head -c 300000 /dev/zero > large; echo i > old.log');
    const checkout = await machine.checkOut();
    machine.sh('echo E > edited; rm gone; echo n > new; ln -s new link; echo f > f.log; git add -f f.log');
    return { machine, ...checkout };
  }

  test.each([
    'echo v | tee clean edited gone new leftover large f.log dropping; ln -sf clean link; chmod +x dir/x',
    'rm -r clean edited new link leftover dir',
    'rm -r dir new clean; echo v > dir; mkdir new clean; touch new/v clean/v',
    'echo dropping > .gitignore; touch dropping',
    'mkdir out; echo v > out/.gitignore; touch out/v; git init -q repo; touch repo/v',
    'git checkout -q .; git clean -qfd',
  ])('undoes `%s`', async (verify) => {
    const { machine, worktree, treeOf, snapshot } = await afterClaude();
    const [disk, work] = [machine.disk(), await snapshot()];
    expect(await worktree.checking(work, async () => machine.sh(`{ ${verify}; } > /dev/null; echo ok`))).toBe('ok');
    expect(await treeOf(EVERYTHING)).toBe(work.tree);
    expect(machine.disk()).toEqual(disk);
  });

  test("sees the set-up's changes, and none of Claude's that the commit lacks", async () => {
    const machine = setUp({ lock: 'l' }, { code: 'c' });
    const setUpCommand = async () => void machine.sh('printf s > lock; mkdir deps; printf s | tee deps/a deps/gone');
    const { worktree, snapshot } = await machine.checkOut({ setUp: setUpCommand });
    const afterSetUp = machine.disk();
    machine.sh('rm deps/gone; mkdir node_modules; printf C | tee code lock deps/a deps/b node_modules/c');
    expect(await worktree.checking(await snapshot(), async () => machine.disk())).toEqual({ ...afterSetUp, code: 'C' });
  });

  test("sees the set-up's empty folders each time, and none of Claude's", async () => {
    const machine = setUp();
    const { worktree, snapshot } = await machine.checkOut({ setUp: async () => void machine.sh('mkdir -p out/xml') });
    machine.sh('mkdir -p uploads/small; touch out/xml/claude');
    const check = async () => machine.sh('touch out/xml/check; echo */ out/xml/*');
    for (let run = 0; run < 2; run++)
      expect(await worktree.checking(await snapshot(), check)).toBe('out/ out/xml/check');
  });

  test('leaves a leftover as an earlier step of the plan has pushed it', async () => {
    const { machine, worktree, snapshot, commit } = await afterClaude();
    machine.sh('echo pushed > leftover');
    await worktree.advance(await commit((await snapshot(plannedPaths(['leftover']))).tree));
    expect(await worktree.checking(await snapshot(), async () => machine.sh('cat leftover'))).toBe('pushed');
  });

  test('keeps ignored output, and undoes the rest when the work throws', async () => {
    const { machine, worktree, snapshot } = await afterClaude();
    const disk = machine.disk();
    await expect(worktree.checking(await snapshot(), async () => machine.sh('touch v v.log; false'))).rejects.toThrow();
    expect(machine.disk()).toEqual({ ...disk, 'v.log': '' });
  });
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
