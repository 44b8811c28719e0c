import { planningPrompt } from '../../src/claude/prompts/planning.js';
import { readContext } from '../../src/on-github/services/read-context.js';
import { Client } from '../../src/github/client.js';
import { Comments } from '../../src/github/comments.js';
import { Pull } from '../../src/github/pull.js';
import { contextSummary } from '../../src/render/parts/context-summary.js';
import { Secrets } from '../../src/text/secrets.js';
import { rehearse } from '../rehearsal/open.js';

const PLACE = { prefix: '/claude', repositoryUrl: 'https://github.com/example/sample', pullNumber: 12 };
const WORKSPACE = {
  head: 'head',
  baseBranch: 'main',
  baseConfig: [],
  staleSubmodules: [],
  lfsPointers: [],
  ignored: [],
};
const logOf = (text: string) => () => [Buffer.from(text)];

async function open() {
  const { github } = await rehearse();
  const log = { info: () => undefined };
  const client = new Client({
    token: github.token.value,
    apiUrl: github.apiUrl,
    owner: 'example',
    repo: 'sample',
    log,
    cancellation: new AbortController().signal,
  });
  const secrets = new Secrets();
  secrets.add(github.token.value);

  async function read({
    task = '',
    change = {},
    trigger = 'comment:1',
    cancellation = new AbortController().signal,
  } = {}) {
    const pull = { ...(await new Pull(client, 12).read()), reviewComments: undefined, ...change };
    const comments = { thread: { comments: await new Comments(client, 12).list() } };
    const before = github.requests.length;
    const services = { github: client, comments, secrets, log, cancellation };
    const context = await readContext(PLACE, services, { pull, requests: [task], actor: 'writer', trigger });
    const summary = contextSummary(context);
    const planning = {
      pull,
      changes: [],
      workspace: WORKSPACE,
      previousSteps: [],
      memory: { whole: { items: [] } },
      rules: [],
      projectCommands: [],
      context: { ...context, summary },
    };
    expect(github.unknownRequests).toEqual([]);
    return { ...context, summary, prompt: planningPrompt(planning, false), requests: github.requests.slice(before) };
  }
  return { github, around: github.surroundings, read };
}

test('a plain pull request costs three requests, or two if it is known to have no review comments', async () => {
  const { read } = await open();
  const { summary, requests } = await read();
  expect([summary, requests.length]).toEqual(['Claude read the code and the description.', 3]);
  expect((await read({ change: { reviewComments: 0 } })).requests).toHaveLength(2);
});

test("only writers' words and bots' reviews are read", async () => {
  const { github, around, read } = await open();
  for (const login of ['writer2', 'triager', 'stranger', 'nobody', 'helper[bot]']) {
    github.addComment(login, `said:comment:${login}`);
    around.addReview(login, `said:review:${login}`);
    around.addReviewComment(login, `said:line:${login}`);
  }
  github.addComment('writer', 'said:own\n\n<!-- plangate:2:x -->');
  github.addComment('writer', '/claude continue said:note');
  github.addComment('writer', '/claude reject said:reason');
  around.addReview('admin', 'said:dismissed', 'DISMISSED');
  around.addReviewComment('admin', 'said:draft', { reviewId: around.addReview('admin', 'said:pending', 'PENDING').id });

  const { prompt, summary, requests } = await read();
  expect(prompt.match(/(?<=said:)\S+/g)).toEqual([
    ...['review:helper[bot]', 'review:writer2', 'line:helper[bot]', 'line:writer2'],
    'comment:writer2',
  ]);
  expect(summary).toBe(
    'Claude read the code, the description, 1 comment, 2 reviews and 2 review threads. ' +
      'Left out: 7 comments and 3 reviews (not by a person with write access).',
  );
  expect(requests.filter(({ route }) => route.endsWith('/permission'))).toHaveLength(4);
});

test('commands in reviews are left out, and a thread that the task names is read whatever its state or age', async () => {
  const { around, read } = await open();
  const named = around.addReviewComment('writer2', 'said:first', { resolved: true });
  for (let count = 0; count < 400; count++) around.addReviewComment('writer2', 'Another thread');
  around.addReviewComment('stranger', 'said:stranger', { replyTo: named.id });
  around.addReviewComment('writer', '/claude plan said:task', { replyTo: named.id });
  around.addReviewComment('writer', '/claude approve said:note');
  around.addReview('writer', '/claude revise said:feedback');
  expect((await read()).prompt).not.toContain('said:');
  const { prompt } = await read({ task: `In #discussion_r${named.id}` });
  expect(prompt.match(/(?<=said:)\S+/g)).toEqual(['first']);
  expect(prompt).toContain(`The review thread #discussion_r${named.id} (id ${named.id}):`);
});

test('a thread has its place and hunk, and a resolved one is left out where GraphQL tells', async () => {
  const { github, around, read } = await open();
  around.addReviewComment('admin', 'Settled', { resolved: true });
  for (let count = 0; count < 120; count++) around.addReviewComment('admin', 'Done too', { resolved: true });
  const place = { path: 'src/a.ts', line: 7, hunk: '@@ -7 +7 @@\n+let a;', outdated: true };
  const { id } = around.addReviewComment('stranger', 'Mine', place);
  around.addReviewComment('admin', 'Use const', { ...place, replyTo: id });

  const { prompt } = await read();
  expect(prompt).toMatch(/changed since[^]*"src\/a.ts", line 7\n@@ -7 \+7 @@\n\+let a;[^]*by admin[^]*Use const/);
  expect(prompt).not.toMatch(/Settled|Done too|Mine/);

  github.fault = ({ route }) => (route === 'POST /graphql' ? { status: 404 } : undefined);
  const without = await read();
  expect(without.prompt).toContain('Done too');
  expect(without.summary).toMatch(/Could not be read:\*\* which threads are resolved\.$/);
});

test('of a very long list the newest are read', async () => {
  const { around, read } = await open();
  for (let count = 1; count <= 1_000; count++) around.addReview('writer', `Review ${count}`);
  const { items, requests, summary } = await read();
  expect([items[1], items.at(-1)]).toMatchObject([{ body: 'Review 1000' }, { body: 'Review 981' }]);
  expect(requests).toHaveLength(6);
  expect(summary).toContain('280 reviews (over the limits); the far end of very long lists');
});

test('2,000 strangers cost few requests, and do not hide a writer', async () => {
  const { github, read } = await open();
  github.addComment('writer2', 'The one that matters');
  for (let count = 0; count < 2_000; count++) github.addComment(`person${count}`, 'Noise');
  const { prompt, requests } = await read();
  expect(prompt).toContain('The one that matters');
  expect(prompt).not.toContain('Noise');
  expect(requests.length).toBeLessThan(35);
});

test("referenced issues are read if they are a writer's and in this repository", async () => {
  const { github, around, read } = await open();
  github.pull.body = 'Closes #1 and #2. This is #12.';
  around.issues.set(1, { author: 'admin', title: 'said:title', body: 'said:one <!-- said:hidden -->' });
  around.issues.set(2, { author: 'stranger', title: 'said:two', body: 'said:two' });
  around.issues.set(3, { author: 'admin', title: '', body: 'said:three' });
  around.issues.set(4, { author: 'admin', title: '', body: 'said:moved', movedTo: 'example/private' });
  const { prompt, summary } = await read({ task: 'As in #3, #4, #5 and other/repo#1' });
  expect(prompt.match(/(?<=said:)\w+/g)).toEqual(['three', 'title', 'one']);
  expect(summary).toContain('3 referenced issues (not in this repository)');
});

test("an outsider's description is left out of a pull request, and is read on an issue", async () => {
  const { github, around, read } = await open();
  Object.assign(github.pull, { author: 'stranger', title: 'said:title', body: 'said:body #1' });
  around.issues.set(1, { author: 'admin', title: '', body: 'said:issue' });
  around.addReview('admin', 'A review');
  const onPull = await read();
  expect(onPull.prompt).not.toContain('said:');
  expect(onPull.summary).toContain('Left out: the description');

  const { prompt } = await read({ change: { issue: { number: 12, defaultHead: '', heads: {} } } });
  expect(prompt).toMatch(/said:title[^]*said:body[^]*said:issue/);
  expect(prompt).not.toMatch(/A review|merge|git diff/);
});

test("a bot's description is read on a writer's command, unless it is from a fork, and its numbers are not issues", async () => {
  const { github, around, read } = await open();
  const notes = `${'- A change, see #1\n'.repeat(3_000)}- said:renamed`;
  const body = `<details>\n<summary>Release notes</summary>\n\n${notes}\n</details>\n\n<!--said:debug-->`;
  Object.assign(github.pull, { author: 'renovate[bot]', body });
  around.issues.set(1, { author: 'admin', title: '', body: 'said:unrelated' });
  expect((await read()).prompt.match(/(?<=said:)\w+/g)).toEqual(['renamed']);

  for (const options of [{ trigger: 'run:1:1:0a1b2c3d' }, { change: { fromFork: true } }]) {
    const { prompt, summary } = await read(options);
    expect(prompt).not.toContain('said:');
    expect(summary).toContain('Left out: the description');
  }
});

test("Plangate's own pull request is read with its issue, whoever wrote that", async () => {
  const { github, around, read } = await open();
  const body = '<!-- plangate-description -->\n\nCloses #1\n\nsaid:plan\n\n<!-- /plangate-description -->';
  Object.assign(github.pull, { author: 'github-actions[bot]', body });
  around.issues.set(1, { author: 'admin', title: '', body: 'said:issue' });
  const { prompt } = await read();
  expect(prompt.match(/(?<=said:)\w+/g)).toEqual(['plan', 'issue']);
  expect(prompt).not.toContain('plangate-description');

  around.issues.set(1, { author: 'stranger', title: '', body: 'said:issue' });
  expect((await read()).summary).toBe(
    'Claude read the code and the description. Left out: 1 referenced issue (not by a person with write access).',
  );
  const ownBranch = await read({ change: { branch: 'plangate/issue-1-0a1b2c3d' } });
  expect(ownBranch.prompt.match(/(?<=said:)\w+/g)).toEqual(['plan', 'issue']);
});

test('images are counted as left out, for the reviewer and for Claude', async () => {
  const { github, around, read } = await open();
  github.pull.body = '<img width="9" src="a.png"> is an `<img>`. <!-- ![Your screenshot](b.png) -->';
  around.addReviewComment('admin', '![After](c.png)\n\n```html\n<img>\n```');
  const { prompt, summary } = await read({ task: 'Make it look like ![this](d.png) or ![that][e]\n\n[e]: e.png' });
  expect(summary).toContain('Left out: 4 images (attachments are not read).');
  expect(prompt).toContain(summary);
});

test('a secret in the description is redacted', async () => {
  const { github, read } = await open();
  Object.assign(github.pull, { title: github.token.value, body: `It fails with ${github.token.value}` });
  expect((await read()).items).toEqual([{ kind: 'description', title: '***', body: 'It fails with ***' }]);
});

test('failed jobs come from the runs that still count', async () => {
  const { github, around, read } = await open();
  const log = logOf(`token ${github.token.value}\n##[error]Broken`);
  around.addRun([{ name: 'mended' }], { workflow: 'Lint' });
  around.addRun([], { workflow: 'Lint', conclusion: 'success' });
  around.addRun([{ name: 'older commit' }], { commit: 'other' });
  for (const event of ['issue_comment', 'pull_request_review', 'pull_request_review_comment']) {
    around.addRun([{ name: 'command' }], { event });
  }
  around.addRun([
    { name: 'fine', conclusion: 'success' },
    { name: 'unit', log },
  ]);
  around.addRun([], { conclusion: 'skipped' });
  around.addRun([{ name: 'expired' }], { workflow: 'Slow', conclusion: null });
  const { items, gaps } = await read();
  expect(items.slice(1)).toMatchObject([
    { workflow: 'CI', name: 'unit', step: 'npm test', log: 'token ***\n##[error]Broken' },
    { workflow: 'Slow', name: 'expired', log: undefined },
  ]);
  expect(gaps).toEqual([{ part: 'logs' }]);
});

test('a cancelled run shows its failed job, or else the one that may have run out of time', async () => {
  const { around, read } = await open();
  const cancelled = { conclusion: 'cancelled' } as const;
  around.addRun([{ name: 'unit' }, { name: 'its neighbour', ...cancelled }], cancelled);
  around.addRun([{ name: 'hangs', ...cancelled }], { workflow: 'Slow', ...cancelled });
  around.addRun([{ name: 'replaced', ...cancelled }], { workflow: 'Lint', ...cancelled });
  around.addRun([], { workflow: 'Lint', conclusion: null });
  const { items, prompt } = await read();
  expect(items.slice(1)).toMatchObject([{ name: 'hangs', step: 'npm test' }, { name: 'unit' }]);
  expect(prompt).toMatch(/ran out of time or was cancelled[^]*hangs[^]*A job that failed[^]*unit/);
});

test('a log of 200 MB is streamed', async () => {
  const { around, read } = await open();
  const megabyte = Buffer.from(`2026-01-01T00:00:00.0000000Z ${'PASS '.repeat(14)}\n`.repeat(10_000));
  around.addRun([{ log: () => [...Array(200).fill(megabyte), Buffer.from('##[error]At the very end')] }]);
  const { prompt, gaps } = await read();
  expect([gaps, prompt.includes('At the very end'), prompt.length < 15_000]).toEqual([[], true, true]);
}, 60_000);

test('a log that stalls gives what it has when the time is up', async () => {
  const { around, read } = await open();
  const time = new AbortController();
  async function* log() {
    yield Buffer.from('##[error]Early\nhalf a li');
    setTimeout(() => time.abort(), 500);
    await new Promise(() => undefined);
  }
  around.addRun([{ log }]);
  const { items } = await read({ cancellation: time.signal });
  expect(items.at(-1)).toMatchObject({ log: '##[error]Early\n[The rest of the log could not be read.]' });
});

test('a missing permission is named', async () => {
  const { github, read } = await open();
  Object.assign(github.token.permissions, { actions: 'none', issues: 'none' });
  expect((await read({ task: '#1' })).summary).toBe(
    'Claude read the code and the description. **Could not be read:** referenced issues, failed jobs. ' +
      'Add `actions: read` and `issues: read` under `permissions:` in the workflow.',
  );
});

test.each([
  ['an outage', { status: 500 }],
  ['a dropped connection', { drop: true }],
  ['a rate limit', { status: 403, headers: { 'retry-after': '600' } }],
  ['a reply of the wrong shape', { status: 200 }],
])('%s is not waited out, blames no permission, and admits nobody', async (_, fault) => {
  const { github, read } = await open();
  github.addComment('writer2', 'Unconfirmed');
  github.fault = ({ url }) => (/pulls\/12\/|actions|collaborators/.test(url) ? fault : undefined);
  const { summary, requests } = await read();
  expect(summary).toBe(
    'Claude read the code and the description. Left out: 1 comment (write access not confirmed). ' +
      '**Could not be read:** reviews, review threads, failed jobs, who has write access.',
  );
  expect(requests.length).toBeLessThanOrEqual(8);
});
