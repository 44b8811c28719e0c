import type { Stage } from '../../core/reasons.js';
import { approvalsSoFar } from '../../gate/approval.js';
import type { Policy, PullRequest } from '../../gate/facts.js';
import type { Draft, Ledger, PlanState } from '../../gate/ledger/ledger.js';
import { blockedSteps } from '../../plan/steps.js';
import { blocks, code, sentences } from '../../text/escape.js';
import { adviceForFile, freshPlanCommand, replanInFile } from './file-advice.js';
import { command, type CommentContext, people, planLink } from './format.js';

export function needsReason(plan: PlanState | undefined, { flaggedPlans }: Rules): boolean {
  return plan?.flagged === true && flaggedPlans === 'require-reason';
}

/** Completes "comment …". A label cannot carry a reason. */
export function waysToApprove(context: CommentContext, plan: PlanState | undefined, rules: Rules): string {
  return needsReason(plan, rules)
    ? command(context, 'approve <your reason>')
    : `${command(context, 'approve')} or add the label ${code(context.label)}`;
}

export function contextFor(context: CommentContext, pull: Pick<PullRequest, 'open' | 'merged'>): CommentContext {
  return { ...context, closed: pull.open ? undefined : pull.merged ? 'merged' : 'closed' };
}

/** No command runs while the pull request is closed, and none ever will once it is merged. */
export function onceOpen(context: CommentContext, advice: string): string {
  if (context.closed === 'merged') {
    return `This pull request is merged, so nothing more can run on it. Open a new one, and comment ${command(context, 'plan <task>')} there.`;
  }
  return sentences(context.closed && `This ${context.subject} is closed, so reopen it first.`, advice);
}

/** For advice that calls the model. */
export function onceFunded({ spentUsd }: Pick<Ledger, 'spentUsd'>, { prBudgetUsd }: Rules, advice: string): string {
  return sentences(spentUsd >= prBudgetUsd && '`pr-budget-usd` is used up, so raise it first.', advice);
}

export function planCommand(context: CommentContext): string {
  return context.planFile ? freshPlanCommand(context.planFile) : command(context, 'plan <task>');
}

export function newPlan(context: CommentContext): string {
  return `${context.planFile ? 'Run' : 'Comment'} ${planCommand(context)} for a new plan.`;
}

/** An answer to `continue` reaches Claude only from someone who could approve alone. */
function afterBlock(context: CommentContext, { requiredApprovals, allowSelfApproval }: Rules): string {
  const ends = `${command(context, 'reject')} ends it here.`;
  if (requiredApprovals > 1) {
    return `An answer needs all approvals here, so give it with ${command(context, 'revise <your answer>')}.\n${command(context, 'continue')} goes on with the plan without one, and ${ends}`;
  }
  const unless = allowSelfApproval ? '' : ', unless you asked for this plan';
  return `Comment ${command(context, 'continue <your answer>')} to take up what is blocked${unless}.\n${command(context, 'revise <feedback>')} changes the plan, and ${ends}`;
}

function afterPlan(context: CommentContext, plan: PlanState | undefined, rules: Rules): string {
  const approve = waysToApprove(context, plan, rules);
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
        ? afterBlock(context, rules)
        : `Comment ${command(context, 'continue')} to go on, or ${reject} to end here.`;
    case 'stopped':
      return `Comment ${command(context, 'continue')} to go on.`;
    case 'held':
      return `Comment ${approve} to push exactly these changes.\n${reject} discards them.`;
    default:
      return newPlan(context);
  }
}

function afterDraft(context: CommentContext, draft: Draft, plan: PlanState | undefined, rules: Rules): string {
  const onward = `Comment ${command(context, 'continue')} to ${draft.finished ? 'post the saved plan, at no cost' : 'go on planning'}.`;
  if (plan?.stage === 'open' || plan?.stage === 'held') {
    return `${onward}\nTo go ahead with plan \`${plan.id}\` instead, comment ${waysToApprove(context, plan, rules)}.`;
  }
  if (plan?.stage !== 'paused' && plan?.stage !== 'stopped') return onward;
  return `${onward}\n${command(context, `continue ${plan.id}`)} goes back to the approved plan instead.`;
}

/** What to type, given where the pull request stands. */
export function nextStep(
  context: CommentContext,
  ledger: Pick<Ledger, 'plan' | 'draft' | 'spentUsd'>,
  rules: Rules,
): string {
  const { plan, draft } = ledger;
  const advice = context.planFile
    ? adviceForFile(context.planFile, ledger, needsReason(plan, rules))
    : draft
      ? afterDraft(context, draft, plan, rules)
      : afterPlan(context, plan, rules);
  const isFree = draft ? draft.finished : plan?.stage === 'executing' || plan?.work?.completes !== undefined;
  return onceOpen(context, isFree ? advice : onceFunded(ledger, rules, advice));
}

export function replan(context: CommentContext): string {
  if (context.planFile) return replanInFile(context.planFile);
  return (
    `Comment ${command(context, 'revise <feedback>')} to plan again on the branch as it is now. ` +
    `Claude gets what was saved of its session and of any unpushed work.\nOr start afresh with ${command(context, 'plan')}.`
  );
}

export type Rules = Pick<Policy, 'requiredApprovals' | 'allowSelfApproval' | 'flaggedPlans' | 'prBudgetUsd'>;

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

export function stageWords({ stage, stepsDone, stepStates = {} }: PlanState): [icon: string, words: string] {
  const isUnconfirmed =
    stage === 'done' && Object.values(stepStates).filter((state) => state !== 'unreported').length < stepsDone;
  return isUnconfirmed ? ['❔', 'ended without a full report'] : STAGE_WORDS[stage];
}

export function heading(plan: PlanState, name: string): string {
  const [icon, words] = stageWords(plan);
  return `### ${icon} Plan ${name} ${words}`;
}

export function approvalProgress(plan: PlanState, { requiredApprovals }: Rules): string | undefined {
  if (plan.stage === 'rejected') return undefined;
  const collecting = plan.stage === 'open' || plan.stage === 'held';
  const logins = approvalsSoFar(plan).map(({ login }) => login);
  if (!collecting) return logins.length > 0 ? `Approved by ${people(logins)}.` : undefined;
  // The input was lowered since they approved.
  if (logins.length >= requiredApprovals) {
    return `Approved by ${people(logins)}, which is now enough. It starts with the next approval, also a repeated one.`;
  }
  if (requiredApprovals === 1) return undefined;
  return `**${logins.length} of ${requiredApprovals}** approvals${logins.length > 0 ? `, from ${people(logins)}` : ''}.`;
}

/** The top of a plan's comment. It is rewritten as the plan moves on. */
export function planStatus(context: CommentContext, plan: PlanState, rules: Rules, spentUsd = 0): string {
  const asksHere = plan.stage === 'open' || plan.stage === 'needs-input';
  const advice = asksHere ? nextStep(context, { plan, spentUsd }, rules) : POINTERS[plan.stage];
  return blocks(heading(plan, `\`${plan.id}\``), sentences(approvalProgress(plan, rules), advice));
}

export function supersededStatus(context: CommentContext, old: PlanState, successor: PlanState): string {
  return blocks(`### ⏭️ Plan \`${old.id}\` is superseded`, `Plan ${planLink(context, successor)} replaces it.`);
}
