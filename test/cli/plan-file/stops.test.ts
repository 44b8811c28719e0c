import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../../src/rehearsal/plain-git.js';
import { bash, PLAN, scratchFolder, TASK, until, WRITE_CHANGELOG } from '../../support/world.js';
import { openPipeline, read } from './pipeline.js';

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'] as const)(
  '%s during execution keeps the work and the spend',
  async (signal) => {
    const { model, file, plan, start, run, apply } = await openPipeline();
    await plan();
    const env = { TMPDIR: scratchFolder() };
    const { child, cwd, done } = start(['apply', file], [WRITE_CHANGELOG, bash('sleep 1'), { hang: true }], { env });
    await until(() => model.requests.length === 4);
    expect((await apply()).ending).toBe('1 refused busy');
    child.kill(signal);
    expect((await done).code).toBe(signal === 'SIGKILL' ? null : 1);
    expect(git(cwd, 'status', '--porcelain')).toBe('');

    const shown = await run(['show', file]);
    expect(shown.ending).toBe(`0 failed ${signal === 'SIGKILL' ? 'run-died' : 'cancelled'}`);
    expect(shown.stderr).toContain('The work so far is saved');
    expect(Number(shown.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);

    const applied = await apply([], [], { env });
    expect([applied.ending, read(applied.cwd, 'CHANGELOG.md')]).toEqual(['0 executed pushed', 'First entry\n']);
    expect(model.requests.at(-1)!.raw).toContain('sleep 1');
    expect(Number(applied.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);
    expect(fs.readdirSync(path.dirname(file))).toEqual(['change.plan']);
    expect(fs.readdirSync(env.TMPDIR).filter((name) => /^plangate-(?!report-)/.test(name))).toEqual([]);
  },
);

test('planning that is killed goes on in its session, with the same command', async () => {
  const { model, file, plan, start, apply } = await openPipeline();
  const { child, done } = start(
    ['plan', TASK, '--out', file],
    [bash('cat notes.txt'), bash('sleep 1'), { hang: true }],
  );
  await until(() => model.requests.length === 3);
  child.kill('SIGKILL');
  await done;
  expect((await apply()).stderr).toContain('the same `plangate plan` command again');

  const planned = await plan();
  expect(planned.ending).toBe('0 awaiting-approval plan-posted');
  expect(model.requests.at(-1)!.raw).toContain('okapi');
  expect(Number(planned.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);
});

test('work that a budget stopped outlives a revision that fails, whose feedback Claude is not told', async () => {
  const { model, file, plan, run, apply } = await openPipeline();
  await plan();
  const costly = bash('true', { outputTokens: 10_000 });
  const stopped = await apply([WRITE_CHANGELOG, costly], ['--with', 'execute-budget-usd=0.1']);
  expect(stopped.ending).toBe('1 failed budget-reached');
  const revised = await run(
    ['plan', 'Add a walrus', '--revise', file, '--with', 'plan-budget-usd=0.1'],
    [costly, PLAN],
  );
  expect(revised.ending).toBe('1 failed budget-reached');
  expect(model.requests.at(-1)!.raw).toContain('+First entry');

  const applied = await apply();
  expect([applied.ending, read(applied.cwd, 'CHANGELOG.md')]).toEqual(['0 executed pushed', 'First entry\n']);
  expect(model.requests.at(-1)!.raw).not.toContain('walrus');
  expect(Number(applied.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);
});

test('held changes keep their base when a revision with another one fails', async () => {
  const { file, plan, run, apply } = await openPipeline();
  await plan();
  await apply([bash('echo "* @me" > CODEOWNERS')]);
  const flags = ['--revise', file, '--base', 'main', '--with', 'plan-budget-usd=0.1'];
  const revised = await run(['plan', 'Add a walrus', ...flags], [bash('true', { outputTokens: 10_000 }), PLAN]);
  expect(revised.stderr).toContain('approves the held changes');
  expect((await apply()).ending).toBe('0 executed pushed');
});

(process.platform === 'linux' ? test : test.skip).each(['off', 'auto'])(
  'Claude does not outlive a kill of Plangate alone, with `sandbox=%s`',
  async (sandbox) => {
    const { model, file, plan, start } = await openPipeline();
    await plan();
    const mark = `WOMBAT_${randomUUID()}`;
    const running = () =>
      fs.readdirSync('/proc').filter((pid) => {
        try {
          return fs.readFileSync(`/proc/${pid}/environ`).includes(mark);
        } catch {
          return false;
        }
      });
    model.otherwise = bash('sleep 0.2');
    const { child, done } = start(['apply', file, '--with', `sandbox=${sandbox}`], [], { env: { MARK: mark } });
    await until(() => model.requests.length >= 3);
    expect(running().length).toBeGreaterThan(1);
    child.kill('SIGKILL');
    await done;
    await until(() => running().length === 0, 20_000);
  },
);
