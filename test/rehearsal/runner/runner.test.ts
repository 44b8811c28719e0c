import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../../src/rehearsal/plain-git.js';
import { JobLog } from '../../../src/rehearsal/runner/workflow-commands.js';
import { until } from '../../support/world.js';
import { rehearse } from '../open.js';

const SHOW_ENVIRONMENT = `core.setOutput('env', process.env); core.setOutput('args', process.execArgv);`;
const WAIT = `console.log('waiting'); setInterval(() => {}, 1000);`;

test('a run gives back the outputs, summary, report and log of main and post', async () => {
  const rehearsal = await rehearse({
    main: `
      core.setOutput('text', 'two\\na=b<<c');
      fs.writeFileSync('report.json', '{"version":1}');
      core.setOutput('report-path', process.cwd() + '/report.json');
      await core.summary.addRaw('main;').write();
      core.setFailed('It broke:\\n100%');`,
    post: `await core.summary.addRaw('post').write(); console.error('tidied');`,
  });
  const lines: string[] = [];
  const run = await rehearsal.start(rehearsal.dispatch('writer'), { onLine: ({ text }) => lines.push(text) }).done;

  expect(run).toMatchObject({
    exitCode: 1,
    outputs: { text: 'two\na=b<<c' },
    report: { version: 1 },
    summary: 'main;post',
    commands: [{ name: 'error', message: 'It broke:\n100%' }],
    post: { exitCode: 0 },
  });
  expect(lines).toEqual(['::error::It broke:%0A100%25', 'tidied']);
  expect(rehearsal.github.runs.get(run.runId)).toMatchObject({ status: 'completed', conclusion: 'failure' });
});

test('the environment is made from scratch, and later options win', async () => {
  const rehearsal = await rehearse({
    main: SHOW_ENVIRONMENT,
    inputs: { a: 1, greeting: 'hi' },
    env: { A: 'a', B: 'b' },
  });
  const options = { inputs: { greeting: undefined }, env: { B: undefined }, nodeArgs: ['--no-warnings'] };
  const { outputs } = await rehearsal.start(rehearsal.dispatch('writer'), options).done;
  const env = JSON.parse(outputs.env!);

  expect(env).toMatchObject({
    INPUT_A: '1',
    INPUT_GREETING: 'hello',
    'INPUT_GITHUB-TOKEN': rehearsal.github.token.value,
    A: 'a',
  });
  expect(env).not.toHaveProperty('B');
  expect(env).not.toHaveProperty('JEST_WORKER_ID');
  expect(env.PATH).not.toContain('node_modules/.bin');
  expect(outputs.args).toBe('["--no-warnings"]');
});

test('a re-run keeps the id and event, on a new machine', async () => {
  const rehearsal = await rehearse({ main: SHOW_ENVIRONMENT });
  const first = await rehearsal.start(rehearsal.comment('writer', 'Hi')).done;
  const second = await rehearsal.rerun(first.runId).done;

  expect(JSON.parse(second.outputs.env!)).toMatchObject({
    GITHUB_RUN_ID: String(first.runId),
    GITHUB_RUN_ATTEMPT: '2',
    GITHUB_EVENT_NAME: 'issue_comment',
  });
  expect(second.workspace).not.toBe(first.workspace);
});

test('the workspace holds what actions/checkout takes for the event, and what set-up adds', async () => {
  const rehearsal = await rehearse({ prFiles: { 'pr.txt': 'new' } });
  const listing = async (...args: Parameters<typeof rehearsal.start>) =>
    fs.readdirSync((await rehearsal.start(...args).done).workspace).sort();
  const [comment, label] = [rehearsal.comment('writer', 'Hi'), rehearsal.label('writer', 'bug')];

  expect(await listing(comment)).toEqual(['.git', 'README.md']);
  expect(await listing(label)).toEqual(['.git', 'README.md', 'pr.txt']);
  expect(await listing(label, { checkout: 'default-branch' })).toEqual(['.git', 'README.md']);
  expect(
    await listing(label, { checkout: 'none', setUp: ({ workspace }) => fs.mkdirSync(path.join(workspace, 'built')) }),
  ).toEqual(['built']);
});

test.each([
  ['included-file', /git-credentials-.*\.config\t.*extraheader/],
  ['git-config', /file:\.git\/config\t.*extraheader/],
  ['none', /^(?![^]*extraheader)/],
] as const)('credentials: %s', async (credentials, expected) => {
  const rehearsal = await rehearse({ credentials });
  const { workspace } = await rehearsal.start(rehearsal.dispatch('writer')).done;
  expect(git(workspace, 'config', '--list', '--show-origin')).toMatch(expected);
});

test('cancelling sends SIGINT, then SIGTERM, then kills, and runs the post step', async () => {
  const rehearsal = await rehearse({
    main: `for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => console.log(signal)); ${WAIT}`,
    post: `console.log('post')`,
  });
  const run = rehearsal.start(rehearsal.dispatch('writer'));
  await until(() => run.log);
  const { log, exitCode, durationMs } = await run.cancel();

  expect([log, exitCode]).toEqual(['waiting\nSIGINT\nSIGTERM\npost\n', null]);
  expect(durationMs).toBeGreaterThan(10_000);
  expect(rehearsal.github.runs.get(run.id)?.conclusion).toBe('cancelled');
});

test.each([true, false])('a killed run leaves no process behind (post step: %s)', async (post) => {
  const rehearsal = await rehearse({
    main: `
      const { spawn } = await import('node:child_process');
      core.setOutput('child', spawn('sleep', ['60'], { detached: true, stdio: 'ignore' }).pid); ${WAIT}`,
  });
  const run = rehearsal.start(rehearsal.dispatch('writer'));
  await until(() => run.log);
  const result = await run.kill({ post });

  expect([result.exitCode, result.post?.exitCode]).toEqual([null, post ? 0 : undefined]);
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', result.outputs.child!], { encoding: 'utf8' }).stdout;
  await until(() => /^(Z|$)/.test(state()), 5000);
});

test('the log obeys what a runner would', () => {
  const log = new JobLog();
  const lines = [
    '  ::warning title=A::one',
    'said ::error::not at the start',
    'said ##[error]anywhere',
    '::stop-commands::pause',
    '::set-env name=A::fenced',
    '::pause::',
    '::add-mask::secret',
  ];
  for (const line of lines) log.add(line);

  expect(log.commands.map(({ name, message }) => `${name} ${message}`)).toEqual([
    'warning one',
    'error anywhere',
    'stop-commands pause',
    'add-mask secret',
  ]);
  expect(log.text).not.toContain('secret');
});
