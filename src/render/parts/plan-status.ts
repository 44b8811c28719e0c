import type { Stage } from '../../core/reasons.js';
import { approvalsSoFar } from '../../gate/approval.js';
import type { Policy } from '../../gate/facts.js';
import type { Ledger, PlanState } from '../../gate/ledger/ledger.js';
import { blockedSteps } from '../../plan/steps.js';
import { blocks, code, sentences } from '../../text/escape.js';
import { command, type CommentContext, people, planLink } from './format.js';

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
      return `The result will be posted on this ${context.subject}.`;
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
    `Claude gets what was saved of its session and of any unpushed work.\nOr start afresh with ${command(context, 'plan')}.`
  );
}

export type Rules = Pick<Policy, 'requiredApprovals' | 'allowSelfApproval' | 'flaggedPlans'>;

const STAGE_WORDS: Record<Stage, [icon: string, words: string]> = {
  'needs-input': ['❓', 'needs your input'],
  open: ['📋', 'awaits approval'],
  executing: ['⏳', 'is being carried out'],
  stopped: ['⚠️', 'stopped early'],
  paused: ['⏸️', 'is paused'],
  held: ['✋', 'has changes on hold'],
  done: ['✅', 'is done'],
  rejected: ['🚫', 'was rejected'],
};

/** For a plan's comment, where the decision is asked for in a later one. */
const POINTERS: Partial<Record<Stage, string>> = {
  executing: 'A comment below follows the run.',
  stopped: 'A comment below says why, and how to go on.',
  paused: 'A comment below says what is done, and how to go on.',
  held: 'A comment below shows them, and how to approve them.',
  done: 'The result is in a comment below.',
};

export function needsReasons({ flaggedPlans }: Rules): boolean {
  return flaggedPlans === 'require-reason';
}

export function heading({ stage, stepsDone, stepStates = {} }: PlanState, name: string): string {
  const isUnconfirmed =
    stage === 'done' && Object.values(stepStates).filter((state) => state !== 'unreported').length < stepsDone;
  const [icon, words] = isUnconfirmed ? ['❔', 'ended without a full report'] : STAGE_WORDS[stage];
  return `### ${icon} Plan ${name} ${words}`;
}

export function approvalProgress(plan: PlanState, { requiredApprovals }: Rules): string | undefined {
  if (plan.stage === 'rejected') return undefined;
  const collecting = plan.stage === 'open' || plan.stage === 'held';
  const logins = approvalsSoFar(plan).map(({ login }) => login);
  if (!collecting) return logins.length > 0 ? `Approved by ${people(logins)}.` : undefined;
  if (requiredApprovals === 1) return undefined;
  return `**${logins.length} of ${requiredApprovals}** approvals${logins.length > 0 ? `, from ${people(logins)}` : ''}.`;
}

/** The top of a plan's comment. It is rewritten as the plan moves on. */
export function planStatus(context: CommentContext, plan: PlanState, rules: Rules): string {
  const asksHere = plan.stage === 'open' || plan.stage === 'needs-input';
  const advice = asksHere ? nextStep(context, { plan }, needsReasons(rules)) : POINTERS[plan.stage];
  return blocks(heading(plan, `\`${plan.id}\``), sentences(approvalProgress(plan, rules), advice));
}

export function supersededStatus(context: CommentContext, old: PlanState, successor: PlanState): string {
  return blocks(`### ⏭️ Plan \`${old.id}\` is superseded`, `Plan ${planLink(context, successor)} replaces it.`);
}
