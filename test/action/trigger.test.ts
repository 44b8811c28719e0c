import { createRequire } from 'node:module';
import { readTrigger } from '../../src/action/trigger.js';

const WEBHOOKS = createRequire(import.meta.url)('@octokit/webhooks-examples');
const REVIEW_EVENTS = ['pull_request_review', 'pull_request_review_comment'];
const SUPPORTED = [...REVIEW_EVENTS, 'issue_comment', 'pull_request', 'workflow_dispatch'];

const examplesOf = (event) =>
  WEBHOOKS.find(({ name }) => name === event).examples.map((payload, index) => [index, payload.action, payload]);

const occasion = (name, payload, routing = {}, run = {}) =>
  readTrigger(
    { event: { name, payload }, runId: 7, runAttempt: 1, ...run },
    { commandPrefix: '/claude', approveLabel: 'claude:approve', ...routing },
  );

const NONE = { reason: 'not-a-command' };

describe.each(examplesOf('issue_comment'))('issue_comment example %i, %s', (_, action, payload) => {
  const command = (comment = {}, pull_request = {}) => ({
    ...payload,
    issue: { ...payload.issue, pull_request },
    comment: { ...payload.comment, body: '/claude approve', ...comment },
  });

  test('is nothing as it stands, on an issue, from a bot or with no body', () => {
    const bot = { user: { login: 'helper', type: 'Bot' } };
    for (const each of [payload, command({}, null), command(bot), command({ body: null })]) {
      expect(occasion('issue_comment', each)).toMatchObject(NONE);
    }
  });

  test('is a command only when new', () => {
    const { id, user } = payload.comment;
    const request = { trigger: `comment:${id}`, command: { name: 'approve' }, actor: { login: user.login } };
    const expected = action === 'created' ? { pullNumber: payload.issue.number, request } : NONE;
    expect(occasion('issue_comment', command(), { prNumber: 999 })).toMatchObject(expected);
  });
});

describe.each([
  ['pull_request_review', 'review', 'submitted', 'review'],
  ['pull_request_review_comment', 'comment', 'created', 'line'],
])('%s', (name, key, fresh, place) => {
  test.each(examplesOf(name))('example %i, %s, is a command only by its words, and when new', (_, action, payload) => {
    const { pull_request: pull, [key]: written } = payload;
    const command = { ...payload, [key]: { ...written, body: '/claude approve' } };
    const fork = { ...command, pull_request: { ...pull, head: { repo: null } } };
    const expected = { pullNumber: pull.number, request: { trigger: `${place}:${written.id}`, source: { place } } };
    expect(occasion(name, { ...payload, [key]: { ...written, state: 'approved' } })).toMatchObject(NONE);
    expect(occasion(name, command, { prompt: 'Do it', prNumber: 999 })).toMatchObject(
      action === fresh ? expected : NONE,
    );
    expect(occasion(name, fork)).toMatchObject(action === fresh ? { restricted: 'fork' } : NONE);
  });
});

describe.each(examplesOf('pull_request'))('pull_request example %i, %s', (_, action, payload) => {
  const pullNumber = payload.number;

  test('plans the prompt, if there is one', () => {
    const request = { command: { name: 'plan', task: 'Do it' }, actor: { login: payload.sender.login } };
    expect(occasion('pull_request', payload)).toMatchObject(NONE);
    expect(occasion('pull_request', payload, { prompt: 'Do it' })).toMatchObject(
      action === 'closed' ? NONE : { pullNumber, request },
    );
  });

  if (!payload.label) return;
  test('with the approval label, never plans', () => {
    const routing = { prompt: 'Do it', approveLabel: payload.label.name.toUpperCase() };
    const expected = action === 'labeled' ? { pullNumber, request: 'label' } : NONE;
    expect(occasion('pull_request', payload, routing)).toMatchObject(expected);
  });
});

test.each(examplesOf('workflow_dispatch'))('workflow_dispatch example %i needs both inputs', (_, __, payload) => {
  const dispatch = (routing) => occasion('workflow_dispatch', payload, routing);
  expect(dispatch({ prompt: 'Do it', prNumber: 3 })).toMatchObject({
    pullNumber: 3,
    request: { command: { task: 'Do it' }, source: { kind: 'workflow_dispatch' } },
  });
  expect(() => dispatch({ prompt: 'Do it' })).toThrow('`pr-number` is empty');
  expect(() => dispatch({ prNumber: 3 })).toThrow('`prompt` is empty');
});

test('every other event is unsupported', () => {
  const others = WEBHOOKS.filter(({ name }) => !SUPPORTED.includes(name));
  const reasons = [...others, { name: 'pull_request_target', examples: [{}] }].flatMap(({ name, examples }) =>
    examples.map((payload) => occasion(name, payload, { prompt: 'Do it', prNumber: 3 }).reason),
  );
  expect(new Set(reasons)).toEqual(new Set(['unsupported-event']));
});

test.each([...REVIEW_EVENTS, 'issue_comment', 'pull_request'])('a malformed %s is a clear failure', (name) => {
  expect(() => occasion(name, {})).toThrow('not in the form that GitHub sends');
});

describe('an opened pull request', () => {
  const [, , opened] = examplesOf('pull_request').find(([, action]) => action === 'opened');
  const withHead = (repo) => ({ ...opened, pull_request: { ...opened.pull_request, head: { repo } } });

  test.each([
    ['in the repository', opened, undefined],
    ['from a fork', withHead({ id: 1 }), 'fork'],
    ['from a deleted fork', withHead(null), 'fork'],
    ['by Dependabot', { ...opened, sender: { login: 'dependabot[bot]' } }, 'dependabot'],
  ])('%s', (_, payload, restricted) => {
    expect(occasion('pull_request', payload, { prompt: 'Do it' }).restricted).toBe(restricted);
  });

  test('is a new request for each run, attempt and task', () => {
    const runs = [
      ['a', {}],
      ['a', {}],
      ['b', {}],
      ['a', { runId: 8 }],
      ['a', { runAttempt: 2 }],
    ];
    const triggers = runs.map(([prompt, run]) => occasion('pull_request', opened, { prompt }, run).request.trigger);
    expect(new Set(triggers).size).toBe(4);
  });
});
