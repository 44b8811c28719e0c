import { git } from '../../src/rehearsal/plain-git.js';
import { DONE, inView, lastComment, lastRequest, planOf, reportOf } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { bash, expectOutcome, ON_AN_ISSUE, openWorld, WRITE_CHANGELOG } from '../support/world.js';

const CONTINUE = '/claude continue';
const WRITE_SECRET = bash('echo "key MADE-UP-SECRET-0123" > CHANGELOG.md');

describe('signed commits', () => {
  test('follow each other step by step, and the ledger and the outputs follow them', async () => {
    const world = await openWorld({ inputs: { 'step-by-step': true, 'verify-command': 'true' } });
    const { github, origin } = world;
    github.requiresSignatures = true;
    await world.plan([planOf({ steps: ['Draft', '**HARD STOP** Draft more', 'Write the changelog'] })]);
    const paused = await world.approve([bash('echo 1 > draft'), DONE, bash('echo 2 >> draft')]);
    expectOutcome(paused, 'paused');
    expect(paused.outputs['commit-sha']).toBe(origin.head);

    const run = await world.say('writer', CONTINUE, [WRITE_CHANGELOG]);
    world.expectChangelogPushed(run);
    const commits = origin.git('rev-list', '--reverse', `${world.firstHead}..topic`).split('\n');
    expect([commits.length, origin.read('draft')]).toEqual([3, '1\n2\n']);
    expect([...github.signedCommits]).toEqual(commits);
    expect(reportOf(run).events.flatMap((event) => (event.type === 'commit' ? event.sha : []))).toEqual(commits);
    expect(inView(world)).toMatch(new RegExp(`${origin.head}[^]*ran and passed`));
    expect(git(run.workspace, 'rev-parse', 'HEAD')).toBe(origin.head);

    const echo = world.start(world.rehearsal.pullEvent('writer', 'synchronize'), [], { inputs: { prompt: 'Again' } });
    expectOutcome(await echo.done, 'ignored', 'own-commit');
  });

  test("`always` signs an issue's new branch, after a hold", async () => {
    const inputs = { ...ON_AN_ISSUE.inputs, 'sign-commits': 'always', 'hold-changes': 'always' };
    const world = await openWorld({ ...ON_AN_ISSUE, inputs });
    await world.plan();
    expectOutcome(await world.approve(), 'held');
    const run = await world.approve([]);
    expectOutcome(run, 'executed');
    expect([...world.github.signedCommits]).toEqual([run.outputs['commit-sha']]);
    expect(world.origin.git('rev-parse', world.github.openedPulls[0]!.head)).toBe(run.outputs['commit-sha']);
  });

  test('are known as its own by the run after one whose machine was lost', async () => {
    const world = await openPlannedWorld();
    world.github.requiresSignatures = true;
    await world.loseMachineAfterPush();
    world.expectChangelogPushed(await world.expectNoWork(() => world.say('writer', CONTINUE), 'executed'));
  });

  test('count as pushed when they cannot be fetched afterwards', async () => {
    const world = await openPlannedWorld();
    world.github.fault = ({ kind }) =>
      kind === 'git' && world.origin.head !== world.firstHead ? { status: 400 } : undefined;
    world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG], { inputs: { 'sign-commits': 'always' } }));
  });

  test('are not made for a personal token, and the work waits for one that can', async () => {
    const world = await openPlannedWorld();
    const { github } = world;
    github.requiresSignatures = true;
    const { login } = github.token;
    github.token.login = 'writer2';
    expectOutcome(await world.approve(), 'failed', 'push-failed');
    expect(inView(world)).toMatch(/did not sign[^]*app tokens/);
    github.token.login = login;
    world.expectChangelogPushed(await world.say('writer', CONTINUE));
    expect(world.model.requests).toHaveLength(3);
  });
});

describe('after push protection, `continue`', () => {
  async function refused() {
    const world = await openPlannedWorld();
    world.github.protectedSecret = 'MADE-UP-SECRET-0123';
    const run = await world.approve([WRITE_SECRET]);
    expectOutcome(run, 'failed', 'secret-in-changes');
    expect(inView(world)).toMatch(/push protection[^]*`CHANGELOG\.md`[^]*Claude takes out[^]*\/claude continue/);
    expect(lastComment(world) + run.summary).not.toContain('MADE-UP-SECRET-0123');
    return world;
  }

  test('has Claude take the secret out, and no commit has it', async () => {
    const world = await refused();
    const run = await world.say('writer', CONTINUE, [bash('echo "First entry" > CHANGELOG.md')]);
    world.expectChangelogPushed(run);
    expect(lastRequest(world)).toContain('path: CHANGELOG.md:1');
    expect(world.origin.git('rev-parse', 'topic^')).toBe(world.firstHead);
    world.expectTotalBilled(run);
  });

  test('does not show the secret in a hold when Claude only moves it', async () => {
    const world = await refused();
    const run = await world.say('writer', CONTINUE, [bash('mv CHANGELOG.md .env.example')]);
    expectOutcome(run, 'held');
    expect(lastComment(world)).toContain('+key ***');
    expect(world.commentText + run.summary).not.toContain('MADE-UP-SECRET-0123');
  });

  test('nor when it was the API that refused it, which names no line', async () => {
    const world = await openPlannedWorld();
    world.github.protectedSecret = 'MADE-UP-SECRET-0123';
    const signing = { inputs: { 'sign-commits': 'always' } };
    expectOutcome(await world.approve([WRITE_SECRET], signing), 'failed', 'secret-in-changes');
    const run = await world.say('writer', CONTINUE, [bash('mv CHANGELOG.md .env.example')], signing);
    expectOutcome(run, 'held');
    expect(lastComment(world)).toContain('+key ***');
    expect(world.commentText + run.summary).not.toContain('MADE-UP-SECRET-0123');
  });

  test('leaves the work finished if there is no budget to mend it', async () => {
    const world = await refused();
    const spent = { inputs: { 'pr-budget-usd': 0.001 } };
    await world.expectNoWork(() => world.say('writer', CONTINUE, [], spent), 'failed', 'secret-in-changes');
    expect(inView(world)).toContain('raise `pr-budget-usd`');
    world.github.protectedSecret = undefined;
    expectOutcome(await world.say('writer', CONTINUE, [], spent), 'executed');
  });

  test('stops again if Claude leaves it in, and only pushes once it is allowed', async () => {
    const world = await refused();
    expectOutcome(await world.say('writer', CONTINUE), 'failed', 'secret-in-changes');
    const calls = world.model.requests.length;
    world.github.protectedSecret = undefined;
    expectOutcome(await world.say('writer', CONTINUE), 'executed');
    expect(world.model.requests).toHaveLength(calls);
  });
});
