import fc from 'fast-check';
import { cell, clip, code, fence, inline } from '../../src/text/escape.js';
import { markdownSoup, nodesOf, valuesOf } from '../support/markdown.js';

const forAnyText = (check) => fc.assert(fc.property(markdownSoup, check), { seed: 1, numRuns: 300 });
const typesOf = (markdown) => nodesOf(markdown).map((node) => node.type);

describe('code', () => {
  test.each(['a.ts', '`a``', ' a ', '<!-- @a -->', 'a\\'])('shows %j exactly', (text) => {
    expect(valuesOf(code(text), 'inlineCode')).toEqual([text]);
  });

  test('shows line ends and invisible characters', () => {
    expect(code('a\n\u202Eb')).toBe('`a[U+000A][U+202E]b`');
  });

  test('is always one span', () => {
    forAnyText((text) => expect(typesOf(code(text))).toEqual(['root', 'paragraph', 'inlineCode']));
  });
});

describe('cell', () => {
  test('escapes each pipe once', () => {
    expect(cell('a|b\n`c|d` e\\|f')).toBe('a\\|b `c\\|d` e\\|f');
  });

  test('is always one cell', () => {
    forAnyText((text) => {
      const table = `|a|\n|-|\n| ${cell(text)} |\n| ${cell(code(text))} |`;
      expect(typesOf(table).filter((type) => type === 'tableCell')).toHaveLength(3);
    });
  });
});

describe('fence', () => {
  test('outgrows the fences in its text', () => {
    expect(fence('```\na\n', 'diff')).toBe('````diff\n```\na\n````');
  });

  test('is always one closed block', () => {
    forAnyText((text) => expect(typesOf(`${fence(text)}\na`)).toEqual(['root', 'code', 'paragraph', 'text']));
  });
});

describe('inline', () => {
  test.each([
    ['Fix my_file (again), for $5.', 'Fix my_file (again), for $5.'],
    ['# *a*\n<b> ![c](d)', '\\# \\*a\\* &lt;b> !\\[c\\](d)'],
    ['ask @bob about #12', 'ask `@bob` about `#12`'],
  ])('%j becomes %j', (text, shown) => {
    expect(inline(text)).toBe(shown);
  });

  test('is always plain text', () => {
    forAnyText((text) => {
      const shown = inline(text);
      expect(typesOf(shown).filter((type) => !['root', 'paragraph', 'text', 'inlineCode'].includes(type))).toEqual([]);
      expect(valuesOf(shown, 'text').join('')).not.toMatch(/[@\n\u200B]/);
    });
  });
});

test.each([
  ['abc', 3, 'abc'],
  ['abcd', 3, 'ab…'],
  ['a😀b', 3, 'a…'],
  ['ab', 0, ''],
])('clip(%j, %i) is %j', (text, max, clipped) => {
  expect(clip(text, max)).toBe(clipped);
});
