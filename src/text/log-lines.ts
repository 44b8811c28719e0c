/**
 * What a line of a log reports.
 * - `passed`: a test that passed, was skipped, or failed as expected.
 * - `started`: only that a test began.
 * - `library`: a stack frame outside the project.
 * - `count`: how many tests or checks failed.
 * - `failure`: a test runner's or a compiler's verdict.
 * - `error`: an error that any program may print, also in a test that passes.
 */
export type LineKind = 'passed' | 'started' | 'library' | 'count' | 'failure' | 'error' | 'other';

/** A line says what it is near its start, and the limit keeps the patterns' time linear. */
const CLASSIFIED_CHARS = 500;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'));
}

const FRAME = /^#?\s*(?:at |File "|from \/|\S+:\d+(?:: ?in | \+0x|$))/;
const LIBRARY_PLACE = anyOf(
  /node_modules|\bnode:|\(<anonymous>\)|(?:site|dist)-packages|lib\/python\d|<frozen /,
  /\/gems\/|\/rustc\/|\.cargo\/registry|\/pkg\/mod\/|\/src\/(?:runtime|testing|reflect)\/\w+\.(?:go|s):/,
  /at (?:javax?|jdk|sun|junit|org\.(?:junit|gradle|apache\.maven|springframework)|System)\./,
);
/** A Python project may be installed among its libraries before it is tested. */
const TEST_FILE = /\/test_\w+\.py/;
/** Go and Rust give a frame's function a line of its own, and Node's TAP leaves out the "at". */
const LIBRARY_FUNCTION = anyOf(
  /^(?:created by )?(?:runtime|testing|reflect)\.[\w(]/,
  /^\s+\d+: <?(?:core|std|alloc|__rustc)::/,
  / \(node:[\w/]+:\d+:\d+\)$/,
);

const PASSED = anyOf(
  /^\s*(?:[✓✔√○↓] |ok(?: \d|\s\s|$)|(?:--- )?(?:PASS|SKIP|XFAIL|XPASS)(?:ED|PED)?(?:[: ]|$)|\[ +OK \])/,
  / (?:PASSED|SKIPPED|XFAIL|XPASS)(?:$| +[[(])|%\] (?:PASSED|SKIPPED|XFAIL|XPASS) /,
  /\.\.\. (?:ok$|ignored|skipped|expected failure)/,
  /^\s*(?:not ok|[✖⚠]) .* # (?:TODO|SKIP)/,
);
const STARTED = /^\s*(?:=== (?:RUN|PAUSE|CONT) |# Subtest: |\[ RUN +\])/;
const COUNT = anyOf(
  /(?:^|\s)[1-9]\d* (?:tests? )?(?:[Ff]ail(?:ed|ing|ures?)|errors?|problems?)(?:[,;.]|$| [(|]| in | generated)/,
  /(?:Failures: |Failed: +|Errors: |failures=|^[#ℹ] fail +)[1-9]/,
);
const FAILURE = anyOf(
  /\bFAIL(?:ED|URES?)?\b|\.Failed$|^\s*(?:not ok \d|[✕✗✖×❌]|● (?!Console)|\d+\) \S|---- \S+ stdout)/,
  /\d\)?:? +(?:- |fatal )?error\b|error(?: TS\d|\[E\d)|^panic: |Segmentation fault/,
);
const ERROR = /\bERR(?:OR\b|!)|(?:[Ee]rror|Exception|fatal)(?: \[\w+\])?:|^(?:npm )?error |^E {3}|panicked|Traceback/;

/** `line` has no timestamp or colours. */
export function kindOf(line: string): LineKind {
  const text = line.slice(0, CLASSIFIED_CHARS);
  if (PASSED.test(text)) return 'passed';
  if (STARTED.test(text)) return 'started';
  if (FRAME.test(text)) return LIBRARY_PLACE.test(text) && !TEST_FILE.test(text) ? 'library' : 'other';
  if (LIBRARY_FUNCTION.test(text)) return 'library';
  if (COUNT.test(text)) return 'count';
  if (FAILURE.test(text)) return 'failure';
  return ERROR.test(text) ? 'error' : 'other';
}

/** Python quotes the source under each frame, indented further. */
export function isSourceOf(frame: string, line: string): boolean {
  return frame.includes('.py') && line.search(/\S/) > frame.search(/\S/);
}
