import type { SetUp } from '../../claude/prompts/commands.js';
import { Failure } from '../../core/failure.js';
import type { PullRequest } from '../../gate/facts.js';
import { isPushedAs, planOf, type PlanState, type Work } from '../../gate/ledger/ledger.js';
import { withWork, withWorkDetails } from '../../gate/ledger/transitions.js';
import { whyPause } from '../../plan/steps.js';
import { type CheckedOut, checkOut, download, type Downloads } from '../operation/checkout.js';
import type { Context } from '../operation/context.js';
import { runSetUp } from './set-up.js';

/** `setUp` is absent if `setup-command` did not run. */
export type Restored = CheckedOut & { setUp?: SetUp };

/** Brings the plan's unpushed work into the repository. If the last upload failed, that is an earlier state of it. */
async function recoverWork({ repository, savedWork }: Downloads, plan: PlanState): Promise<Work | undefined> {
  const then = savedWork?.manifest.ledger.plan;
  if (!plan.work || !savedWork?.pack || then?.id !== plan.id || then.expectedHead !== plan.expectedHead) {
    return undefined;
  }
  await repository.unpack(savedWork.pack, savedWork.manifest.lfsTree);
  return then.work?.commit === plan.work.commit ? plan.work : then.work;
}

/** Sets an execution up where the last operation left off: the branch, the session, and any unpushed work. */
export async function restoreExecution(
  context: Context,
  { pull: { head, branch }, isRelease, isContinued }: { pull: PullRequest; isRelease: boolean; isContinued: boolean },
): Promise<Restored> {
  const { operation, inputs } = context;
  const isPushed = isPushedAs(planOf(operation.ledger).work, head);
  // If it was signed, the work goes by that id from now on.
  if (isPushed) operation.change((ledger) => withWorkDetails(ledger, { commit: head }));
  const plan = planOf(operation.ledger);
  const { expectedHead, base, saved, work } = plan;
  const needsModel = work?.completes === undefined || work.refusal !== undefined;
  const wanted = { head: expectedHead, base, branch, saved, work: isPushed ? undefined : work, needsModel };
  const downloads = await download(context, wanted);
  if (isPushed) await downloads.repository.fetchPushed(head);
  const recovered = isPushed ? work : await recoverWork(downloads, plan);
  const { why: loss = 'There is no saved session.', failure, failureOfRelease } = downloads.loss ?? {};

  if (recovered?.commit !== work?.commit) {
    // Paid work is not given up over a fault that may pass.
    if (failure) throw failure;
    if (failureOfRelease && isRelease) throw failureOfRelease;
    operation.change((ledger) => withWork(ledger, recovered));
    operation.record({ type: 'discard' });
    if (isRelease) throw new Failure('work-lost', `The held changes are gone. ${loss}`);
    const how = downloads.archive ? 'from an earlier save' : 'in a fresh session from the approved text';
    operation.note(`${loss} Claude did the lost work again, ${how}.`);
  } else if (!downloads.archive && work?.completes === undefined) {
    operation.note(`${loss} Claude started a fresh session from the approved text.`);
  }
  // Finished work is only pushed, unless it may need mending or more steps follow at once.
  const { steps } = operation.plan;
  const { completes: stepsDone, stepStates, refusal } = recovered ?? {};
  const onlyPushes =
    stepsDone !== undefined &&
    !refusal &&
    (stepsDone >= steps.length || whyPause(steps, { stepsDone, stepStates }, isRelease) !== undefined);
  const checkout = { baseBranch: base, work: recovered };
  const command = inputs.setupCommand;
  if (onlyPushes || command === undefined) return checkOut(context, downloads, checkout);
  let setUp: SetUp | undefined;
  const run = async (signal: AbortSignal): Promise<void> => {
    setUp = await runSetUp(context, command, { base: downloads.revisions.base, signal, isContinued });
  };
  return { ...(await checkOut(context, downloads, { ...checkout, setUp: run })), setUp };
}
