import fc from 'fast-check';
import { wordingAsMarkdown, wordingAsText, wordingOf } from '../../src/plan/wording.js';
import { markdownSoup, nodesOf } from '../support/markdown.js';

test('code spans are kept, and other marks are not', () => {
  const wording = wordingOf('**Edit** `a_*b*`, then (`` c`d ``) \\*twice\\*');
  expect(wordingAsMarkdown(wording)).toBe('Edit `a_*b*`, then (``c`d``) \\*twice\\*');
  expect(wordingAsText(wording)).toBe('Edit a_*b*, then (c`d) *twice*');
});

test('any text is shown as nothing but words and code, and mentions nobody', () => {
  const pieces = fc.array(fc.constantFrom('`', '``', '@bob', '\\', ' ', '<b>', '*', '[a](b)', '#1', 'x'));
  const property = fc.property(
    fc.oneof(
      markdownSoup,
      pieces.map((list) => list.join('')),
    ),
    (text) => {
      const nodes = nodesOf(wordingAsMarkdown(text));
      const isLive = (node) =>
        node.type === 'text' ? node.value.includes('@') : !/root|paragraph|inlineCode/.test(node.type);
      expect(nodes.filter(isLive)).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1_000 });
});
