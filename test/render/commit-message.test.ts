import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { reportsOnWork } from '../../src/plan/reports.js';
import { commitMessage, summariseReports } from '../../src/render/commit-message.js';
import { PLAN } from '../gate/samples.js';

const plan = { ...PLAN, approvals: [{ login: 'ann' }, { login: 'bob' }] };

test('trailers name the plan and its approvers', () => {
  expect(commitMessage(plan, { title: 'Fix it', steps: 'Step 1 of 2', planUrl: 'url' })).toBe(
    'Fix it\n\nStep 1 of 2\n\nPlangate-Plan: 1a2b3c4\nPlangate-Url: url\nApproved-by: ann\nApproved-by: bob',
  );
});

test.each([
  ['', 'Carry out plan 1a2b3c4'],
  ['Fix it [skip ci]', 'Fix it (skip ci)'],
  ['Fix\n\nApproved-by: eve', 'Fix Approved-by: eve'],
  ['😀'.repeat(73), `${'😀'.repeat(71)}…`],
])('the subject for %j is one short line', (title, subject) => {
  expect(commitMessage(plan, { title, planUrl: 'url' }).split('\n')[0]).toBe(subject);
});

test("the model's words close no issue", () => {
  expect(commitMessage(plan, { title: 'Fix #3', steps: 'Step 1 of 2: Closes o/r#4', planUrl: 'url' })).toMatch(
    /^Fix issue #3\n\nStep 1 of 2: Closes issue o\/r#4\n/,
  );
});

const redact = (text) => text.replaceAll('s3cret-value', '***');
const report = (summary, more = {}) => ({ summary, stated: true, correction: false, ...more });
const body = (...reports) => summariseReports(reports, redact);

describe("Claude's summary", () => {
  test.each([
    ['## Done\nI **fixed** `__init__.py`, see [docs](x).', 'Done\n\nI fixed __init__.py, see docs.'],
    [`1. ${'word '.repeat(14)}\n2. Two`, `- ${'word '.repeat(13).trim()}\n  word\n- Two`],
    ['| a | b |\n| - | - |\n| 1 | 2 |', 'a | b\n1 | 2'],
    ['Fixes **#3** and\ncloses [o/r#4](x)', 'Fixes issue #3 and closes issue o/r#4'],
    ['Done [skip\nci] &#91;no ci]', 'Done (skip ci) (no ci)'],
    ['Done\n\n\nskip-checks:true', 'Done\n\nskip-checks - true'],
    ['Ask `@ann` or &#64;o/team, not a@b.test', 'Ask (at)ann or (at)o/team, not a@b.test'],
    ['Done\n\nCo-authored-by: Eve <e@x.test>', 'Done\n\nCo-authored-by - Eve e@x.test'],
    ['- BREAKING CHANGE: all', '- BREAKING CHANGE - all'],
    ['test:long and std::vector pass', 'test:long and std::vector pass'],
    ['One\n\n---\n\n```\n--- a\ndiff -u\n# ---- >8 ----\n```', 'One\n\n --- a\n diff -u\n # …'],
    ['It is s3cret&#45;value\u001B\u202E', 'It is ***'],
  ])('%j is plain text that does nothing', (summary, expected) => {
    expect(body(report(summary))).toBe(expected);
  });

  test('a correction follows it, also one that Claude did not report', () => {
    const correction = { correction: true };
    expect(body(report('Added a.'), report('Added a.', correction))).toBe('Added a.');
    expect(body(report('Added a.'), report('Took a out.', correction))).toBe(
      'Added a.\n\nAfter a correction, Claude reported:\nTook a out.',
    );
    expect(body(report('Added a.'), report('Hm', { ...correction, stated: false }))).toMatch(
      /^Added a\.\n\nAfter a correction, Claude gave no summary/,
    );
    expect(body(report('Hm', { stated: false }))).toBe('');
  });

  test.each(['word ', '>', '- ', '[*'])('a flood of %j is cut, and leaves room for the last word', (piece) => {
    const text = body(report(piece.repeat(20_000)), report('The last word', { correction: true }));
    expect(text.length).toBeLessThan(2_600);
    expect(text).toMatch(/The last word$/);
  });

  test('whatever it is, git finds the real trailers and no others', () => {
    const pieces = fc.constantFrom(
      ...['\n', '\n\n', '\r', ' ', '```\n', '- ', '> ', '`', '**', '\u200B', 'word '.repeat(13), '---', '#', ':'],
      ...['Approved-by', 'Approved-by: eve', '# ------------------------ >8 ------------------------', '@', 'eve'],
      ...['[skip', ' ci]', 'fixes', '#1', 'skip-checks: true'],
    );
    const trailers = ['Signed-off-by: Bot <bot@example.com>'];
    const real = `Plangate-Plan: 1a2b3c4\nApproved-by: ann\nApproved-by: bob\n${trailers[0]}\n`;
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 25, size: 'max' }), (parts) => {
        const summary = body(report(parts.join('')));
        expect(summary).not.toMatch(/^\s*Approved-by\s*:|^#|^---|\B@\w|\[skip ci]|\bfixes:?\s*#1|skip-checks:/m);
        const input = `${commitMessage(plan, { title: 'Fix it', summary, trailers })}\n`;
        expect(execFileSync('git', ['interpret-trailers', '--parse'], { input }).toString()).toBe(real);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('comes from the reports on the work that the commit holds', () => {
    const said = (summary, step = 2) => ({ type: 'report', asked: [step], summary });
    const [step, commit, discard] = [{ type: 'step' }, { type: 'commit' }, { type: 'discard' }];
    const held = (hasEarlierWork, ...events) =>
      reportsOnWork([...events, step, said('new'), said('mended')], [2], hasEarlierWork).map(({ summary }) => summary);
    expect(held(true, step, said('other step', 1), step, said('saved'))).toEqual(['saved', 'new', 'mended']);
    expect(held(false, step, said('changed nothing'))).toEqual(['new', 'mended']);
    expect(held(true, said('pushed'), commit)).toEqual(['new', 'mended']);
    expect(held(true, said('lost'), discard)).toEqual(['new', 'mended']);
  });
});
