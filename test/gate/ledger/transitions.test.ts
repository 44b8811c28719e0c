import { planId, sha256 } from '../../../src/core/digest.js';
import { EMPTY_LEDGER, ledgerSchema } from '../../../src/gate/ledger/ledger.js';
import { LIMITS } from '../../../src/core/limits.js';
import * as to from '../../../src/gate/ledger/transitions.js';
import { at, DRAFT, jobOf, ledgerWith, PLAN } from '../samples.js';

const ANN = [{ login: 'ann', note: '' }];
const SAVED = { name: 'archive', runId: 1, id: 2 };
const WORK = { commit: 'work', completes: 2 };
const STOP = { reason: 'api-error', restartable: true };
const LATER = { commentId: 40, at: at(9) };
const BY = { login: 'bob', askedAt: 25, head: 'new head' };
const active = (phase) => ({ active: { job: jobOf('job'), phase, commentId: 40 } });

test.each([
  ['approvals of the text', {}, (l) => to.approvalsRecorded(l, ANN), { approvals: ANN }],
  ['approvals of held changes', { stage: 'held' }, (l) => to.approvalsRecorded(l, ANN), { releases: ANN }],
  ['a start', { stage: 'stopped', stop: STOP }, to.executionStarted, { stage: 'executing', stop: undefined }],
  ['other work', { releases: ANN }, (l) => to.withWork(l, WORK), { work: WORK, releases: [] }],
  ['an archive', {}, (l) => to.withSaved(l, 'execute', SAVED, 'new'), { saved: SAVED, sessionId: 'new' }],
  ['steps with no change', {}, (l) => to.stepsLanded(l, { stepsDone: 1 }), { stepsDone: 1 }],
  ['a no', { work: WORK, stop: STOP }, to.planRejected, { stage: 'rejected', work: undefined, stop: undefined }],
])('%s changes the plan, and nothing else', (_, before, transition, change) => {
  expect(transition(ledgerWith(before))).toEqual(ledgerWith({ ...before, ...change }));
});

test.each([to.executionStarted, to.planRejected])('%p drops unfinished planning', (transition) => {
  expect(transition(ledgerWith({}, { draft: DRAFT })).draft).toBeUndefined();
});

test('a push moves the expected head and uses up the release', () => {
  expect(to.stepsLanded(ledgerWith({ work: WORK, releases: ANN }), { stepsDone: 2 }, 'work')).toEqual(
    ledgerWith({ stepsDone: 2, expectedHead: 'work' }, { lastPushed: 'work' }),
  );
});

test.each([
  [{}, false, true],
  [{}, true, false],
  [{ work: WORK }, false, false],
  [{ stepsDone: 1 }, false, false],
])('a stop with %j and the attempt kept: %s is restartable: %s', (plan, attemptKept, restartable) => {
  const stopped = to.executionStopped(ledgerWith(plan), 'why', attemptKept).plan;
  expect(stopped).toMatchObject({ stage: 'stopped', stop: { reason: 'why', restartable } });
});

test('only an execution asks for a new decision', () => {
  expect(to.askedAgain(ledgerWith({}, active('execute')), LATER).plan.since).toEqual(LATER);
  expect(to.askedAgain(ledgerWith({}, active('plan')), LATER).plan.since).toEqual(PLAN.since);
});

test('spend adds up without dust, and a lower bound stays one', () => {
  const once = to.withSpend(EMPTY_LEDGER, { usd: 0.1, lowerBound: true });
  expect(to.withSpend(once, { usd: 0.2, lowerBound: false })).toMatchObject({ spentUsd: 0.3, spentIsLowerBound: true });
});

test('an ended job frees the pull request, and the last 100 triggers are remembered', () => {
  const handled = Array.from({ length: 100 }, (_, index) => `old ${index}`);
  const ended = to.operationEnded(ledgerWith({}, { ...active('plan'), handled }), jobOf('job', 'new'));
  expect(ended).toEqual(ledgerWith({}, { handled: [...handled.slice(1), 'new'] }));
});

describe('a dead job', () => {
  const settled = { sequence: 3, handled: ['trigger of job'] };

  test.each([
    ['execute', 'executing', { stage: 'stopped', stop: { reason: 'run-died', restartable: true }, since: LATER }],
    ['execute', 'held', { stage: 'held', since: LATER }],
    ['plan', 'open', {}],
  ])('in the %s phase, with the plan %s', (phase, stage, plan) => {
    expect(to.deadOperationClosed(ledgerWith({ stage }, active(phase)), LATER.at)).toEqual(ledgerWith(plan, settled));
  });

  test('is settled once', () => expect(to.deadOperationClosed(ledgerWith(), LATER.at)).toEqual(ledgerWith()));
});

describe('planning', () => {
  const used = { stage: 'held', approvals: ANN, releases: ANN, work: WORK, stepsDone: 1, saved: SAVED, revisions: 1 };
  const old = ledgerWith({ ...used, expectedHead: 'pushed' }, { lastTask: { text: 'the task' } });
  const posted = { text: 'new', valid: true, flagged: true, commentIds: [40], since: LATER, sessionId: 's' };
  const pull = { head: 'new head', base: 'release' };
  const started = (act, text = 'words') => to.planningStarted(old, { act, text }, BY);

  test('leaves the open plan as it is', () => expect(started('plan').plan).toEqual(old.plan));

  test('a new task has a fresh session, and is remembered unless it is long', () => {
    const own = { text: 'words', taskHash: sha256('words'), head: 'new head' };
    expect(started('plan').draft).toEqual({ ...DRAFT, ...own, earlierTask: old.lastTask });
    expect(started('plan').lastTask).toEqual({ text: 'words' });
    expect(started('plan', 'é'.repeat(LIMITS.rememberedTaskBytes / 2 + 1)).lastTask).toEqual({});
  });

  test("a task that gets an answer does not take the place of the open plan's, also on its second try", () => {
    expect(to.draftAnswered(started('plan'))).toEqual(old);
    expect(to.draftAnswered(to.planningStarted(started('plan'), { act: 'plan', text: 'why?' }, BY))).toEqual(old);
  });

  test('a revision keeps the task and the session, and adds an author', () => {
    const draft = { taskHash: PLAN.taskHash, authors: ['author', 'bob'], head: 'pushed', saved: SAVED };
    expect(started('revise')).toMatchObject({ draft, lastTask: { text: 'the task' } });
  });

  test('its archive goes to the draft', () => {
    const saved = { ...SAVED, id: 3 };
    expect(to.withSaved(started('plan'), 'plan', saved, 'new')).toMatchObject({ draft: { saved }, plan: old.plan });
  });

  test.each([
    ['plan', 0],
    ['revise', 2],
  ])('no approval or work carries over to a new %s', (act, revisions) => {
    const ledger = ledgerSchema.parse(to.planPosted(started(act), posted, pull));
    expect(ledger).toMatchObject({ plansPosted: 2, draft: undefined });
    expect(ledger.plan).toMatchObject({ ...pull, expectedHead: 'new head', textHash: sha256('new'), revisions });
    expect(ledger.plan).toMatchObject({ stage: 'open', since: LATER, approvals: [], releases: [], stepsDone: 0 });
    expect(ledger.plan.work).toBeUndefined();
    expect(ledger.plan.id).toBe(planId({ text: 'new', ...pull, revision: 2 }));
  });

  test('an invalid plan needs input', () => {
    expect(to.planPosted(started('plan'), { ...posted, valid: false }, pull).plan.stage).toBe('needs-input');
  });

  test('the id starts with a digit, and depends on the text, head, base and revision', () => {
    const changes = [{}, { text: 'b' }, { head: 'b' }, { base: 'b' }, { revision: 2 }];
    const ids = changes.map((change) => planId({ text: 'a', head: 'a', base: 'a', revision: 1, ...change }));
    expect(new Set(ids).size).toBe(5);
    for (const id of ids) expect(id).toMatch(/^\d[\da-f]{6}$/);
  });
});
