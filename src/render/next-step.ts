import type { Ledger, PlanState } from '../gate/ledger/ledger.js';
import { blockedSteps } from '../plan/steps.js';
import { code } from '../text/escape.js';
import { command, type Voice } from './format.js';

/** Completes "comment …". A label cannot carry a reason. */
export function waysToApprove(voice: Voice, needsReason: boolean): string {
  return needsReason
    ? command(voice, 'approve <your reason>')
    : `${command(voice, 'approve')} or add the label ${code(voice.label)}`;
}

export function newPlan(voice: Voice): string {
  return `Comment ${command(voice, 'plan <task>')} for a new plan.`;
}

function afterPlan(voice: Voice, plan: PlanState | undefined, requireReason: boolean): string {
  const approve = waysToApprove(voice, requireReason && plan?.flagged === true);
  const reject = command(voice, 'reject');
  switch (plan?.stage) {
    case 'open':
      return `Comment ${approve} to run the plan.\n${command(voice, 'revise <feedback>')} changes it, and ${reject} closes it.`;
    case 'needs-input':
      return `Answer with ${command(voice, 'revise <your answer>')}.`;
    case 'executing':
      return 'The result will be posted on this pull request.';
    case 'paused':
      return blockedSteps(plan.stepStates).length > 0
        ? `Comment ${command(voice, 'continue <your answer>')} to take up what is blocked.\n${command(voice, 'revise <feedback>')} changes the plan, and ${reject} ends it here.`
        : `Comment ${command(voice, 'continue')} to go on, or ${reject} to end here.`;
    case 'stopped':
      return `Comment ${command(voice, 'continue')} to go on.`;
    case 'held':
      return `Comment ${approve} to push exactly these changes.\n${reject} discards them.`;
    default:
      return newPlan(voice);
  }
}

/** What to type, given where the pull request stands. */
export function nextStep(
  voice: Voice,
  { plan, draft }: Pick<Ledger, 'plan' | 'draft'>,
  requireReason: boolean,
): string {
  if (!draft) return afterPlan(voice, plan, requireReason);
  const onward = `Comment ${command(voice, 'continue')} to ${draft.finished ? 'post the saved plan, at no cost' : 'go on planning'}.`;
  if (plan?.stage !== 'paused' && plan?.stage !== 'stopped') return onward;
  return `${onward}\n${command(voice, `continue ${plan.id}`)} goes back to the approved plan instead.`;
}

export function replan(voice: Voice): string {
  return (
    `Comment ${command(voice, 'revise <feedback>')} to plan again on the branch as it is now. ` +
    `Claude keeps the session, and is shown any unpushed work to do again.\nOr start afresh with ${command(voice, 'plan')}.`
  );
}
