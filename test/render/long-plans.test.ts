import { missingSections, parsePlan } from '../../src/plan/prose/read.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { splitMarkdown } from '../../src/text/markdown/split.js';
import { AWKWARD_TEXTS } from '../support/awkward-text.js';

const COMMENT_LIMIT = 20_000;

function post(reply) {
  const safe = safeMarkdown(reply);
  const parts = splitMarkdown(safe, COMMENT_LIMIT, COMMENT_LIMIT);
  expect(parts.map((part) => part.text).join('') === safe).toBe(true);
  expect(parts.filter((part) => Object.values(part).join('').length > COMMENT_LIMIT)).toHaveLength(0);
  return safe;
}

test('a plan of nearly 500,000 characters is kept, read and split', () => {
  const files = Array.from({ length: 3000 }, (_, index) => `- \`src/some/folder/file-${index}.ts\` (modify)`);
  const detail = 'One more sentence about the `change`, and the **reason** for making it in this way.\n\n'.repeat(4000);
  const reply = `# T\n\n${detail}## Steps\n1. Edit\n## Files\n${files.join('\n')}\n## Verification\n- It works`;
  expect(post(reply) === reply).toBe(true);
  expect(parsePlan(reply).files).toHaveLength(3000);
});

test.each(Object.entries(AWKWARD_TEXTS))('a reply of %s is posted whole, and is no plan', (_name, generate) => {
  expect(missingSections(parsePlan(post(generate(30_000))))).toContain('acceptance criteria');
});
