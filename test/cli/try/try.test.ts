import fs from 'node:fs';
import path from 'node:path';
import { scriptedClaude } from '../../../src/rehearsal/model.js';
import { startModel, type Step } from '../../support/model.js';
import { git } from '../../../src/rehearsal/plain-git.js';
import {
  bash,
  closeAfterTest,
  MADE_UP_API_KEY,
  PLAN,
  scratchFolder,
  TASK,
  until,
  WRITE_CHANGELOG,
} from '../../support/world.js';
import { DONE, planOf } from '../../support/answers.js';
import { describeWithBubblewrap } from '../../support/sandbox.js';
import { plangate, userRepository, type Launch } from '../spawn.js';

async function startTry(
  script: Step[],
  input: Launch['input'],
  { args = [], ...options }: Launch & { args?: string[] } = {},
) {
  const model = closeAfterTest(await startModel());
  model.script = script;
  model.otherwise = DONE;
  const env = { ANTHROPIC_API_KEY: MADE_UP_API_KEY, ...scriptedClaude(model).env, ...options.env };
  return { model, ...plangate(['try', TASK, ...args], { cwd: options.cwd ?? userRepository(), env, input }) };
}

async function runTry(...args: Parameters<typeof startTry>) {
  const { model, done } = await startTry(...args);
  return { model, ...(await done) };
}

const patchFile = (stdout: string) => /^Patch: (.+)$/m.exec(stdout)?.[1];
const patchOf = (stdout: string) => fs.readFileSync(patchFile(stdout)!, 'utf8');

/** Every file under the folder, `.git` included, with its content and the time of its last change. */
function snapshot(root: string) {
  const files = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => path.join(root, name));
  return files.map((file) => [
    file,
    fs.statSync(file).mtimeMs,
    fs.statSync(file).isFile() && fs.readFileSync(file, 'hex'),
  ]);
}

test('warns, plans, revises, executes and writes a patch, without touching the working tree', async () => {
  const root = userRepository();
  fs.writeFileSync(path.join(root, 'src/app.txt'), 'uncommitted text\n');
  const before = snapshot(root);
  const revised = planOf({ overview: 'Now with a logo.', files: ['CHANGELOG.md', 'logo.bin'] });
  const script = [
    bash('cat src/app.txt'),
    PLAN,
    revised,
    WRITE_CHANGELOG,
    bash(String.raw`printf '\0\377' > logo.bin`),
  ];
  const answers = 'y\naprove\nrevise\nrevise Add a logo\n/claude approve Keep it short\n';
  const { model, code, stdout, stderr } = await runTry(script, answers, { cwd: path.join(root, 'src') });

  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/^This spends money and runs commands on this machine[^]*uncommitted changes are not/);
  expect(stdout).toMatch(/Type one of[^]*Say what should change[^]*Now with a logo[^]*\+First entry/);
  expect(stdout).toContain(`Cost: $${model.billedUsd.toFixed(4)}`);
  expect(model.requests.at(-1)!.raw).toMatch(/[^n]committed text[^]*Add a logo[^]*Keep it short/);
  expect(stdout).toContain('  Bash: echo "First entry"');
  expect(stdout).not.toContain('artifact');
  expect(snapshot(root)).toEqual(before);

  git(root, 'apply', patchFile(stdout)!);
  expect(fs.readFileSync(path.join(root, 'CHANGELOG.md'), 'utf8')).toBe('First entry\n');
  expect(fs.readFileSync(path.join(root, 'logo.bin'), 'hex')).toBe('00ff');
});

describeWithBubblewrap('with `sandbox=auto`', () => {
  test("Claude cannot write to the user's own files", async () => {
    const cwd = userRepository();
    const script = [PLAN, bash(`touch ${cwd}/planted`), WRITE_CHANGELOG];
    const { code, stdout } = await runTry(script, 'y\napprove\n', { cwd, args: ['--with', 'sandbox=auto'] });
    expect([code, fs.existsSync(`${cwd}/planted`)]).toEqual([0, false]);
    expect(stdout).toMatch(/in a sandbox if[^]*Confined in a sandbox[^]*\+First entry/);
  });
});

test.each(['', 'n\n', '\n'])('the answer %j to the warning spends nothing', async (input) => {
  const { model, code, stdout } = await runTry([PLAN], input);
  expect([code, model.requests]).toEqual([1, []]);
  expect(stdout).toContain('Nothing was spent');
});

test('--yes skips the warning only: the end of the input rejects the plan', async () => {
  const { model, code, stdout } = await runTry([PLAN, WRITE_CHANGELOG], '', {
    args: ['--yes', '--with', 'model=sonnet'],
  });

  expect([code, patchFile(stdout)]).toEqual([0, undefined]);
  expect(model.requests.map((request) => request.model)).toEqual(['claude-sonnet-5-6']);
  expect(stdout).toContain('was rejected');
});

test('questions cannot be approved, a checkpoint waits, and --patch names the file', async () => {
  const file = path.join(scratchFolder(), 'mine.patch');
  const question = { text: 'Which format?' };
  const steps = ['Create `CHANGELOG.md`', '**HARD STOP** read it', 'Create `NEWS.md`'];
  const plan = planOf({ steps, files: ['CHANGELOG.md', 'NEWS.md'] });
  const script = [question, plan, WRITE_CHANGELOG, DONE, bash('echo News > NEWS.md')];
  const answers = 'y\napprove\nrevise Markdown\napprove\ncontinue\n';
  const { code, stdout } = await runTry(script, answers, { args: ['--patch', file] });

  expect([code, patchFile(stdout)]).toEqual([0, file]);
  expect(stdout).toMatch(
    /Which format\?[^]*Type one of: revise, reject[^]*continue \[answer\] \| revise <feedback> \| stop/,
  );
  expect(patchOf(stdout)).toMatch(/\+First entry[^]*\+News/);
});

test.each([
  ['approve\n', true],
  ['', false],
])('held changes need a second answer: %j', async (answer, isKept) => {
  const { code, stdout } = await runTry([PLAN, bash('echo "* @me" > CODEOWNERS')], `y\napprove\n${answer}`);
  expect(stdout).toContain('on hold');
  expect([code, patchFile(stdout) !== undefined]).toEqual([0, isKept]);
});

test('a secret in unfinished changes is masked on the screen', async () => {
  const { stdout } = await runTry([PLAN, bash(`echo ${MADE_UP_API_KEY} > CHANGELOG.md`)], 'y\napprove\n');
  expect(stdout).toContain('Unfinished');
  expect(stdout).not.toContain(MADE_UP_API_KEY);
});

describe('after a budget stop', () => {
  const script = () => [PLAN, WRITE_CHANGELOG, bash('true', { outputTokens: 10_000 })];
  const args = ['--with', 'execute-budget-usd=0.1'];

  test('it can go on', async () => {
    const { code, stdout } = await runTry(script(), 'y\napprove\ncontinue\n', { args });
    expect([code, stdout.includes('Unfinished')]).toEqual([0, false]);
    expect(patchOf(stdout)).toContain('+First entry');
  });

  test('stopping still gives the work so far', async () => {
    const { code, stdout } = await runTry(script(), 'y\napprove\n', { args });
    expect([code, stdout.includes('Unfinished')]).toEqual([1, true]);
    expect(patchOf(stdout)).toContain('+First entry');
  });
});

test('Ctrl-C during execution stops Claude, and gives the work and its cost', async () => {
  const { model, child, done } = await startTry([PLAN, WRITE_CHANGELOG, { hang: true }], 'y\napprove\n');
  await until(() => model.requests.length === 3);
  child.kill('SIGINT');
  const { code, stdout, temp } = await done;

  expect(code).toBe(130);
  expect(stdout).toContain(`$${model.billedUsd.toFixed(4)}, by`);
  expect(patchOf(stdout)).toContain('+First entry');
  expect(fs.readdirSync(temp)).toEqual([expect.stringMatching(/^plangate-patch-/)]);
});

test('Ctrl-C at a question ends it without another run', async () => {
  const { child, seen, done } = await startTry([PLAN], null, { args: ['--yes'] });
  await until(() => seen.stdout.includes('reject [reason] >'));
  child.kill('SIGINT');
  const { code, stdout, temp } = await done;

  expect([code, fs.readdirSync(temp)]).toEqual([130, []]);
  expect(stdout).not.toContain('== /claude reject');
});

test("an OAuth token pays, the user's other secrets stay out, and files cannot steer the terminal", async () => {
  const env = {
    ANTHROPIC_API_KEY: undefined,
    CLAUDE_CODE_OAUTH_TOKEN: 'sk-ant-oat01-made-up',
    AWS_SECRET_ACCESS_KEY: 'x',
  };
  const script = [PLAN, bash(String.raw`printf '\033[2J aws=%s\n' "$AWS_SECRET_ACCESS_KEY" > CHANGELOG.md`)];
  const { model, stdout } = await runTry(script, 'y\napprove\n', { env });

  expect(model.requests[0]!.headers.authorization).toBe('Bearer sk-ant-oat01-made-up');
  expect(patchOf(stdout)).toContain('+\u001b[2J aws=\n');
  expect(stdout).not.toContain('\u001b');
});

(process.getuid?.() === 0 ? test : test.skip)(
  'root is told about IS_SANDBOX, which is never set for them',
  async () => {
    const { model, code, stdout } = await runTry([PLAN], 'y\n', { env: { IS_SANDBOX: undefined } });
    expect([code, model.requests]).toEqual([1, []]);
    expect(stdout).toContain('IS_SANDBOX');
  },
);

test.each([
  ['no credential', () => ({ env: { ANTHROPIC_API_KEY: undefined } }), 'Set ANTHROPIC_API_KEY'],
  ['no repository', () => ({ cwd: scratchFolder() }), 'not in a git repository'],
  ['a patch file that exists', () => ({ args: ['--patch', 'src/app.txt'] }), 'exists'],
  ['a patch file with no folder', () => ({ args: ['--patch', 'missing/a.patch'] }), 'cannot be written'],
])('with %s it fails before it asks', async (_, options, message) => {
  const { code, stdout, stderr } = await runTry([PLAN], 'y\n', options());
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain(message);
});
