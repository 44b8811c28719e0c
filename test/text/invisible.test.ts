import { revealInvisible } from '../../src/text/invisible.js';

describe('revealInvisible', () => {
  test.each([
    ['a\u202Eb', 'a[U+202E]b'],
    ['a\u200Db\u00AD', 'a[U+200D]b[U+00AD]'],
    ['\0\x1B\r', '[U+0000][U+001B][U+000D]'],
    ['\uD83D.', '[U+D83D].'],
    ['\u3164\u2800', '[U+3164][U+2800]'],
    ['🏴\u{E0068}\u{E0069}\u{E007F}', '🏴[U+E0068][U+E0069][U+E007F]'],
    ['❤\uFE0F\uFE0F\u{E0100}', '❤\uFE0F[U+FE0F][U+E0100]'],
    ['😀\u200D😀', '😀[U+200D]😀'],
    ['API\u200C\u200Cها', 'API[U+200C][U+200C]ها'],
    ['A\u200CPI\u200Dها \u200Cها', 'A[U+200C]PI[U+200D]ها [U+200C]ها'],
    ['@\u200Cها', '@[U+200C]ها'],
    ['ی\u200C\u200C', 'ی\u200C[U+200C]'],
  ])('marks %j', (text, shown) => {
    expect(revealInvisible(text)).toBe(shown);
  });

  test.each([
    'a\tb\r\nc\u00A0é',
    '👨‍👩‍👧‍👦 👩🏽‍💻 🏳️‍🌈 ⚠️ 1️⃣ 🇳🇱',
    '🏴\u{E0067}\u{E0062}\u{E0073}\u{E0063}\u{E0074}\u{E007F}',
    'می\u200Cخواهم',
    'API\u200Cها `id`\u200Cها ۱۰\u200Cتا',
    'क्\u200Dष',
  ])('keeps %j', (text) => {
    expect(revealInvisible(text)).toBe(text);
  });
});
