import fs from 'node:fs';
import { git } from '../../../src/rehearsal/plain-git.js';
import { DONE, planOf } from '../../support/answers.js';
import { describeWithBubblewrap } from '../../support/sandbox.js';
import { bash, PLAN, scratchFolder, WRITE_CHANGELOG } from '../../support/world.js';
import { commit, openPipeline, read, write } from './pipeline.js';

const TOKEN = 'made-up-job-token-1234';

test('each obstacle gets one line, before any spend and with the file unchanged', async () => {
  const { model, file, plan, apply, clone, push, firstHead } = await openPipeline();
  await plan();
  const sealed = fs.readFileSync(file);
  const expectLine = async (run: ReturnType<typeof apply>, ending: string, words: string) => {
    const { ending: actual, stderr } = await run;
    expect([actual, stderr.trimEnd().split('\n')]).toEqual([ending, [expect.stringContaining(words)]]);
  };
  const changed = (change: (root: string) => unknown) => {
    const cwd = clone();
    change(cwd);
    return { cwd };
  };

  for (const [bytes, words] of [
    [sealed.subarray(0, -20), 'cut short or changed'],
    [sealed.subarray(0, 10), 'not a plan file'],
    [sealed.map((byte, index) => (index === 100 ? byte ^ 1 : byte)), 'cut short or changed'],
  ] as const) {
    fs.writeFileSync(file, bytes);
    await expectLine(apply(), '1 refused plan-tampered', words);
    await expectLine(plan(), '1 refused plan-tampered', 'another name');
    expect(fs.readFileSync(file).equals(bytes)).toBe(true);
  }
  fs.writeFileSync(file, sealed);
  const otherKey = { env: { PLANGATE_STATE_KEY: 'another-key-of-some-length' } };
  await expectLine(apply([], [], otherKey), '1 refused key-changed', 'another key');
  await expectLine(
    apply([], [], { env: { ANTHROPIC_API_KEY: undefined } }),
    '1 failed invalid-input',
    'ANTHROPIC_API_KEY',
  );
  await expectLine(apply([], [], { cwd: scratchFolder() }), '1 failed checkout-failed', 'not in a git repository');
  await expectLine(apply([], ['--with', 'pr-budget-usd=0.001']), '1 refused pr-budget-spent', 'Raise');

  const edited = changed((cwd) => write(cwd, { 'notes.txt': 'mine\n' }));
  await expectLine(apply([], [], edited), '1 refused uncommitted-changes', '`notes.txt`');
  expect(read(edited.cwd, 'notes.txt')).toBe('mine\n');
  const moved = changed((cwd) => commit(cwd, { 'late.txt': '' }));
  await expectLine(apply([], [], moved), '1 refused head-moved', firstHead.slice(0, 7));
  const merging = changed((cwd) => write(cwd, { '.git/MERGE_HEAD': `${firstHead}\n` }));
  await expectLine(apply([], [], merging), '1 refused uncommitted-changes', 'git merge --abort');
  const detached = changed((cwd) => git(cwd, 'checkout', '--detach'));
  await expectLine(apply([], ['--push'], detached), '1 failed checkout-failed', 'git checkout -B');
  const partial = changed((cwd) => git(cwd, 'config', 'remote.origin.promisor', 'true'));
  await expectLine(apply([], [], partial), '1 failed checkout-failed', 'partial clone');
  const readOnly = changed((cwd) => git(cwd, 'config', 'remote.origin.receivepack', 'false'));
  await expectLine(apply([], ['--push'], readOnly), '1 failed push-failed', 'cannot push');
  const alone = changed((cwd) => git(cwd, 'remote', 'remove', 'origin'));
  await expectLine(apply([], ['--push'], alone), '1 failed push-failed', 'a git repository fatal:');
  const behind = { cwd: clone() };
  push({ 'late.txt': '' });
  await expectLine(apply([], ['--push'], behind), '1 refused head-moved', 'It has moved');

  expect([model.requests.length, fs.readFileSync(file).equals(sealed)]).toEqual([1, true]);
});

test('works step by step in shallow clones, also on a detached HEAD', async () => {
  const { remote, plan, apply, clone, firstHead } = await openPipeline();
  const detached = clone('--depth=1');
  git(detached, 'checkout', '--detach');
  const steps = ['Create `CHANGELOG.md`', '**HARD STOP** read it', 'Create `NEWS.md`'];
  await plan([planOf({ steps, files: ['CHANGELOG.md', 'NEWS.md'] })], [], { cwd: detached });

  expect((await apply([WRITE_CHANGELOG], ['--push'], { cwd: clone('--depth=1') })).ending).toBe('3 paused hard-stop');
  expect((await apply([], [], { cwd: detached })).stderr).toContain('Check that commit out');
  const cwd = clone('--depth=1');
  git(cwd, 'checkout', '--detach');
  const last = await apply([bash('echo News > NEWS.md')], [], { cwd });
  expect([last.ending, last.stderr]).toEqual(['0 executed pushed', expect.stringContaining('In all, 2 files')]);
  expect(git(cwd, 'rev-parse', 'HEAD^')).toBe(git(remote, 'rev-parse', 'topic'));
  expect([git(remote, 'rev-parse', 'topic^'), read(cwd, 'NEWS.md')]).toEqual([firstHead, 'News\n']);
});

test("a file of the user's in the way is kept, and so is the work", async () => {
  const { model, plan, apply, clone } = await openPipeline();
  await plan();
  const cwd = clone();
  write(cwd, { 'CHANGELOG.md': 'mine\n' });
  const stopped = await apply([WRITE_CHANGELOG], [], { cwd });
  expect([stopped.ending, read(cwd, 'CHANGELOG.md')]).toEqual(['1 failed push-failed', 'mine\n']);

  fs.rmSync(`${cwd}/CHANGELOG.md`);
  const requests = model.requests.length;
  expect((await apply([], [], { cwd })).ending).toBe('0 executed pushed');
  expect([read(cwd, 'CHANGELOG.md'), model.requests.length]).toEqual(['First entry\n', requests]);
});

test('a branch that tracks a local one, and is set to squash, is committed and pushed to the only remote', async () => {
  const { remote, plan, apply, clone } = await openPipeline();
  await plan();
  const cwd = clone('--origin=upstream');
  git(cwd, 'checkout', '-b', 'fresh', '--track', 'topic');
  git(cwd, 'config', 'branch.fresh.mergeOptions', '--squash');
  const { ending, outputs } = await apply([WRITE_CHANGELOG], ['--push'], { cwd });
  expect([ending, git(cwd, 'rev-parse', 'HEAD'), git(remote, 'rev-parse', 'fresh')]).toEqual([
    '0 executed pushed',
    outputs['commit-sha'],
    outputs['commit-sha'],
  ]);
});

test("a file of the user's beside the plan file is kept", async () => {
  const { file, plan } = await openPipeline();
  fs.writeFileSync(`${file}.new`, 'mine\n');
  await plan();
  expect(fs.readFileSync(`${file}.new`, 'utf8')).toBe('mine\n');
});

test('a refused push is tried again at no cost, and a branch that moves meanwhile is not overwritten', async () => {
  const { model, remote, plan, apply, push, tip } = await openPipeline();
  await plan();
  // Hooks are off in the checkout, but not on the remote.
  fs.mkdirSync(`${remote}/hooks`, { recursive: true });
  fs.writeFileSync(`${remote}/hooks/pre-receive`, '#!/bin/sh\necho Closed today; exit 1\n', { mode: 0o755 });
  const refused = await apply([WRITE_CHANGELOG], ['--push']);
  expect([refused.ending, refused.stderr]).toEqual(['1 failed push-failed', expect.stringContaining('Closed today')]);
  fs.rmSync(`${remote}/hooks/pre-receive`);
  const requests = model.requests.length;
  const again = await apply([], ['--push'], { cwd: refused.cwd });
  expect([again.ending, again.outputs['commit-sha'], model.requests.length]).toEqual([
    '0 executed pushed',
    tip(),
    requests,
  ]);

  await plan();
  const moved = await apply([WRITE_CHANGELOG, (request) => (push({ 'late.txt': '' }), DONE(request))], ['--push']);
  expect(moved.ending).toBe('1 failed branch-moved');
  expect(git(remote, 'show', '--name-only', '--format=', 'topic')).toBe('late.txt');
  expect(read(moved.cwd, 'CHANGELOG.md')).toBe('First entry\nFirst entry\n');
});

test("Claude gets none of the checkout's credentials, and its hooks do not run", async () => {
  const { model, remote, plan, apply, clone } = await openPipeline();
  await plan();
  const cwd = clone();
  const url = `https://job:${TOKEN}@git.invalid/sample`;
  git(cwd, 'remote', 'set-url', 'origin', url);
  git(cwd, 'config', `url.${remote}.insteadOf`, url);
  fs.mkdirSync(`${cwd}/.git/hooks`, { recursive: true });
  for (const hook of ['post-merge', 'pre-push']) {
    fs.writeFileSync(`${cwd}/.git/hooks/${hook}`, '#!/bin/sh\ntouch hooked\n', { mode: 0o755 });
  }
  const env = { CLONE_URL: url, SSH_AUTH_SOCK: '/agent.sock', GIT_ASKPASS: '/ask-pass', BUILD_KIND: 'nightly' };
  const applied = await apply([bash('env; git config --list'), WRITE_CHANGELOG], ['--push'], { cwd, env });

  expect([applied.ending, fs.existsSync(`${cwd}/hooked`)]).toEqual(['0 executed pushed', false]);
  expect(model.requests.at(-1)!.raw).toContain('BUILD_KIND=nightly');
  expect(model.requests.at(-1)!.raw + applied.stderr).not.toMatch(new RegExp(`${TOKEN}|agent.sock|ask-pass`));
});

test('files in Git LFS reach Claude, the checkout and the remote', async () => {
  const { remote, plan, apply, clone } = await openPipeline({
    main: { '.gitattributes': '*.bin filter=lfs diff=lfs merge=lfs -text\n' },
  });
  const withLfs = () => {
    const cwd = clone();
    git(cwd, 'lfs', 'install', '--local', '--skip-repo');
    return cwd;
  };
  const cwd = withLfs();
  commit(cwd, { 'old.bin': 'old content\n' });
  git(cwd, 'lfs', 'push', 'origin', 'topic');
  git(cwd, 'push', '--no-verify');
  await plan([planOf({ files: ['new.bin'] })], [], { cwd });
  const applied = await apply([bash('cat old.bin old.bin > new.bin')], ['--push'], { cwd });

  expect([applied.ending, read(cwd, 'new.bin')]).toEqual(['0 executed pushed', 'old content\nold content\n']);
  expect(git(remote, 'show', 'topic:new.bin')).toContain('oid sha256:');
  const other = withLfs();
  git(other, 'lfs', 'pull');
  expect(read(other, 'new.bin')).toBe('old content\nold content\n');
});

describeWithBubblewrap('with `sandbox=required`', () => {
  test('Claude can neither read nor write the checkout, also if it is in the home', async () => {
    const { model, remote, plan, apply } = await openPipeline();
    const HOME = scratchFolder();
    const cwd = `${HOME}/build`;
    git(HOME, 'clone', remote, cwd);
    git(cwd, 'config', 'job.mark', 'wombat');
    write(HOME, { '.git-credentials': 'wombat\n', 'tool.txt': 'capybara\n' });
    const flags = ['--with', 'sandbox=required'];
    await plan([PLAN], flags, { cwd, env: { HOME } });
    const look = bash(`cat ${cwd}/.git/config ~/.git-credentials ~/tool.txt; touch ${cwd}/planted`);
    const applied = await apply([look, WRITE_CHANGELOG], [...flags, '--push'], { cwd, env: { HOME } });

    expect([applied.ending, fs.existsSync(`${cwd}/planted`)]).toEqual(['0 executed pushed', false]);
    expect(model.requests.at(-1)!.raw).toContain('capybara');
    expect(model.requests.at(-1)!.raw).not.toContain('wombat');
  });
});
