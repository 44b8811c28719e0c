import fc from 'fast-check';
import { stripHidden } from '../../src/text/hidden.js';
import { AWKWARD_TEXTS } from '../support/awkward-text.js';
import { markdownSoup, nodesOf } from '../support/markdown.js';

const FILLER = 'Words.\n\n'.repeat(100);

describe('stripHidden', () => {
  test.each([
    ['a <!-- secret --> b', 'a  b'],
    ['a\n\n<!--\n\n```\nsecret\n```\n-->\nb', 'a\n\n\nb'],
    ['a\n\n<!-- secret', 'a\n\n'],
    ['a <?secret?> <!SECRET> b', 'a   b'],
    ['a\n\n[//]: # (secret)', 'a\n\n'],
    ['a\n\n[^1]: secret', 'a\n\n'],
    ['[a]\n\n[a]: /b "secret"\n[a]: /secret', '[a]\n\n[a]: /b\n'],
    ['![secret](a.png "secret")', '![](a.png)'],
    ['![secret][a]\n\n[a]: /b', '![]()\n\n'],
    ['[a `b`](/c "secret") [](/secret)', '[a `b`](/c) '],
    ['<img alt="secret > secret"> <b title=secret>a</b>', '<img> <b>a</b>'],
    ['<div title="secret">\n`<!-- secret -->`\n</div>', '<div>\n``\n</div>'],
    ['a\u200B\u202E\u{E0041}&#8203;&zwj;&#x202e;b', 'ab'],
    ['a <!\u200B-- secret --> b', 'a  b'],
    ['|a|\n|-|\n|b|secret|', '|a|\n|-|\n|b|'],
    ['```js secret\na\n```', '```js\na\n```'],
  ])('%j becomes %j', (text, shown) => {
    expect(stripHidden(text)).toBe(shown);
  });

  test.each([
    'Use `<!-- a -->` and `&#8203;` in List<String> when a < b &amp; c 👩‍💻',
    '```html\n<!-- a -->\n<img alt="b">\n```',
    'a\n\n    <!-- code -->',
    'See [the docs](https://a.co) and a note[^1].\n\n[^1]: The note.',
    `[far]\n\n${FILLER}[far]: https://a.co`,
  ])('keeps %j', (text) => {
    expect(stripHidden(text)).toBe(text);
  });

  test.each([
    ['![secret][a]', '[a]'],
    ['![secret][a] and a note[^1]\n\n[^1]: The note.', '[a]'],
    ['> ![secret][Straße\n> b]', '[STRASSE  B]'],
    ['![secret][a\\]b]', '[a\\]b]'],
    ['![secret][a\\[b]', '[a\\[b]'],
  ])('finds the image %j, whose definition is far away', (image, label) => {
    expect(stripHidden(`${image}\n\n${FILLER}${label}: /b`)).not.toContain('secret');
  });

  test('still tells code from prose among a thousand definitions', () => {
    const labels = Array.from({ length: 1_000 }, (_, index) => `[v${index}]`);
    const text = ['`<!-- code -->`', ...labels, ...labels.map((label) => `${label}: /a`)].join('\n\n');
    expect(stripHidden(text)).toBe(text);
  });

  test('leaves no comment, alt text or title', () => {
    fc.assert(
      fc.property(markdownSoup, (text) => {
        const hiding = nodesOf(stripHidden(text)).filter(
          (node) => (node.type === 'html' && node.value.includes('<!--')) || node['alt'] || node['title'],
        );
        expect(hiding).toEqual([]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test.each(Object.entries(AWKWARD_TEXTS))('copes with %s', (_name, generate) => {
    expect(stripHidden(`<!-- secret -->\n\n${generate(20_000)}`)).not.toContain('secret');
  });
});
