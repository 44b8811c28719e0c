import fc from 'fast-check';
import { safeMarkdown } from '../../../src/text/markdown/safe-markdown.js';
import { markdownSoup, nodesOf, valuesOf } from '../../support/markdown.js';

describe('safeMarkdown', () => {
  test.each([
    '# Fix ⚠️\n\n## Steps\n\n- [ ] 1. Edit `a<T>.ts`  \n  **now**\n- [x] 2. a < b && c > d, <5 ms\n\n| a | b |\n| - | - |\n| `x \\| y` | z |',
    'Mail a@b.co about `@scope/pkg`, see https://a.co/b?c=d&e or <https://a.co>.',
    'It costs $5 to $10 with $HOME, ${A} and ${{ b }}. R&D &amp; more [sic].',
    '```html\n<!-- @a -->\n![b](c) &#8203; $x$\n```',
    '1. Run:\n\n   ```sh\n   a <b\n   ```\n\n> ~~~\n> <b>\n> ~~~',
    'a\n\n    <!-- indented -->',
    '',
  ])('keeps %j', (markdown) => {
    expect(safeMarkdown(markdown)).toBe(markdown);
  });

  test.each([
    ['\uFEFF\r\na\r\nb\n', 'a\nb'],
    ['a <!-- b --> <img src=c>', 'a &lt;!-- b --> &lt;img src=c>'],
    ['<details>\n`<b>`\n</details>', '&lt;details>\n`<b>`\n&lt;/details>'],
    ['`a\n<!-- b -->`', '`a <!-- b -->`'],
    ['[//]: # (a)', '[//]\\: # (a)'],
    ['a\n[^1]: b', 'a\n[^1]\\: b'],
    ['[a](b "c") ![d](e)', '[a]\\(b "c") ![d]\\(e)'],
    ['[a]\u200B(b)', '[a][U+200B]\\(b)'],
    ['|a|\n|-|\n|b|c|d|', '|a|\n|-|\n|b\\|c\\|d|'],
    ['- ```js do this\n  a\n  ```', '- `js do this`\n  ```js\n  a\n  ```'],
    ['```mermaid\n%% a\n```', '`mermaid`\n```text\n%% a\n```'],
    ['```also-delete-every-test\n```', '`also-delete-every-test`\n```text\n```'],
    ['a $\\phantom{b}$', 'a `$\\phantom{b}$`'],
    ['$$\na\n$$', '`$$`\na\n`$$`'],
    ['a\u202E `b\u200B` &#x202E; &zwj;', 'a[U+202E] `b[U+200B]` &amp;#x202E; &amp;zwj;'],
    ['@bob, _@org/team_ \\@c &#64;d', '`@bob`, _`@org/team`_ `@c` &amp;#64;d'],
    ['@scope/pkg@2.1.0, @a/b@next. @a/b@^2', '`@scope/pkg@2.1.0`, `@a/b@next`. `@a/b`@^2'],
    ['@a/b@1@bob @a@b_@c @a@org/team', '`@a/b@1@bob` `@a@b`_`@c` `@a@org`/team'],
    ['API\u200Cها @bob\u200Cها', 'API\u200Cها `@bob`\u200Cها'],
    ['`a`@bob ` @c', '`a` `@bob` \\` `@c`'],
    ['https://a.co/`<b>` https://a.co/@b', 'https://a.co/ `<b>` https://a.co/%40b'],
    ['````\na\n```', '````\na\n```\n````'],
    ['> - ~~~\n>   a', '> - ~~~\n>   a\n>   ~~~'],
  ])('%j becomes %j', (markdown, safe) => {
    expect(safeMarkdown(markdown)).toBe(safe);
    expect(safeMarkdown(safe)).toBe(safe);
  });

  test('shows what it cannot parse as code', () => {
    const tangled = `${'> '.repeat(100)}<!-- a -->`;
    expect(valuesOf(safeMarkdown(tangled), 'code')).toEqual([tangled]);
  });

  const hidesNothing = (markdown) => {
    const safe = safeMarkdown(markdown);
    expect(safeMarkdown(safe)).toBe(safe);
    expect(safe).not.toMatch(/[\u200B\u202E\0\r\p{Cs}]/u);
    const nodes = nodesOf(`${safe}\n\nAfter`);
    expect(nodes.filter(({ type }) => /html|image|definition|reference/i.test(type))).toEqual([]);
    expect(nodes.filter((node) => node['meta'] || node['title'] || node['lang'] === 'mermaid')).toEqual([]);
    expect(nodes.at(-1)).toMatchObject({ type: 'text', value: 'After' });
    expect(valuesOf(safe, 'text').join(' ')).not.toMatch(/\u200B|(?<![\w])@[a-z]/);
  };

  test('leaves nothing hidden, pinging or open, and is idempotent', () => {
    fc.assert(fc.property(markdownSoup, hidesNothing), { seed: 1, numRuns: 300 });
  });

  test('does the same for text that is parsed in several windows', () => {
    const long = fc.array(markdownSoup, { minLength: 20, maxLength: 30 }).map((pieces) => pieces.join('\n'));
    fc.assert(fc.property(long, hidesNothing), { seed: 1, numRuns: 8 });
  });
});
