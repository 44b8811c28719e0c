import type { Ledger, PlanState } from '../../gate/ledger/ledger.js';
import { blockedSteps } from '../../plan/steps.js';
import { code } from '../../text/escape.js';
import { command, type CommentContext } from './format.js';

/** Completes "comment …". A label cannot carry a reason. */
export function waysToApprove(context: CommentContext, needsReason: boolean): string {
  return needsReason
    ? command(context, 'approve <your reason>')
    : `${command(context, 'approve')} or add the label ${code(context.label)}`;
}

export function newPlan(context: CommentContext): string {
  return `Comment ${command(context, 'plan <task>')} for a new plan.`;
}

function afterPlan(context: CommentContext, plan: PlanState | undefined, requireReason: boolean): string {
  const approve = waysToApprove(context, requireReason && plan?.flagged === true);
  const reject = command(context, 'reject');
  switch (plan?.stage) {
    case 'open':
      return `Comment ${approve} to run the plan.\n${command(context, 'revise <feedback>')} changes it, and ${reject} closes it.`;
    case 'needs-input':
      return `Answer with ${command(context, 'revise <your answer>')}.`;
    case 'executing':
      return 'The result will be posted on this pull request.';
    case 'paused':
      return blockedSteps(plan.stepStates).length > 0
        ? `Comment ${command(context, 'continue <your answer>')} to take up what is blocked.\n${command(context, 'revise <feedback>')} changes the plan, and ${reject} ends it here.`
        : `Comment ${command(context, 'continue')} to go on, or ${reject} to end here.`;
    case 'stopped':
      return `Comment ${command(context, 'continue')} to go on.`;
    case 'held':
      return `Comment ${approve} to push exactly these changes.\n${reject} discards them.`;
    default:
      return newPlan(context);
  }
}

/** What to type, given where the pull request stands. */
export function nextStep(
  context: CommentContext,
  { plan, draft }: Pick<Ledger, 'plan' | 'draft'>,
  requireReason: boolean,
): string {
  if (!draft) return afterPlan(context, plan, requireReason);
  const onward = `Comment ${command(context, 'continue')} to ${draft.finished ? 'post the saved plan, at no cost' : 'go on planning'}.`;
  if (plan?.stage !== 'paused' && plan?.stage !== 'stopped') return onward;
  return `${onward}\n${command(context, `continue ${plan.id}`)} goes back to the approved plan instead.`;
}

export function replan(context: CommentContext): string {
  return (
    `Comment ${command(context, 'revise <feedback>')} to plan again on the branch as it is now. ` +
    `Claude keeps the session, and is shown any unpushed work to do again.\nOr start afresh with ${command(context, 'plan')}.`
  );
}
