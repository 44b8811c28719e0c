import { issueGetsStatus, statusCommits } from '../../src/gate/status-commits.js';
import { draft, ledger, planState } from '../support/samples.js';

const plan = planState({ head: 'planned', expectedHead: 'second' });
const events = ['first', 'second'].map((sha) => ({ type: 'commit', sha, planId: plan.id }));
const commits = (changes) => statusCommits({ ledger: ledger({ plan }), events, isSettled: false, ...changes });

test('the pushed commit gets the status, whichever head GitHub names', () => {
  expect(commits({ pull: { head: 'second' } })).toEqual(['second']);
  expect(commits({ pull: { head: 'first' } })).toEqual(['second', 'first']);
  expect(commits({ pull: undefined })).toEqual(['second']);
});

test("a settled status also replaces those on the plan's earlier commits", () => {
  expect(commits({ pull: { head: 'theirs' }, isSettled: true })).toEqual(['planned', 'first', 'second', 'theirs']);
});

test("planning leaves an earlier plan's commits alone", () => {
  const planning = { ledger: ledger({ plan, draft: draft({ head: 'theirs' }) }), isSettled: true };
  expect(commits({ ...planning, pull: { head: 'newer' } })).toEqual(['newer']);
  expect(commits({ ...planning, pull: undefined })).toEqual(['theirs']);
});

test('on an issue, the default branch never gets one', () => {
  const onIssue = { ...plan, issueBranch: { name: 'branch', start: 'planned' } };
  const pull = { head: 'default', issue: { heads: {} } };
  expect(commits({ ledger: ledger({ plan: onIssue }), pull, isSettled: true })).toEqual(['first', 'second']);
  expect(
    [
      { plan: undefined },
      { plan: { ...onIssue, expectedHead: 'planned' } },
      { plan: onIssue, draft: draft({ kind: 'plan' }) },
      { plan: onIssue, draft: draft({ kind: 'revise' }) },
    ].map((changes) => issueGetsStatus(ledger(changes))),
  ).toEqual([false, false, false, true]);
});
