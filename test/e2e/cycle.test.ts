import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../src/rehearsal/plain-git.js';
import { expectNothingAtWork, heldBack, lastComment, lastRequest, planOf, visible } from '../support/e2e.js';
import { APPROVE_LABEL, bash, expectOutcome, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

test('the main cycle: plan, post, approve, resume on another machine, push, report', async () => {
  const world = await openWorld();
  const planned = await world.plan([bash('cat NOTES.md'), PLAN]);
  const planCost = world.model.billedUsd;
  const id = planned.outputs['plan-id'];
  expect(world.model.requests[0]?.raw).toContain('Plan mode is active');
  expect(world.origin.head).toBe(world.firstHead);
  expect(planned.outputs.plan).toMatch(/^#### Start a changelog\n[^]*\n1\. Create `CHANGELOG.md`\n[^]*Confidence: 92$/);
  expect(id).toMatch(/^[0-9a-f]{7}$/);
  for (const shown of [
    planned.outputs.plan,
    id,
    world.firstHead.slice(0, 7),
    '$10.00',
    '/claude approve',
    APPROVE_LABEL,
  ]) {
    expect(visible(world.planComment(planned).body)).toContain(shown);
  }
  expect(world.github.repositoryLabels).toContain(APPROVE_LABEL);

  const run = await world.say('writer2', '/claude approve Keep it terse', [WRITE_CHANGELOG]);
  world.expectChangelogPushed(run);
  expect(lastRequest(world)).toMatch(/only on the pull request[^]*Keep it terse/);
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
  expect(world.origin.git('rev-parse', 'topic^')).toBe(world.firstHead);
  expect(world.origin.git('log', '-1', '--format=%s%n%(trailers)', 'topic')).toMatch(
    new RegExp(`^Start a changelog\nPlangate-Plan: ${id}\n.*\nApproved-by: writer2\n$`),
  );
  expect(run.outputs).toMatchObject({
    'approved-by': 'writer2',
    'plan-id': id,
    'session-id': planned.outputs['session-id'],
  });
  expect(Number(run.outputs['cost-usd'])).toBeCloseTo(world.model.billedUsd - planCost, 5);
  world.expectTotalBilled(run);
  expect(run.summary).toMatch(/claude-opus-5-6.*2,000/);
  expect(lastComment(world)).toMatch(
    /is done[^]*Approve workflows to run[^]*> Done\.[^]*\*\*Met:[^]*1 of 1 done[^]*Whole PR[^]*Estimated cost/,
  );
  expect(run.commands.filter(({ name }) => name === 'warning' || name === 'error')).toEqual([]);

  expect(world.comments).toHaveLength(2);
  expectNothingAtWork(world);
  expect(world.github.reactions.map(({ content }) => content)).toEqual(['eyes', 'eyes']);
  expect(world.model.requests).toHaveLength(4);
  expect(world.github.countedRequests.length).toBeLessThanOrEqual(30);
});

test('the label approves, from the merge commit, and is taken off', async () => {
  const world = await openWorld();
  await world.plan(undefined, { checkout: 'none' });
  world.origin.push({ 'later.txt': 'on the base only\n' }, { branch: 'main' });
  world.expectChangelogPushed(await world.label('writer', [WRITE_CHANGELOG]));
  expect(world.origin.git('rev-parse', 'topic^')).toBe(world.firstHead);
  expect(world.origin.read('later.txt')).toBeUndefined();
  expect(world.github.pullLabels.size).toBe(0);
});

test('while Claude works, one comment links to the run and the log tells what it does', async () => {
  const world = await openWorld();
  const pause = heldBack(PLAN);
  const run = world.start(world.rehearsal.comment('writer', '/claude plan Something'), [
    bash('cat NOTES.md'),
    pause.step,
  ]);
  await pause.reached();
  expect(world.comments.map(({ body }) => body)).toEqual([expect.stringContaining(`/actions/runs/${run.id}`)]);
  expect(world.github.reactions).toHaveLength(1);
  pause.letGo();
  expect((await run.done).log).toMatch(/::group::Claude plans[^]*Bash: cat NOTES\.md[^]*::endgroup::/);
});

test('Claude is told of the pull request and can read its diff, though the base has moved on', async () => {
  const world = await openWorld({ pull: { title: 'Tidy the notes', body: 'They were untidy.' } });
  world.origin.push({ 'later.txt': 'on the base only\n' }, { branch: 'main' });
  await world.plan([({ raw }) => bash(/git diff \w+ HEAD/.exec(raw)?.[0] ?? 'false'), PLAN]);
  expect(world.model.requests[0]?.raw).toMatch(/Tidy the notes[^]*They were untidy[^]*added \\"NOTES\.md/);
  expect(lastRequest(world)).toContain('+This file is only on the pull request.');
  expect(lastRequest(world)).not.toContain('later.txt');
});

test("the commit holds exactly Claude's changes, and nothing that earlier steps left", async () => {
  const world = await openWorld({
    headBranch: 'fix/$(touch${IFS}x);ü',
    baseFiles: { 'gone.txt': 'x\n', 'tool.sh': 'true\n', 'lock.json': '{}\n', '.gitignore': 'deps/\n' },
    setUp: ({ workspace }) => {
      fs.mkdirSync(path.join(workspace, 'deps'));
      for (const file of ['deps/installed', 'build.log', 'lock.json'])
        fs.writeFileSync(path.join(workspace, file), 'set-up\n');
    },
  });
  await world.plan();
  const run = await world.approve([
    bash(String.raw`printf '\0\1\377' > blob.bin && chmod +x tool.sh && ln -s tool.sh link && rm gone.txt`),
    bash('git add -A && git -c user.name=C -c user.email=c@example.com commit -qm local'),
    bash(`cp deps/installed './-odd "name"'`),
  ]);
  expectOutcome(run, 'executed');
  expect(world.origin.changedSince(world.firstHead)).toEqual([
    '-odd "name"',
    'blob.bin',
    'gone.txt',
    'link',
    'tool.sh',
  ]);
  expect(world.origin.readBytes('blob.bin')).toEqual(Buffer.from([0, 1, 255]));
  expect(world.origin.git('ls-tree', world.origin.head, 'link', 'tool.sh')).toMatch(/^120000[^]*\n100755/);
  expect(world.origin.git('rev-parse', `${world.origin.head}^`)).toBe(world.firstHead);
  expect(git(run.workspace, 'rev-parse', 'HEAD')).toBe(world.origin.head);
});

test('a run that changes nothing pushes nothing and shows what Claude said', async () => {
  const world = await openWorld();
  await world.plan();
  expectOutcome(await world.approve([{ text: 'It was already there.' }]), 'no-changes', 'nothing-changed');
  expect(world.origin.head).toBe(world.firstHead);
  expect(lastComment(world)).toContain('It was already there.');
  await world.expectNoWork(() => world.approve(), 'refused', 'plan-not-open');
});

describe('`prompt`', () => {
  const inputs = { prompt: 'Write a changelog', 'wait-minutes': 0 };

  test("plans once for each head, and not for Plangate's own commit", async () => {
    const world = await openWorld({ inputs });
    const { rehearsal } = world;
    expectOutcome(
      await world.start(rehearsal.pullEvent('writer', 'opened'), [PLAN]).done,
      'awaiting-approval',
      'plan-posted',
    );
    const again = () => world.start(rehearsal.pullEvent('writer', 'reopened')).done;
    await world.expectNoWork(again, 'awaiting-approval', 'plan-already-open');

    expectOutcome(
      await world.start(rehearsal.push('writer', { 'a.txt': 'a' }), [PLAN]).done,
      'awaiting-approval',
      'plan-posted',
    );
    world.expectChangelogPushed(await world.label('writer', [WRITE_CHANGELOG]));
    await world.expectNoWork(
      () => world.start(rehearsal.pullEvent('writer', 'synchronize')).done,
      'ignored',
      'own-commit',
    );
  });

  test('needs `pr-number` on a dispatch', async () => {
    const world = await openWorld({ inputs });
    const dispatch = (more = {}) => world.start(world.rehearsal.dispatch('writer'), [PLAN], { inputs: more }).done;
    expect((await world.expectNoWork(dispatch, 'failed', 'invalid-input')).log).toContain('`pr-number`');
    expectOutcome(await dispatch({ 'pr-number': 12 }), 'awaiting-approval');
  });

  test('is the task of a bare `plan` until a comment gives another', async () => {
    const world = await openWorld();
    await world.expectNoWork(() => world.say('writer', '/claude plan'), 'refused', 'no-task');
    await world.say('writer', '/claude plan', [PLAN], { inputs });
    expect(lastRequest(world)).toContain('Write a changelog');
    await world.say('writer', '/claude plan Sort the\nimports', [planOf({ title: 'Sort' })], { inputs });
    await world.say('writer', '/claude plan', [PLAN], { inputs });
    expect(lastRequest(world)).toContain('Sort the\\nimports');
  });
});

test('a comment that is not a command makes no request and needs no key', async () => {
  const world = await openWorld({ inputs: { 'anthropic-api-key': '' } });
  for (const body of ['Looks good', 'Try /claude plan here', '> /claude approve']) {
    const run = await world.say('writer', body);
    expectOutcome(run, 'ignored', 'not-a-command');
    expect(run.report).toMatchObject({ version: 1, status: 'ignored' });
  }
  expectOutcome(await world.say('other[bot]', '/claude plan Loop'), 'ignored', 'not-a-command');
  expect(world.github.requests).toEqual([]);
});

test('wrong inputs are named before any spend, and a re-run works once they are right', async () => {
  const world = await openWorld();
  const inputs = { 'plan-budget-usd': 'two', 'hold-changes': 'sometimes' };
  const run = await world.expectNoWork(
    () => world.say('writer', '/claude plan X', [PLAN], { inputs }),
    'failed',
    'invalid-input',
  );
  expect(lastComment(world)).toMatch(/`plan-budget-usd` is `two`. Use an amount[^]*`hold-changes` is `sometimes`/);
  const fixed = { inputs: { 'plan-budget-usd': 1, 'hold-changes': undefined } };
  expectOutcome(await world.rehearsal.rerun(run.runId, fixed).done, 'awaiting-approval');
});
