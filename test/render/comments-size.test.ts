import { Failure } from '../../src/core/failure.js';
import { LIMITS } from '../../src/core/limits.js';
import { REASONS } from '../../src/core/reasons.js';
import { emptyReport } from '../../src/core/report.js';
import { foldedDiff } from '../../src/render/parts/files.js';
import { planComments } from '../../src/render/plan-comment.js';
import { progressComment } from '../../src/render/progress-comment.js';
import {
  approvalComment,
  notStartedComment,
  refusalComment,
  rejectionComment,
  statusComment,
} from '../../src/render/replies.js';
import { heldComment, landedComment, stoppedComment } from '../../src/render/result-comment.js';
import { jobSummary } from '../../src/render/job-summary.js';
import { nodesOf } from '../support/markdown.js';
import {
  account,
  cost,
  DIFF,
  event,
  execution,
  ledger,
  PLAN_TEXT,
  planState,
  planView,
  POLICY,
  PULL,
  PUSHED,
  report,
  situation,
  CONTEXT,
} from '../support/samples.js';

const SMALLEST_ROOM = 20_000;
const many = (length, make) => Array.from({ length }, (_, index) => make(index));

// All but the first grow when they are made safe to show.
const FILLERS = { words: 'some words ', 'invisible characters': '\u200B', backticks: '`', markup: '<*@a ' };

describe.each(Object.entries(FILLERS))('with far too much of everything, in %s', (_name, filler) => {
  const long = (length) => filler.repeat(length / filler.length);
  const paths = many(3_000, (index) => `${index}/${long(400)}.ts`);
  const files = {
    changes: paths.map((path) => ({ path, status: 'modified', additions: 1e6, deletions: 1e6, binary: false })),
    scope: {
      planned: paths.slice(2_000),
      unplanned: paths.slice(0, 2_000),
      unplannedSensitive: paths.slice(0, 1_000),
      untouched: paths,
    },
  };
  const diff = { text: `+${long(80)}\n`.repeat(8_000), truncated: false };
  const steps = many(LIMITS.planSteps, () => ({ text: long(2_000), hardStop: true }));
  const approved = { title: '', steps, files: paths, criteria: many(200, () => long(500)) };
  const said = report({
    summary: long(20_000),
    steps: many(50, (index) => ({ step: index + 1, state: 'blocked', note: long(2_000), deviation: long(2_000) })),
    criteria: many(200, (index) => ({ criterion: index + 1, met: false, evidence: long(500) })),
  });
  const stepStates = Object.fromEntries(many(50, (index) => [index + 1, 'blocked']));
  const approvals = many(100, (index) => ({ login: `${'maintainer_'.repeat(3)}${index}`, note: '' }));
  const models = many(30, (index) => ({ ...cost(1).models[0], model: `${index}${long(300)}`, priceUnknown: true }));
  const events = [
    ...many(50, () => event(1, { type: 'denial', tool: long(200), input: long(200) })),
    ...many(40, () => execution(cost(30, { models, lowerBound: true }))),
  ];
  const notes = many(50, () => 'A note of some length. '.repeat(20));
  const failure = new Failure('push-failed', 'The push failed. '.repeat(350), long(100_000));
  const rules = { requiredApprovals: 200, flaggedPlans: 'require-reason' };

  describe.each([SMALLEST_ROOM, 60_000])('and a room of %i', (room) => {
    const ending = (stage) =>
      account(
        { stage, approvals, releases: approvals, stepsDone: 50, stepStates, expectedHead: PUSHED },
        { events: [...events, ...many(3, () => said)], notes, approved, rules, room },
      );

    test.each([
      ['done', () => landedComment(CONTEXT, ending('done'), files), 'Approved by'],
      ['paused', () => landedComment(CONTEXT, ending('paused'), files), '**Step 1 is blocked**'],
      ['held', () => heldComment(CONTEXT, ending('held'), { reason: 'sensitive-changes', files, diff }), 'diff\n+'],
      ['stopped', () => stoppedComment(CONTEXT, ending('stopped'), failure, diff), '`/claude continue`'],
    ])('a %s comment fits, and keeps what matters', (_stage, render, essential) => {
      const text = render();
      expect(text.length).toBeLessThanOrEqual(room);
      expect(text).toContain(essential);
      expect(text).toContain('Estimated cost: at least');
      // The last link is still a link only if no cut has left a fence open.
      expect(nodesOf(text).at(-2)).toMatchObject({ type: 'link', url: expect.stringContaining('/runs/') });
    });

    test("a plan's comments fit, and hold all of it", () => {
      const text = `${PLAN_TEXT}\n\n${many(400, (index) => `- Risk ${index}: ${'some words '.repeat(20)}`).join('\n')}`;
      const view = planView({
        proposal: { kind: 'plan', text, problems: [] },
        plan: planState({ revisions: 9, flagged: true }),
        previous: { id: '7d20be4', text: `${long(80)}\n`.repeat(300) },
        sensitive: paths,
        ignoredConfig: paths,
        claudeMdWords: 1e6,
        events,
        notes,
      });
      const comments = planComments(CONTEXT, view, rules, { first: room, later: room });
      expect(Math.max(...comments.map((comment) => comment.text.length))).toBeLessThanOrEqual(room);
      expect(comments.map(({ text, layout }) => text.slice(layout.from, layout.to)).join('')).toBe(text);
    });
  });

  test('the comments that are given no room fit the smallest', () => {
    const plan = planState({ approvals, base: long(5_000) });
    const crowded = {
      ...situation({ ledger: ledger({ plan }), pull: { ...PULL, base: `x${long(5_000)}` } }),
      policy: { ...POLICY, ...rules, approvers: many(3_000, (index) => ({ login: `writer-${index}` })) },
    };
    const comments = [
      progressComment(CONTEXT, { phase: 'execute', plan, steps, spentUsd: 1, budgetUsd: 10 }),
      ...REASONS.refused
        .filter((reason) => reason !== 'uncommitted-changes')
        .map((reason) => refusalComment(CONTEXT, reason, crowded)),
      statusComment(CONTEXT, crowded),
      approvalComment(CONTEXT, plan, rules, false),
      rejectionComment(CONTEXT, plan, 'maintainer', long(50_000)),
      notStartedComment(CONTEXT, { message: long(100_000), detail: long(100_000) }),
    ];
    expect(Math.max(...comments.map((text) => text.length))).toBeLessThanOrEqual(SMALLEST_ROOM);
  });

  test('the job summary leaves most of its limit to an appendix', () => {
    const report = { ...emptyReport({ status: 'executed', reason: 'pushed' }), events: many(5_000, () => events[0]) };
    const summary = jobSummary({ report, text: 'Done.', own: events, spend: account({}).spend });
    expect(Buffer.byteLength(summary)).toBeLessThan(LIMITS.summaryBytes / 4);
  });
});

test('a diff says so when it is cut, and only then', () => {
  const whole = foldedDiff('Diff', DIFF, 1_000);
  expect(whole).toContain(DIFF.text);
  expect(whole).not.toContain('too long');
  expect(foldedDiff('Diff', DIFF, whole.length - 1)).toContain('too long');
  expect(foldedDiff('Diff', { ...DIFF, truncated: true }, 1_000)).toContain('too long');
});
