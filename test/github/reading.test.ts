import { connect, listArtifacts } from './connect.js';

const fill = (github, count) => Array.from({ length: count }, () => github.addComment('writer', 'Hello').id);
const idsOf = async (comments) => (await comments.list()).map(({ id }) => id);

test('reading what has not changed is free, and a change shows', async () => {
  const { github, comments, pull } = await connect();
  fill(github, 2);
  const poll = () => Promise.all([comments.list(), pull.readState()]);
  const first = await poll();
  expect([await poll(), await poll()]).toEqual([first, first]);
  expect(github.countedRequests).toHaveLength(2);

  github.editComment(github.comments[0], 'Edited');
  github.addLabel('writer', 'bug');
  expect(await poll()).toMatchObject([[{ body: 'Edited' }, {}], { labels: ['bug'] }]);
});

test('every page is read, also from the cache', async () => {
  const { github, comments } = await connect();
  const ids = fill(github, 250);
  expect([await idsOf(comments), await idsOf(comments)]).toEqual([ids, ids]);
  expect(github.countedRequests).toHaveLength(3);
});

test("a run's artifacts can be listed again from the cache", async () => {
  const { github, client } = await connect();
  const { id: runId } = github.addRun();
  github.artifacts.create({ id: 1, runId, name: 'a', createdAt: github.clock.timestamp() }).finalised = true;
  for (let times = 0; times < 3; times++) expect(await listArtifacts(client, runId)).toEqual([{ id: 1, name: 'a' }]);
  expect(github.countedRequests).toHaveLength(1);
});

test.each([99, 100, 200])('%i comments, and then two more', async (count) => {
  const { github, comments } = await connect();
  const ids = fill(github, count);
  await comments.list();
  ids.push(...fill(github, 2));
  expect(await idsOf(comments)).toEqual(ids);
});

test('a comment that slides to an earlier page while the list is read is not missed', async () => {
  const { github, comments } = await connect();
  const ids = fill(github, 102);
  const [first] = github.comments;
  github.fault = ({ url }) => void (/[?&]page=2/.test(url) && github.deleteComment(first));
  expect(await idsOf(comments)).toEqual(expect.arrayContaining(ids.slice(1)));
});

test("the time is GitHub's, also from a 304", async () => {
  const { github, client, comments } = await connect();
  await comments.list();
  github.clock.advance({ hours: 48 });
  await comments.list();
  expect(Math.round((client.now() - Date.now()) / 3_600_000)).toBe(48);
});

test.each([
  ['same-repository', false],
  ['fork', true],
  ['deleted-fork', true],
])('a branch in a %s is from a fork: %s', async (source, fromFork) => {
  const { github, pull } = await connect();
  Object.assign(github.pull, { source, body: null });
  expect(await pull.read()).toMatchObject({ fromFork, head: github.origin.head, base: 'main', description: '' });
});

test('a label is judged by whoever added it last', async () => {
  const { github, pull } = await connect();
  expect(await pull.labelling('go')).toBeUndefined();
  github.addLabel('writer', 'Go');
  github.removeLabel('admin', 'Go');
  expect(await pull.labelling('go')).toMatchObject({ actor: { login: 'writer' }, stillOn: false });

  for (let index = 0; index < 100; index++) github.addLabel('admin', `label ${index}`);
  github.addLabel('triager', 'Go');
  github.addLabel('admin', 'another');
  expect(await pull.labelling('go')).toMatchObject({ actor: { login: 'triager' }, stillOn: true });
});
