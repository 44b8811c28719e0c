import { commitMessage } from '../../src/render/commit-message.js';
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
