import { runShellCommand } from '../../src/claude/shell-command.js';
import { unconfined } from '../../src/system/launcher.js';
import { Failure } from '../../src/core/failure.js';
import { isRunning, PATH, recordingLog, temporaryFolder, until } from './support.js';

function verify(command: string, env = {}, signal = new AbortController().signal) {
  const { log, lines } = recordingLog();
  const workspace = temporaryFolder();
  return {
    workspace,
    lines,
    done: runShellCommand({
      input: 'verify-command',
      command,
      launch: unconfined,
      workspace,
      env: { PATH, ...env },
      signal,
      log,
    }),
  };
}

test('runs in the workspace with no input, and logs both streams in order without colours', async () => {
  const { done, lines, workspace } = verify(`cat; pwd\necho two >&2\nprintf '\\033[31mthree\\033[0m'`);
  expect(await done).toMatchObject({ passed: true, exitCode: 0, output: `${workspace}\ntwo\nthree` });
  expect(lines).toEqual([workspace, 'two', 'three']);
});

test('can open its streams by name, as a `run` step can', async () => {
  const { done } = verify('echo one > /dev/stdout; echo two | tee /dev/stderr | grep -q two; true & wait');
  expect(await done).toMatchObject({ passed: true, exitCode: 0, output: 'one\ntwo' });
});

test('stops at the first failure, also inside a pipe', async () => {
  expect(await verify('(exit 3) | cat\necho late').done).toEqual({ passed: false, exitCode: 3, output: '', brief: '' });
});

test('keeps the start and the end of a long output', async () => {
  const { output } = await verify('seq 50000').done;
  expect(output).toMatch(/^1\n2\n[^]*\[…\][^]*\n50000$/);
  expect(output.length).toBeLessThan(17_000);
});

test('the cause is kept, also for a comment, when usage text follows it', async () => {
  const lines = (text: string) => `seq -f '${text} %g' 2000`;
  const cause = 'npm error Missing: ui@1.0.0 from lock file';
  const command = [lines('npm warn old'), 'echo npm error code EUSAGE', `echo ${cause}`, lines('npm error --flag')];
  const { output, brief } = await verify(command.join('\n')).done;
  expect([output.includes(cause), brief.includes(cause), brief.length <= 2_500]).toEqual([true, true, true]);
});

test('a long line is not cut inside a word, which may be a secret', async () => {
  const { output, brief } = await verify(`yes "Error: $(printf 'hunter2hunter2 %.0s' {1..200})" | head -50`).done;
  for (const text of [output, brief]) expect(new Set(text.match(/\bh\w*/g))).toEqual(new Set(['hunter2hunter2']));
});

test('ends a server that the command left holding its output', async () => {
  const { output } = await verify('set -m; sleep 300 & echo $!').done;
  expect(isRunning(Number(output))).toBe(false);
});

test("an abort ends the command and throws the signal's reason", async () => {
  const controller = new AbortController();
  const reason = new Failure('timed-out', 'Time is up.');
  const { done, lines } = verify('sleep 300 & echo $!; wait', {}, controller.signal);
  await until(() => lines.length > 0);
  controller.abort(reason);
  await expect(done).rejects.toBe(reason);
  expect(isRunning(Number(lines[0]))).toBe(false);
});
