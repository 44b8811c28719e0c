import { bestEffort } from '../../core/log.js';
import type { ReasonFor, Result } from '../../core/reasons.js';
import type { PullRequest } from '../../gate/facts.js';
import { whyHold } from '../../gate/hold.js';
import { doubtsOf, planOf } from '../../gate/ledger/ledger.js';
import { executionEnded, stepsLanded } from '../../gate/ledger/transitions.js';
import { nextSteps, whyPause } from '../../plan/steps.js';
import { landing } from '../../render/parts/format.js';
import { checkFitToPush } from './check-work.js';
import { filesBetween, noteSkippedHooks } from './commit.js';
import { doSteps, type Remarks } from './do-steps.js';
import { finishHeld, finishPushed } from './finish.js';
import { restoreExecution } from './restore.js';
import type { Context } from '../operation/context.js';

export interface ExecutionTask {
  pull: PullRequest;
  remarks: Remarks;
  /** A release pushes the held changes and calls no model. */
  isRelease: boolean;
  /** A person has said to go on, after a pause or a stop. */
  isContinued: boolean;
}

/** Carries the approved plan out, some steps at a time: Claude works, the work is verified, and then held or pushed. */
export async function execute(
  given: Context,
  { pull, remarks: firstRemarks, isRelease, isContinued }: ExecutionTask,
): Promise<Result> {
  const context = await restoreExecution(given, { pull, isRelease, isContinued });
  const { inputs, operation, audience, branch, machine, repository, worktree } = context;
  let pause: ReasonFor<'paused'> | undefined;

  for (let remarks = firstRemarks; ;) {
    // Work that an earlier run finished is only pushed.
    const before = planOf(operation.ledger);
    const range =
      before.work?.completes === undefined ? nextSteps(operation.plan.steps, before, inputs.stepByStep) : undefined;
    const stepsDone = range?.last ?? before.work?.completes;
    if (stepsDone === undefined) break;
    const done = range && (await doSteps(context, { range, remarks }));

    const { work, releases } = planOf(operation.ledger);
    let pushed: string | undefined;
    if (work) {
      const { commit } = work;
      const from = await repository.startOf(before.expectedHead, work.merged);
      const files = done?.files ?? (await filesBetween(context, from, commit));
      await checkFitToPush(context, from, work);
      const reason =
        releases.length === 0 && pull.head !== commit
          ? whyHold(files.scope, inputs.holdChanges, doubtsOf(work))
          : undefined;
      if (reason) return finishHeld(context, { from, commit, files, reason });
      // Work can be held for a doubt alone.
      if (files.changes.length > 0 || work.merged !== undefined) {
        const result = await branch.push({ repository, from, work, isRelease });
        if (result === 'needs-mending') continue;
        pushed = result.head;
        operation.record({ type: 'commit', sha: pushed, files: files.changes.length });
        machine.workspace.pushed(pushed);
      }
    }
    const stepStates = done?.stepStates ?? work?.stepStates;
    const replies = done?.replies ?? work?.replies;
    operation.change((ledger) => stepsLanded(ledger, { stepsDone, stepStates, replies }, pushed), { unsaved: true });

    pause = whyPause(operation.plan.steps, planOf(operation.ledger), isRelease);
    // At once, so that nothing that goes wrong from here on can pass over the pause.
    if (pause) operation.change((ledger) => executionEnded(ledger, 'paused'));
    if (pause === 'steps-blocked' && !range && !isRelease) {
      const { past } = landing(audience.context);
      operation.note(`This run only ${past} the saved work. Claude has not seen any answer yet, so give it again.`);
    }
    const isFirstPush = pushed !== undefined && before.expectedHead === before.head;
    if (work && isFirstPush) await bestEffort(context.log, noteSkippedHooks(context, work.commit));
    if (pause || stepsDone >= operation.plan.steps.length) break;
    if (pushed !== undefined) {
      await repository.fetchPushed(pushed);
      await worktree.advance(pushed, work?.merged !== undefined);
    }
    remarks = { notes: remarks.notes };
    void audience.showProgress();
  }
  return finishPushed(context, pause);
}
