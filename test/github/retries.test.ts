import { listen } from '../../src/rehearsal/loopback.js';
import { closeAfterTest } from '../support/world.js';
import { adaptersFor, connect, failNext, pauses } from './connect.js';

test('passing faults are retried, with growing pauses', async () => {
  const { github, pull } = await connect();
  failNext(github, { status: 502 }, { drop: true }, { status: 429 });
  expect(await pull.read()).toMatchObject({ open: true });
  expect(pauses).toEqual([250, 1000, 3000]);
});

test('a fault that lasts is given up on', async () => {
  const { github, pull } = await connect();
  github.fault = () => ({ status: 503 });
  await expect(pull.read()).rejects.toMatchObject({ reason: 'github-error', message: expect.stringContaining('503') });
  expect(github.requests).toHaveLength(5);
});

test.each([
  [{ status: 429, headers: { 'retry-after': '7' } }, 7_000],
  [{ status: 403, headers: { 'retry-after': '30' } }, 30_000],
  [{ status: 503, headers: { 'retry-after': '2' } }, 2_000],
  [{ status: 422, message: 'Timed out validating rule, please try again' }, 250],
  [{ status: 403, message: 'You have exceeded a secondary rate limit' }, 60_000],
  [{ status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' } }, 1_000],
])('the answer %j is waited out', async (fault, pause) => {
  const { github, pull } = await connect();
  failNext(github, fault);
  await pull.read();
  expect(pauses).toEqual([pause]);
});

test.each([
  [{ status: 403, headers: { 'retry-after': '3600' } }, 'rate limit'],
  [{ status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '99999999999' } }, 'rate limit'],
  [{ status: 401 }, '`github-token`'],
  [{ status: 404 }, '`pr-number`'],
  [{ status: 422 }, '422'],
])('%j fails at once', async (fault, words) => {
  const { github, pull } = await connect();
  failNext(github, fault);
  await expect(pull.read()).rejects.toMatchObject({ reason: 'github-error', message: expect.stringContaining(words) });
  expect(pauses).toEqual([]);
});

test.each([{ status: 502 }, { status: 502, after: true }, { drop: true, after: true }])(
  'a comment is posted once despite %j',
  async (fault) => {
    const { github, comments } = await connect();
    failNext(github, fault);
    const { id } = await comments.create('Hello');
    expect(github.comments).toMatchObject([{ id, body: 'Hello' }]);
    expect(comments.self.login).toBe(github.token.login);
  },
);

test('after a cancellation a call gets one try, and one that hangs is given up', async () => {
  const { run, github, pull } = await connect();
  github.fault = () => new Promise(() => run.abort());
  await expect(pull.read()).rejects.toMatchObject({ name: 'AbortError' });
  failNext(github, { status: 502 });
  await expect(pull.read()).rejects.toMatchObject({ reason: 'cancelled' });
  expect(await pull.read()).toMatchObject({ open: true });
  expect(github.requests).toHaveLength(3);
});

test('other writes can be repeated after a lost reply', async () => {
  const { github, comments, pull } = await connect();
  const { id } = github.addComment('writer', 'Hello');
  github.addLabel('writer', 'old');
  for (const write of [() => comments.delete(id), () => pull.removeLabel('old'), () => pull.ensureLabel('new')]) {
    failNext(github, { drop: true, after: true });
    await write();
  }
  expect([github.comments, [...github.pullLabels], github.repositoryLabels.has('new')]).toEqual([[], [], true]);
  expect(await comments.update(id, 'Too late')).toBeUndefined();
});

test('a reply that is cut off is not taken for an empty list', async () => {
  const body = JSON.stringify([{ id: 1, body: 'Hello', user: null, created_at: '', updated_at: '', html_url: '' }]);
  let replies = 0;
  const server = await listen(async (_, response) => {
    response.writeHead(200, { 'content-type': 'application/json', 'content-length': body.length });
    if (replies++ > 0) response.end(body);
    else response.write(body.slice(0, 10), () => response.socket.end());
  });
  const { comments } = adaptersFor(closeAfterTest(server).url);
  expect(await comments.list()).toMatchObject([{ id: 1, author: { login: 'ghost' } }]);
});
