import { LogExcerpt } from '../../src/text/log-excerpt.js';

const ERROR = '##[error]Process completed with exit code 1.';
const filler = (count: number, text = 'PASS a test that is fine') => Array<string>(count).fill(text);

function excerptOf(lines: string[], { maxChars = 9_000, pieceChars = 4_096 } = {}) {
  const log = lines.map((line) => `2026-01-01T00:00:00.0000000Z ${line}`).join('\r\n');
  const excerpt = new LogExcerpt();
  for (let at = 0; at < log.length; at += pieceChars) excerpt.add(log.slice(at, at + pieceChars));
  return excerpt.finish(maxChars, (text) => text.replaceAll('hunter2hunter2', '***'));
}

test.each([1, 7, 4_096])('lines are cleaned, in pieces of %i characters', (pieceChars) => {
  const lines = ['\x1b[31mred\x1b[0m', '10%\r100%', 'hunter2\x1b[1mhunter2 a\u200Bb', '\x1b]0;title\x07shown', ERROR];
  expect(excerptOf(lines, { pieceChars })).toBe(`red\n100%\n*** ab\nshown\n${ERROR}`);
});

test('it shows what leads up to the error, and not the clean-up after it', () => {
  const excerpt = excerptOf([...filler(5_000), 'wanted 1, got 2', ERROR, ...filler(300, 'Cleaning'), 'The end']);
  expect(excerpt).toMatch(/^\[…\]\nPASS[^]*wanted 1, got 2\n##\[error\]/);
  expect(excerpt).not.toContain('The end');
});

test('a failure far above the error is shown, unless an earlier step printed it', () => {
  const excerpt = excerptOf([
    ...['##[group]Run npm ci', 'Error: harmless', ...filler(200), '##[group]Run npm test'],
    ...[...filler(200), '\x1b[31mFAIL\x1b[0m sum.test.ts', 'wanted 1, got 2', ...filler(5_000), ERROR],
  ]);
  expect(excerpt).toContain('FAIL sum.test.ts\nwanted 1, got 2');
  expect(excerpt).not.toContain('harmless');
});

test('of many errors, the first and the last are shown', () => {
  const errors = Array.from({ length: 2_000 }, (_, index) => `##[error]number ${index}.`);
  expect(excerptOf(errors)).toMatch(/^##\[error\]number 0\.[^]*\[…\][^]*number 1999\.$/);
});

test('with no error marked, the end is shown', () => {
  expect(excerptOf([...filler(1_000), 'Killed'])).toMatch(/fine\nKilled$/);
  expect(excerptOf([])).toBe('');
});

test('long lines keep to the limit, and no cut leaves part of a secret', () => {
  const lines = [...filler(100, `${'x'.repeat(390)}hunter2hunter2${'y'.repeat(50_000)}`), ERROR];
  const excerpt = excerptOf(lines, { maxChars: 2_000 });
  expect(excerpt.length).toBeLessThanOrEqual(2_000);
  expect(excerpt).toContain(ERROR);
  expect(excerpt).not.toContain('hunter');
});

test.each([
  ['\x1b[91merror\x1b[0m\x1b[90m TS2322: \x1b[0mWrong type', 'error TS2322: Wrong type'],
  ['\x1b[1m\x1b[91merror\x1b[0m\x1b[1m: unused import\x1b[0m', 'error: unused import'],
])("a compiler's coloured error is found far above the mark", (line, shown) => {
  expect(excerptOf([line, ...filler(500), ERROR])).toContain(shown);
});
