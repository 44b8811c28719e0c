import { CI_NOTE, needsCiNote } from '../../src/render/ci-note.js';
import { ledger, planState } from '../support/samples.js';

const onIssue = (pullNumber) => planState({ issueBranch: { name: 'plangate/issue-1-a', start: 'a', pullNumber } });
const result = (plan, text = `> [!NOTE]\n> ${CI_NOTE}`) => ({ text, record: { ledger: ledger({ plan }) } });

test.each([
  ['a first push', planState(), [result(planState(), 'Stopped.')], true],
  ["a later plan's push", planState({ id: '7d20be4' }), [result(planState())], false],
  ['an issue with no pull request', onIssue(undefined), [], false],
  ["a second push to an issue's pull request", onIssue(2), [result(onIssue(2))], false],
  ["an issue's second pull request", onIssue(3), [result(onIssue(2))], true],
])('the note on CI after %s', (_name, plan, posted, expected) => {
  expect(needsCiNote(plan, posted)).toBe(expected);
});
