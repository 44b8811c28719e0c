import { readPlan } from '../../src/plan/plan-text.js';
import { splitMarkdown } from '../../src/text/markdown/split.js';
import { planText, statedPlan } from '../support/answers.js';
import { AWKWARD_TEXTS } from '../support/awkward-text.js';
import { proposalOf } from '../support/samples.js';

const COMMENT_LIMIT = 20_000;

function post(said) {
  const proposal = proposalOf(said);
  const safe = proposal.text;
  const parts = splitMarkdown(safe, COMMENT_LIMIT, COMMENT_LIMIT);
  expect(parts.map((part) => part.text).join('') === safe).toBe(true);
  expect(parts.filter((part) => Object.values(part).join('').length > COMMENT_LIMIT)).toHaveLength(0);
  return proposal;
}

const files = Array.from({ length: 3000 }, (_, index) => `src/some/folder/file-${index}.ts`);
const overview = 'One more sentence about the `change`, and the **reason** for making it in this way.\n\n'.repeat(3500);

test.each([
  ['stated', { plan: statedPlan({ overview, files }) }],
  ['in prose', planText({ overview, files })],
])('a plan of nearly 500,000 characters, %s, is kept, read and split', (_how, said) => {
  const { kind, text } = post(said);
  expect(kind).toBe('plan');
  expect(text.includes(overview)).toBe(true);
  expect(readPlan(text).files).toHaveLength(3000);
});

test.each(Object.entries(AWKWARD_TEXTS))('a reply of %s is posted whole, and is no plan', (name, generate) => {
  const reply = () => post(generate(30_000));
  if (name === 'many steps') expect(reply).toThrow('the limit is 100');
  else expect(reply().kind).not.toBe('plan');
});
