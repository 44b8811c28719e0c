import { propose } from '../../src/plan/proposal.js';
import { readAnswer } from '../../src/plan/read-answer.js';
import { accountsOf } from '../../src/plan/reports.js';
import { PLAN_TEXT, STATED } from '../support/samples.js';

const json = JSON.stringify;
const REPORT = { summary: 'Half of it.', steps: [{ step: 1, state: 'blocked', note: 'No database' }] };
const QUESTIONS = ['Which port?'];

describe.each([
  ['plan', STATED],
  ['questions', QUESTIONS],
  ['report', REPORT],
])('%s', (key, part) => {
  const answer = { [key]: part };
  test.each([
    ['in a wrapper', { output: answer }],
    ['in two wrappers', { input: { parameters: answer } }],
    ['in its own key twice', { [key]: answer }],
    ['beside nulls', { plan: null, questions: null, report: null, ...answer }],
    ['beside empty parts', { plan: {}, questions: '', report: 'null', ...answer }],
    ['as a string', { [key]: json(part) }],
    ['as a string in a wrapper, beside a null', { output: json(answer), questions: null }],
    ['in a code fence', `\`\`\`json\n${json(answer)}\n\`\`\``],
  ])('%s', (_, input) => expect(readAnswer(input)).toEqual(answer));
});

test.each([
  ['a plan without its key', STATED, { plan: STATED }],
  ['a report without its key', { ...REPORT, questions: QUESTIONS }, { report: REPORT, questions: QUESTIONS }],
  ['a plan under another key', { result: STATED }, { plan: STATED }],
  ['no risks', { plan: { ...STATED, risks: undefined } }, { plan: { ...STATED, risks: [] } }],
  ['JSON in fields', { plan: { ...STATED, steps: json(STATED.steps), confidence: '90' } }, { plan: STATED }],
  ['one question as text', { questions: QUESTIONS[0] }, { questions: QUESTIONS }],
  [
    'nulls inside, and a text that happens to be JSON',
    { plan: { ...STATED, overview: '[1]', risks: null, steps: [{ text: 'Go', details: null, hardStop: 'true' }] } },
    { plan: { ...STATED, overview: '[1]', risks: [], steps: [{ text: 'Go', hardStop: true }] } },
  ],
])('%s', (_, input, answer) => expect(readAnswer(JSON.parse(json(input)))).toEqual(answer));

test.each([
  ['a misspelt stop', { plan: { ...STATED, steps: [{ text: 'Go', hard_stop: true }] } }],
  ['no confidence', { plan: { ...STATED, confidence: null } }],
  ['a state of its own', { report: { ...REPORT, steps: [{ step: 1, state: 'partly' }] } }],
  ['two wrappers side by side', { first: { plan: STATED }, second: { plan: STATED } }],
  ['words', { plan: 'Do it well' }],
])('nothing is guessed for %s', (_, input) => expect(readAnswer(input)).toBeUndefined());

describe('a placeholder', () => {
  const plan = { ...STATED, title: 'Test plan', overview: 'test', steps: [{ text: 'Step 1' }] };
  const report = { summary: 'test', steps: [{ step: 1, state: 'done' }] };
  const proposed = (turn) => propose({ answers: [], texts: [], ...turn }, '/work');

  test.each([{}, { plan }, { questions: ['test?'] }, { plan: { ...STATED, files: [] } }])(
    'does not replace a plan (%#)',
    (later) => expect(proposed({ answers: [{ plan: STATED }, later] }).text).toBe(PLAN_TEXT),
  );

  test('is no plan, and hides neither prose nor an answer that could not be read', () => {
    expect(proposed({ answers: [{ plan }] })).toBeUndefined();
    expect(proposed({ answers: [{ plan }], texts: ['Which port?'] }).kind).toBe('questions');
    expect(proposed({ answers: [{ plan }], rejectedAnswer: '{"plan":"Retry"}' })).toMatchObject({
      kind: 'invalid',
      text: expect.stringContaining('Retry'),
    });
  });

  test('does not replace a report, in the same turn or a later one', () => {
    const said = (turn, hasReported = false) =>
      accountsOf({ answers: [{ report }], replies: [], ...turn }, hasReported);
    expect(said({ answers: [{ report: REPORT }, { report: REPORT }, { report }] })).toEqual([REPORT]);
    expect(said({ replies: ['I gave up.'] })).toEqual(['I gave up.']);
    expect(said({ rejectedAnswer: '"blocked"' })).toMatchObject([{ blocksAll: true }]);
    expect(said({}, true)).toEqual(['']);
  });
});
