import fc from 'fast-check';
import { clip } from '../../src/text/escape.js';
import { LogExcerpt } from '../../src/text/log-excerpt.js';

const ERROR = '##[error]Process completed with exit code 1.';
const filler = (count: number, text = 'PASS a test that is fine') => Array<string>(count).fill(text);

function excerptOf(lines: string[], { maxChars = 9_000, pieceChars = 4_096 } = {}) {
  const log = lines.map((line) => `2026-01-01T00:00:00.0000000Z ${line}`).join('\r\n');
  const excerpt = new LogExcerpt();
  for (let at = 0; at < log.length; at += pieceChars) excerpt.add(log.slice(at, at + pieceChars));
  return excerpt.finish(maxChars, (line, most) => clip(line.replaceAll('hunter2hunter2', '***'), most));
}

test.each([1, 7, 4_096])('lines are cleaned, in pieces of %i characters', (pieceChars) => {
  const lines = ['\x1b[31mred\x1b[0m', '10%\r100%', 'hunter2\x1b[1mhunter2 a\u200Bb', '\x1b]0;title\x07shown', ERROR];
  expect(excerptOf(lines, { pieceChars })).toBe(`red\n100%\n*** ab\nshown\n${ERROR}`);
});

test('it shows what leads up to the error, and not the clean-up after it', () => {
  const excerpt = excerptOf([...filler(5_000), 'wanted 1, got 2', ERROR, ...filler(300, 'Cleaning'), 'The end']);
  expect(excerpt).toMatch(/^\[…\]\nwanted 1, got 2\n##\[error\]/);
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
  expect(excerptOf([...filler(1_000), 'Killed'])).toMatch(/\nKilled$/);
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

const times = (count: number, lines: (n: number) => string[]) =>
  Array.from({ length: count }, (_, n) => lines(n)).flat();

test.each<[string, (n: number) => string[], string[]]>([
  [
    'Go',
    (n) => [`=== RUN   Test${n}`, 'ERROR noise', `--- PASS: Test${n} (0.00s)`],
    ['    cart_test.go:41: got 3, want 4', '--- FAIL: TestTotal (0.00s)'],
  ],
  [
    'pytest',
    (n) => [`XFAIL test_a.py::noise${n} - ValueError: known`, `test_a.py::noise${n} XFAIL (known)  [ 5%]`],
    ['FAILED test_a.py::test_total - assert 3 == 4', '=== 1 failed, 600 xfailed in 2s ==='],
  ],
  [
    'TAP',
    (n) => [`not ok ${n} - noise # TODO`, "  error: 'noise'", `ok ${n} - noise`],
    ['not ok 7 - total', '  expected: 4', '# fail 1'],
  ],
  [
    'Mocha',
    (n) => ['Error: noise', '    at noise (test/a.js:1:1)', `  ✔ noise: FAIL with ${n} errors`],
    ['  1 failing', '  1) total:', '     AssertionError: 3 is not 4', '      at Context.<anonymous> (test/a.js:2:1)'],
  ],
  [
    'Cargo',
    (n) => [`thread 'noise' panicked at src/lib.rs:${n}:1:`, 'test noise - should panic ... ok'],
    ["thread 'total' panicked at src/lib.rs:9:1:", '  left: 3', 'test total ... FAILED'],
  ],
])('%s: tests that pass or fail as expected take no room, whatever they print', (_, noise, failure) => {
  const excerpt = excerptOf([...times(300, noise), ...failure, ...filler(1), ...times(300, noise), ERROR]);
  expect(excerpt).toBe(['[…]', ...failure, '[…]', ERROR].join('\n'));
});

test('an error among passing tests is shown if nothing else failed', () => {
  expect(excerptOf([...filler(500), 'TypeError: the cause', ...filler(500), ERROR])).toContain('the cause');
});

test.each([
  [['    at run (/app/node_modules/mocha/lib/runner.js:1:1)'], '    at total (/app/cart.js:4:1)'],
  [['    at process.processImmediate (node:internal/timers:483:21)'], '    at /app/cart.js:4:1'],
  [['  File "/v/site-packages/a.py", line 1, in f', '    return g()'], '  File "/app/cart.py", line 4, in total'],
  [
    ['\tat org.junit.Assert.fail(Assert.java:8)', '\tat java.base/a.B.c(B.java:1)'],
    '\tat shop.Cart.total(Cart.java:4)',
  ],
  [['testing.tRunner(0xc0)', '\t/usr/local/go/src/testing/testing.go:16 +0x1'], '\t/app/cart.go:4 +0x1'],
])("library frames such as %j give way to the project's", (library, own) => {
  const excerpt = excerptOf(['FAIL total', ...times(300, () => library), own, ...filler(500), ERROR]);
  expect(excerpt).toBe(['FAIL total', '[…]', own, '[…]', ERROR].join('\n'));
});

test("the library frame in which Python raised the error stays, and so does a compiler's error in a library", () => {
  const raised = ['  File "/v/site-packages/a.py", line 1', '    <<<<<<< ours', 'SyntaxError: invalid syntax'];
  const compiled = 'node_modules/a/index.d.ts(1,1): error TS2304: No such name.';
  const building = filler(500, 'Building one more module');
  const excerpt = excerptOf([...building, ...raised, ...building, compiled, ...building, ERROR]);
  expect(excerpt).toContain(raised.join('\n'));
  expect(excerpt).toContain(compiled);
});

test('a failure that repeats does not hide another', () => {
  const repeats = times(300, (n) => [`request ${n} FAILED`, ...filler(1)]);
  expect(excerptOf([...repeats, 'FAIL total', ...repeats, ERROR])).toContain('FAIL total');
});

test('failures that do not fit are counted', () => {
  const excerpt = excerptOf([...times(900, (n) => [`a.ts(${n},1): error TS2322: Wrong type.`]), ERROR]);
  expect(excerpt).toMatch(/^a\.ts\(0,1\)[^]*a\.ts\(899,1\)/);
  expect(excerpt).toContain(`are not shown: ${900 - (excerpt.match(/TS2322/g)?.length ?? 0)}]`);
});

test('any log keeps to the limit and to its own order', () => {
  const kinds = ['FAIL', 'PASS', 'Error:', '2 failed,', 'Building', '  at node:fs', '##[error]', '##[group]Run'];
  const logs = fc.array(fc.constantFrom(...kinds), { maxLength: 600, size: 'max' });
  const property = fc.property(logs, fc.integer({ min: 200, max: 4_000 }), (starts, maxChars) => {
    const lines = starts.map((start, n) => `${start} <${n}>`);
    const excerpt = excerptOf(lines, { maxChars });
    const numbers = (excerpt.match(/(?<=<)\d+/g) ?? []).map(Number);
    expect(excerpt.length).toBeLessThanOrEqual(maxChars);
    expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
