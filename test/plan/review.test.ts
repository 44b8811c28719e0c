import { bestProposal, isUnsure, propose } from '../../src/plan/review.js';

const STEPS = '## Steps\n1. Edit it\n';
const NEARLY = `${STEPS}## Files\n- \`a.ts\` (modify)\n`;
const VALID = `${NEARLY}## Acceptance criteria\n- It works\n`;
const QUESTION = 'Which file do you mean?';

test.each([
  ['the first valid plan', [QUESTION, NEARLY, VALID, `${VALID}- Again`], VALID],
  ['questions over half a plan', [NEARLY, QUESTION], QUESTION],
  ['questions in another script', [NEARLY, 'どのファイルですか？'], 'どのファイルですか？'],
  ['no plan with files as questions', [`${NEARLY}\nOr not?`, QUESTION], QUESTION],
  ['no code as a question', [`${STEPS}2. Use ` + '`a ? b : c` and user?.name', NEARLY], NEARLY],
  ['the nearest to a plan', ['Done.', NEARLY, STEPS], NEARLY],
  ['nothing from silence', [''], undefined],
])('takes %s', (_, texts, best) => expect(bestProposal(texts.map(propose))?.text).toBe(best));

test.each([
  [0, true],
  [79, true],
  [80, false],
  [undefined, false],
])('a confidence of %s flags the plan: %s', (confidence, flagged) => expect(isUnsure({ confidence })).toBe(flagged));
