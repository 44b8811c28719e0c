import { integrityOf, isUntouched, planText, readThread, timeline } from '../../../src/gate/ledger/thread.js';
import { at, commentOf, DRAFT, jobOf, ledgerWith, PLAN, sealed, sealOf } from '../samples.js';

const read = (comments, self?) => readThread(comments, sealOf, self);
const by = (login) => ({ author: { login, isBot: login.endsWith('[bot]') } });
const numbered = (sequence) => ({ ledger: ledgerWith({}, { sequence }) });
const foreign = (id, author = {}) =>
  commentOf(id, { seal: { kind: 'foreign', spentUsd: 9, hasPlan: true }, ...author });
const broken = (id, author = {}) => commentOf(id, { seal: { kind: 'broken' }, ...author });

function planComment(id, text, seal = {}, ledger = ledgerWith()) {
  const layout = { statusEnd: 1, from: 1, to: 1 + text.length };
  return sealed(id, { ledger, layout }, { text: `[${text}]`, ...seal });
}

test('the highest sequence counts, wherever it is', () => {
  expect(read([sealed(1, numbered(3)), sealed(2, numbered(7)), sealed(3, numbered(5))]).ledger.sequence).toBe(7);
});

test('a ledger counts only if it is bound to its comment', () => {
  expect(read([sealed(1, numbered(3)), sealed(2, numbered(7), { bound: false })]).ledger.sequence).toBe(3);
});

test.each([
  ['the workflow bot', 'github-actions[bot]', [], undefined, true],
  ["this run's token", 'app[bot]', [], 'app[bot]', true],
  ['the author of a bound record', 'app[bot]', [sealed(1, {}, {}, by('app[bot]'))], undefined, true],
  ['anyone else', 'mallory', [sealed(1)], 'app[bot]', false],
])('an unbound record from %s', (_, login, others, self, counts) => {
  const { entries } = read([...others, sealed(2, {}, { bound: false }, by(login))], self);
  expect(entries.some(({ comment }) => comment.id === 2)).toBe(counts);
});

test("spend under an earlier key counts, but a stranger's figure does not", () => {
  expect(read([foreign(1)]).ledger.spentUsd).toBe(9);
  expect(read([foreign(1, by('mallory'))]).ledger.spentUsd).toBe(0);
});

test('a plan is put together from its comments', () => {
  const thread = read([planComment(20, 'the '), planComment(21, 'plan')]);
  expect(planText(thread, { ...PLAN, commentIds: [20, 21] })).toBe('the plan');
});

test.each([
  ['untouched', [planComment(20, 'the plan')], 'intact'],
  ['edited beside the plan', [planComment(20, 'the plan', { textIntact: false })], 'tampered'],
  ['with other text', [planComment(20, 'a plan')], 'tampered'],
  ['deleted', [sealed(30, numbered(3))], 'tampered'],
  ['with its only record broken', [broken(20)], 'tampered'],
  ["with a stranger's broken record", [broken(20, by('mallory'))], 'intact'],
  ['with a broken copy after it', [planComment(20, 'the plan'), broken(21)], 'intact'],
  ["before another key's plan", [planComment(20, 'the plan'), foreign(21)], 'key-changed'],
  ["after another key's plan", [foreign(19), planComment(20, 'the plan')], 'intact'],
  ["before a stranger's imitation", [planComment(20, 'the plan'), foreign(21, by('mallory'))], 'intact'],
  [
    'being made anew',
    [foreign(19), sealed(25, { ledger: ledgerWith({}, { plan: undefined, draft: DRAFT }) })],
    'intact',
  ],
])('a plan %s', (_, comments, integrity) => expect(integrityOf(read(comments))).toBe(integrity));

test.each([
  ['as it was', [commentOf(1, { body: 'said' })], true],
  ['edited', [commentOf(1, { body: 'said', updatedAt: at(1) })], false],
  ['edited within the second', [commentOf(1, { body: 'other' })], false],
  ['deleted', [], false],
])('a command that is %s', (_, comments, untouched) =>
  expect(isUntouched(read(comments), { commentId: 1, body: 'said' })).toBe(untouched),
);

test('a comment whose `updated_at` is that of its event is unedited, whatever its `created_at`', () => {
  const made = { commentId: 1, body: 'said', updatedAt: at(1) };
  expect(isUntouched(read([commentOf(1, { body: 'said', updatedAt: at(1) })]), made)).toBe(true);
  expect(isUntouched(read([commentOf(1, { body: 'said', updatedAt: at(2) })]), made)).toBe(false);
});

test("the timeline has each job's events once, in order, and prefers this run's own", () => {
  const [first, second, third, stale] = [1, 2, 3, 4].map((seconds) => ({ at: at(seconds) }));
  const thread = read([
    sealed(1, { job: jobOf('a'), events: [first, third] }),
    sealed(2, { job: jobOf('a'), events: [first] }),
    sealed(3, { job: jobOf('b'), events: [stale] }),
  ]);
  expect(timeline(thread, new Map([['b', [second]]]))).toEqual([first, second, third]);
});
