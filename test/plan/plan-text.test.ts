import fc from 'fast-check';
import { toString } from 'mdast-util-to-string';
import { namesFalseStop, readPlan } from '../../src/plan/plan-text.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { markdownSoup, nodesOf } from '../support/markdown.js';
import { PLAN_TEXT, proposalOf, STATED } from '../support/samples.js';

const STOP_LINE = proposalOf({ plan: { ...STATED, steps: [{ text: 'A', hardStop: true }] } })
  .text.split('\n')
  .find((line) => line.includes('HARD STOP'));

/** Any Markdown, and among it the very lines that Plangate writes. */
const lookalike = fc.constantFrom(STOP_LINE, ...PLAN_TEXT.split('\n').filter(Boolean), '- [ ] box', '\tcode <b>');
const freeText = fc.array(fc.oneof(markdownSoup, lookalike), { maxLength: 3 }).map((parts) => parts.join('\n'));
const words = freeText.filter((text) => text.trim() !== '');
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });

const plans = fc.record({
  title: freeText,
  overview: freeText,
  steps: some(fc.record({ text: words, details: freeText, hardStop: fc.boolean() }, { requiredKeys: ['text'] })),
  files: some(
    fc.record({
      path: fc.constantFrom(
        'a.ts',
        'src/**/*.ts',
        'a `b` (modify)',
        '`',
        'a` (create)',
        '<!--.md',
        '@x/y $z$',
        '設定.md',
      ),
      change: fc.constantFrom('create', 'modify', 'delete'),
    }),
  ),
  criteria: some(words),
  risks: fc.array(freeText, { maxLength: 2 }),
  confidence: fc.oneof(fc.integer({ min: 0, max: 100 }), fc.constant(0.5)),
});

/** What a reviewer sees, by a plain parse that shares nothing with the product's reader. */
function shown(text) {
  const [root, ...nodes] = nodesOf(text);
  const sections = new Map();
  let section = [];
  for (const node of root.children) {
    if (node.type === 'heading' && node.depth === 5) {
      expect(sections.has(toString(node))).toBe(false);
      sections.set(toString(node), (section = []));
    } else section.push(node);
  }
  const hardStops = [];
  for (const node of sections.get('Steps')) {
    if (node.type === 'list') {
      expect(node.start).toBe(hardStops.length + 1);
      hardStops.push(...node.children.map(() => false));
    } else {
      expect(toString(node)).toMatch(/^⏸️ HARD STOP/);
      hardStops[hardStops.length - 1] = true;
    }
  }
  expect(sections.get('Files')).toHaveLength(1);
  return {
    hardStops,
    files: sections.get('Files')[0].children.map((item) => item.children[0].children[0].value),
    criteria: sections.get('Acceptance criteria')[0].children.length,
    confidence: Number(/^Confidence: (.*)$/.exec(toString(root.children.at(-1)))[1]),
    foreignHeadings: nodes.filter((node) => node.type === 'heading' && !root.children.includes(node)).length,
    largeHeadings: nodes.filter((node) => node.depth < 5 && node.position.start.offset > 0).length,
    boxesAndHtml: nodes.filter((node) => typeof node.checked === 'boolean' || node.type === 'html').length,
  };
}

test('whatever the free text holds, what is enforced is what was stated, and what is shown', () => {
  const property = fc.property(plans, fc.array(freeText, { maxLength: 1 }), (plan, questions) => {
    const { kind, text } = proposalOf({ plan, questions });
    expect(kind).toBe('plan');
    const stated = {
      hardStops: plan.steps.map(({ hardStop = false }) => hardStop),
      files: plan.files.map(({ path }) => path),
      criteria: plan.criteria.length,
      confidence: plan.confidence,
    };
    const { steps, files, criteria, confidence } = readPlan(text);
    expect({ hardStops: steps.map(({ hardStop }) => hardStop), files, criteria: criteria.length, confidence }).toEqual(
      stated,
    );
    expect(shown(text)).toEqual({ ...stated, foreignHeadings: 0, largeHeadings: 0, boxesAndHtml: 0 });
    expect(safeMarkdown(text)).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('ordinary text is kept as it is', () => {
  const details = 'Because **this** is so:\n\n```make\nall:\n\tbuild\n```';
  const { text } = proposalOf({ plan: { ...STATED, steps: [{ text: 'Bump @scope/pkg', details }] } });
  expect(text).toContain(
    '1. Bump `@scope/pkg`\n\n   Because **this** is so:\n\n   ```make\n   all:\n   \tbuild\n   ```',
  );
});

test('a criterion of several lines is read whole', () => {
  const { text } = proposalOf({ plan: { ...STATED, criteria: ['All pass:\n- unit\n- e2e', 'Next'] } });
  expect(readPlan(text).criteria).toEqual(['All pass: - unit - e2e', 'Next']);
});

test.each([
  [{ overview: 'A HARD STOP follows.' }, true],
  [{ steps: [{ text: 'HARD STOP check', hardStop: true }, { text: 'B' }] }, false],
  [
    {
      steps: [
        { text: 'A', hardStop: true },
        { text: 'B', details: STOP_LINE },
      ],
    },
    true,
  ],
])('%j names a stop that is none: %s', (changes, isFalse) => {
  expect(namesFalseStop(proposalOf({ plan: { ...STATED, ...changes } }).text)).toBe(isFalse);
});
