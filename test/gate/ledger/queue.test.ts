import { contenders, holderAhead, isAlive, isHandled, staleComments } from '../../../src/gate/ledger/queue.js';
import { readThread } from '../../../src/gate/ledger/thread.js';
import { at, jobOf, ledgerWith, sealed, sealOf } from '../samples.js';

const read = (...comments) => readThread(comments, sealOf);
const of = (id, job, role, more = {}) => sealed(id, { job: jobOf(job), role, ...more });
const ACTIVE = { ledger: ledgerWith({}, { active: { job: jobOf('a'), phase: 'execute', commentId: 30 } }) };
const WORKING = of(30, 'a', 'progress', ACTIVE);

test.each([
  ['claims', [of(30, 'a', 'claim'), of(31, 'b', 'claim')], ['claim a', 'claim b']],
  ['the job at work first', [of(29, 'b', 'claim'), WORKING], ['active a', 'claim b']],
  ['no claim of a job that has answered', [of(30, 'a', 'claim'), of(31, 'a', 'final')], []],
  ['a job whose progress comment is gone', [of(20, 'planner', 'final', ACTIVE)], ['active a']],
])('contenders: %s', (_, comments, expected) => {
  expect(contenders(read(...comments)).map(({ kind, job }) => `${kind} ${job.id}`)).toEqual(expected);
});

test.each([
  ['claim', { completed: false, attempt: 1 }, 9999, true],
  ['active', { completed: true, attempt: 1 }, 0, false],
  ['active', { completed: false, attempt: 2 }, 0, false],
  ['claim', undefined, 119, true],
  ['claim', undefined, 120, false],
  ['active', undefined, 599, true],
  ['active', undefined, 600, false],
])('%s with the run %j, after %i s, is alive: %s', (kind, run, seconds, alive) => {
  expect(isAlive({ job: jobOf('a'), kind, lastSeen: at(0) }, run, Date.parse(at(seconds)))).toBe(alive);
});

test.each([
  ['an earlier claim', [of(30, 'a', 'claim')], 31, 'brief'],
  ['any claim, before claiming', [of(30, 'a', 'claim')], undefined, 'brief'],
  ['a later claim', [of(30, 'a', 'claim')], 29, undefined],
  ['a job at work, even from a later claim', [WORKING], 29, 'execute'],
  ['a job that is posting its result', [WORKING, of(31, 'a', 'posting')], 32, 'brief'],
])('ahead: %s', (_, comments, place, expected) => {
  const thread = read(...comments);
  expect(holderAhead(thread, contenders(thread), place)).toBe(expected);
});

test('a dead job holds nothing', () => expect(holderAhead(read(WORKING), [])).toBeUndefined());

test.each([
  ['in the ledger', of(20, 'other', 'final', { ledger: ledgerWith({}, { handled: ['trigger of a'] }) }), 31, true],
  ['at work', WORKING, 29, true],
  ['claimed earlier', of(30, 'a', 'claim'), 31, true],
  ['claimed later', of(30, 'a', 'claim'), 29, false],
  ['answered earlier', of(30, 'a', 'final'), 31, true],
  ['answered in this very comment', of(30, 'a', 'final'), 30, false],
  ['another trigger', of(30, 'b', 'final'), 31, false],
])('handled: %s', (_, comment, place, expected) => {
  const thread = read(comment);
  expect(isHandled(thread, 'trigger of a', contenders(thread), place)).toBe(expected);
});

test("a dead run's claim has handled nothing", () => {
  expect(isHandled(read(of(30, 'a', 'claim')), 'trigger of a', [])).toBe(false);
});

test.each([
  ['a claim', [of(30, 'a', 'claim')], [30]],
  ['nothing of a job that goes on', [of(30, 'going', 'claim')], []],
  ['progress, once there is an answer', [of(30, 'a', 'progress'), of(31, 'a', 'final')], [30]],
  ["not a job's only trace", [of(30, 'a', 'progress')], []],
  ['half a plan', [of(30, 'a', 'posting')], [30]],
  ['not the later part of a whole one', [of(30, 'a', 'final'), of(31, 'a', 'posting')], []],
  ["never the plan's comment", [of(20, 'a', 'posting'), of(30, 'b', 'final', { ledger: ledgerWith() })], []],
  ['never a copy of the newest ledger', [of(10, 'a', 'posting', { ledger: ledgerWith() })], []],
])('stale comments: %s', (_, comments, ids) => {
  expect(staleComments(read(...comments), ({ id }) => id === 'going').map(({ comment }) => comment.id)).toEqual(ids);
});
