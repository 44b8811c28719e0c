import { decision, verdict } from './decision.js';
import { at, DRAFT, PLAN } from './samples.js';

const STRANGER = { person: { role: undefined } };
const SPENT = { spentUsd: 50 };
const EARLY = { source: { kind: 'comment', commentId: 5 } };
const NOT_LISTED = { policy: { approvers: [{ login: 'bob' }] } };

function table(command, rows) {
  test.each(rows)('%s', (_, changes, expected) => expect(verdict(command, changes)).toBe(expected));
}

test.each(['plan', 'revise', 'reject', 'continue', 'status', 'costs', 'help'])(
  '`%s` needs write permission',
  (name) => {
    expect(verdict({ name }, STRANGER)).toBe('not-a-writer');
  },
);

test.each(['status', 'costs', 'help', 'hint'])('`%s` is answered in any state', (name) => {
  expect(verdict({ name }, { holder: 'execute', pull: { open: false, fromFork: true } })).toBe(name);
});

test('a stranger gets no hint', () => expect(verdict({ name: 'hint' }, STRANGER)).toBe('not-a-command'));

describe('plan', () => {
  table({ name: 'plan', task: 'the task' }, [
    ['the same task again', {}, 'plan'],
    ['by someone who is no approver', NOT_LISTED, 'plan'],
    ['after a key change', { integrity: 'key-changed' }, 'plan'],
    ['during execution', { holder: 'execute' }, 'busy'],
    ['on a fork', { pull: { fromFork: true } }, 'fork'],
    ['with the budget spent', { ledger: SPENT }, 'pr-budget-spent'],
  ]);

  test.each([
    [{ lastTask: { text: 'last' } }, 'prompt', { act: 'plan', text: 'last' }],
    [{}, 'prompt', { act: 'plan', text: 'prompt' }],
    [{ lastTask: {} }, 'prompt', { act: 'refuse', reason: 'no-task' }],
    [{}, undefined, { act: 'refuse', reason: 'no-task' }],
  ])('with no task, %j and the prompt %s', (ledger, prompt, expected) => {
    expect(decision({ name: 'plan', task: '' }, { ledger, policy: { prompt } })).toEqual(expected);
  });
});

describe("the workflow's prompt", () => {
  const NEW = { plan: { taskHash: 'another' } };
  const PUSHED = (taskHash) => ({ plan: { taskHash, stage: 'done', head: 'old' }, ledger: { lastPushed: 'head' } });
  const UNKNOWN_BOT = { ...NEW, person: { isBot: true, role: undefined } };
  const rows = [
    ['with its plan open', {}, 'plan-already-open'],
    ['for another task', NEW, 'plan'],
    ['after a push', { pull: { head: 'other' } }, 'plan'],
    ['after its plan expired', { now: Date.parse(at(3601)) }, 'plan'],
    ['after its plan was edited', { integrity: 'tampered' }, 'plan'],
    [
      "from Plangate's own push",
      { ...PUSHED('another'), source: { kind: 'pull_request', offersCommits: true } },
      'own-commit',
    ],
    ...['pull_request', 'workflow_dispatch'].flatMap((kind) => [
      [`by ${kind}, for the task that was pushed`, { ...PUSHED(PLAN.taskHash), source: { kind } }, 'own-commit'],
      [`by ${kind}, for a new task after that push`, { ...PUSHED('another'), source: { kind } }, 'plan'],
      [
        `by ${kind}, for that new task again`,
        { ledger: { lastPushed: 'head' }, source: { kind } },
        'plan-already-open',
      ],
    ]),
    ['behind a long job', { holder: 'execute' }, 'queue'],
    ['set off by a stranger', STRANGER, 'not-a-writer'],
    ['set off by a bot that may write', { ...NEW, person: { isBot: true } }, 'plan'],
    ['set off by an unknown bot', UNKNOWN_BOT, 'not-a-writer'],
    ['pushed by a bot', { ...UNKNOWN_BOT, source: { kind: 'pull_request', offersCommits: true } }, 'plan'],
    ['opened by a stranger', { ...STRANGER, source: { kind: 'pull_request', offersCommits: true } }, 'not-a-writer'],
    [
      'whose planning stopped',
      { ...NEW, ledger: { draft: { ...DRAFT, kind: 'plan', text: 'the task' } } },
      'resume-planning',
    ],
    ['dispatched by a bot', { ...UNKNOWN_BOT, source: { kind: 'workflow_dispatch' } }, 'plan'],
  ];
  table(
    { name: 'plan', task: 'the task' },
    rows.map(([title, changes, expected]) => [title, { source: { kind: 'pull_request' }, ...changes }, expected]),
  );
});

describe('revise', () => {
  table({ name: 'revise', feedback: 'shorter' }, [
    ['questions', { plan: { stage: 'needs-input' } }, 'revise'],
    ['after a push', { pull: { head: 'other' } }, 'revise'],
    ['a finished plan, as a follow-up', { plan: { stage: 'done' } }, 'revise'],
    ['a rejected plan', { plan: { stage: 'rejected' } }, 'plan-not-open'],
    ['meant for an earlier plan', EARLY, 'plan-not-open'],
    ['after a key change', { integrity: 'key-changed' }, 'key-changed'],
    ['with the budget spent', { ledger: SPENT }, 'pr-budget-spent'],
  ]);
  test('with no feedback', () => expect(verdict({ name: 'revise', feedback: '' })).toBe('no-feedback'));
});

describe('reject', () => {
  table({ name: 'reject', reason: '' }, [
    ['by any writer', NOT_LISTED, 'reject'],
    ['a stale plan', { pull: { head: 'other' }, integrity: 'tampered', ledger: SPENT }, 'reject'],
    ['meant for an earlier plan', EARLY, 'plan-not-open'],
    ['twice', { plan: { stage: 'rejected' } }, 'plan-not-open'],
  ]);
});

describe('continue', () => {
  const plan = { stage: 'stopped' };
  const finished = { ...plan, work: { commit: 'work', completes: 1 } };
  const written = { ...SPENT, draft: { ...DRAFT, finished: true } };
  table({ name: 'continue', note: '' }, [
    ['after a stop', { plan }, 'continue'],
    ['at a checkpoint', { plan: { stage: 'paused' } }, 'continue'],
    ...['open', 'held', 'done'].map((stage) => [`a plan that is ${stage}`, { plan: { stage } }, 'nothing-to-continue']),
    ['by someone who is no approver', { plan, ...NOT_LISTED }, 'not-an-approver'],
    ['said before the stop', { plan, ...EARLY }, 'approval-too-early'],
    ['after a reject', { plan, rejectionPending: true }, 'plan-not-open'],
    ['after a push', { plan, pull: { head: 'other' } }, 'head-moved'],
    ['after its own push, whose reply was lost', { plan: finished, pull: { head: 'work' } }, 'continue'],
    ['an edited plan', { plan, integrity: 'tampered' }, 'plan-tampered'],
    ['with the budget spent', { plan, ledger: SPENT }, 'pr-budget-spent'],
    ['with the budget spent and only a push left', { plan: finished, ledger: SPENT }, 'continue'],

    ['planning', { plan, ledger: { draft: DRAFT } }, 'resume-planning'],
    ['planning after a key change', { ledger: { draft: DRAFT }, integrity: 'key-changed' }, 'key-changed'],
    ['planning, said before it began', { ledger: { draft: DRAFT }, ...EARLY }, 'approval-too-early'],
    ['planning with the budget spent', { ledger: { ...SPENT, draft: DRAFT } }, 'pr-budget-spent'],
    ['a written plan with the budget spent', { ledger: written }, 'resume-planning'],
    ['the same for an old head', { ledger: written, pull: { head: 'other' } }, 'pr-budget-spent'],
  ]);

  const QUESTIONS = { plan: { stage: 'needs-input' } };
  test.each([
    ['stopped planning', { ledger: { draft: DRAFT } }, { act: 'resume-planning', note: 'SQLite' }],
    ['questions', QUESTIONS, { act: 'revise', text: 'SQLite' }],
    ['later questions', { ...QUESTIONS, ...EARLY }, { act: 'refuse', reason: 'plan-not-open' }],
    [
      'a written plan, with no budget to write it again',
      { ledger: written },
      { act: 'refuse', reason: 'pr-budget-spent' },
    ],
  ])('an answer to %s, where nobody approves alone', (_, changes, expected) => {
    const policy = { requiredApprovals: 2 };
    expect(decision({ name: 'continue', note: 'SQLite' }, { ...changes, policy })).toEqual(expected);
  });

  test.each([
    [{}, 'Also this'],
    [{ requiredApprovals: 2 }, ''],
    [{ allowSelfApproval: false }, ''],
  ])('a note from the author under %j reaches Claude as "%s"', (policy, note) => {
    const changes = { plan: { ...plan, authors: ['ann'] }, policy };
    expect(decision({ name: 'continue', note: 'Also this' }, changes)).toEqual({ act: 'continue', note });
  });
});

describe('ask', () => {
  table({ name: 'ask', question: 'why?' }, [
    ['beside an open plan', {}, 'ask'],
    ['after a push', { pull: { head: 'other' } }, 'ask'],
    ['on a fork', { pull: { fromFork: true } }, 'fork'],
    ['during an execution', { holder: 'execute' }, 'busy'],
    ['with the budget spent', { ledger: SPENT }, 'pr-budget-spent'],
  ]);
  table({ name: 'ask', question: '' }, [['with no question', {}, 'no-question']]);
  table({ name: 'approve', note: '' }, [['an approval waits behind one', { holder: 'ask', patient: true }, 'queue']]);
});
