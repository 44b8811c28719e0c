import { connect, listArtifacts, lookUpPerson, lookUpRun } from './connect.js';

const user = (login) => ({ login, isBot: false });
const team = (name) => ({ org: 'example', team: name });

test.each([
  ['pull-requests', ({ comments }) => comments.create('Hello')],
  ['pull-requests', ({ pull }) => pull.removeLabel('go')],
  ['issues', ({ comments }) => comments.acknowledge(1)],
])('a missing `%s: write` is named as the line to add', async (scope, write) => {
  const connection = await connect();
  connection.github.token.permissions[scope] = 'read';
  const message = expect.stringContaining(`Add \`${scope}: write\``);
  await expect(write(connection)).rejects.toMatchObject({ reason: 'missing-permission', message });
  expect(connection.github.requests).toHaveLength(1);
});

test('a run is looked up, and is unknown without `actions: read`', async () => {
  const { github, client } = await connect();
  const run = github.addRun();
  expect(await lookUpRun(client, run.id)).toEqual({ completed: false, attempt: 1 });
  Object.assign(run, { status: 'completed', conclusion: 'cancelled', attempt: 2 });
  expect(await lookUpRun(client, run.id)).toEqual({ completed: true, attempt: 2 });
  github.token.permissions.actions = 'none';
  expect([await lookUpRun(client, run.id), await listArtifacts(client, run.id)]).toEqual([undefined, []]);
});

test('a role comes from the permission API, as it is now', async () => {
  const { github, client } = await connect();
  const roleOf = async (login) => (await lookUpPerson(client, user(login), [])).role;
  const logins = ['admin', 'maintainer', 'writer', 'triager', 'stranger', 'unknown[bot]'];
  expect(await Promise.all(logins.map(roleOf))).toEqual([
    'admin',
    'maintain',
    'write',
    undefined,
    undefined,
    undefined,
  ]);
  github.roles.set('writer', 'read');
  expect(await roleOf('writer')).toBeUndefined();
});

test.each([
  ['maintainer', 'maintain'],
  ['writer', 'write'],
  ['triager', undefined],
])('a custom role counts as the role of the %s that it is based on', async (login, role) => {
  const { github, client } = await connect();
  github.customRoles.set(login, 'tech-lead');
  expect((await lookUpPerson(client, user(login), [])).role).toBe(role);
});

test('a 403 that no permission would mend says what GitHub said', async () => {
  const { github, comments } = await connect();
  github.pull.locked = true;
  const message = expect.stringMatching(/`Unable to create comment because issue is locked\.`.*Unlock it/);
  await expect(comments.create('Hello')).rejects.toMatchObject({ reason: 'github-error', message });
  github.fault = () => ({ status: 403, message: 'Something new, for @everyone' });
  await expect(comments.list()).rejects.toThrow('said `Something new, for @everyone`.');
});

test.each([
  ['a member', 'writer', ['core'], 'read', 'member'],
  ['someone who is only invited', 'writer2', ['core'], 'read', 'outsider'],
  ['someone else', 'admin', ['core'], 'read', 'outsider'],
  ['a member, to a token that sees no teams', 'writer', ['core'], 'none', 'unknown'],
  ['a member of one team, with another misspelled', 'writer', ['typo', 'core'], 'read', 'member'],
  ['no member of one team, with another misspelled', 'admin', ['typo', 'core'], 'read', 'unknown'],
])('teams: %s', async (_, login, teams, access, expected) => {
  const { github, client } = await connect();
  github.teams.set('example/core', { writer: 'active', writer2: 'pending' });
  github.token.permissions.members = access;
  expect((await lookUpPerson(client, user(login), teams.map(team))).team).toBe(expected);
});

test('a team look-up that keeps failing admits nobody', async () => {
  const { github, client } = await connect();
  github.fault = ({ route }) => (route.includes('/teams/') ? { status: 500 } : undefined);
  expect((await lookUpPerson(client, user('writer'), [team('core')])).team).toBe('unknown');
});

test.each(['writer', 'stranger'])('no team is looked up where it cannot matter, as for %s', async (login) => {
  const { github, client } = await connect();
  await lookUpPerson(client, user(login), [team('core'), { login: 'writer' }]);
  expect(github.requests).toHaveLength(1);
});
