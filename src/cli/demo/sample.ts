// The demo's repository, and what the scripted model says about it.
import type { Step } from '../../rehearsal/model.js';
import { stated } from '../../rehearsal/model-reply.js';
import type { Files } from '../../rehearsal/origin.js';

export const TEST_FILE = 'test/median.test.js';
export const VERIFY_COMMAND = `node ${TEST_FILE}`;
export const TASK = 'The median test fails. Find out why and fix it.';
export const PULL = { title: 'Report the median response time', body: 'Adds `median` for the latency report.' };

const SOURCE_FILE = 'src/median.js';
const BUG = 'const sorted = [...values].sort();';
const FIX = 'const sorted = [...values].sort((a, b) => a - b);';

export const BASE_FILES: Files = {
  'README.md': '# Latency report\n\nSummarises response times.\n',
  'package.json': '{ "name": "latency-report", "private": true, "type": "module" }\n',
};

export const PR_FILES: Files = {
  [SOURCE_FILE]: `export function median(values) {
  ${BUG}
  const middle = Math.floor(sorted.length / 2);
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}
`,
  [TEST_FILE]: `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { median } from '../src/median.js';

test('an odd count gives the middle value', () => assert.equal(median([3, 1, 2]), 2));
test('an even count gives the mean of the middle two', () => assert.equal(median([4, 1, 3, 2]), 2.5));
test('the median of 90, 100 and 110 is 100', () => assert.equal(median([90, 100, 110]), 100));
`,
};

const PLAN = stated({
  plan: {
    title: 'Sort numerically in `median`',
    overview:
      '`median` calls `sort()` with no comparator, which orders numbers as text, so 100 comes before 90. ' +
      'It should order them by value.',
    steps: [
      { text: `Pass a numeric comparator to \`sort\` in \`${SOURCE_FILE}\`` },
      { text: `Run \`${VERIFY_COMMAND}\`` },
    ],
    files: [{ path: SOURCE_FILE, change: 'modify' }],
    criteria: ['`median([90, 100, 110])` is 100', 'Every test passes, and none is changed'],
    risks: ['Reports on times with different numbers of digits will show another median, the right one'],
    confidence: 96,
  },
});

const REPORT = stated({
  report: {
    summary: '`median` now sorts by value, and all three tests pass.',
    steps: [
      { step: 1, state: 'done' },
      { step: 2, state: 'done' },
    ],
    criteria: [
      { criterion: 1, met: true, evidence: 'The third test checks this, and passes.' },
      { criterion: 2, met: true, evidence: `\`${VERIFY_COMMAND}\` reports 3 passed and 0 failed.` },
    ],
  },
});

/** The token counts are made up, in the shape of a real session: a large prompt, cached once and then read. */
function turn(cacheReadTokens: number, cacheWriteTokens: number, outputTokens: number): object {
  return { inputTokens: 6, cacheReadTokens, cacheWriteTokens, outputTokens };
}

export const PLANNING: Step[] = [
  { text: 'I will start with the test.', tool: 'Read', input: { file_path: TEST_FILE }, ...turn(0, 18_400, 90) },
  { tool: 'Read', input: { file_path: SOURCE_FILE }, ...turn(18_400, 310, 60) },
  { ...PLAN, ...turn(18_710, 190, 420) },
];

export const EXECUTION: Step[] = [
  { tool: 'Read', input: { file_path: SOURCE_FILE }, ...turn(18_900, 980, 60) },
  { tool: 'Edit', input: { file_path: SOURCE_FILE, old_string: BUG, new_string: FIX }, ...turn(19_880, 190, 130) },
  { tool: 'Bash', input: { command: VERIFY_COMMAND }, ...turn(20_070, 220, 70) },
  { ...REPORT, ...turn(20_290, 340, 140) },
];
