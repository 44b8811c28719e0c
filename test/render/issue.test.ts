// What is written for a plan on an issue.
import { pullDescription, pullTitle } from '../../src/render/issue-pull.js';
import { planComments } from '../../src/render/plan-comment.js';
import { helpComment, rejectionComment, statusComment } from '../../src/render/replies.js';
import { ledgerWith, PLAN } from '../gate/samples.js';
import { planView } from '../support/samples.js';

const CONTEXT = {
  prefix: '/claude',
  label: 'approved',
  repositoryUrl: 'https://github.com/o/r',
  pullNumber: 12,
  subject: 'issue',
};

test.each([
  ['Fix #3', 'Fix issue #3'],
  ['closes:#3', 'closes: issue #3'],
  ['_Resolves_ o/r#3', '_Resolves_ issue o/r#3'],
  ['Fixed GH-3', 'Fixed issue GH-3'],
  ['Close https://github.com/o/r/pull/3', 'Close issue https://github.com/o/r/pull/3'],
  ['A prefix #3, fixtures/a#3 and a fix for #3', 'A prefix #3, fixtures/a#3 and a fix for #3'],
])('%j closes nothing from the title or the description', (text, shown) => {
  expect(pullTitle(CONTEXT, text)).toBe(shown);
  expect(pullDescription(CONTEXT, PLAN, '', text)).toContain(shown);
});

test('help says that the issue is the task', () => {
  expect(helpComment(CONTEXT)).toContain('With no task, for the issue itself.');
});

test('a rejection and the status link the pull request that holds the finished steps', () => {
  const issueBranch = { name: 'plangate/issue-12-1a2b3c4', start: 'head', pullNumber: 13 };
  const ledger = ledgerWith({ stage: 'done', expectedHead: 'pushed', issueBranch });
  const view = { facts: { ledger, pull: { open: true } }, policy: { requiredApprovals: 1, prBudgetUsd: 10 } };
  expect(rejectionComment(CONTEXT, ledger.plan, 'ann', '')).toContain('/o/r/pull/13');
  expect(statusComment(CONTEXT, view)).toContain('/o/r/pull/13');
});

test('the plan and its budget speak of no pull request', () => {
  const view = planView({ ignoredConfig: ['CLAUDE.md'] });
  const [{ text }] = planComments(CONTEXT, view, { requiredApprovals: 1 }, { first: 60_000, later: 60_000 });
  expect(text).toMatch(/The work so far changes Claude's configuration[^]*\| Whole issue \|/);
  expect(text).not.toMatch(/pull request|\bPR\b/);
});
