// From an issue to a pull request.
import { planOf } from '../support/answers.js';
import { inView, lastRequest } from '../support/e2e.js';
import { bash, expectOutcome, ON_AN_ISSUE, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const branches = ({ origin }) =>
  origin.git('for-each-ref', '--format=%(refname:short)', 'refs/heads/plangate/').split('\n').filter(Boolean);
const WITH_STOP = planOf({
  files: ['CHANGELOG.md'],
  steps: ['**HARD STOP** Begin', 'End, which fixes #3'],
});

test('the issue, as the writer saw it, becomes one draft pull request from the planned commit', async () => {
  const world = await openWorld(ON_AN_ISSUE);
  const { github, origin } = world;
  const planned = origin.base;
  const command = world.rehearsal.comment('writer', '/claude plan');
  await world.expectNoWork(() => world.start(command, [], { inputs: { 'plan-issues': undefined } }).done, 'ignored');
  github.pull.body = 'Edited afterwards.';
  const planning = await world.start(command, [PLAN]).done;
  expectOutcome(planning, 'awaiting-approval');
  expect(lastRequest(world).match(/Please add a changelog|Edited afterwards/g)).toEqual(['Please add a changelog']);
  expect([planning.outputs['pr-url'], branches(world)]).toEqual(['', []]);
  expect(planning.outputs['plan-url']).toContain('/issues/12#');

  const moved = origin.push({ 'later.txt': 'later' }, { branch: 'main' });
  const run = await world.label('writer', [WRITE_CHANGELOG]);
  expectOutcome(run, 'executed', 'pushed');
  const head = `plangate/issue-12-${run.outputs['plan-id']}`;
  expect(github.openedPulls).toEqual([expect.objectContaining({ head, base: 'main', draft: true })]);
  expect(github.openedPulls[0].body).toMatch(/Closes #12[^]*is done[^]*\$[^]*The approved plan[^]*CHANGELOG/);
  expect(origin.git('rev-parse', head, `${head}^`, 'main').split('\n')).toEqual([
    run.outputs['commit-sha'],
    planned,
    moved,
  ]);
  expect(run.outputs['pr-url']).toBe(`${github.serverUrl}/example/sample/pull/13`);
  expect(inView(world)).toContain(run.outputs['pr-url']);

  await world.expectNoWork(() => world.rehearsal.rerun(run.runId).done, 'ignored');
  expect(github.openedPulls).toHaveLength(1);
});

test("a branch that GitHub refuses for the default branch's newer workflows gets advice that helps", async () => {
  const world = await openWorld(ON_AN_ISSUE);
  await world.plan();
  world.origin.push({ '.github/workflows/ci.yml': 'on: push' }, { branch: 'main' });
  expectOutcome(await world.approve(), 'failed', 'push-failed');
  expect(inView(world)).toContain('ask for a new plan');
  await world.plan();
  expectOutcome(await world.approve(), 'executed');
});

test('a pause and a revision go on in the same branch and pull request', async () => {
  const world = await openWorld(ON_AN_ISSUE);
  const { github, origin } = world;
  await world.plan([WITH_STOP]);
  expectOutcome(await world.approve(), 'paused');
  const [pull] = github.openedPulls;
  expect(pull.body).toMatch(/is paused[^]*fixes issue #3/);
  expect(pull.body).not.toContain('earlier work');
  pull.body = `A remark.\n${pull.body}`;

  origin.push({ 'theirs.txt': 'x' }, { branch: pull.head });
  await world.expectNoWork(() => world.say('writer', '/claude continue'), 'refused', 'head-moved');
  expectOutcome(await world.say('writer', '/claude revise Mind my commit', [PLAN]), 'awaiting-approval');
  expectOutcome(await world.approve([bash('cat theirs.txt >> CHANGELOG.md')]), 'executed');
  expect([branches(world), github.openedPulls.length]).toEqual([[pull.head], 1]);
  expect(origin.read('CHANGELOG.md', pull.head)).toBe('First entry\nx');
  expect(pull.body).toMatch(/^A remark[^]*also has earlier work[^]*is done/);
  const ciNotes = (text) => text.match(/Approve workflows to run/g)?.length;
  expect([ciNotes(pull.body), ciNotes(world.commentText)]).toEqual([1, 1]);
});

test('where Actions may not open pull requests, the branch is pushed and linked', async () => {
  const world = await openWorld(ON_AN_ISSUE);
  world.github.actionsMayOpenPulls = false;
  await world.plan([WITH_STOP]);
  const run = await world.approve();
  expectOutcome(run, 'paused');
  const [branch] = branches(world);
  expect(run.outputs['pr-url']).toBe('');
  expect(inView(world)).toContain(`/compare/main...${branch}`);
  expect(inView(world)).toContain('Allow GitHub Actions to create and approve pull requests');

  world.origin.git('branch', '-D', branch);
  await world.expectNoWork(() => world.say('writer', '/claude continue'), 'refused', 'head-moved');
  expect(inView(world)).toContain('has been deleted');
});
