import { lastRequest, visible } from '../support/e2e.js';
import { expectOutcome, openWorld, PLAN } from '../support/world.js';

const said = (text: string) => text.match(/(?<=said:)\w+/g)?.sort();

test('a plan reads the context, a revision what is new, and a fresh session all of it', async () => {
  const world = await openWorld();
  const { github } = world;
  github.addComment('writer2', 'said:comment');
  github.addComment('stranger', 'said:stranger');
  const review = github.surroundings.addReview('admin', 'said:review');
  github.surroundings.addRun([{ log: () => [Buffer.from('said:log\n##[error]Failed')] }]);
  const commentMeanwhile = () => {
    github.addComment('writer2', 'said:meanwhile');
    return PLAN;
  };
  const planned = await world.plan([commentMeanwhile]);
  expect(said(lastRequest(world))).toEqual(['comment', 'log', 'review']);
  expect(visible(world.planComment(planned).body)).toContain(
    'Claude read the code, the description, 1 comment, 1 review and 1 failed job. Left out: 1 comment',
  );

  review.body = 'said:edited';
  expectOutcome(await world.say('writer', '/claude revise Again', [PLAN]), 'awaiting-approval');
  expect(said(lastRequest(world))).toEqual(['comment', 'edited', 'log', 'meanwhile', 'review']);

  github.artifacts.delete();
  expectOutcome(await world.say('writer', '/claude revise Once more', [PLAN]), 'awaiting-approval');
  expect(said(lastRequest(world))).toEqual(['comment', 'edited', 'log', 'meanwhile']);
});

test('a part that is refused or never answered does not stop the plan, which says so', async () => {
  const world = await openWorld();
  world.github.token.permissions.actions = 'none';
  world.github.fault = ({ route }) => (route.endsWith('/reviews') ? new Promise(() => undefined) : undefined);
  const planned = await world.plan();
  expect(visible(world.planComment(planned).body)).toContain(
    '**Could not be read:** reviews, failed jobs. Add `actions: read`',
  );
});
