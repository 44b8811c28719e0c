import { call, rehearse, REPO } from '../open.js';

const COMMENTS = `${REPO}/issues/12/comments`;

test('lists come in pages of at most 100, linked to each other', async () => {
  const rehearsal = await rehearse();
  for (let index = 0; index < 130; index++) rehearsal.github.addComment('writer', `Comment ${index}`);

  expect((await call(rehearsal, `GET ${COMMENTS}`)).json).toHaveLength(30);
  const first = await call(rehearsal, `GET ${COMMENTS}?per_page=500`);
  const second = await call(rehearsal, `GET ${/<([^>]+)>; rel="next"/.exec(first.headers.get('link')!)![1]}`);
  expect([first.json.length, second.json.length, second.json[0].body]).toEqual([100, 30, 'Comment 100']);
  expect(second.headers.get('link')).not.toContain('rel="next"');
});

test('`since` goes by the last edit', async () => {
  const rehearsal = await rehearse();
  const { comment } = rehearsal.comment('writer', 'Old');
  rehearsal.comment('writer', 'Untouched');
  rehearsal.editComment(comment, 'Edited');

  const { json } = await call(rehearsal, `GET ${COMMENTS}?since=${comment.updatedAt}`);
  expect(json).toMatchObject([{ body: 'Edited' }]);
});

test('an unchanged list answers 304, which is not counted', async () => {
  const rehearsal = await rehearse();
  const known = { 'if-none-match': (await call(rehearsal, `GET ${COMMENTS}`)).headers.get('etag') };
  await call(rehearsal, `GET ${COMMENTS}`, undefined, known);
  rehearsal.comment('writer', 'News');
  await call(rehearsal, `GET ${COMMENTS}`, undefined, known);

  expect(rehearsal.github.requests.map(({ status }) => status)).toEqual([200, 304, 200]);
  expect(rehearsal.github.countedRequests).toHaveLength(2);
});

test('a comment may have 65,536 characters and no more', async () => {
  const rehearsal = await rehearse();
  expect((await call(rehearsal, `POST ${COMMENTS}`, { body: '🙂'.repeat(65_536) })).status).toBe(201);
  expect((await call(rehearsal, `POST ${COMMENTS}`, { body: 'x'.repeat(65_537) })).status).toBe(422);
});

test('timestamps and the Date header follow the clock', async () => {
  const rehearsal = await rehearse();
  rehearsal.github.clock.advance({ hours: 48 });
  const { headers, json } = await call(rehearsal, `POST ${COMMENTS}`, { body: 'Later' });

  for (const time of [headers.get('date')!, json.created_at]) {
    expect((Date.parse(time) - Date.now()) / 3_600_000).toBeCloseTo(48, 1);
  }
});

test.each([
  ['github-actions[bot]', 'Bot'],
  ['my-app[bot]', 'Bot'],
  ['admin', 'User'],
])('the token can post as %s', async (login, type) => {
  const rehearsal = await rehearse();
  rehearsal.github.token.login = login;
  expect((await call(rehearsal, `POST ${COMMENTS}`, { body: 'Hi' })).json.user).toMatchObject({ login, type });
});

test.each([
  ['admin', { permission: 'admin', role_name: 'admin' }],
  ['maintainer', { permission: 'write', role_name: 'maintain' }],
  ['writer', { permission: 'write', role_name: 'write' }],
  ['triager', { permission: 'read', role_name: 'triage' }],
  ['stranger', { permission: 'read', role_name: 'read' }],
  ['some[bot]', { message: 'some[bot] is not a user' }],
])('the permission of %s', async (login, expected) => {
  const { json } = await call(await rehearse(), `GET ${REPO}/collaborators/${encodeURIComponent(login)}/permission`);
  expect(json).toMatchObject(expected);
});

test('teams are hidden from a token without access to members', async () => {
  const rehearsal = await rehearse();
  rehearsal.github.teams.set('example/core', { writer: 'active' });
  const statuses = async () => {
    const paths = ['', '/memberships/writer', '/memberships/stranger'];
    const replies = await Promise.all(paths.map((path) => call(rehearsal, `GET /orgs/example/teams/core${path}`)));
    return replies.map(({ status }) => status);
  };

  expect(await statuses()).toEqual([404, 404, 404]);
  rehearsal.github.token.permissions.members = 'read';
  expect(await statuses()).toEqual([200, 200, 404]);
});

test('a label is created once, and removing it leaves an event', async () => {
  const rehearsal = await rehearse();
  rehearsal.label('triager', 'a/b:c');

  expect((await call(rehearsal, `POST ${REPO}/labels`, { name: 'a/b:c' })).json.errors).toMatchObject([
    { code: 'already_exists' },
  ]);
  const remove = `DELETE ${REPO}/issues/12/labels/a%2Fb%3Ac`;
  expect([(await call(rehearsal, remove)).status, (await call(rehearsal, remove)).status]).toEqual([200, 404]);
  expect((await call(rehearsal, `GET ${REPO}/issues/12/events`)).json).toMatchObject([
    { event: 'labeled', actor: { login: 'triager' } },
    { event: 'unlabeled', actor: { login: 'github-actions[bot]' } },
  ]);
});

test('a missing permission is named, and an expired token is refused', async () => {
  const rehearsal = await rehearse();
  rehearsal.github.token.permissions['pull-requests'] = 'read';
  const { status, headers } = await call(rehearsal, `POST ${COMMENTS}`, { body: 'Hi' });
  expect([status, headers.get('x-accepted-github-permissions')]).toEqual([403, 'pull_requests=write']);
  expect((await call(rehearsal, `GET ${COMMENTS}`)).json).toEqual([]);

  rehearsal.github.token.expired = true;
  expect((await call(rehearsal, `GET ${COMMENTS}`)).status).toBe(401);
});

test('only the one pull request exists, and a route that is lacking is told apart', async () => {
  const rehearsal = await rehearse({ repository: 'some.org/odd-name', pullNumber: 3 });
  const paths = ['some.org/odd-name/pulls/3', 'some.org/odd-name/pulls/4', 'a/b/pulls/3', 'some.org/odd-name/forks'];
  for (const path of paths) await call(rehearsal, `GET /repos/${path}`);

  expect(rehearsal.github.requests.map(({ status }) => status)).toEqual([200, 404, 404, 404]);
  expect(rehearsal.github.unknownRequests).toMatchObject([{ url: '/repos/some.org/odd-name/forks' }]);
});

describe.each([
  ['before', false, 0],
  ['after', true, 1],
])('a fault %s the request takes effect', (_, after, comments) => {
  test('can answer with a status, headers and a message', async () => {
    const rehearsal = await rehearse();
    rehearsal.github.fault = () => ({ status: 429, message: 'Slow down', headers: { 'retry-after': '2' }, after });
    const { status, headers, json } = await call(rehearsal, `POST ${COMMENTS}`, { body: 'Hi' });

    expect([status, headers.get('retry-after'), json.message]).toEqual([429, '2', 'Slow down']);
    expect(rehearsal.github.comments).toHaveLength(comments);
  });

  test('can drop the connection', async () => {
    const rehearsal = await rehearse();
    rehearsal.github.fault = () => ({ drop: true, after });

    await expect(call(rehearsal, `POST ${COMMENTS}`, { body: 'Hi' })).rejects.toThrow('fetch failed');
    expect(rehearsal.github.comments).toHaveLength(comments);
  });
});
