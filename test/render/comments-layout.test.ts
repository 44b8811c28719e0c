import fc from 'fast-check';
import { planComments, withStatus } from '../../src/render/plan-comment.js';
import { safeMarkdown } from '../../src/text/markdown/safe-markdown.js';
import { planStatus, supersededStatus } from '../../src/render/parts/plan-status.js';
import { markdownSoup } from '../support/markdown.js';
import { APPROVALS, PLAN_TEXT, planState, planView, POLICY, CONTEXT } from '../support/samples.js';

const ROOM = { first: 4_000, later: 5_000 };
const STATUSES = [
  planStatus(CONTEXT, planState({ approvals: APPROVALS }), { requiredApprovals: 3, flaggedPlans: 'warn' }),
  planStatus(CONTEXT, planState({ stage: 'rejected' }), POLICY),
  supersededStatus(CONTEXT, planState(), planState({ id: '7d20be4' })),
];

const commentsOf = (text) =>
  planComments(CONTEXT, planView({ proposal: { kind: 'plan', text, problems: [] } }), POLICY, ROOM);
const recovered = (comments) => comments.map(({ text, layout }) => text.slice(layout.from, layout.to)).join('');

const LONG_PLANS = {
  prose: `${PLAN_TEXT}\n\n${'Ünïcode 😀 in a long paragraph. '.repeat(400)}End.`,
  'a code block': `${PLAN_TEXT}\n\n\`\`\`ts\n${'const tries = 3;\n'.repeat(700)}\`\`\``,
  'a table': `${PLAN_TEXT}\n\n| Status | Tries |\n| --- | --- |\n${'| 503 | 3 |\n'.repeat(900)}| 400 | 1 |`,
};

test('a plan that fits is one comment, whose offsets mark the status and the plan', () => {
  const comments = commentsOf(PLAN_TEXT);
  expect(comments).toHaveLength(1);
  expect(recovered(comments)).toBe(PLAN_TEXT);
  expect(comments[0].text.slice(0, comments[0].layout.statusEnd)).toBe(planStatus(CONTEXT, planState(), POLICY));
});

describe.each(Object.entries(LONG_PLANS))('a plan that is split in %s', (_name, text) => {
  const [first, ...later] = commentsOf(text);

  test('is recovered exactly from its comments', () => {
    expect(later.length).toBeGreaterThan(1);
    expect(recovered([first, ...later])).toBe(text);
  });

  test('and after each change of status, which touches nothing else', () => {
    let comment = first;
    for (const status of STATUSES) {
      comment = withStatus(comment, status);
      expect(comment.text).toBe(status + first.text.slice(first.layout.statusEnd));
      expect(recovered([comment, ...later])).toBe(text);
    }
  });
});

test('any text is recovered exactly, from comments that keep to their room', () => {
  const property = fc.property(markdownSoup, fc.integer({ min: 1, max: 150 }), (soup, times) => {
    const text = safeMarkdown(`${soup}\n`.repeat(times));
    const [first, ...later] = commentsOf(text);
    expect(recovered([withStatus(first, STATUSES[0]), ...later])).toBe(text);
    expect(first.text.length).toBeLessThanOrEqual(ROOM.first);
    for (const comment of later) expect(comment.text.length).toBeLessThanOrEqual(ROOM.later);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
