import fs from 'node:fs';
import path from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { reportOn } from '../support/answers.js';
import { DONE, heldBack, lastComment, lastRequest, planOf, reportOf } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, PLAN, PROJECT, until, WRITE_CHANGELOG } from '../support/world.js';

const OWN_EVERYTHING = bash('echo "* @writer" > CODEOWNERS');
const write = (name: string) => bash(`echo ${name} >> ${name}.txt`);
const THREE_STEPS = { steps: ['Write one', 'Write two', 'Write three'], files: ['one.txt', 'two.txt', 'three.txt'] };

test('the result tells planned, unplanned and untouched files apart, and `plan-directory` gets the plan', async () => {
  const world = await openWorld({ inputs: { 'plan-directory': 'docs/plans/' } });
  const files = ['CHANGELOG.md', 'never.txt'];
  const { outputs } = await world.plan([planOf({ files })]);
  world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG, write('extra')]));
  expect(lastComment(world)).toMatch(/1 planned, 1 unplanned, 1 untouched[^]*extra\.txt[^]*never\.txt/);
  expect(world.origin.read(`docs/plans/pr-12-${outputs['plan-id']}.md`)).toBe(`${outputs.plan}\n`);
});

describe('`hold-changes`', () => {
  test('holds an unplanned sensitive change until a later approval pushes exactly it', async () => {
    const world = await openWorld();
    await world.plan();
    const working = heldBack(DONE);
    const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [
      WRITE_CHANGELOG,
      OWN_EVERYTHING,
      working.step,
    ]);
    await working.reached();
    const blind = world.rehearsal.comment('writer2', '/claude approve');
    working.letGo();
    expectOutcome(await run.done, 'held', 'sensitive-changes');
    expect(lastComment(world)).toContain('+* @writer');

    await world.expectNoWork(() => world.start(blind).done, 'refused', 'approval-too-early');
    await world.expectNoWork(() => world.say('writer', '/claude continue'), 'refused', 'nothing-to-continue');
    const shown = world.comments.find(({ body }) => body.includes('+* @writer'))!;
    const { body } = shown;
    world.github.editComment(shown, body.replace('+* @writer', '+* @team'));
    await world.expectNoWork(() => world.approve(), 'refused', 'plan-tampered');
    world.github.editComment(shown, body);
    const calls = world.model.requests.length;
    world.expectChangelogPushed(await world.label('writer2'));
    expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md', 'CODEOWNERS']);
    expect(world.model.requests).toHaveLength(calls);
  });

  test('`unplanned` holds any surprise, and `reject` discards it', async () => {
    const world = await openWorld({ inputs: { 'hold-changes': 'unplanned' } });
    await world.plan();
    expectOutcome(await world.approve([write('extra')]), 'held', 'unplanned-changes');
    await world.expectNoWork(() => world.say('writer', '/claude reject'), 'rejected', 'changes-discarded');
    await world.expectNoWork(() => world.approve(), 'refused', 'plan-not-open');
    expect(world.origin.head).toBe(world.firstHead);
  });

  test('`always` asks the same number of people again, and lost changes are never made up', async () => {
    const world = await openWorld({ inputs: { 'hold-changes': 'always', 'required-approvals': 2 } });
    await world.plan();
    await world.say('admin', '/claude approve');
    expectOutcome(await world.approve(), 'held', 'always-hold');
    await world.expectNoWork(() => world.approve(), 'held', 'more-releases-needed');
    world.github.artifacts.expire();
    await world.expectNoWork(() => world.say('admin', '/claude approve'), 'failed', 'work-lost');
    expectOutcome(await world.say('writer', '/claude continue', [WRITE_CHANGELOG]), 'held');
    expect(world.origin.head).toBe(world.firstHead);
  });
});

test('`verify-command` gets two corrections, then fails with the work saved, and leaves nothing of its own', async () => {
  const command = 'touch coverage.out; test -e fixed.txt || { echo "needs $((6*7))"; exit 1; }';
  const world = await openWorld({ inputs: { 'verify-command': command } });
  await world.plan();
  const tries = [WRITE_CHANGELOG, DONE, write('first'), DONE, bash('rm first.txt'), DONE];
  expectOutcome(await world.approve(tries), 'failed', 'verify-failed');
  expect(world.model.requests).toHaveLength(7);
  expect(lastComment(world)).toContain('still fails after 2 corrections');
  expect(lastRequest(world)).toContain('needs 42');
  expect(lastComment(world)).toContain('needs 42');
  expect(world.origin.head).toBe(world.firstHead);

  world.expectChangelogPushed(await world.say('writer', '/claude continue', [DONE, write('fixed')]));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md', 'fixed.txt']);
});

test('a HARD STOP pushes what is done and waits for a `continue` that comes after it', async () => {
  const world = await openWorld();
  await world.plan([
    planOf({ steps: ['Write one', '**HARD STOP** check it', 'Write two'], files: ['one.txt', 'two.txt'] }),
  ]);
  const approval = world.rehearsal.comment('writer', '/claude approve');
  const impatient = world.rehearsal.comment('writer', '/claude continue');
  expectOutcome(await world.start(approval, [write('one')]).done, 'paused', 'hard-stop');
  expect(lastRequest(world)).toContain('steps 1 to 2');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['one.txt']);
  await world.expectNoWork(() => world.start(impatient).done, 'refused', 'approval-too-early');

  const run = await world.say('writer', '/claude continue', [write('two')]);
  expectOutcome(run, 'executed');
  expect(lastRequest(world)).toMatch(/one\.txt[^]*Carry out step 3/);
  expect(lastComment(world)).toContain('2 planned');
  world.expectTotalBilled(run);
});

test('`step-by-step` commits and ticks each step, and a failing one leaves the branch at the last good one', async () => {
  const verify = 'test ! -e broken.txt; git diff --exit-code PLANGATE_HEAD HEAD';
  const world = await openWorld({
    prFiles: { '.husky/pre-commit': 'exit 1\n' },
    inputs: { 'step-by-step': true, 'verify-command': verify, 'commit-trailers': 'Refs: SHOP-12' },
  });
  await world.plan([planOf(THREE_STEPS)]);
  const second = heldBack(write('broken'));
  const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [write('one'), DONE, second.step]);
  await until(() => /- \[x\] 1.*\n- \[ \] 2/.test(lastComment(world)));
  second.letGo();
  const stopped = await run.done;
  expectOutcome(stopped, 'failed', 'verify-failed');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['one.txt']);
  expect(stopped.outputs['commit-sha']).toBe(world.origin.head);

  const mends = [bash('mv broken.txt two.txt'), reportOn({ 2: 'done' }, { summary: 'Renamed **it**.' })];
  const resumed = await world.say('writer', '/claude continue', [...mends, write('three')]);
  expectOutcome(resumed, 'executed');
  const bodyOf = (commit) => world.origin.git('log', '-1', '--format=%b', commit);
  expect(bodyOf('topic^')).toMatch(/\nDone\.\n\nLater, Claude reported:\nRenamed it\.\n\nPlangate[^]*\nRefs: SHOP-12/);
  expect(bodyOf('topic')).not.toContain('Renamed');
  const told = world.comments.filter(({ body }) => body.includes('(`.husky/pre-commit`) did not run'));
  expect(told).toHaveLength(1);
  expect(world.origin.git('log', '--format=%s', '--reverse', `${world.firstHead}..topic`).split('\n')).toEqual(
    THREE_STEPS.steps,
  );
  const steps = reportOf(resumed).events.flatMap((event) =>
    event.type === 'step' ? [`${event.number} ${event.state}`] : [],
  );
  expect(steps).toEqual(['1 done', '2 failed', '2 done', '3 done']);
  world.expectTotalBilled(resumed);
});

test('releasing a held step calls no model, and the steps after it wait for `continue`', async () => {
  const world = await openWorld({ inputs: { 'step-by-step': true } });
  await world.plan([planOf({ ...THREE_STEPS, steps: ['Write one', 'Write two'] })]);
  expectOutcome(await world.approve([OWN_EVERYTHING]), 'held');
  expectOutcome(await world.approve([]), 'paused', 'steps-remain');
  expect(world.model.requests).toHaveLength(3);
  expectOutcome(await world.say('writer', '/claude continue', [write('two')]), 'executed');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CODEOWNERS', 'two.txt']);
});

test('the report follows its schema and, like the summary, has the whole history', async () => {
  const world = await openWorld({ inputs: { 'allow-self-approval': false } });
  await world.plan([bash('touch x'), PLAN]);
  await world.say('writer2', '/claude reject Too small');
  await world.plan();
  await world.say('writer', '/claude revise Shorter', [PLAN]);
  await world.approve();
  await world.say('writer2', '/claude approve Ship it', [WRITE_CHANGELOG, OWN_EVERYTHING]);
  const run = await world.label('admin');

  const report = reportOf(run);
  expect(report.events.map(({ type, by }) => `${type} ${by}`)).toEqual([
    ...['denial writer', 'cost writer', 'plan writer', 'rejection writer2'],
    ...['cost writer', 'plan writer', 'cost writer', 'revision writer', 'refusal writer'],
    ...['approval writer2', 'step writer2', 'report writer2', 'hold writer2', 'cost writer2'],
    ...['release admin', 'commit admin'],
  ]);
  expect(report.cost.totalUsd).toBeCloseTo(world.model.billedUsd, 5);
  expect(run.summary).toMatch(/Too small[^]*Shorter[^]*self-approval[^]*Ship it/);

  const schema = JSON.parse(fs.readFileSync(path.join(PROJECT, 'docs/report.schema.json'), 'utf8'));
  const validate = new Ajv2020({ validateFormats: false }).compile(schema);
  for (const each of [report, (await world.say('writer', 'Thanks')).report]) {
    expect(validate(each) ? [] : validate.errors).toEqual([]);
  }
});
