import fc from 'fast-check';
import { safeMarkdown } from '../../../src/text/markdown/safe-markdown.js';
import { splitMarkdown } from '../../../src/text/markdown/split.js';
import { markdownSoup, nodesOf, valuesOf } from '../../support/markdown.js';

const rendered = (markdown, first, later = first) =>
  splitMarkdown(markdown, first, later).map(({ opening, text, closing }) => opening + text + closing);

describe('splitMarkdown', () => {
  test.each([
    ['what fits', 'a\n\nb', 4, ['a\n\nb']],
    ['blocks', 'one two three\n\nfour\nfive', 22, ['one two three\n\n', 'four\nfive']],
    ['list items', '- one two\n- three\n  four', 18, ['- one two\n', '- three\n  four']],
    ['lines', 'one two\nthree four', 14, ['one two\n', 'three four']],
    ['words, outside code', 'one two three `a b c d`', 20, ['one two three ', '`a b c d`']],
    ['whole characters', '😀😀😀', 5, ['😀😀', '😀']],
    ['a fence', '```js\none\ntwo\nthree\nfour\n```', 22, ['```js\none\ntwo\n```', '```js\nthree\nfour\n```']],
    ['a table', '|a|\n|-|\n|one|\n|two|', 15, ['|a|\n|-|\n|one|\n', '|a|\n|-|\n|two|']],
  ])('cuts at %s', (_name, markdown, limit, parts) => {
    expect(rendered(markdown, limit)).toEqual(parts);
  });

  test('gives the first part its own limit', () => {
    expect(rendered('a\n\nb\n\nc\n\nd', 3, 7)).toEqual(['a\n\n', 'b\n\nc\n\nd']);
  });

  test.each([
    ['a fence in a list', `1. a\n   - b\n     \`\`\`\n${'     <b>\n'.repeat(50)}     \`\`\`\n2. c`],
    ['a fence in a quote', `> ~~~\n${'> <b>\n'.repeat(50)}> ~~~`],
    ['indented code', `a\n\n${'    <b>\n'.repeat(50)}`],
    ['one long line of indented code', `a\n\n    ${'<b> '.repeat(50)}`],
    ['one long line of fenced code', `\`\`\`\n${'<b> ``` '.repeat(50)}\n\`\`\``],
    ['one long code span', `a \`${'<b> '.repeat(50)}\``],
  ])('keeps %s as code', (_name, markdown) => {
    const shown = rendered(markdown, 80).flatMap((part) => valuesOf(part, 'code', 'inlineCode'));
    expect(shown.join('').replace(/[^<]/g, '')).toHaveLength(50);
  });

  test('refuses a limit with no room', () => {
    expect(() => splitMarkdown('```\nabc\n```', 4, 4)).toThrow(RangeError);
  });

  test('loses nothing, keeps to the limits and uncovers nothing', () => {
    const limit = fc.integer({ min: 30, max: 90 });
    fc.assert(
      fc.property(markdownSoup.map(safeMarkdown), limit, limit, (markdown, first, later) => {
        const parts = splitMarkdown(markdown, first, later);
        expect(parts.map((part) => part.text).join('')).toBe(markdown);
        for (const [index, { opening, text, closing }] of parts.entries()) {
          const part = opening + text + closing;
          expect(part.length).toBeLessThanOrEqual(index === 0 ? first : later);
          const nodes = nodesOf(`${part}\n\nAfter`);
          expect(nodes.filter(({ type }) => /html|image|definition/i.test(type))).toEqual([]);
          expect(nodes.at(-1)).toMatchObject({ type: 'text', value: 'After' });
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
