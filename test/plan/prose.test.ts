import fc from 'fast-check';
import { missingSections, parsePlan, unwrapPlan } from '../../src/plan/prose/read.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { markdownSoup } from '../support/markdown.js';

const read = (markdown) => parsePlan(safeMarkdown(markdown));
const step = (text, hardStop = false, hasWork = true) => ({ text, hardStop, hasWork });
const withSteps = (steps) => `# T\n\n## Steps\n\n${steps}\n\n## Files\n\n- \`a.ts\`\n\n## Risks\n\n- None`;

// The sample plans are model-written.
describe('the shape of a plan', () => {
  const sections = (steps, files, criteria) =>
    `# Fix it\n\n${steps}\n1. Edit it\n2. Test it\n\n${files}\n- \`a.ts\`\n\n${criteria}\n- It works`;

  test.each([
    '# Fix it\n## Overview\nNow.\n## Steps\n- [ ] 1. Edit it\n- [ ] 2. Test it\n## Files\n- `a.ts` (modify)\n## Acceptance criteria\n- It works\n## Risks\n- `b.ts` may break',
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
    '# Plan: Fix it\r\n**Steps:**\r\n* Edit it\r\n* Test it\r\n**Files:** `a.ts`\r\n**Acceptance criteria:** It works',
    'Here is my plan.\n\n## Fix it\n### Steps\n1) **Edit it**\n   - carefully\n2) _Test it_\n   1. twice\n### Files\na.ts\n### Verification\nIt works',
    '**Fix it**\n\n1. **Steps**\n   - Edit it\n   - Test it\n2. **Files**\n   - `a.ts`\n3. **Acceptance criteria**\n   - [ ] It works',
    '# Fix it\n## Steps\n### Step 1: Edit it\n- a\n- b\n### Step 2 — Test it\n1. c\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n### 1. Edit it\n**Files:** `b.ts`\n### 2. Test it\n**Verification:**\n- c\n## Files\n- a.ts\n## Acceptance criteria\n- It works',
    '# Fix it\n## Steps\n### Edit it\n- a\n### Test it\nWords.\n## Files\n- a.ts\n## Verification\n1. It works',
    '# Fix it\n## Step 1: Edit it\n**File:** `a.ts`\n## Step 2: Test it\n## Verification\n- It works',
    '# Fix it\n## Steps\n**Step 1: Edit it**\n- a\n\n**Step 2:** Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n### Phase 1: Code\n1. Edit it\n### Phase 2: Checks\n2. Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Steps\n1. Edit it\n- a detail\n2. Test it\n## Files\n- a.ts\n## Verification\n```\nIt works\n```',
    '# Fix it\n## Steps\n1. Edit it\n   - Files: `a.ts`\n2. Test it\n## Verification\n- It works',
    '# Fix it\n## Steps\n| # | Action |\n|-|-|\n| 1 | Edit it |\n| 2 | Test it |\n## Files\n- a.ts\n## Verification\n| Check |\n|-|\n| It works |',
    '# Fix it\n## Steps\n1. Edit it\n\n**Checks:**\n- a\n\n2. Test it\n## Files\nNotes: few.\n\n**Tests:**\n- a.ts\n## Acceptance criteria\n- It works',
    '# Fix it\n## Steps\n1️⃣ Edit it\n2️⃣ Test it\n## Files\n- a.ts\n## Verification\n- It works',
    '# Fix it\n## Implementation plan\n### Steps\n1. Edit it\n2. Test it\n### Files\n- a.ts\n### Verification\n- It works',
  ])('reads %j', (markdown) => {
    expect(read(markdown)).toEqual({
      title: 'Fix it',
      steps: [step('Edit it'), step('Test it')],
      files: ['a.ts'],
      criteria: ['It works'],
    });
  });

  test('a title may look like a section, or be missing', () => {
    expect(read('# Remove unused files\nSee\n- `b.ts`\n## Files\n- `a.ts`')).toMatchObject({
      title: 'Remove unused files',
      files: ['a.ts'],
    });
    expect(read('## Steps\n- Edit `__init__.py` for <T> &amp; @bob')).toMatchObject({
      title: '',
      steps: [step('Edit __init__.py for <T> & @bob')],
    });
  });

  test('names what is missing', () => {
    expect(missingSections(read('Which one?\n\n1. This\n2. That'))).toEqual(['steps', 'files', 'acceptance criteria']);
    expect(missingSections(read('## Steps\n- a\n## Files\nNone.\n## Verification\n- b'))).toEqual(['files']);
    expect(missingSections(read('## Steps\n- a\n## Files\n- a.ts\n## Verification\nConfidence: 9'))).toEqual([
      'acceptance criteria',
    ]);
  });

  test('reads any text into a well-formed plan', () => {
    fc.assert(
      fc.property(markdownSoup, (text) => {
        const { steps, files, confidence = 0 } = read(text);
        expect(steps.filter(({ hardStop, hasWork }) => !hardStop && !hasWork)).toEqual([]);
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
    ['- `./src/a.ts` (modify) — calls `b()` from `src/b.ts`', ['src/a.ts']],
    ['- src/a.ts: uses src/b.ts\n- Makefile\n- bin (create)', ['src/a.ts', 'Makefile', 'bin']],
    ['- `a.ts`, `b.ts` (new) and `c.ts`', ['a.ts', 'b.ts', 'c.ts']],
    ['a.ts, b.ts and src/{c,d}.ts.', ['a.ts', 'b.ts', 'src/{c,d}.ts']],
    ['- **`a.ts`** - why\n- **b.ts**: why\n- *c.ts*', ['a.ts', 'b.ts', 'c.ts']],
    [
      '- **Create:** `a.ts`\n- Modify b.ts\n- [NEW] c.ts\n- ✏️ `d.ts`\n- Backend: e.ts',
      ['a.ts', 'b.ts', 'c.ts', 'd.ts', 'e.ts'],
    ],
    ['- A new helper in `src/a.ts`\n- No changes to `b.ts`\n- `c.ts` (read-only)', ['src/a.ts']],
    [
      '### Create\n- `a.ts`\n### Tests\n- `b.ts`\n\n**Delete**\n- `c.ts`\n### Unchanged\n- `d.ts`',
      ['a.ts', 'b.ts', 'c.ts'],
    ],
    ['- Modify:\n  - `a.ts`\n    - add `run()` and `config.port`', ['a.ts']],
    ['### `src/a.ts`\n- Add `run`\n### `b.ts` (new)', ['src/a.ts', 'b.ts']],
    ['- `a.ts` → `b.ts`\n- c.ts -> d.ts\n- `e.ts => f.ts`', ['a.ts', 'b.ts', 'c.ts', 'd.ts', 'e.ts', 'f.ts']],
    ['- Rename `a.ts` to `b.ts`\n- `d.ts` (renamed from `c.ts`)', ['a.ts', 'b.ts', 'd.ts', 'c.ts']],
    ['- `a.ts:12`\n- b.ts:3-9 (modify)\n- c.ts#L4\n- `d.py::test_it`\n- `a.ts:40`', ['a.ts', 'b.ts', 'c.ts', 'd.py']],
    ['- `docs/My Notes.md`\n- docs/User Guide.md (create)', ['docs/My Notes.md', 'docs/User Guide.md']],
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
    [
      '- `test/`\n- `src\\win\\a.ts`\n- `/b.ts`\n- `../outside.ts`\n- .gitignore',
      ['test/', 'src/win/a.ts', 'b.ts', '.gitignore'],
    ],
    ['- [`a.ts`](https://a.co/a.ts) (modify)\n- [b.ts](b.ts)', ['a.ts', 'b.ts']],
    ['- `src/`\n  - `a.ts`\n  - `src/b.ts`', ['src/a.ts', 'src/b.ts']],
    [
      '| Action | File | Why |\n|-|-|-|\n| Edit | `a.ts` | `x.ts` needs it |\n| New | b.ts<br>c.ts | |',
      ['a.ts', 'b.ts', 'c.ts'],
    ],
    ['| What | Where |\n|-|-|\n| Parser | src/a.ts |', ['src/a.ts']],
    ['```\nsrc/a.ts   # why\nM  b.ts\n```', ['src/a.ts', 'b.ts']],
    [
      '```text\n.\n├── src/\n│   ├── a.ts (new)\n│   └── lib\n│       └── b.ts\n└── c.ts\n```',
      ['src/a.ts', 'src/lib/b.ts', 'c.ts'],
    ],
    ['These mirror `old.ts`:\n- `a.ts`\n\nNothing else, e.g. `b.ts`, changes.', ['a.ts']],
    ['- None\n- N/A', []],
  ])('%j lists %j', (section, files) => {
    expect(read(`# T\n## Files\n${section}\n\n## Risks\n- \`z.ts\``).files).toEqual(files);
  });
});

describe('HARD STOP', () => {
  test.each([
    '- [ ] 1. A\n- [ ] 2. **HARD STOP** check\n- [ ] 3. B',
    '1. A\n2. 🛑 HARD STOP: check\n3. B',
    '1. A\n2. **Hard stop** — check\n3. B',
    '1. A\n2. [HARD-STOP]\n3. B',
    '1. A\n2. `HARD STOP` check\n3. B',
    '1. A\n- **HARD STOP** check\n2. B',
    '### Step 1: A\n### Step 2: HARD STOP\n### Step 3: B',
    '### 1. A\n### 2. HARD STOP\n### 3. B',
    '|#|Step|\n|-|-|\n|1|Do|\n|2|**HARD STOP** check|\n|3|Do|',
  ])('is a step of its own in %j', (steps) => {
    expect(read(withSteps(steps)).steps).toMatchObject([
      { hardStop: false, hasWork: true },
      { hardStop: true, hasWork: false },
      { hardStop: false, hasWork: true },
    ]);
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
    '1. A\n2. B\n\n## Checkpoints\n- **HARD STOP** after step 1',
    '|Step|Note|\n|-|-|\n|Do|HARD STOP|\n|Do||',
  ])('follows the first step in %j', (steps) => {
    expect(read(withSteps(steps)).steps).toMatchObject([
      { hardStop: true, hasWork: true },
      { hardStop: false, hasWork: true },
    ]);
  });

  test.each([
    '1. Give the timer a hard stop at 5 s',
    '1. Hard stop logic moves to `a.ts`',
    '1. Rename `HARD_STOP` and HARD_STOP_MS',
    '1. A (no HARD STOP needed)',
    '1. Document the `HARD STOP` marker',
    '1. A\n\nNo **HARD STOP** is needed.',
    '1. A\n\n**HARD STOP:** none',
    '1. A\n   ```\n   log("HARD STOP")\n   ```',
    '1. A\n\n## Risks\n- A HARD STOP would only slow this down',
  ])('is only mentioned in %j', (steps) => {
    expect(read(withSteps(steps)).steps).toMatchObject([{ hardStop: false, hasWork: true }]);
  });

  test('before the first step it becomes one', () => {
    expect(read(withSteps('**HARD STOP** back up\n\n1. A')).steps).toEqual([
      step('HARD STOP back up', true, false),
      step('A'),
    ]);
  });
});

test.each([
  ['Confidence: 90', 90],
  ['confidence 85%', 85],
  ['**Confidence:** 0.9', 90],
  ['**Confidence: 9/10** as it is small', 90],
  ['Confidence level: 4 out of 5', 80],
  ['Confidence (0-100): ~70-80', 70],
  ['- Confidence: High (95%)', 95],
  ['_Confidence: high_', 90],
  ['Confidence: Medium, 2 files are new to me', 60],
  ['Confidence: low', 30],
  ['## Confidence\n\n**75%** because of 2 unknowns', 75],
  ['## Confidence: 65', 65],
  ['Confidence: 60\n\nConfidence: 99', 60],
  ['Confidence: 900', undefined],
  ['Use a confidence interval of 95%', undefined],
  ['- Confidence intervals stay at 95%', undefined],
  ['```\nConfidence: 10\n```', undefined],
])('the confidence of %j is %s', (text, confidence) => {
  expect(read(`${withSteps('1. A')}\n${text}`).confidence).toBe(confidence);
});

test.each([
  ['```markdown\n# T\n```js\na\n```\nb\n```\n', '# T\n```js\na\n```\nb'],
  ['````md\r\n# T\r\n````', '# T'],
  ['```\n# T\n```', '# T'],
  ['```markdown\n# T', '# T'],
  ['Here it is:\n\n```markdown\n# T\n```\nGood?', 'Here it is:\n\n# T\n\nGood?'],
  [' # T\n```markdown\n# Sample\n```\n', '# T\n```markdown\n# Sample\n```'],
  ['```sh\n# comment\n```', '```sh\n# comment\n```'],
])('unwrapPlan(%j)', (reply, plan) => {
  expect(unwrapPlan(reply)).toBe(plan);
});
