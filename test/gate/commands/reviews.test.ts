import { threadsNamedIn } from '../../../src/gate/commands/on-a-line.js';
import { commentRequest } from '../../../src/gate/commands/requests.js';
import { momentAt, reviewTexts, writtenOnLine } from '../../../src/gate/commands/reviews.js';
import { isUnedited } from '../../../src/gate/ledger/thread.js';
import { verdict } from '../decision.js';
import { at } from '../samples.js';

const user = { login: 'ann', isBot: false };
const review = (more = {}) => ({ id: 1, user, body: 'Said', state: 'COMMENTED', submitted_at: at(9), ...more });
const onLine = (more = {}) => ({
  ...{ id: 1, pull_request_review_id: 1, user, body: 'Said', path: 'a.js', line: 3 },
  ...{ created_at: at(2), updated_at: at(9), ...more },
});

test('a review and its comments are drafted with the first comment, and public once it is submitted', () => {
  expect(reviewTexts([review()], [onLine()])).toMatchObject([
    { place: 'review', draftedAt: at(2), createdAt: at(9) },
    { place: 'line', draftedAt: at(2), createdAt: at(9) },
  ]);
  expect(reviewTexts([review({ state: 'PENDING', submitted_at: null })], [onLine()])).toEqual([]);
  expect(reviewTexts([review({ state: 'DISMISSED' })], [onLine()]).map((each) => each.dismissed)).toEqual([true, true]);
});

test('only a change after the review was submitted is an edit', () => {
  const comments = [2, 5, 9, 10].map((second) => onLine({ updated_at: at(second) }));
  expect(reviewTexts([review()], comments).slice(1).map(isUnedited)).toEqual([true, true, true, false]);
});

test('a comment from the same second does not count as earlier', () => {
  const conversation = [1, 2, 3].map((id) => ({ id, createdAt: at(id) }));
  expect([1, 3, 4].map((second) => momentAt(at(second), conversation).commentId)).toEqual([0, 2, 3]);
});

describe('a command on a line', () => {
  const commandOf = (body, more) => commentRequest(writtenOnLine(onLine({ body, ...more })), '/claude').command;
  const LEAD = 'On line 3 of the file named `"a.js"`, in the review thread #discussion_r1:\n';

  test.each([
    ['plan Fix it', { name: 'plan', task: `${LEAD}Fix it` }],
    ['plan', { name: 'plan', task: `${LEAD}Do what that thread asks for.` }],
    ['revise Not here', { name: 'revise', feedback: `${LEAD}Not here` }],
    ['approve 1a2b3c4 Gently', { name: 'approve', planId: '1a2b3c4', note: `${LEAD}Gently` }],
    ['approve', { name: 'approve', note: '' }],
    ['aprove', { name: 'hint', problem: 'misspelled', suggestion: 'approve' }],
  ])('%s', (words, expected) => expect(commandOf(`/claude ${words}`)).toEqual(expected));

  test("names its thread's first comment, and keeps an odd path on one line", () => {
    const { task } = commandOf('/claude plan Fix it', { in_reply_to_id: 77, path: 'a\nb', subject_type: 'file' });
    expect(task.split('\n')).toEqual([expect.stringMatching(/^On the file named /), 'Fix it']);
    expect(threadsNamedIn([task])).toEqual([77]);
  });
});

test.each([
  [{ name: 'approve', note: '' }, 'execute', 'approval-too-early'],
  [{ name: 'revise', feedback: 'More' }, 'revise', 'plan-not-open'],
  [{ name: 'reject', reason: '' }, 'reject', 'plan-not-open'],
  [{ name: 'plan', task: 'Other' }, 'plan', 'approval-too-early'],
])('%j in a review goes by when it was drafted, never by its id', (command, fresh, old) => {
  const said = (commentId, drafted) =>
    verdict(command, { source: { kind: 'comment', place: 'review', commentId, body: '' }, drafted });
  expect(said(1, { at: at(1), commentId: 20 })).toBe(fresh);
  expect(said(999, { at: at(0), commentId: 19 })).toBe(old);
});
