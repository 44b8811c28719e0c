import { eventsOf } from '../../src/core/events.js';
import { accountsOf, reportEvent, withReportsFitted } from '../../src/plan/reports.js';
import { afterAccounts, afterReport, nameSteps, nextSteps } from '../../src/plan/steps.js';
import { report } from '../support/samples.js';

/** `!` is a step with a HARD STOP after it. */
const stepsOf = (letters) => [...letters].map((letter) => ({ hardStop: letter === '!' }));

test.each([
  ['www', { stepsDone: 0 }, false, [1, 2, 3], 3],
  ['w!w!', { stepsDone: 0 }, false, [1, 2], 2],
  ['w!ww', { stepsDone: 2 }, false, [3, 4], 4],
  ['!w', { stepsDone: 0 }, false, [1], 1],
  ['ww!', { stepsDone: 1 }, true, [2], 2],
  ['www!w', { stepsDone: 4, stepStates: { 1: 'blocked', 2: 'done', 3: 'blocked' } }, false, [1, 3], 4],
  ['ww', { stepsDone: 1, stepStates: { 1: 'unreported' } }, true, [2], 2],
])('%s at %j, step by step: %s', (letters, progress, stepByStep, numbers, last) => {
  expect(nextSteps(stepsOf(letters), progress, stepByStep)).toEqual({ numbers, last });
});

test('nothing follows the last step', () => expect(nextSteps(stepsOf('w!'), { stepsDone: 2 }, false)).toBeUndefined());

const naming = (...entries) => ({ steps: entries.map(([step, state]) => ({ step, state })) });

test.each([
  ['ticks what it names', {}, naming([1, 'done'], [2, 'not-needed']), { 1: 'done', 2: 'not-needed' }],
  ['blocks what it leaves out', {}, naming([2, 'done']), { 1: 'blocked', 2: 'done' }],
  ['ticks no step that was not asked for', {}, naming([0, 'done'], [3, 'done']), { 1: 'blocked', 2: 'blocked' }],
  ['changes only what it names', { 1: 'done', 2: 'blocked' }, naming(), { 1: 'done', 2: 'blocked' }],
  ['can take a tick back', { 1: 'done', 2: 'done' }, naming([2, 'blocked']), { 1: 'done', 2: 'blocked' }],
  [
    'that says both is taken as blocked',
    { 2: 'done' },
    naming([1, 'blocked'], [1, 'done']),
    { 1: 'blocked', 2: 'done' },
  ],
  ['that is missing ticks nothing, and lifts no block', { 2: 'blocked' }, 'Words.', { 1: 'unreported', 2: 'blocked' }],
])('a report %s', (_, before, said, after) => expect(afterAccounts(before, [1, 2], [said])).toEqual(after));

test('a correction with no report takes the ticks away, until a later report renews them', () => {
  const first = naming([1, 'done'], [2, 'blocked']);
  expect(afterAccounts({}, [1, 2], [first, 'Words.'])).toEqual({ 1: 'unreported', 2: 'blocked' });
  expect(afterAccounts({}, [1, 2], [first, 'Words.', naming()])).toEqual({ 1: 'done', 2: 'blocked' });
});

test.each([
  [[2], 'step 2'],
  [[1, 2, 3], 'steps 1 to 3'],
  [[1, 2, 4], 'steps 1, 2 and 4'],
])('%j are %s', (numbers, name) => expect(nameSteps(numbers)).toBe(name));

test('questions in place of a report block the steps, also those that were ticked before', () => {
  const said = accountsOf({ answers: [{}, { questions: ['Which port?'] }], replies: [] }, false);
  expect(said).toMatchObject([{ summary: 'Which port?', steps: [] }]);
  expect(afterReport({ 1: 'done', 2: 'done' }, [2, 3], said[0])).toEqual({ 1: 'done', 2: 'blocked', 3: 'blocked' });
});

test('the trail keeps only the steps and criteria that there are', () => {
  const criteria = [0, 1, 1.5, 2].map((criterion) => ({ criterion, met: true, evidence: '' }));
  const said = { summary: '', ...naming([1, 'done'], [9, 'done']), criteria };
  const event = reportEvent(said, { asked: [1], criteriaCount: 1, correction: false });
  expect(event).toMatchObject({ steps: [{ step: 1 }], criteria: [{ criterion: 1 }] });
});

test('to fit a record, long texts are cut and short ones are kept', () => {
  const long = Array.from({ length: 20 }, () => report({ summary: '語'.repeat(20_000), criteria: [] }));
  const fitted = eventsOf('report', withReportsFitted([...long, report()]));
  expect(fitted).toHaveLength(21);
  expect(fitted.at(-1)).toEqual(report());
  expect(Buffer.byteLength(fitted.map(({ summary }) => summary).join(''))).toBeLessThanOrEqual(12_000);
});
