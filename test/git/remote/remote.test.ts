import { listen } from '../../../src/rehearsal/loopback.js';
import { TestGitHub, type Fault } from '../../support/local-github/server.js';
import { AUTHOR, setUp, temporaryFolder } from '../fixture.js';

const PUSH = 'POST git-receive-pack';
let github: TestGitHub;
afterEach(() => github.close());

async function serve(signal?: AbortSignal) {
  const machine = setUp();
  const { origin } = machine;
  github = new TestGitHub('acme/shop', origin, temporaryFolder());
  await github.start();
  const options = { url: `${github.apiUrl}/acme/shop`, token: github.token.value, signal };
  return { machine, origin, options, repository: await machine.open(options) };
}

async function withWork(file = 'new.txt', signal?: AbortSignal) {
  const { repository, ...rest } = await serve(signal);
  const { head } = await repository.fetch(rest.origin.head, 'main');
  const tree = await repository.withFile(head, file, 'new\n');
  const commit = await repository.commit({ tree, parents: [head], message: 'Work', author: AUTHOR });
  return { ...rest, repository, head, commit, push: () => repository.push(commit, 'feature', head) };
}

function failOnce(route: string, fault: Fault) {
  const faults = [fault];
  github.fault = (request) => (request.route === route ? faults.pop() : undefined);
  return faults;
}

describe('fetch', () => {
  test.each<Fault>([{ status: 502 }, { status: 429 }, { drop: true }])('outlasts %j', async (fault) => {
    const { repository, origin } = await serve();
    const unused = failOnce('GET git-upload-pack', fault);
    expect(await repository.fetch(origin.head, 'main')).toMatchObject({ base: origin.base });
    expect(unused).toEqual([]);
  });

  test('gives up on a lasting outage', async () => {
    const { repository, origin } = await serve();
    github.fault = () => ({ status: 503 });
    await expect(repository.fetch(origin.head, 'main')).rejects.toMatchObject({ reason: 'checkout-failed' });
    expect(github.requests).toHaveLength(4);
  });

  test('names the missing permission or the refused token, with no retry', async () => {
    const { repository, origin } = await serve();
    github.token.permissions.contents = 'none';
    await expect(repository.fetch(origin.head, 'main')).rejects.toMatchObject({
      reason: 'missing-permission',
      message: expect.stringContaining('contents: write'),
    });
    github.token.expired = true;
    await expect(repository.fetch(origin.head, 'main')).rejects.toThrow('github-token');
    expect(github.requests).toHaveLength(2);
  });

  test('is aborted while the server hangs, and a push still goes through', async () => {
    const controller = new AbortController();
    const { repository, head, push } = await withWork('new.txt', controller.signal);
    github.fault = () => new Promise(() => controller.abort());
    await expect(repository.fetch(head, 'main')).rejects.toMatchObject({ reason: 'cancelled' });
    github.fault = () => undefined;
    expect(await push()).toEqual({ pushed: true });
  });

  test("goes through the runner's proxy", async () => {
    const { machine, origin, options } = await serve();
    const seen: string[] = [];
    const proxy = await listen(async (request, response) => {
      seen.push(request.url ?? '');
      response.writeHead(403).end();
    });
    const repository = await machine.open({ ...options, env: { PATH: process.env.PATH!, http_proxy: proxy.url } });
    await expect(repository.fetch(origin.head, 'main').finally(proxy.close)).rejects.toThrow();
    expect(seen).toEqual([expect.stringContaining(options.url)]);
  });
});

describe('push', () => {
  test('fast-forwards, may be repeated, and leaves no token on disk', async () => {
    const { machine, origin, commit, push } = await withWork();
    expect([await push(), await push()]).toEqual([{ pushed: true }, { pushed: true }]);
    expect(origin.head).toBe(commit);
    expect(machine.sh(`grep -rlE '${github.token.value}|AUTHORIZATION' ${machine.root} || true`)).toBe('');
  });

  test.each([
    ['advanced', () => github.origin.push({ 'late.txt': 'late' })],
    ['rewound', () => github.origin.git('update-ref', 'refs/heads/feature', 'main')],
    ['deleted', () => github.origin.git('update-ref', '-d', 'refs/heads/feature')],
  ])('leaves a branch that was %s alone', async (_, move) => {
    const { origin, push } = await withWork();
    move();
    const branches = origin.git('branch', '-v');
    expect(await push()).toMatchObject({ pushed: false, cause: 'moved' });
    expect(origin.git('branch', '-v')).toBe(branches);
  });

  test('notices a branch that moves during the push', async () => {
    const { origin, push } = await withWork();
    github.fault = ({ route }) => void (route === PUSH && origin.push({ 'late.txt': 'late' }));
    expect(await push()).toMatchObject({ pushed: false, cause: 'moved' });
    expect(origin.read('late.txt')).toBe('late');
  });

  test('never drops commits, even from the expected head', async () => {
    const { repository, origin, head } = await withWork();
    expect(await repository.push(origin.base, 'feature', head)).toMatchObject({ pushed: false, cause: 'moved' });
    expect(origin.head).toBe(head);
  });

  test('creates a branch only if there is none', async () => {
    const { repository, origin, commit } = await withWork();
    expect(await repository.push(commit, 'feature', undefined)).toMatchObject({ pushed: false, cause: 'moved' });
    expect(await repository.push(commit, 'plangate/saved', undefined)).toEqual({ pushed: true });
    expect(origin.git('rev-parse', 'plangate/saved')).toBe(commit);
  });

  test.each([
    ['token', () => (github.token.expired = true)],
    ['permission', () => (github.token.permissions.contents = 'read')],
    ['pull-request-only', () => github.protectedBranches.add('feature')],
    ['secret', () => (github.protectedSecret = 'new')],
    ['protected', () => github.nextRefusals.push('Cannot update this protected ref.')],
    ['workflows', () => undefined],
    ['other', () => (github.fault = ({ route }) => (route === PUSH ? { status: 500 } : undefined))],
  ])('reports the cause %s', async (cause, arrange) => {
    const { origin, head, push } = await withWork('.github/workflows/ci.yml');
    arrange();
    expect(await push()).toEqual({ pushed: false, cause, detail: expect.stringMatching(/\w/) });
    expect(origin.head).toBe(head);
  });

  test.each<Fault>([{ status: 500 }, { status: 502, after: true }, { drop: true, after: true }])(
    'outlasts %j',
    async (fault) => {
      const { origin, commit, push } = await withWork();
      const unused = failOnce(PUSH, fault);
      expect(await push()).toEqual({ pushed: true });
      expect([origin.head, unused]).toEqual([commit, []]);
    },
  );

  test('outlasts a rule that GitHub could not check in time', async () => {
    const { push } = await withWork();
    github.nextRefusals.push('Timed out validating rule, please try again.');
    expect([await push(), github.nextRefusals]).toEqual([{ pushed: true }, []]);
  });

  test('is not tried again after a cancellation', async () => {
    const controller = new AbortController();
    const { push } = await withWork('new.txt', controller.signal);
    github.fault = ({ route }) => (route === PUSH ? (controller.abort(), { status: 503 }) : undefined);
    expect(await push()).toMatchObject({ pushed: false, cause: 'other' });
    expect(github.requests.filter(({ route }) => route === PUSH)).toHaveLength(1);
  });

  test('knows that a lost reply was a success after someone has pushed on top', async () => {
    const { origin, commit, push } = await withWork();
    github.fault = ({ route }) => {
      if (origin.head === commit) origin.push({ 'late.txt': 'late' });
      return route === PUSH ? { status: 502, after: true } : undefined;
    };
    expect(await push()).toEqual({ pushed: true });
    expect(origin.git('rev-parse', 'feature^')).toBe(commit);
  });
});
