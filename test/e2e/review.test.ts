import { lastComment, lastRequest, planOf, visible } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

test('`revise` goes on in the session, shows the change, follows the head and supersedes the old plan', async () => {
  const world = await openWorld();
  const first = await world.plan([bash('cat NOTES.md'), PLAN]);
  await world.expectNoWork(() => world.say('writer', '/claude revise'), 'refused', 'no-feedback');
  const second = await world.say('writer2', '/claude revise Add dates', [planOf({ overview: 'With dates.' })]);
  expectOutcome(second, 'awaiting-approval');
  expect(lastRequest(world)).toMatch(/only on the pull request[^]*Add dates/);
  expect(lastComment(world)).toMatch(/<details>[^]*-The project has no changelog.*\n\+With dates\./);
  expect(lastComment(world)).not.toContain('fresh plan');
  expect(visible(world.planComment(first).body)).toContain('superseded');

  const head = world.origin.push({ 'pushed.txt': 'x' });
  const third = await world.say('writer', '/claude revise Again', [planOf({ overview: 'With dates.' })]);
  expect(lastRequest(world)).toMatch(/branch has moved[^]*pushed\.txt/);
  expect(lastComment(world)).toContain('fresh plan');
  expect(third.outputs['session-id']).toBe(first.outputs['session-id']);

  await world.expectNoWork(
    () => world.say('writer', `/claude approve ${second.outputs['plan-id']}`),
    'refused',
    'wrong-plan-id',
  );
  world.expectChangelogPushed(
    await world.say('writer', `/claude approve ${third.outputs['plan-id']}`, [WRITE_CHANGELOG]),
  );
  expect(world.origin.git('rev-parse', 'topic^')).toBe(head);
});

test('a revision that fails leaves the old plan open, with its session as it was', async () => {
  const world = await openWorld({ inputs: { 'plan-budget-usd': 0.05 } });
  await world.plan();
  expectOutcome(
    await world.say('writer', '/claude revise Use a wiki', [bash('true', { outputTokens: 5000 })]),
    'failed',
  );
  const run = await world.approve();
  world.expectChangelogPushed(run);
  expect(lastRequest(world)).not.toContain('Use a wiki');
  world.expectTotalBilled(run);
});

test('an incomplete plan gets one repair round', async () => {
  const world = await openWorld();
  const incomplete = planOf({ criteria: [] });
  await world.plan([incomplete, PLAN]);
  expect(lastRequest(world)).toContain('it has no acceptance criteria');

  expectOutcome(
    await world.say('writer', '/claude plan Y', [incomplete, incomplete, PLAN]),
    'needs-input',
    'no-valid-plan',
  );
  expect(world.model.requests).toHaveLength(4);
  await world.expectNoWork(() => world.approve(), 'refused', 'plan-not-ready');
});

test('questions are posted, and `revise` answers them', async () => {
  const world = await openWorld();
  expectOutcome(await world.say('writer', '/claude plan X', [{ text: 'Which format do you want?' }]), 'needs-input');
  expect(lastComment(world)).toMatch(/\/claude revise[^]*Which format do you want\?/);
  expectOutcome(await world.say('writer', '/claude revise Markdown', [PLAN]), 'awaiting-approval');
  expect(lastRequest(world)).toMatch(/Which format[^]*Markdown/);
});

test('a long plan and a long CLAUDE.md are warned about', async () => {
  const world = await openWorld({ baseFiles: { 'CLAUDE.md': 'word '.repeat(8001) } });
  await world.plan([planOf({ steps: Array.from({ length: 9 }, (_, index) => `Do part ${index}`) })]);
  expect(lastComment(world)).toMatch(/9 steps[^]*8,001 words/);
});

test('`status`, `help` and `reject` answer without the model', async () => {
  const world = await openWorld();
  const say = (command: string) => () => world.say('writer', `/claude ${command}`);
  await world.expectNoWork(say('approve'), 'refused', 'no-plan');
  const { outputs } = await world.plan();
  await world.expectNoWork(say('status'), 'ignored', 'status');
  expect(lastComment(world)).toMatch(new RegExp(`${outputs['plan-id']}[^]*\\$0\\.006`));
  await world.expectNoWork(say('help'), 'ignored', 'help');
  expect(lastComment(world)).toContain('/claude continue');
  await world.expectNoWork(say('continue'), 'refused', 'nothing-to-continue');
  await world.expectNoWork(say('reject Not this week'), 'rejected');
  expect(lastComment(world)).toContain('Not this week');
  await world.expectNoWork(say('approve'), 'refused', 'plan-not-open');
});

describe('policy', () => {
  test('`approvers` takes logins, roles and teams, and a team that cannot be seen refuses', async () => {
    const world = await openWorld({
      inputs: { approvers: 'Admin,\nrole:maintain\nexample/release', 'required-approvals': 3 },
    });
    await world.plan();
    await world.expectNoWork(() => world.say('writer2', '/claude approve'), 'refused', 'team-lookup-failed');
    expect(lastComment(world)).toContain('read:org');
    world.github.token.permissions.members = 'read';
    world.github.teams.set('example/release', { writer2: 'active' });
    await world.expectNoWork(() => world.approve(), 'refused', 'not-an-approver');
    await world.expectNoWork(() => world.say('writer', '/claude continue'), 'refused', 'not-an-approver');
    await world.expectNoWork(
      () => world.say('writer2', '/claude approve'),
      'awaiting-approval',
      'more-approvals-needed',
    );
    await world.expectNoWork(() => world.label('maintainer'), 'awaiting-approval', 'more-approvals-needed');
    expect(lastComment(world)).toContain('2 of 3');
    const run = await world.say('admin', '/claude approve', [WRITE_CHANGELOG]);
    world.expectChangelogPushed(run);
    expect(run.outputs['approved-by']).toBe('writer2,maintainer,admin');
  });

  test('`required-approvals` counts different people for one plan, also when they approve at once', async () => {
    const world = await openWorld({ inputs: { 'required-approvals': 2 } });
    await world.plan();
    await world.expectNoWork(() => world.approve(), 'awaiting-approval');
    await world.expectNoWork(() => world.label('writer'), 'ignored', 'already-approved');
    await world.plan();
    const runs = await Promise.all(
      ['writer2', 'admin'].map((login) => world.say(login, '/claude approve', [WRITE_CHANGELOG])),
    );
    expect(runs.map(({ outputs }) => outputs.status).sort()).toEqual(['awaiting-approval', 'executed']);
    expect(world.origin.read('CHANGELOG.md')).toBe('First entry\n');
  });

  test('`allow-self-approval` and `plan-ttl-hours` refuse', async () => {
    const world = await openWorld({ inputs: { 'allow-self-approval': false, 'plan-ttl-hours': 1.5 } });
    await world.plan();
    await world.expectNoWork(() => world.approve(), 'refused', 'self-approval');
    world.github.clock.advance({ hours: 2 });
    await world.expectNoWork(() => world.say('writer2', '/claude approve'), 'refused', 'plan-expired');
  });

  test('`flagged-plans` asks for a reason for a sensitive path, a broad glob or low confidence', async () => {
    const world = await openWorld({ inputs: { 'flagged-plans': 'require-reason', 'sensitive-paths': 'billing/**' } });
    for (const flagged of [{ files: ['billing/rates.ts'] }, { files: ['**'] }, { confidence: 79 }]) {
      await world.plan([planOf(flagged)]);
      expect(lastComment(world)).toContain('Flagged');
      await world.expectNoWork(() => world.label('writer'), 'refused', 'reason-required');
    }
    world.expectChangelogPushed(await world.say('writer', '/claude approve It is only a changelog', [WRITE_CHANGELOG]));
  });
});
