import { readPlan } from '../../src/plan/plan-text.js';
import { isUnsure } from '../../src/plan/plan.js';
import { readPostedPlan } from '../../src/plan/posted.js';
import { betterProposal, NO_PLAN, propose } from '../../src/plan/proposal.js';
import { planText, statedPlan } from '../support/answers.js';
import { proposalOf } from '../support/samples.js';

const VALID = planText({ overview: 'The final one.' });
const DRAFT = planText({ overview: 'The draft.' });
const NEARLY = '## Steps\n1. Edit it\n## Files\n- `a.ts` (modify)\n';
const QUESTION = 'Which file do you mean?';
const JAPANESE = '# 計画\n## 手順\n1. 書く\n## ファイル\n- `a.ts`';

describe('of replies and files in prose, newest first', () => {
  test.each([
    ['the first plan', [VALID, DRAFT], 'plan', 'The final one.'],
    ['a plan after which Claude spoke again', ['The docs need no update.', VALID], 'plan', 'The final one.'],
    ['a plan with the question that followed it', [QUESTION, VALID], 'plan', `Open questions\n\n1. ${QUESTION}`],
    ['half a plan over an older draft', [NEARLY, DRAFT], 'invalid', 'Edit it'],
    ['a plan that cannot be read over an older draft', [JAPANESE, DRAFT], 'invalid', '書く'],
    ['questions', ['Nothing to add.', QUESTION], 'questions', QUESTION],
    ['questions in another script', ['どのファイルですか？'], 'questions', 'どの'],
    ['no plan with files as questions', [`${NEARLY}\nOr not?`], 'invalid', 'Or not?'],
    ['no code as a question', ['Use `a ? b : c` and user?.name'], 'invalid', 'user?.name'],
    ['the longest of what is no plan', ['Done.', 'I looked, and found nothing.'], 'invalid', 'found nothing'],
  ])('takes %s', (_, texts, kind, shown) => {
    expect(propose({ answers: [], texts }, '/work')).toMatchObject({ kind, text: expect.stringContaining(shown) });
  });

  test('takes nothing from silence', () => expect(propose({ answers: [{}], texts: [''] }, '/work')).toBeUndefined());

  test('what was read is written out, and is what runs', () => {
    const { text } = proposalOf(planText({ steps: ['Edit `__init__.py`', '**HARD STOP** check'], confidence: 60 }));
    expect(readPlan(text)).toEqual({
      title: 'Start a changelog',
      steps: [
        { text: 'Edit `__init__.py`', hardStop: false },
        { text: 'HARD STOP check', hardStop: true },
      ],
      files: ['CHANGELOG.md'],
      criteria: ['`CHANGELOG.md` has one entry'],
      confidence: 60,
    });
  });
});

describe('what Claude stated', () => {
  test('counts over any prose, and its last word over earlier ones', () => {
    const answers = [{ plan: statedPlan() }, { questions: ['Name the language.'] }, { questions: [] }];
    expect(propose({ answers, texts: [VALID] }, '/work')).toMatchObject({
      kind: 'questions',
      text: '1. Name the language.',
    });
  });

  test.each([
    ['./a.ts', 'a.ts'],
    ['/work/shop/src/a.ts', 'src/a.ts'],
    [' src//b/ ', 'src/b/'],
    ['./', '.'],
  ])('has the path %j as %j', (path, shown) => {
    expect(readPlan(proposalOf({ plan: statedPlan({ files: [path] }) }).text).files).toEqual([shown]);
  });

  test.each([
    [{ files: [], criteria: [' '] }, 'it has no files, no acceptance criteria'],
    [{ steps: [] }, 'it has no steps'],
    [{ steps: ['Edit', ''] }, 'step 2 has no text'],
    ...['/etc/hosts', '../a', '', 'a\nb', 'a\u202Eb'].map((path) => [
      { files: [path] },
      'not a path in the repository',
    ]),
  ])('is invalid with %j', (parts, problem) => {
    const expected = { kind: 'invalid', problems: [expect.stringContaining(problem)] };
    expect(proposalOf({ plan: statedPlan(parts) })).toMatchObject(expected);
  });

  test.each([{ steps: Array(101).fill('Edit') }, { overview: 'x'.repeat(500_001) }])(
    'can be too large (%#)',
    (parts) => {
      expect(() => proposalOf({ plan: statedPlan(parts) })).toThrow('Ask for a smaller plan');
    },
  );
});

test('a repair that gives nothing does not replace half a plan', () => {
  const half = proposalOf(NEARLY);
  expect(betterProposal(half, NO_PLAN)).toBe(half);
  expect(betterProposal(half, proposalOf(QUESTION)).kind).toBe('questions');
});

test('a plan that version 1 posted runs, even if it would now be sent back', () => {
  const doubtful = VALID.replace('(create)', '(create)\n- `CODEOWNERS` (perhaps)');
  expect(proposalOf(doubtful).kind).toBe('invalid');
  expect(readPostedPlan(doubtful, false, '/work')).toMatchObject({
    steps: [{ hardStop: false }],
    files: ['CHANGELOG.md'],
  });
  expect(readPostedPlan('Words alone', false, '/work').steps).toHaveLength(1);
});

test.each([
  [0, true],
  [79, true],
  [80, false],
  [undefined, false],
])('a confidence of %s flags the plan: %s', (confidence, flagged) => expect(isUnsure({ confidence })).toBe(flagged));
