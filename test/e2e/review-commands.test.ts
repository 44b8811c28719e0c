import { untilPlanPosted } from '../support/e2e.js';
import { expectOutcome, openWorld, PLAN, until, WRITE_CHANGELOG } from '../support/world.js';

test('a command on a line names its file, line and thread, also when planning goes on in a fresh session', async () => {
  const world = await openWorld({ env: { CLAUDE_CODE_MAX_RETRIES: '0' } });
  const { rehearsal, github, model } = world;
  github.enterprise = true;
  const place = { path: 'NOTES.md', line: 17, hunk: '@@ the okapi hunk' };
  const first = github.surroundings.addReviewComment('writer2', 'A narwhal is missing', { ...place, resolved: true });
  const asked = rehearsal.commentOnLine('writer', '/claude plan Add it here', { ...place, replyTo: first.id });
  expectOutcome(await world.start(asked, [{ status: 401 }]).done, 'failed');
  expect(github.reactions.map(({ on }) => on)).toEqual([asked.comment.id]);

  expectOutcome(await world.start(rehearsal.review('writer', '/claude continue'), [PLAN]).done, 'awaiting-approval');
  const { raw } = model.requests.at(-1)!;
  for (const words of ['On line 17 of', 'NOTES.md', 'Add it here', 'okapi hunk', 'narwhal'])
    expect(raw).toContain(words);
  expect(raw).not.toMatch(/\/claude (plan|continue)/);
});

test('approvals from reviews count once, unedited and not from a draft, and are checked again', async () => {
  const world = await openWorld({ inputs: { 'required-approvals': 2 } });
  const { rehearsal, github } = world;
  const begunAt = github.clock.timestamp();
  const draft = github.surroundings.addReview('admin', '', 'PENDING');
  const drafted = github.surroundings.addReviewComment('admin', '/claude approve', { reviewId: draft.id });
  await world.plan();
  const run = (event) => () => world.start(event, [WRITE_CHANGELOG]).done;

  const before = github.requests.length;
  await world.expectNoWork(run(rehearsal.review('writer2', '')), 'ignored', 'not-a-command');
  expect(github.requests).toHaveLength(before);

  await world.expectNoWork(run(rehearsal.submit(drafted)), 'refused', 'approval-too-early');
  const old = rehearsal.review('admin', '/claude approve', { begunAt });
  await world.expectNoWork(run(old), 'refused', 'approval-too-early');
  expect(world.comments.at(-1)!.body).toContain('A review counts from when it was begun');

  const edited = rehearsal.review('maintainer', '/claude approve');
  await world.expectNoWork(run(edited), 'awaiting-approval', 'more-approvals-needed');
  github.clock.nextSecond();
  edited.review.editedAt = github.clock.timestamp();
  const onLine = rehearsal.commentOnLine('writer2', '/claude approve');
  await world.expectNoWork(run(onLine), 'awaiting-approval', 'more-approvals-needed');

  const last = world.start(rehearsal.review('admin', '/claude approve'), [WRITE_CHANGELOG]);
  const result = await last.done;
  world.expectChangelogPushed(result);
  expect(result.outputs['approved-by']).toMatch(/^writer2, ?admin$/);
  await world.expectNoWork(() => rehearsal.rerun(last.id).done, 'ignored', 'already-handled');
});

test('a waiting job answers reviews, polls them for free, and shares an approval with its event', async () => {
  const world = await openWorld();
  const { rehearsal, github } = world;
  rehearsal.review('writer', '/claude plan Something from last week');
  github.clock.advance({ minutes: 1 });
  const inputs = { prompt: 'Write a changelog', 'poll-seconds': 0.1 };
  const waiting = world.start(rehearsal.pullEvent('writer', 'opened'), [PLAN], { inputs });
  await untilPlanPosted(world);
  const polls = () => github.requests.filter(({ route, status }) => route.endsWith('/reviews') && status).length;
  const letPoll = (times: number, from = polls()) => until(() => polls() >= from + times);

  const { review } = rehearsal.review('writer2', 'Looks good');
  await letPoll(3);
  const counted = github.countedRequests.filter(({ status }) => status).length;
  await letPoll(3);
  expect(github.countedRequests.filter(({ status }) => status)).toHaveLength(counted);

  review.body = '/claude approve';
  await until(() => world.commentText.includes('It was edited or deleted'));
  rehearsal.commentOnLine('writer', '/claude status');
  await until(() => world.comments.length === 3);

  const approval = world.start(rehearsal.review('writer2', '/claude approve'), [WRITE_CHANGELOG]);
  const runs = await Promise.all([waiting.done, approval.done]);
  expect(runs.map(({ outputs }) => outputs.status).sort()).toEqual(['executed', 'ignored']);
  expect(world.origin.read('CHANGELOG.md')).toBe('First entry\n');
  expect(world.model.requests).toHaveLength(3);
});
