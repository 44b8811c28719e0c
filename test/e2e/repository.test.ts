// Git as Claude uses it, on repositories as people have them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { git, plainGitEnvironment } from '../../src/rehearsal/plain-git.js';
import { DONE, planOf } from '../support/answers.js';
import { inView, lastComment, lastRequest } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import {
  bash,
  expectOutcome,
  MADE_UP_API_KEY,
  openWorld,
  scratchFolder,
  until,
  WRITE_CHANGELOG,
} from '../support/world.js';

// Few tokens, or the CLI would compact the session on `continue` and take a step of the script for that.
const OVER_BUDGET = bash('true', { outputTokens: 9_000 });
const SMALL_BUDGET = { inputs: { 'execute-budget-usd': '0.1' } };

describe('a merge of the base branch', () => {
  const MERGE = bash('git merge origin/main');
  const RESOLVE = bash('echo both > README.md');

  async function inConflict(inputs, baseFiles = {}) {
    const world = await openWorld({ prFiles: { 'README.md': 'branch\n' }, inputs });
    world.origin.push({ 'README.md': 'main\n', CODEOWNERS: '* @admin\n', ...baseFiles }, { branch: 'main' });
    await world.plan([planOf({ files: ['README.md'] })]);
    return world;
  }

  async function unsavedMerge(baseFiles = {}) {
    const world = await inConflict({ 'hold-changes': 'always' }, baseFiles);
    world.github.isArtifactQuotaFull = true;
    world.github.token.permissions.contents = 'read';
    const run = await world.approve([MERGE, RESOLVE]);
    expectOutcome(run, 'failed', 'save-failed');
    return { world, run };
  }

  test('is pushed as one, and signed, across a stop, a correction and a hold', async () => {
    const world = await inConflict({ 'hold-changes': 'always' });
    const merged = world.origin.base;
    expect(lastRequest(world)).toMatch(/cannot rebase[^]*would conflict in.*README\.md/);
    expectOutcome(await world.approve([MERGE, OVER_BUDGET], SMALL_BUDGET), 'failed', 'budget-reached');
    world.origin.push({ 'later.txt': 'later' }, { branch: 'main' });

    expectOutcome(await world.say('writer', '/claude continue', [DONE, RESOLVE]), 'held', 'always-hold');
    expect(lastRequest(world)).toContain('The merge is not resolved');
    expect(lastComment(world)).not.toContain('CODEOWNERS');
    world.github.requiresSignatures = true;
    expectOutcome(await world.approve([]), 'executed');
    expect(world.origin.git('log', '-1', '--format=%P', 'topic')).toBe(`${world.firstHead} ${merged}`);
    expect(world.origin.git('diff', '--name-only', 'main...topic')).toBe('README.md');
    expect(inView(world)).toMatch(/It merges.*1 file/);
  });

  test('tells Claude, after a stop, of a conflict that has no markers, and is then held', async () => {
    const world = await openWorld({ prFiles: { 'README.md': 'branch\n' } });
    world.origin.push({ 'README.md': null }, { branch: 'main' });
    await world.plan([planOf({ files: ['README.md'] })]);
    expectOutcome(await world.approve([MERGE, OVER_BUDGET], SMALL_BUDGET), 'failed', 'budget-reached');
    expectOutcome(await world.say('writer', '/claude continue', [bash('git rm README.md')]), 'held');
    expect(lastRequest(world)).toContain('still in conflict over these files');
    expect(inView(world)).toContain('still in conflict over `README.md`');
    expect(lastComment(world)).not.toMatch(/sensitive paths|\*\*sensitive/);
    expectOutcome(await world.approve([]), 'executed');
    expect(world.origin.git('diff', '--name-only', 'main...topic')).toBe('');
  });

  test('that can be saved nowhere is given as steps that rebuild it', async () => {
    const { world, run } = await unsavedMerge();

    const cwd = scratchFolder();
    git(cwd, 'clone', '-q', '-b', 'topic', world.origin.directory, '.');
    const [merge, patch] = [/`(git merge .*?)`/.exec(inView(world))![1], /```sh\n([^]*?)```/.exec(run.summary)![1]];
    const input = `${merge}\n${patch}\ngit add -A; git commit -qm Merge`;
    execFileSync('sh', ['-e'], { cwd, input, env: plainGitEnvironment(), stdio: 'pipe' });
    expect(git(cwd, 'log', '-1', '--format=%P')).toBe(`${world.firstHead} ${world.origin.base}`);
    expect(git(cwd, 'show', 'HEAD:README.md', 'HEAD:CODEOWNERS')).toBe('both\n* @admin');
  });

  test("is given as no patch if that would carry a secret in the base's files", async () => {
    const { world, run } = await unsavedMerge({ 'key.bin': `\0${MADE_UP_API_KEY}` });
    expect(run.summary).not.toContain('git apply');
    expect(inView(world)).toContain('holds a secret');
  });

  test('is never pushed with conflict markers', async () => {
    const world = await inConflict({});
    expectOutcome(
      await world.approve([bash('git merge origin/main; git commit -qam Merge')]),
      'failed',
      'conflicts-remain',
    );
    expect(world.origin.head).toBe(world.firstHead);
  });
});

test('a stop on another commit, with work in the stash, loses neither, and is held in the end', async () => {
  const world = await openPlannedWorld();
  const script = [WRITE_CHANGELOG, bash('git stash -u && git checkout -q origin/main'), OVER_BUDGET];
  expectOutcome(await world.approve(script, SMALL_BUDGET), 'failed', 'budget-reached');
  expectOutcome(await world.say('writer', '/claude continue'), 'held', 'sensitive-changes');
  expect(inView(world)).toMatch(/not on top of[^]*in the stash/);
  world.expectChangelogPushed(await world.approve([]));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
});

test('a Claude that ends with a stash is asked about it', async () => {
  const world = await openPlannedWorld();
  const script = [bash('touch trial; git stash -u'), WRITE_CHANGELOG, DONE, bash('git stash drop')];
  world.expectChangelogPushed(await world.approve(script));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
});

test('a doubt is put to Claude once, and holds also work that changes no file', async () => {
  const world = await openPlannedWorld();
  expectOutcome(await world.approve([bash('git reset -q --hard HEAD~1')]), 'held', 'sensitive-changes');
  expect(world.model.requests).toHaveLength(4);
  await world.expectNoWork(() => world.approve([]), 'no-changes');
});

describe('`verify-command`', () => {
  test.each([
    ['killed', true],
    ['lost with its machine', false],
  ])("that is %s leaves Claude's work, and none of its own files", async (_, post) => {
    const world = await openPlannedWorld();
    const inputs = { 'verify-command': 'echo junk >> README.md; touch junk; sleep 600' };
    const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [WRITE_CHANGELOG], { inputs });
    await until(() => fs.existsSync(`${run.machine.workspace}/junk`));
    await run.kill({ post });
    world.expectChangelogPushed(await world.say('writer', '/claude continue'));
    expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
  });

  test('does not pass on a change that is left out, and Claude is told why', async () => {
    const world = await openPlannedWorld();
    const inputs = { 'setup-command': 'echo tidied >> NOTES.md', 'verify-command': 'grep -q needed NOTES.md' };
    const run = await world.approve([WRITE_CHANGELOG, bash('echo needed >> NOTES.md')], { inputs });
    expectOutcome(run, 'failed', 'verify-failed');
    expect(lastRequest(world)).toMatch(/undone before the check.*NOTES\.md/);
    expect(inView(world)).toContain('Left out of the commit: `NOTES.md`');
  });
});

describe('a path with a filter', () => {
  const oidOf = (text) => createHash('sha256').update(text).digest('hex');
  const pointerTo = (text) =>
    `version https://git-lfs.github.com/spec/v1\noid sha256:${oidOf(text)}\nsize ${text.length}\n`;
  const attributes = '*.csv filter=lfs -text\n*.key filter=crypt\n';

  async function withLfs(options = {}) {
    const baseFiles = {
      '.gitattributes': attributes,
      'a.csv': pointerTo('a,1\n'),
      'b.csv': pointerTo('b,2\n'),
      'a.key': 'x',
    };
    const world = await openWorld({ baseFiles, ...options });
    for (const text of ['a,1\n', 'b,2\n']) world.github.lfsObjects.set(oidOf(text), Buffer.from(text));
    // git-lfs would ask DNS for `github.localhost`, so the local GitHub is its proxy.
    Object.assign(world.rehearsal.options.env, { http_proxy: world.github.apiUrl, no_proxy: '127.0.0.1' });
    await world.plan([planOf({ files: ['*.csv', '*.key'] })]);
    return world;
  }

  test('of Git LFS has content for Claude, and a pointer and an upload on a later push', async () => {
    const world = await withLfs({
      inputs: { 'hold-changes': 'always', 'verify-command': 'grep -q b,2 b.csv; echo x > b.csv' },
    });
    expectOutcome(
      await world.approve([bash('touch b.csv a.key; echo a,2 >> a.csv; git status --short | tr M m')]),
      'held',
    );
    expect(lastRequest(world).match(/ m \w\.\w+/g)).toEqual([' m a.csv']);
    expect(world.github.lfsObjects.size).toBe(2);
    const run = await world.approve([]);
    expectOutcome(run, 'executed');
    expect(world.origin.changedSince(world.firstHead)).toEqual(['a.csv']);
    expect(world.origin.read('a.csv')).toBe(pointerTo('a,1\na,2\n'));
    expect(world.github.lfsObjects.get(oidOf('a,1\na,2\n'))?.toString()).toBe('a,1\na,2\n');
    expect(fs.readFileSync(`${run.workspace}/b.csv`, 'utf8')).toBe('b,2\n');
  });

  test("does not stop a merge that brings the repository's first LFS file", async () => {
    const world = await openWorld();
    world.origin.push({ '.gitattributes': attributes, 'a.csv': pointerTo('a,1\n') }, { branch: 'main' });
    Object.assign(world.rehearsal.options.env, { http_proxy: world.github.apiUrl, no_proxy: '127.0.0.1' });
    await world.plan([planOf({ files: ['a.csv'] })]);
    expectOutcome(await world.approve([bash('git lfs install --skip-repo; git merge origin/main')]), 'executed');
    expect(world.origin.git('log', '-1', '--format=%P', 'topic')).toBe(`${world.firstHead} ${world.origin.base}`);
    expect(world.origin.read('a.csv')).toBe(pointerTo('a,1\n'));
  });

  test('is not pushed with a secret in its LFS content, nor with another filter', async () => {
    const world = await withLfs();
    expectOutcome(await world.approve([bash(`echo ${MADE_UP_API_KEY} > c.csv`)]), 'failed', 'secret-in-changes');
    expectOutcome(
      await world.say('writer', '/claude continue', [bash('rm c.csv; echo y > a.key')]),
      'failed',
      'unsupported-filter',
    );
    expect(inView(world)).toMatch(/`a.key`.*`crypt`/);
    expect([world.origin.head, world.github.lfsObjects.size]).toEqual([world.firstHead, 2]);
  });

  test('waits for `git-lfs` where the runner lacks it', async () => {
    const bin = scratchFolder();
    for (const name of fs.readdirSync('/usr/bin'))
      if (name !== 'git-lfs') fs.symlinkSync(`/usr/bin/${name}`, `${bin}/${name}`);
    const world = await withLfs();
    expectOutcome(
      await world.approve([bash('echo c,3 > c.csv')], { env: { PATH: bin } }),
      'failed',
      'unsupported-filter',
    );
    expect(inView(world)).toMatch(/Git LFS.*Install it[^]*saw only pointers/);
    expectOutcome(await world.say('writer', '/claude continue'), 'executed');
    expect(world.origin.read('c.csv')).toBe(pointerTo('c,3\n'));
  });
});

describe("the job's own set-up", () => {
  test('`setup-command` runs on the head once approved; if it fails, nothing is spent and all is named', async () => {
    const runs = path.join(scratchFolder(), 'runs');
    const world = await openWorld({
      inputs: {
        'setup-command': `echo >> ${runs}; echo "token: $NPM_TOKEN"; test -n "$NPM_TOKEN"; cp NOTES.md notes.copy; echo x >> README.md`,
      },
      setUp: ({ workspace }) => fs.writeFileSync(`${workspace}/README.md`, 'edited'),
    });
    await world.plan();
    expect(fs.existsSync(runs)).toBe(false);
    const withJobToken = { env: { NPM_TOKEN: world.github.token.value } };
    const failed = await world.expectNoWork(() => world.approve(undefined, withJobToken), 'failed', 'setup-failed');
    for (const told of [inView(world), failed.log]) expect(told).toMatch(/withheld `NPM_TOKEN`.*edits to `README.md`/);
    expect(inView(world)).toMatch(/token:[^]*withheld/);

    const script = [WRITE_CHANGELOG, bash('cat notes.copy; mkdir __pycache__; touch __pycache__/a')];
    world.expectChangelogPushed(await world.approve(script, { env: { NPM_TOKEN: 'its own' } }));
    expect(lastRequest(world)).toContain('only on the pull request');
    expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
    expect(inView(world)).toContain('Left out of the commit: `README.md`, `__pycache__/`');
    expect(fs.readFileSync(runs, 'utf8')).toBe('\n\n');
  });

  test('a checkout in a subfolder is warned about, and used with `checkout-path`', async () => {
    const setUp = ({ workspace }) => {
      fs.renameSync(workspace, `${workspace}-moved`);
      fs.mkdirSync(`${workspace}/src`, { recursive: true });
      fs.renameSync(`${workspace}-moved`, `${workspace}/src/shop`);
    };
    const world = await openWorld({ setUp, credentials: 'git-config' });
    await world.plan();
    expect(inView(world)).toMatch(/checked out in `src\/shop`.*`checkout-path`/);
    const inputs = {
      'checkout-path': 'src/shop',
      'verify-command': 'test -e CHANGELOG.md; ! grep -q AUTH .git/config',
    };
    const run = await world.approve(undefined, { inputs });
    world.expectChangelogPushed(run);
    expect(fs.readdirSync(run.workspace)).toEqual(['src']);
    await world.expectNoWork(
      () => world.approve([], { inputs: { 'checkout-path': '../x' } }),
      'failed',
      'invalid-input',
    );
  });

  test('a submodule that is not at the pinned commit is named', async () => {
    const world = await openWorld({
      setUp: ({ workspace }) => void git(workspace, 'clone', '--quiet', world.origin.directory, 'lib'),
    });
    const author = scratchFolder();
    git(author, 'clone', '--quiet', '--branch=topic', world.origin.directory, '.');
    git(author, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},lib`);
    git(author, 'commit', '--quiet', '--message=Pin');
    git(author, 'push', '--quiet');
    await world.plan();
    expect(inView(world)).toContain(`\`lib\` is at \`${world.origin.base.slice(0, 7)}\`, not at \`1111111\``);
    expect(lastRequest(world)).toContain('These submodules are not at');
  });

  test('later steps find the branch, and the post steps of local actions the files that they started with', async () => {
    const files = ['action/action.yml', 'action/built.js', 'lib/shared.js', 'tools/untracked.js', 'NOTES.md'];
    const read = (workspace) =>
      files.map((file) => fs.existsSync(`${workspace}/${file}`) && fs.readFileSync(`${workspace}/${file}`, 'utf8'));
    let betweenSteps;
    const world = await openWorld({
      baseFiles: { 'action/action.yml': 'base', 'action/built.js': 'base', 'lib/shared.js': 'base' },
      prFiles: { 'action/action.yml': null, 'lib/shared.js': 'pr', 'tools/untracked.js': 'pr', 'NOTES.md': 'pr' },
      setUp: ({ workspace }) => {
        fs.mkdirSync(`${workspace}/tools`);
        for (const file of ['action/built.js', 'tools/untracked.js']) fs.writeFileSync(`${workspace}/${file}`, 'step');
      },
      laterSteps: ({ workspace }) => void (betweenSteps = read(workspace)),
    });
    const run = await world.plan();
    expect(betweenSteps).toEqual([false, 'base', 'pr', 'pr', 'pr']);
    expect(read(run.workspace)).toEqual(['base', 'step', 'base', 'step', false]);
    expect(
      fs.readdirSync(world.rehearsal.runs[0].machine.temp).filter((name) => /^plangate-(?!report)/.test(name)),
    ).toEqual([]);
  });
});

test('Claude is asked about planned files that git ignores, and the one that it leaves is held', async () => {
  const world = await openWorld({ prFiles: { '.gitignore': 'lib/\n' } });
  await world.plan([planOf({ files: ['lib/source.js', 'lib/built.js'] })]);
  const write = bash('mkdir lib; echo x | tee lib/source.js lib/built.js');
  expectOutcome(await world.approve([write, DONE, bash('git add -f lib/source.js')]), 'held');
  expect(inView(world)).toContain('The plan covers `lib/built.js`, which git ignores');
  expectOutcome(await world.approve([]), 'executed');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['lib/built.js', 'lib/source.js']);
});
