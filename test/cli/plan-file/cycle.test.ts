import fs from 'node:fs';
import path from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { git } from '../../../src/rehearsal/plain-git.js';
import { DONE, planOf, reportOn } from '../../support/answers.js';
import { bash, MADE_UP_API_KEY, PLAN, PROJECT, WRITE_CHANGELOG } from '../../support/world.js';
import { plangate } from '../spawn.js';
import { openPipeline, read, write } from './pipeline.js';

test('plans, revises and shows in some clones, and applies once in another', async () => {
  const { model, file, plan, run, apply, tip, firstHead } = await openPipeline();
  const planned = await plan([bash('cat notes.txt'), PLAN]);
  expect(planned.ending).toBe('0 awaiting-approval plan-posted');
  expect(git(planned.cwd, 'status', '--porcelain', '--ignored')).toBe('');
  expect(fs.readdirSync(path.dirname(file))).toEqual(['change.plan']);
  expect(fs.readdirSync(planned.temp).filter((name) => /^plangate-(?!report-)/.test(name))).toEqual([]);
  expect(model.requests[0]!.raw).not.toMatch(/change to a pull request|pull request's head/);

  const revised = await run(['plan', 'Be brief', '--revise', file], [planOf({ overview: 'A brief one.' })]);
  const id = revised.outputs['plan-id']!;
  const shown = await plangate(['show', file], { env: { ANTHROPIC_API_KEY: MADE_UP_API_KEY } }).done;
  expect(shown.code).toBe(0);
  expect(shown.stdout).toMatch(new RegExp(`${id}. awaits approval[^]*Run .plangate apply [^]*A brief one`));
  expect(shown.stdout).not.toMatch(/comment|pull request|\bPR\b/i);
  expect((await apply([], ['--plan-id', planned.outputs['plan-id']!])).ending).toBe('1 refused wrong-plan-id');

  const flags = ['--plan-id', id, '--approved-by', 'Release team', '--note', 'Use the zebra style'];
  const applied = await apply([WRITE_CHANGELOG], [...flags, '--with', 'commit-trailers=Refs: SHOP-12']);
  expect(applied.ending).toBe('0 executed pushed');
  expect(applied.stderr).toContain('in this checkout, without a push');
  expect(model.requests.at(-1)!.raw).toMatch(/okapi[^]*Be brief[^]*zebra style/);
  expect(git(applied.cwd, 'log', '-1', '--format=%H %P%d%n%b')).toBe(
    `${applied.outputs['commit-sha']} ${firstHead} (HEAD -> topic)\nDone.\n\nPlangate-Plan: ${id}\nApproved-by: Release team\nRefs: SHOP-12\n`,
  );
  expect([read(applied.cwd, 'CHANGELOG.md'), git(applied.cwd, 'status', '--porcelain'), tip()]).toEqual([
    'First entry\n',
    '',
    firstHead,
  ]);
  expect(Number(applied.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd, 6);
  const schema = JSON.parse(read(PROJECT, 'docs/report.schema.json'));
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  ajv.validate(schema, JSON.parse(fs.readFileSync(applied.outputs['report-path']!, 'utf8')));
  expect(ajv.errors).toBeNull();

  const requests = model.requests.length;
  expect([(await apply([WRITE_CHANGELOG])).ending, model.requests.length]).toEqual([
    '1 refused plan-not-open',
    requests,
  ]);
});

test('questions, a blocked step and a hold each wait for another command', async () => {
  const { model, remote, file, plan, run, apply, tip, firstHead } = await openPipeline();
  expect((await plan([{ text: 'Which format?' }])).ending).toBe('3 needs-input no-valid-plan');
  expect((await apply()).ending).toBe('1 refused plan-not-ready');
  await run(['plan', 'Markdown', '--revise', file], [PLAN]);

  const blocked = await apply([reportOn({ 1: 'Which version?' })], ['--push']);
  expect(blocked.ending).toBe('3 paused steps-blocked');
  expect(blocked.stderr).toContain('--push --note "<your answer>"');

  const held = await apply(
    [WRITE_CHANGELOG, bash('echo "* @me" > CODEOWNERS'), DONE],
    ['--push', '--note', 'Version 7'],
  );
  expect([held.ending, tip(), git(held.cwd, 'rev-parse', 'HEAD')]).toEqual([
    '3 held sensitive-changes',
    firstHead,
    firstHead,
  ]);
  expect(held.stderr).toContain('+* @me');
  expect(model.requests.at(-1)!.raw).toContain('Version 7');
  expect((await plan()).stderr).toContain('holds paid work');

  const requests = model.requests.length;
  expect([(await apply([], ['--push'])).ending, model.requests.length]).toEqual(['0 executed pushed', requests]);
  expect(git(remote, 'diff', '--name-only', firstHead, 'topic')).toBe('CHANGELOG.md\nCODEOWNERS');
});

test('the commands see ignored files and the set-up, and neither is committed', async () => {
  const { plan, apply, clone } = await openPipeline({ main: { '.gitignore': 'deps/\n' } });
  await plan();
  const cwd = clone();
  write(cwd, { 'deps/tool': 'installed\n', 'mine.txt': 'mine\n' });
  const verify = 'verify-command=test -f deps/tool && test -f deps/made && grep -q Second CHANGELOG.md';
  const script = [WRITE_CHANGELOG, DONE, bash('echo Second >> CHANGELOG.md')];
  const applied = await apply(script, ['--with', verify, '--with', 'setup-command=touch deps/made'], { cwd });

  expect(applied.ending).toBe('0 executed pushed');
  expect(git(cwd, 'show', '--name-only', '--format=')).toBe('CHANGELOG.md');
  expect([read(cwd, 'CHANGELOG.md'), read(cwd, 'mine.txt'), fs.readdirSync(`${cwd}/deps`)]).toEqual([
    'First entry\nSecond\n',
    'mine\n',
    ['tool'],
  ]);
});

test('`--base` chooses the configuration, and its branch can be merged', async () => {
  const { model, remote, plan, apply, push } = await openPipeline({
    main: { 'CLAUDE.md': 'Rule of the walrus\n' },
    topic: { 'CLAUDE.md': 'Rule of the otter\n' },
  });
  push({ 'late.txt': 'late\n' }, 'main');
  const own = await plan();
  expect(own.stderr).toContain("the checked-out branch's own");
  expect(model.requests.at(-1)!.raw).toContain('otter');
  expect((await apply([], ['--base', 'main'])).ending).toBe('1 refused base-changed');
  expect((await plan([], ['--base', 'missing'])).stderr).toContain('git fetch origin missing:');

  expect((await plan([PLAN], ['--base', 'main'])).stderr).toContain('configuration is that of `main`');
  const applied = await apply([bash('git merge --no-edit origin/main'), WRITE_CHANGELOG], ['--push']);
  expect(applied.ending).toBe('0 executed pushed');
  expect(model.requests.at(-1)!.raw).toContain('walrus');
  expect(model.requests.at(-1)!.raw).not.toContain('otter');
  expect(git(remote, 'rev-parse', 'topic^2')).toBe(git(remote, 'rev-parse', 'main'));
  expect(git(remote, 'show', 'topic:CLAUDE.md')).toBe('Rule of the otter');
});
