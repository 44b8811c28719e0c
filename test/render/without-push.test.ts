import { Failure } from '../../src/core/failure.js';
import { heldComment, landedComment, stoppedComment } from '../../src/render/result-comment.js';
import { account, CONTEXT, DIFF, FILES, PUSHED, SAVED } from '../support/samples.js';

function results(pushes: boolean): string[] {
  const context = { ...CONTEXT, planFile: { name: 'a.plan', pushes, hasInputs: false } };
  const work = { commit: PUSHED, completes: 3 };
  return [
    landedComment(context, account({ stage: 'done', stepsDone: 3 }), FILES),
    landedComment(context, account({ stage: 'done', stepsDone: 3, expectedHead: PUSHED }, { events: [] }), FILES),
    heldComment(context, account({ stage: 'held', work }), { reason: 'always-hold', files: FILES, diff: DIFF }),
    stoppedComment(context, account({ stage: 'stopped', work, saved: SAVED }), new Failure('cancelled', 'Cancelled.')),
  ];
}

test('on the command line, a result speaks of pushing only with `--push`', () => {
  for (const text of results(true)) expect(text).toMatch(/\bpush/i);
  for (const text of results(false)) expect(text).not.toMatch(/\bpush/i);
});
