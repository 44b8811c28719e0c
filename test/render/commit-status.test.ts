import { STAGES } from '../../src/core/reasons.js';
import { commitStatusOf } from '../../src/render/commit-status.js';
import { draft, ledger, planState } from '../support/samples.js';

const [PLAN, ASKING, ENDING, PROGRESS] = [1, 2, 3, 4];

const at = (stage, changes = {}) =>
  ledger({ plan: stage && planState({ stage, commentIds: [PLAN], since: { commentId: ASKING, at: '' } }), ...changes });

test.each([
  ['open', 'awaiting-approval', 'pending', PLAN],
  ['needs-input', 'needs-input', 'pending', PLAN],
  ['paused', 'paused', 'pending', ASKING],
  ['held', 'held', 'pending', ASKING],
  ['stopped', 'failed', 'failure', ENDING],
  ['paused', 'failed', 'failure', ENDING],
  ['done', 'executed', 'success', ENDING],
  ['done', 'failed', 'success', ENDING],
  ['rejected', 'rejected', 'success', ENDING],
  // An ending that leaves the plan as it was.
  [undefined, 'ignored', 'success', ENDING],
  ['open', 'ignored', 'pending', PLAN],
  ['stopped', 'ignored', 'failure', ASKING],
])('a plan that is %s after the ending %s is %s', (stage, status, state, commentId) => {
  expect(commitStatusOf(at(stage), { status, commentId: ENDING })).toMatchObject({ state, commentId });
});

test.each([undefined, ...STAGES])('beside a plan that is %s, planning is pending until it fails', (stage) => {
  const planning = at(stage, { draft: draft({}), active: { phase: 'plan', commentId: PROGRESS } });
  expect(commitStatusOf(planning)).toMatchObject({ state: 'pending', commentId: PROGRESS });
  expect(commitStatusOf(planning, { status: 'failed', commentId: ENDING })).toEqual({
    state: 'failure',
    description: 'Planning stopped',
    commentId: ENDING,
  });
});
