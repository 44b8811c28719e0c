import { reportOn } from '../support/answers.js';
import { lastRequest, planOf, visible } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, PLAN, type World, WRITE_CHANGELOG } from '../support/world.js';

const replying = (replies: Record<number, string>, step = 1) =>
  reportOn(
    { [step]: 'done' },
    { replies: Object.entries(replies).map(([id, text]) => ({ thread: Number(id), text })) },
  );

const repliesTo = ({ github }: World, thread: number) =>
  github.surroundings.reviewComments.filter(({ replyTo }) => replyTo === thread).map(({ body }) => body);

const inView = ({ comments }: World) => visible(comments.at(-1)!.body);

test('held replies are posted once on release, with the signed commit, and the others are in the result', async () => {
  const world = await openWorld({ inputs: { 'hold-changes': 'always', 'sign-commits': 'always' } });
  const { github } = world;
  const { surroundings } = github;
  const [kept, resolved, deleted] = ['Add one', 'Why?', 'A typo'].map((text) =>
    surroundings.addReviewComment('writer2', text),
  );
  const unseen = surroundings.addReviewComment('stranger', 'Me too');
  await world.plan();
  expect(lastRequest(world)).toContain(`(id ${kept.id})`);
  resolved.resolved = true;
  expectOutcome(await world.say('writer', '/claude revise Shorter', [PLAN]), 'awaiting-approval');

  const long = `${'長い返事。'.repeat(700)}The end.`;
  const said = { [kept.id]: long, [resolved.id]: 'No.', [deleted.id]: 'Mended the ibex.', [unseen.id]: 'An okapi.' };
  expectOutcome(await world.approve([WRITE_CHANGELOG, replying(said)]), 'held');
  expect(lastRequest(world)).toContain(`Their ids: ${deleted.id}, ${kept.id}, ${resolved.id}.`);
  expect(surroundings.reviewComments).toHaveLength(4);

  surroundings.reviewComments.splice(2, 1);
  github.fault = ({ route, body }) =>
    route.endsWith('/replies') && JSON.stringify(body).includes('The end.') ? { status: 502, after: true } : undefined;
  world.expectChangelogPushed(await world.approve([]));
  expect([...github.signedCommits]).toEqual([world.origin.head]);
  expect(repliesTo(world, kept.id)).toEqual([expect.stringContaining(long)]);
  expect(repliesTo(world, resolved.id)).toEqual([expect.stringContaining(`/commit/${world.origin.head}):\n\nNo.`)]);
  expect(repliesTo(world, unseen.id)).toEqual([]);
  expect(inView(world)).toMatch(/shown no such thread[^]*An okapi/);
  expect(inView(world)).toMatch(/has been deleted[^]*Mended the ibex/);
});

test('a fresh session is given the threads as they were, and a run that dies while it replies repeats none', async () => {
  const world = await openWorld({ inputs: { 'verify-command': 'test -e checked' } });
  const { github, rehearsal } = world;
  github.enterprise = true;
  const [first, second] = ['A narwhal is missing', 'Why?'].map((text) =>
    github.surroundings.addReviewComment('writer2', text),
  );
  await world.plan([planOf({ files: ['CHANGELOG.md', 'checked'] })]);
  second.body = 'Edited after the plan';
  github.surroundings.addReviewComment('writer2', 'Written after the plan');

  const run = world.start(rehearsal.comment('writer', '/claude approve'), [
    WRITE_CHANGELOG,
    replying({ [first.id]: 'First try.', [second.id]: 'Because.' }),
    bash('touch checked'),
    replying({ [first.id]: 'Second try.' }),
  ]);
  github.fault = async ({ route }) => {
    if (!route.endsWith('/replies')) return undefined;
    github.fault = () => undefined;
    await run.kill();
    return { drop: true, after: true };
  };
  await run.done;
  expect(lastRequest(world)).toMatch(new RegExp(`The text of ${second.id} cannot[^]*narwhal`));
  expect(lastRequest(world)).not.toContain('after the plan');

  await world.expectNoWork(() => world.say('writer', '/claude continue'), 'executed');
  expect(repliesTo(world, first.id)).toEqual([expect.stringContaining('Second try.')]);
  expect(repliesTo(world, second.id)).toEqual([expect.stringContaining(`${world.origin.head}):\n\nBecause.`)]);
});

test("with nothing to push, a reply waits for the plan's end, and is then neither a command nor a reviewer's word", async () => {
  const world = await openWorld();
  const { github, rehearsal } = world;
  github.token.login = 'admin';
  const { id } = github.surroundings.addReviewComment('writer2', 'Shout');
  await world.plan([planOf({ steps: ['**HARD STOP** Look', 'Decide'] })]);
  expectOutcome(await world.approve([replying({ [id]: '/claude plan Wake the ibex' })]), 'paused');
  expect(repliesTo(world, id)).toEqual([]);
  expect(inView(world)).toMatch(/Nothing is pushed yet[^]*Wake the ibex/);

  expectOutcome(await world.say('writer', '/claude continue', [replying({}, 2)]), 'no-changes');
  const [body] = repliesTo(world, id);
  expect(body).toMatch(/no change to push:\n\n\/claude plan Wake the ibex/);
  await world.expectNoWork(() => world.start(rehearsal.commentOnLine('admin', body, { replyTo: id })).done, 'ignored');
  await world.plan();
  expect(lastRequest(world)).toContain('Shout');
  expect(lastRequest(world)).not.toContain('ibex');
});
