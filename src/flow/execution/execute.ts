import type { ReasonFor, Result } from '../../core/reasons.js';
import type { PullRequest } from '../../gate/facts.js';
import { whyHold } from '../../gate/hold.js';
import { doubtsOf, planOf } from '../../gate/ledger/ledger.js';
import { stepsLanded, withPlan } from '../../gate/ledger/transitions.js';
import { nextSteps, whyPause } from '../../plan/steps.js';
import type { Operation } from '../operation/operation.js';
import type { Progress } from '../operation/progress.js';
import { savingIfDelayed } from '../operation/save.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { checkFitToPush } from './check-work.js';
import { filesBetween } from './commit.js';
import { doSteps, type Remarks } from './do-steps.js';
import { finishHeld, finishPushed } from './finish.js';
import { push } from './push.js';
import { restoreExecution } from './restore.js';

export interface ExecutionTask {
  pull: PullRequest;
  remarks: Remarks;
  /** A release pushes the held changes and calls no model. */
  isRelease: boolean;
}

/** Carries the approved plan out, some steps at a time: Claude works, the work is verified, and then held or pushed. */
export async function execute(
  config: StepConfig,
  services: Services,
  operation: Operation,
  progress: Progress,
  { pull, remarks: firstRemarks, isRelease }: ExecutionTask,
): Promise<Result> {
  const { stepByStep, holdChanges } = config.inputs;
  const checkout = await restoreExecution(config, services, operation, { pull, isRelease });
  const { repository, worktree } = checkout;
  let pause: ReasonFor<'paused'> | undefined;

  for (let remarks = firstRemarks; ;) {
    // Work that an earlier run finished is only pushed.
    const before = planOf(operation.ledger);
    const range =
      before.work?.completes === undefined ? nextSteps(operation.plan.steps, before, stepByStep) : undefined;
    const stepsDone = range?.last ?? before.work?.completes;
    if (stepsDone === undefined) break;
    const done = range && (await doSteps(config, services, operation, checkout, { range, remarks }));

    const { work, releases } = planOf(operation.ledger);
    let pushed: string | undefined;
    if (work) {
      const { commit } = work;
      const from = await repository.startOf(before.expectedHead, work.merged);
      const files = done?.files ?? (await filesBetween(config, operation, repository, from, commit));
      await checkFitToPush(services.secrets, operation, repository, from, work);
      const reason =
        releases.length === 0 && pull.head !== commit ? whyHold(files.scope, holdChanges, doubtsOf(work)) : undefined;
      if (reason) {
        progress.end();
        return finishHeld(config, services, operation, checkout, { from, commit, files, reason });
      }
      // Work can be held for a doubt alone.
      if (files.changes.length > 0 || work.merged !== undefined) {
        const task = { repository, from, work, isRelease };
        const result = await savingIfDelayed(services, operation, () =>
          push(config, services, operation, progress, task),
        );
        if (result === 'needs-mending') continue;
        pushed = result.head;
        operation.record({ type: 'commit', sha: pushed, files: files.changes.length });
        services.machine.pushed(pushed);
      }
    }
    const stepStates = done?.stepStates ?? work?.stepStates;
    operation.update({ ledger: stepsLanded(operation.ledger, { stepsDone, stepStates }, pushed), unsaved: true });

    pause = whyPause(operation.plan.steps, planOf(operation.ledger), isRelease);
    // At once, so that nothing that goes wrong from here on can pass over the pause.
    if (pause) operation.change((ledger) => withPlan(ledger, { stage: 'paused' }));
    if (pause === 'steps-blocked' && !range && !isRelease) {
      operation.note('This run only pushed the saved work. Claude has not seen any answer yet, so give it again.');
    }
    if (pause || stepsDone >= operation.plan.steps.length) break;
    if (pushed !== undefined) {
      await repository.fetchPushed(pushed);
      await worktree.advance(pushed, work?.merged !== undefined);
    }
    remarks = { notes: remarks.notes };
    void progress.show();
  }
  progress.end();
  return finishPushed(config, services, operation, checkout, pause);
}
