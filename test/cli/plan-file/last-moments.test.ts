import fs from 'node:fs';
import { toolPath } from '../../../src/rehearsal/runner/job.js';
import { planOf } from '../../support/answers.js';
import { bash, scratchFolder, until, WRITE_CHANGELOG } from '../../support/world.js';
import { openPipeline } from './pipeline.js';

const WITH_STOP = planOf({
  steps: ['Create `CHANGELOG.md`', '**HARD STOP** read it', 'Create `NEWS.md`'],
  files: ['CHANGELOG.md', 'NEWS.md'],
});

function writeScript(folder: string, name: string, text: string) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/${name}`, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
}

/** An environment in which Plangate is killed when it first runs `program` after `mark` exists. */
function killedAt(program: string, mark: string) {
  const folder = scratchFolder();
  const kill = `if rm '${mark}' 2>/dev/null; then kill -s KILL $PPID; exit 1; fi`;
  writeScript(folder, program, `${kill}\nPATH='${toolPath()}' exec ${program} "$@"`);
  return { env: { PATH: `${folder}:${toolPath()}` } };
}

test('a HARD STOP that a killed command has not shown is shown by the next', async () => {
  const { model, remote, file, plan, start, run, apply, clone } = await openPipeline();
  await plan([WITH_STOP]);
  const mark = `${scratchFolder()}/pushed`;
  writeScript(`${remote}/hooks`, 'post-receive', `touch '${mark}'`);
  expect((await start(['apply', file, '--push'], [WRITE_CHANGELOG], killedAt('git', mark)).done).code).toBeNull();
  expect((await run(['show', file])).stderr).toContain('may have committed or pushed');

  const requests = model.requests.length;
  const next = await apply([], ['--push'], { cwd: clone('--depth=1') });
  expect([next.ending, model.requests.length]).toEqual(['3 paused hard-stop', requests]);
  expect(Number(next.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);
});

test('a hold is shown before the clean-up', async () => {
  const { file, plan, start } = await openPipeline();
  await plan();
  const mark = `${scratchFolder()}/worked`;
  const script = [bash(`echo "* @me" > CODEOWNERS; touch '${mark}'`)];
  const { code, stderr } = await start(['apply', file], script, killedAt('chmod', mark)).done;
  expect([code, stderr]).toEqual([null, expect.stringContaining('+* @me')]);
});

test('a push that has arrived when the command is cancelled is reported', async () => {
  const { remote, file, plan, start, finish, tip } = await openPipeline();
  await plan();
  const mark = `${scratchFolder()}/pushed`;
  writeScript(`${remote}/hooks`, 'post-receive', `touch '${mark}'; sleep 2`);
  const started = start(['apply', file, '--push'], [WRITE_CHANGELOG]);
  await until(() => fs.existsSync(mark));
  started.child.kill('SIGTERM');
  const { ending, outputs } = await finish(started);
  expect([ending, outputs['commit-sha']]).toEqual(['0 executed pushed', tip()]);
});
