import fc from 'fast-check';
import { asksQuestions, readProse, withoutChatter } from '../../src/plan/prose/read.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { markdownSoup } from '../support/markdown.js';

const read = (markdown) => {
  const { plan, doubts } = readProse(safeMarkdown(markdown), '/__w/shop/shop');
  return { ...plan, doubts };
};
const step = (text, hardStop = false) => ({ text, hardStop });
const unclear = (name) => `it is unclear whether \`${name}\` will change`;
const UNCLEAR_STEPS = 'it is unclear which lines are its steps';
const withSteps = (steps) => `# T\n\n## Steps\n\n${steps}\n\n## Files\n\n- \`a.ts\`\n\n## Risks\n\n- None`;

// The sample plans are model-written.
describe('the shape of a plan', () => {
  const sections = (steps, files, criteria) =>
    `# Fix it\n\n${steps}\n1. Edit it\n2. Test it\n\n${files}\n- \`a.ts\`\n\n${criteria}\n- It works`;

  test.each([
    '# Fix it\n## Overview\nNow.\n## Steps\n- [ ] 1. Edit it\n- [ ] 2. Test it\n## Files\n- `a.ts` (modify)\n## Acceptance criteria\n- It works\n## Risks\n- `b.ts` may break',
    '# Fix it\n## Overview\nNow.\n## Steps\n1. Edit it\n2. Test it\n## Files\n- `a.ts` (modify)\n## Acceptance criteria\n- It works\n## Risks\n- `b.ts` may break',
    sections('## Implementation steps', '## Files to modify (no new ones)', '## Verification'),
    '# Fix it\n## Steps\n### 1. Edit it\n**File:** `a.ts`\n### 2. Test it\n**File:** `b.ts` (read)\n## Verification\n- It works',
    sections('### STEPS', '### FILES', '### ACCEPTANCE CRITERIA'),
    sections('# Steps', '# Files', '# Acceptance Criteria'),
    sections('## 📋 Implementation Steps', '## 📁 Files to Modify', '## ✅ Verification'),
    sections('## 1. Steps', '## 2. Files affected (1)', '## 3. Success criteria'),
    sections('**Steps**', '**Files:**', '**Acceptance criteria**:'),
    sections('Steps:', 'Files to change:', 'Done when:'),
    sections('Steps\n-----', 'Files\n-----', 'Definition of Done\n---'),
    sections('## **Tasks** ##', '## Critical Files for Implementation', '## Testing & Validation'),
    sections('## Plan', '## Affected files', '## How to verify'),
    sections('## Proposed changes', '## File changes', '## Test plan'),
    sections('## Approach\n- Keep it small\n## Steps', '## Files', '## Testing\n- Unit\n## Acceptance criteria'),
    sections('## Steps to reproduce\n1. Run it\n## Steps', '## Files not changed\n- `b.ts`\n## Files', '## Acceptance'),
    sections('```md\n## Files\n- `b.ts`\n```\n## Steps', '## Files', '## Acceptance criteria'),
    'Here is my plan.\n\n## Fix it\n### Steps\n1) **Edit it**\n   - carefully\n2) _Test it_\n   1. twice\n### Files\na.ts\n### Verification\nIt works',
    '# Fix it\n## Steps\n### Step 1: Edit it\n- a\n- b\n### Step 2 — Test it\n1. c\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n### 1. Edit it\n**Files:** `a.ts`\n### 2. Test it\n**Verification:**\n- c\n## Files\n- a.ts\n## Acceptance criteria\n- It works',
    '# Fix it\n## Step 1: Edit it\n**File:** `a.ts`\n## Step 2: Test it\n## Verification\n- It works',
    '# Fix it\n## Steps\n**Step 1: Edit it**\n- a\n\n**Step 2:** Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n1. Edit it\n- a detail\n2. Test it\n## Files\n- a.ts\n## Verification\n```\nIt works\n```',
    '# Fix it\n## Steps\n1. Edit it\n   - Files: `a.ts`\n2. Test it\n## Verification\n- It works',
    '# Fix it\n## Steps\n1. Edit it\n\n**Checks:**\n- a\n\n2. Test it\n## Files\nNotes: few.\n\n**Tests:**\n- a.ts\n## Acceptance criteria\n- It works',
    '# Fix it\n## Steps\n1️⃣ Edit it\n2️⃣ Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Implementation plan\n### Steps\n1. Edit it\n2. Test it\n### Files\n- a.ts\n### Verification\n- It works',
  ])('reads %j', (markdown) => {
    expect(read(markdown)).toEqual({
      title: 'Fix it',
      steps: [step('Edit it'), step('Test it')],
      files: ['a.ts'],
      criteria: ['It works'],
      doubts: [],
    });
  });

  test.each([
    '# Plan: Fix it\r\n**Steps:**\r\n* Edit it\r\n* Test it\r\n**Files:** `a.ts`\r\n**Acceptance criteria:** It works',
    '**Fix it**\n\n1. **Steps**\n   - Edit it\n   - Test it\n2. **Files**\n   - `a.ts`\n3. **Acceptance criteria**\n   - [ ] It works',
    '# Fix it\n## Steps\n### Edit it\n- a\n### Test it\nWords.\n## Files\n- a.ts\n## Verification\n1. It works',
    '# Fix it\n## Steps\n### Phase 1: Code\n1. Edit it\n### Phase 2: Checks\n2. Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n| # | Action |\n|-|-|\n| 1 | Edit it |\n| 2 | Test it |\n## Files\n- a.ts\n## Verification\n| Check |\n|-|\n| It works |',
  ])('doubts the steps of %j, and reads it for a posted plan', (markdown) => {
    expect(read(markdown)).toMatchObject({
      steps: [step('Edit it'), step('Test it')],
      files: ['a.ts'],
      criteria: ['It works'],
      doubts: [UNCLEAR_STEPS],
    });
  });

  test('a title may look like a section, or be missing', () => {
    expect(read('# Remove unused files\nSee\n- `b.ts`\n## Files\n- `a.ts`')).toMatchObject({
      title: 'Remove unused files',
      files: ['a.ts'],
    });
    expect(read('## Steps\n- Edit `__init__.py` for <T> &amp; @bob')).toMatchObject({
      title: '',
      steps: [step('Edit `__init__.py` for <T> & `@bob`')],
    });
  });

  test.each([
    'Which one?\n\n1. This\n2. That',
    sections('## 手順', '## ファイル', '## 受け入れ基準'),
    sections('## 步骤', '## 文件', '## 验收标准'),
    sections('## Pasos', '## Archivos', '## Criterios de aceptación'),
    sections('## Schritte', '## Dateien', '## Abnahmekriterien'),
  ])('finds no plan in %j', (markdown) => {
    expect(read(markdown)).toMatchObject({ steps: [], files: [], criteria: [] });
  });

  test('a confidence is not a criterion', () => {
    expect(read('## Steps\n- a\n## Files\n- a.ts\n## Verification\nConfidence: 9').criteria).toEqual([]);
  });

  test.each([
    ['# Plan: Export\n## Phase 1: Backend\n## Options we weighed\n1. Polling', ['Polling']],
    ['# Plan: Export\n## Design\nWords.\n## Backend\nWords.', ['Design', 'Backend']],
    ['# T\n## Phase 1: Backend\n## Manual steps\n1. Click', ['Click']],
    ['# T\n## Steps\n### Phase 1\n1. A\n### Phase 2\n- B', ['A']],
    ['# T\n## Steps\n### Backend\n- A\n### Options\n1. Polling', ['Polling']],
    ['# T\n## Steps\n1. A\n### Options\n1. Polling', ['A', 'Polling']],
    ['# T\n## Steps\n1. A\n## Deployment steps\n1. B', ['A', 'B']],
    ['# T\n## Approach\n- Keep it small', ['Keep it small']],
  ])('doubts the steps of %j, and counts them as a paused plan does', (markdown, steps) => {
    expect(read(markdown)).toMatchObject({
      steps: steps.map((text) => step(text)),
      doubts: [UNCLEAR_STEPS],
    });
  });

  test('reads any text into a well-formed plan', () => {
    fc.assert(
      fc.property(markdownSoup, (text) => {
        const { doubts, files, confidence = 0 } = read(text);
        expect(doubts.filter((doubt) => doubt.includes('\n'))).toEqual([]);
        expect(files.filter((path) => path === '' || path.includes('\n'))).toEqual([]);
        expect(confidence).toBeLessThanOrEqual(100);
        expect(read(`## Steps\n1. a\n2. **HARD STOP** b\n\n## Notes\n${text}`).steps[1]?.hardStop).toBe(true);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('files', () => {
  test.each([
    ['- `./src/a.ts` (modify) — calls `b()` and `order.total`', ['src/a.ts']],
    ['- src/a.ts: add a log line\n- Makefile\n- bin (create)\n- `gradlew`', ['src/a.ts', 'Makefile', 'bin', 'gradlew']],
    ['- `a.ts`, `b.ts` (new) and `c.ts`', ['a.ts', 'b.ts', 'c.ts']],
    ['a.ts, b.ts and src/{c,d}.ts.', ['a.ts', 'b.ts', 'src/{c,d}.ts']],
    ['- **`a.ts`** - add it\n- **b.ts**: fix it\n- *c.ts*', ['a.ts', 'b.ts', 'c.ts']],
    ['- **Create:** `a.ts`\n- Modify b.ts\n- [NEW] c.ts\n- ✏️ `d.ts`', ['a.ts', 'b.ts', 'c.ts', 'd.ts']],
    [
      '### Create\n- `a.ts`\n### Tests\n- `b.ts`\n\n**Delete**\n- `c.ts`\n### Unchanged\n- `d.ts`',
      ['a.ts', 'b.ts', 'c.ts'],
    ],
    ['- Modify:\n  - `a.ts`\n    - add `run()` and `config.timeout`', ['a.ts']],
    ['### `src/a.ts`\n- Add `run`\n### `b.ts` (new)', ['src/a.ts', 'b.ts']],
    ['- `a.ts` → `b.ts`\n- c.ts -> d.ts', ['a.ts', 'b.ts', 'c.ts', 'd.ts']],
    ['- Rename `a.ts` to `b.ts`', ['a.ts', 'b.ts']],
    ['- `a.ts:12`\n- b.ts:3-9 (modify)\n- c.ts#L4\n- `d.py::test_it`\n- `a.ts:40`', ['a.ts', 'b.ts', 'c.ts', 'd.py']],
    ['- `docs/My Notes.md`', ['docs/My Notes.md']],
    [
      '- pkg/__init__.py\n- __tests__/a_b_c.ts\n- \\_\\_main\\_\\_.py',
      ['pkg/__init__.py', '__tests__/a_b_c.ts', '__main__.py'],
    ],
    [
      '- src/**/*.ts, test/**/*.ts\n- **/*.md\n- *.json\n- `**`',
      ['src/**/*.ts', 'test/**/*.ts', '**/*.md', '*.json', '**'],
    ],
    [
      '- app/[id]/page.tsx\n- app/(shop)/a.ts\n- packages/@scope/pkg/a.ts',
      ['app/[id]/page.tsx', 'app/(shop)/a.ts', 'packages/@scope/pkg/a.ts'],
    ],
    ['- `test/`\n- `src\\win\\a.ts`\n- .gitignore', ['test/', 'src/win/a.ts', '.gitignore']],
    ['- [`a.ts`](https://a.co/a.ts) (modify)\n- [b.ts](b.ts)', ['a.ts', 'b.ts']],
    [
      '| Action | File | Why |\n|-|-|-|\n| Edit | `a.ts` | `b.ts` needs it |\n| New | b.ts<br>c.ts | |',
      ['a.ts', 'b.ts', 'c.ts'],
    ],
    ['- `a.ts`\n- `total()` logs', ['a.ts']],
    ['- None\n- N/A', []],
    ['- `ci.yml` (read)\n- `a.ts` (reuse, no edits)\n- `b.ts` - pattern to follow\n- `c.ts` (read-only)', []],
    ['- `a.ts`, `b.ts` [unchanged]\n- `c.ts`: no changes needed\n- Reference: `d.ts`', []],
    ['- `form.ts` (modify) - read-only, once the order is paid\n- `b.ts`（new）: no changes', ['form.ts', 'b.ts']],
    ['- `a.ts`、`b.ts`，c.ts', ['a.ts', 'b.ts', 'c.ts']],
    ['- `/__w/shop/shop/src/a.ts`', ['src/a.ts']],
    ['- `src/**` (modify)\n- `!src/gen/**` (unchanged)', ['src/**', '!src/gen/**']],
    ['| File | Change |\n|-|-|\n| `a.ts` | Add tax |\n| `b.ts` | None |', ['a.ts']],
  ])('%j lists %j', (section, files) => {
    expect(read(`# T\n## Files\n${section}\n\n## Risks\n- \`z.ts\``)).toMatchObject({ files, doubts: [] });
  });

  test.each([
    ['- `a.ts` (modify) — calls `b()` from `src/b.ts`', ['a.ts'], ['src/b.ts']],
    ['- src/a.ts: uses src/b.ts', ['src/a.ts'], ['src/a.ts', 'src/b.ts']],
    ['- **`a.ts`** - why\n- Backend: e.ts', ['a.ts', 'e.ts'], ['a.ts', 'e.ts']],
    ['- Tests: e.ts', ['e.ts'], ['e.ts']],
    ['- `a.ts` (lines 10-20)\n- `b.ts` (entry point): add a flag', ['a.ts', 'b.ts'], ['a.ts', 'b.ts']],
    ['- `a.ts` (lines 10-20) - pattern to follow\n- `b.ts` (reuse its parser)', [], ['a.ts', 'b.ts']],
    ['- `a.ts` (modify), `b.ts` (read)', [], ['a.ts', 'b.ts']],
    ['- Do not touch:\n  - `a.ts`\n- `b.ts`\n### Patterns to follow\n- `c.ts`', ['b.ts'], ['a.ts', 'c.ts']],
    ['- `a.ts`\n### Related\n- `b.ts`\n## Files to reuse\n- `c.ts`', ['a.ts'], ['b.ts', 'c.ts']],
    ['- `a.ts` - handles create, update, delete', ['a.ts'], ['a.ts']],
    ['- `a.ts` - read-only, once the order is paid', [], ['a.ts']],
    ['- `.env`（変更なし）\n- `a.ts` (maybe)\n- `b.ts` (change not needed)', [], ['.env', 'a.ts', 'b.ts']],
    ['- `src/ui/a.tsx`, `b.tsx`', ['src/ui/a.tsx', 'b.tsx'], ['b.tsx']],
    ['- A new helper in `src/a.ts`\n- No changes to `b.ts`\n- See: `c.ts`', [], ['c.ts', 'src/a.ts', 'b.ts']],
    ['- `d.ts` (renamed from `c.ts`)\n- `e.ts => f.ts`', ['d.ts'], ['c.ts', 'e.ts', 'f.ts']],
    ['- docs/User Guide.md (create)', [], ['Guide.md']],
    ['- `/b.ts`\n- `../c.ts`\n- `/home/runner/work/a/a/d.ts`', [], ['/b.ts', '../c.ts', '/home/runner/work/a/a/d.ts']],
    ['- `a.ts`\n  - `src/b.ts` calls it', ['a.ts'], ['src/b.ts']],
    ['| What | Where |\n|-|-|\n| Parser | src/a.ts |', ['src/a.ts'], ['src/a.ts']],
    ['```\nsrc/a.ts   # why\nM  b.ts\n```', [], ['src/a.ts', 'b.ts']],
    ['```text\n.\n├── src/\n│   └── a.ts (new)\n└── c.ts\n```', [], ['src/', 'a.ts', 'c.ts']],
    ['- `src/`\n  - `a.ts`\n  - `src/b.ts`', [], ['a.ts', 'src/b.ts']],
    ['### `src/`\n```\na.ts\n```', [], ['a.ts']],
    ['These mirror `old.ts`:\n- `a.ts`\n\nNothing else, e.g. `b.ts`, changes.', ['a.ts'], ['old.ts', 'b.ts']],
    ['- `a.ts`\n## Related files\n- `b.ts`', ['a.ts', 'b.ts'], ['b.ts']],
  ])('%j lists %j, and doubts %j', (section, files, names) => {
    expect(read(`# T\n## Files\n${section}`)).toMatchObject({ files, doubts: names.map(unclear) });
  });

  describe.each(['## Steps\n### 1. A', '## Step 1: A'])('under %j', (heading) => {
    test.each([
      ['**File:** `cart.ts`\n```ts\n/** Rounds. */\nconsole.log(x)\n```', []],
      ['**File:** `cart.ts`\n- `total()` gets a log line\n- `round` goes', []],
      ['| File | Change |\n|-|-|\n| `b.ts` | Add it |\n\n**File:** `cart.ts`', ['b.ts']],
      ['Create `b.ts`.\n\n**File:** `cart.ts`', ['b.ts']],
    ])('%j lists one file, and doubts %j', (details, names) => {
      expect(read(`# T\n${heading}\n${details}`)).toMatchObject({ files: ['cart.ts'], doubts: names.map(unclear) });
    });
  });

  test("doubts a step's file that the list leaves out", () => {
    expect(read(withSteps('### 1. A\n**Files:** `b.ts`'))).toMatchObject({
      files: ['a.ts'],
      doubts: [unclear('b.ts')],
    });
  });
});

describe('HARD STOP', () => {
  test.each([
    '- [ ] 1. A\n- [ ] 2. **HARD STOP** check\n- [ ] 3. B',
    '1. A\n2. 🛑 HARD STOP: check\n3. B',
    '1. A\n2. **Hard stop** — check\n3. B',
    '1. A\n2. [HARD-STOP]\n3. B',
    '1. A\n2. `HARD STOP` check\n3. B',
    '### Step 1: A\n### Step 2: HARD STOP\n### Step 3: B',
    '### 1. A\n### 2. HARD STOP\n### 3. B',
  ])('is a step of its own in %j', (steps) => {
    expect(read(withSteps(steps))).toMatchObject({
      steps: [{ hardStop: false }, { hardStop: true }, { hardStop: false }],
      doubts: [],
    });
  });

  test.each([
    '1. A, then **HARD STOP**\n2. B',
    '1. A (hard stop)\n2. B',
    '1. A. Hard stop: check it\n2. B',
    '1. A\n   - **HARD STOP** check\n2. B',
    '1. A\n   and HARD STOP here\n2. B',
    '1. A\n**HARD STOP**\n2. B',
    '1. A\n\n**HARD STOP** check\n\n2. B',
    '1. A\n\n> ⚠️ Hard stop: check\n\n2. B',
    '1. A\n\n--- HARD STOP ---\n\n2. B',
    '1. A\n\n<!-- HARD STOP -->\n\n2. B',
    '1. A\n\n## HARD STOP\n\n2. B',
    '1. A\n\n```\nHARD STOP\n```\n\n2. B',
    '1. A\n\nNow a HARD STOP for review.\n\n2. B',
    '### 1. A\n**Verification:**\n- HARD STOP: check\n### 2. B',
  ])('follows the first step in %j', (steps) => {
    expect(read(withSteps(steps))).toMatchObject({ steps: [{ hardStop: true }, { hardStop: false }], doubts: [] });
  });

  test.each([
    ['1. A\n- **HARD STOP** check\n2. B', [false, true, false]],
    ['|#|Step|\n|-|-|\n|1|Do|\n|2|**HARD STOP** check|\n|3|Do|', [false, true, false]],
    ['1. A\n2. B\n\n## Checkpoints\n- **HARD STOP** after step 1', [true, false]],
    ['|Step|Note|\n|-|-|\n|Do|HARD STOP|\n|Do||', [true, false]],
  ])('is a doubt in %j, and pauses a posted plan', (steps, stops) => {
    expect(read(withSteps(steps))).toMatchObject({
      steps: stops.map((hardStop) => ({ hardStop })),
      doubts: [expect.any(String)],
    });
  });

  test.each([
    '1. Rename `HARD_STOP` and HARD_STOP_MS',
    '1. A (no HARD STOP needed)',
    '1. A\n\nNo **HARD STOP** is needed.',
    '1. A\n\n**HARD STOP:** none',
  ])('is only mentioned in %j', (steps) => {
    expect(read(withSteps(steps))).toMatchObject({ steps: [{ hardStop: false }], doubts: [] });
  });

  test.each([
    '1. Give the timer a hard stop at 5 s',
    '1. Hard stop logic moves to `a.ts`',
    '1. Document the `HARD STOP` marker',
    '1. A\n   ```\n   log("HARD STOP")\n   ```',
    '1. A\n\n## Risks\n- A HARD STOP would only slow this down',
    '1. A\n\n## Notes\n**HARD STOP** before the migration',
    '1. A\n\n## Hard stops\n- After the migration',
  ])('is a doubt in %j', (steps) => {
    expect(read(withSteps(steps))).toMatchObject({
      steps: [{ hardStop: false }],
      doubts: [expect.stringContaining('pauses the run')],
    });
  });

  test.each(['before step 1', 'after step 9'])('%s has no place, so it is a doubt and still pauses', (place) => {
    expect(read(withSteps(`1. A\n## Checkpoints\n- HARD STOP ${place}`))).toMatchObject({
      steps: [{ hardStop: true }],
      doubts: [expect.stringContaining('pauses the run')],
    });
  });

  test('before the first step it becomes one', () => {
    expect(read(withSteps('**HARD STOP** back up\n\n1. A')).steps).toEqual([
      step('HARD STOP back up', true),
      step('A'),
    ]);
  });
});

test.each([
  ['Confidence: 90', 90],
  ['## Confidence: 65', 65],
  ['Confidence: 90\n\nConfidence: 90%', 90],
  ['**Confidence:** 85%', 85],
  ['- Users lose confidence in the totals', undefined],
])('the confidence of %j is %s', (text, confidence) => {
  const plan = read(`${withSteps('1. A')}\n${text}`);
  expect([plan.confidence, plan.doubts]).toEqual([confidence, []]);
});

test.each([
  'confidence 85%',
  '**Confidence:** 0.9',
  '**Confidence: 9/10** as it is small',
  'Confidence level: 4 out of 5',
  'Confidence (0-100): ~70-80',
  '- Confidence: High (95%)',
  '_Confidence: high_',
  'Confidence: Medium, 2 files are new to me',
  'Confidence: low',
  '## Confidence\n\n**75%** because of 2 unknowns',
  '- Confidence 0.5 is the OCR cut-off\n\nConfidence: 95',
  'Use a confidence interval of 95%',
  '- Confidence intervals stay at 95%',
  'Confidence: 60\n\nConfidence: 99',
  '- Confidence: 0.5 is the OCR cut-off\n\nConfidence: 95',
  '- Confidence 40 for the migration\n\nConfidence: 95',
  'Confidence 40 is my guess',
  'Confidence: 900',
  'Confidence: hard to say',
  'I am 40% confident.',
  'My confidence in this plan is low.',
  '信頼度: 40',
  '```\nConfidence: 10\n```',
])('the confidence of %j is a doubt', (text) => {
  const plan = read(`${withSteps('1. A')}\n${text}`);
  expect([plan.confidence, plan.doubts]).toEqual([undefined, ['it is unclear what its confidence is']]);
});

describe('withoutChatter', () => {
  test.each([
    ['```markdown\n# T\n```js\na\n```\nb\n```\n', '# T\n```js\na\n```\nb'],
    ['````md\r\n# T\r\n````', '# T'],
    ['```\n# T\n```', '# T'],
    ['```markdown\n# T', '# T'],
    ['Here it is:\n\n```markdown\n# T\n```\nGood?', '# T\n\nGood?'],
    ['I now have everything I need.\n# T', '# T'],
    ['This drops the orders table.\n# T', '# T'],
    ['I have everything I need but the schema.\n# T', '# T'],
    ['計画は次のとおりです。\n\n# T', '# T'],
    ['Perfect! Now I have a clear picture. Let me write the plan.\n\n---\n\n## T', '## T'],
  ])('makes %j into %j', (reply, plan) => {
    expect(withoutChatter(reply)).toBe(plan);
  });

  test.each([
    '# T\n```markdown\n# Sample\n```',
    '```sh\n# comment\n```',
    'Which is meant?\n```\n# comment\n```',
    'I now have everything I need.',
    'Here is the plan.\n## Steps\n1. A',
    'Is the cart meant?\n# T',
    'Run `npm ci` first.\n# T',
    `${'Many words. '.repeat(20)}\n# T`,
    'HARD STOP before all this.\n# T',
    'Confidence: 40\n# T',
    'Here is the plan.\n\nBack up first.\n\nIt cannot be undone.\n# T',
  ])('keeps %j', (reply) => {
    expect(withoutChatter(reply)).toBe(reply);
  });
});

test.each([
  ['Which file do you mean?', true],
  ['どのファイルですか？', true],
  ['کدام فایل؟', true],
  ['Ποιο αρχείο;', true],
  ['# Plan\n1. **Which file?**\n2. Is `a` still used?', true],
  ['### 1. Which file?\n### 2. Why?', true],
  ['## Steps\n1. Edit it\n## Open questions\n- Which file?', true],
  ['| Part | Needs work? |\n|-|-|\n| Cart | Yes |', false],
  ['## Steps\n1. Edit it\n## Why this way?\n| Part | Needs work? |\n|-|-|\n| Cart | Yes? |', false],
  ['Use `a ? b : c` and user?.name\n~~~\nx ? y : z\n~~~', false],
  [`${withSteps('1. A')}\n\nOr not?`, false],
])('%j asks questions: %s', (text, asks) => {
  expect(asksQuestions(text, read(text))).toBe(asks);
});
