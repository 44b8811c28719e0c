// Runs the scripts of docs/any-ci.md as they are written there.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { scriptedClaude } from '../../../src/rehearsal/model.js';
import { startModel, type Step } from '../../support/model.js';
import { git } from '../../../src/rehearsal/plain-git.js';
import { toolPath } from '../../../src/rehearsal/runner/job.js';
import { nodesOf } from '../../docs/pages.js';
import { DONE, planOf } from '../../support/answers.js';
import {
  bash,
  closeAfterTest,
  MADE_UP_API_KEY,
  PLAN,
  PROJECT,
  scratchFolder,
  TASK,
  WRITE_CHANGELOG,
} from '../../support/world.js';
import { commitAll, freshClone, launch, type Launch, userRepository } from '../spawn.js';

const PLAN_WITH_STOP = planOf({
  steps: ['Create `CHANGELOG.md`', '**HARD STOP** read it', 'Create `NEWS.md`'],
  files: ['CHANGELOG.md', 'NEWS.md'],
});
const WRITE_NEWS = bash('echo News > NEWS.md');

function blockWith(text: string) {
  const blocks = nodesOf('docs/any-ci.md').flatMap((node) => (node.type === 'code' ? [node.value] : []));
  const found = blocks.filter((block) => block.includes(text));
  expect(found).toHaveLength(1);
  return found[0]!;
}

/** A shell with the built `plangate` on its `PATH`, and a model that follows the script. */
async function startShell(script: Step[]) {
  const model = closeAfterTest(await startModel());
  model.script = script;
  model.otherwise = DONE;
  const [installed, bin] = [freshClone(), scratchFolder()];
  fs.symlinkSync(path.join(PROJECT, 'node_modules'), path.join(installed, 'node_modules'));
  fs.symlinkSync(path.join(installed, 'dist/cli/index.js'), path.join(bin, 'plangate'));
  const env = { ...scriptedClaude(model).env, ANTHROPIC_API_KEY: MADE_UP_API_KEY, PATH: `${bin}:${toolPath()}` };
  const sh = (text: string, args: string[], options: Launch) =>
    launch('sh', ['-c', text, 'script', ...args], { ...options, env: { ...env, ...options.env } }).done;
  return { model, sh };
}

describe('the shell script', () => {
  async function review(script: Step[], input: string, cwd = userRepository()) {
    const { model, sh } = await startShell(script);
    return { model, cwd, ...(await sh(blockWith('# sh review.sh'), [TASK], { cwd, input })) };
  }

  test('goes through a question, an approval and a pause to the last commit', async () => {
    const script = [{ text: 'Which format?' }, PLAN_WITH_STOP, WRITE_CHANGELOG, DONE, WRITE_NEWS];
    const { model, cwd, code, stdout } = await review(script, '- Use Markdown\nyes\nyes - Keep it short\n');

    expect(code).toBe(0);
    expect(stdout).toMatch(/Which format\?[^]*Your answer:[^]*Start a changelog[^]*type yes[^]*type yes/);
    expect(model.requests.at(-1)!.raw).toMatch(/- Use Markdown[^]*- Keep it short/);
    expect(git(cwd, 'show', 'HEAD~1:CHANGELOG.md', 'HEAD:NEWS.md')).toBe('First entry\nNews');
    expect(git(cwd, 'status', '--porcelain')).toBe('?? change.plan');
  });

  test.each(['no\n', ''])('applies nothing after the answer %j', async (input) => {
    const { model, cwd, code } = await review([PLAN, WRITE_CHANGELOG], input);
    expect([code, model.requests.length, git(cwd, 'rev-list', '--count', 'HEAD')]).toEqual([3, 1, '1']);
  });

  test('asks for no approval when planning is refused', async () => {
    const cwd = userRepository();
    fs.writeFileSync(path.join(cwd, 'src/app.txt'), 'uncommitted text\n');
    const { code, stdout } = await review([PLAN], 'yes\n', cwd);
    expect([code, stdout.includes('type yes')]).toEqual([1, false]);
  });
});

test('the script for many folders puts each plan that is kept on a branch of its own', async () => {
  const folders = ['packages/a', 'packages/b', 'packages/c d'];
  const cwd = scratchFolder();
  for (const folder of folders) {
    fs.mkdirSync(path.join(cwd, folder), { recursive: true });
    fs.writeFileSync(path.join(cwd, folder, 'index.txt'), '');
  }
  const start = git(commitAll(cwd), 'rev-parse', 'HEAD');
  const { model, sh } = await startShell(folders.map((folder) => planOf({ files: [`${folder}/CHANGELOG.md`] })));
  const script = blockWith('# sh folders.sh');

  expect(await sh(script, ['plan', TASK, ...folders], { cwd })).toMatchObject({ code: 0 });
  expect(model.requests[1]!.raw).toContain(`In packages/b only: ${TASK}`);
  fs.rmSync(path.join(cwd, 'plans/packages-b.plan'));
  model.script = ['a', 'c d'].flatMap((name) => [bash(`echo Entry > 'packages/${name}/CHANGELOG.md'`), DONE]);
  expect(await sh(script, ['apply'], { cwd })).toMatchObject({ code: 0 });

  const branches = git(cwd, 'branch', '--list', '--format=%(refname:short)', 'plangate-*').split('\n');
  expect(branches.map((branch) => [branch, git(cwd, 'diff', '--name-only', start, branch)])).toEqual([
    ['plangate-packages-a', 'packages/a/CHANGELOG.md'],
    ['plangate-packages-c-d', 'packages/c d/CHANGELOG.md'],
  ]);
  expect(git(cwd, 'rev-parse', 'HEAD')).toBe(start);
});

test("the GitLab jobs' commands go on after a pause in a new checkout, and a retry is refused", async () => {
  const pipeline = parse(blockWith('.plangate:'));
  const source = userRepository();
  git(source, 'branch', '--move', 'main');
  git(source, 'checkout', '-b', 'topic');
  git(source, 'commit', '--allow-empty', '--message', 'Begin the topic');
  const remote = scratchFolder();
  git(source, 'clone', '--bare', '.', remote);
  git(remote, 'update-ref', 'refs/pipelines/1', 'topic');
  const { model, sh } = await startShell([PLAN_WITH_STOP, WRITE_CHANGELOG, DONE, WRITE_NEWS]);
  const env = { TASK, CI_COMMIT_BRANCH: 'topic', CI_DEFAULT_BRANCH: 'main', GITLAB_USER_LOGIN: 'ada' };

  /** Starts shallow and detached at the pipeline's commit, with the artifact of the job that it needs. */
  async function job(name: string, needs?: { artifact: string }) {
    const cwd = scratchFolder();
    const artifact = path.join(cwd, pipeline['.plangate'].artifacts.paths[0]);
    git(cwd, 'init');
    git(cwd, 'remote', 'add', 'origin', `file://${remote}`);
    git(cwd, 'fetch', '--depth=1', 'origin', 'refs/pipelines/1');
    git(cwd, 'checkout', '--detach', 'FETCH_HEAD');
    if (needs) fs.copyFileSync(needs.artifact, artifact);
    const { script } = { ...pipeline[pipeline[name].extends], ...pipeline[name] };
    const lines = ['set -e', ...pipeline['.plangate'].before_script, ...script];
    return { artifact, ...(await sh(lines.join('\n'), [], { cwd, env })) };
  }

  const planned = await job('plan');
  const paused = await job('apply', planned);
  const requests = model.requests.length;
  const retried = await job('apply', planned);
  expect(model.requests).toHaveLength(requests);
  const finished = await job('continue', paused);

  expect([planned, paused, retried, finished].map(({ code }) => code)).toEqual([0, 3, 1, 0]);
  expect(git(remote, 'show', 'topic:CHANGELOG.md', 'topic:NEWS.md')).toBe('First entry\nNews');
  expect(git(remote, 'log', '-1', 'topic')).toContain('Approved-by: ada');
});
