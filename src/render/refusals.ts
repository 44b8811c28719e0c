import { isExpired, isForEarlierPlan, whyStale } from '../gate/approval.js';
import type { Facts, Policy, Refusal, Request } from '../gate/facts.js';
import { livePlan } from '../gate/ledger/ledger.js';
import type { ApproverRule } from '../gate/people.js';
import { code, sentences } from '../text/escape.js';
import { command, type CommentContext, commitLink, fitItems, fitText, people, planLink, usd } from './parts/format.js';
import {
  contextFor,
  needsReason,
  newPlan,
  nextStep,
  onceFunded,
  onceOpen,
  replan,
  waysToApprove,
} from './parts/plan-status.js';
import { daySpent } from './spend.js';

export interface RequestView {
  request: Request;
  facts: Facts;
  policy: Policy;
}

type Explanation = [why: string, next: string];

export const FORK_RUN =
  'This pull request comes from a fork, so GitHub gives the run no secrets. Push its commits to a branch of this repository, and open a pull request from that.';

const DEPENDABOT_RUN = 'Dependabot started this run, so GitHub gives it no secrets.';

export const NO_SECRETS = `${DEPENDABOT_RUN} Ask for a plan in a comment instead.`;

function approverName(rule: ApproverRule): string {
  return code('login' in rule ? rule.login : 'role' in rule ? `role:${rule.role}` : `${rule.org}/${rule.team}`);
}

function branchName(name: string): string {
  return fitText(name, 300, code);
}

const WITH_TEXT: Partial<Record<Request['command']['name'], string>> = {
  plan: 'plan <task>',
  revise: 'revise <feedback>',
  ask: 'ask <question>',
};

/** What to type after the prefix to send the same request again. */
export function wordsToRepeat(name: Request['command']['name']): string {
  return WITH_TEXT[name] ?? name;
}

/** What would get an approval or a `continue` refused, whoever sent it. */
export function obstacleTo({ facts, policy }: RequestView): Refusal | undefined {
  if (facts.pull.fromFork) return 'fork';
  if (facts.integrity === 'key-changed') return 'key-changed';
  const plan = livePlan(facts.ledger);
  if (!plan || facts.holder) return undefined;
  const awaitsApproval = plan.stage === 'open' || plan.stage === 'held';
  return whyStale(plan, facts) ?? (awaitsApproval && isExpired(plan, facts.now, policy) ? 'plan-expired' : undefined);
}

/** The gate names only the first thing in the way. Advice on the plan must also get past the next. */
export function explainRefusal(context: CommentContext, reason: Refusal, view: RequestView): Explanation {
  const usual = nextStep(context, view.facts.ledger, view.policy);
  const obstacle = obstacleTo(view);
  const next = obstacle ? sentences(...explanations(context, view, usual)[obstacle]) : usual;
  const [why, advice] = explanations(context, view, next)[reason];
  // A fork's advice is for another pull request, and that of a closed one says itself what to do first.
  const isComplete = reason === 'fork' || reason === 'pr-closed';
  return [why, isComplete ? advice : onceOpen(contextFor(context, view.facts.pull), advice)];
}

/** `next` is what to type, given where the plan stands. */
function explanations(
  context: CommentContext,
  { request, facts, policy }: RequestView,
  next: string,
): Record<Refusal, Explanation> {
  const { ledger, pull, holder, day = { charges: [] } } = facts;
  const { plan } = ledger;
  const who = people([request.actor.login]);
  const name = plan ? `plan ${planLink(context, plan)}` : 'the plan';
  const approvers = fitItems(policy.approvers, 1_000, approverName).join(', ');
  const again = command(context, wordsToRepeat(request.command.name));
  const approve = command(context, 'approve');
  const canBeApproved = (plan?.stage === 'open' || plan?.stage === 'held') && !obstacleTo({ request, facts, policy });
  const funded = (advice: string): string => onceFunded(ledger, policy, advice);
  const toApprove = (advice: string): string => (plan?.stage === 'held' ? advice : funded(advice));
  const startAnew = funded(newPlan(context));
  const planAgain = funded(replan(context));
  const isInReview = request.source.kind === 'comment' && request.source.place !== undefined;
  const fromDraft: Explanation = [
    'It may have been drafted before what it would answer was posted, so it does not count. A review counts from when it was begun.',
    request.command.name === 'approve' ? next : `If you still mean it, send ${again} as a new comment.`,
  ];

  return {
    'not-a-writer': [
      `${who} does not have write access here. Further commands from people without it get no reply.`,
      `Someone with write access must comment ${again}.`,
    ],
    bot: [`${who} is a bot, and only a person can give commands.`, `Someone with write access must comment ${again}.`],
    'not-an-approver': [`${who} is not one of the \`approvers\`: ${approvers}.`, `One of them must comment ${again}.`],
    'team-lookup-failed': [
      `Plangate could not check whether ${who} is in a team of \`approvers\`.`,
      "Check the team's name, and give `github-token` an app token with the organisation's Members: read permission, " +
        `or a personal token with \`read:org\`. Then comment ${again} again.`,
    ],
    'self-approval': [
      `${who} asked for this plan, and \`allow-self-approval\` is off.`,
      canBeApproved ? toApprove(`Someone else must comment ${waysToApprove(context, plan, policy)}.`) : next,
    ],
    fork: [
      "This pull request comes from a fork, whose code must not run with this repository's secrets.",
      `Push its commits to a branch here, open a pull request from that, and comment ${command(context, 'plan <task>')} there.`,
    ],
    'no-secrets': [DEPENDABOT_RUN, startAnew],
    'pr-closed': pull.merged
      ? ['This pull request is merged.', `Open a new one, and comment ${command(context, 'plan <task>')} there.`]
      : [`This ${context.subject} is closed.`, `Reopen it, then comment ${again} again.`],
    busy: [
      `Another run is ${holder === 'execute' ? `carrying out ${name}` : `busy with this ${context.subject}`}.`,
      `Wait for it to finish, or cancel it, then comment ${again} again.`,
    ],
    'no-plan': [`There is no plan on this ${context.subject}.`, startAnew],
    'no-task': [
      ledger.lastTask ? 'The last task was too long to keep.' : 'There is no earlier task to use.',
      `Say what to plan: ${command(context, 'plan <task>')}.`,
    ],
    'no-feedback': ['It came with no feedback.', `Say what should change: ${command(context, 'revise <feedback>')}.`],
    'no-question': ['It came with no question.', `Write it after the command: ${command(context, 'ask <question>')}.`],
    'plan-not-ready': holder
      ? ['No plan is ready yet.', `Read it when it is posted, then comment ${approve}.`]
      : ['No plan is ready: Claude needs input first.', next],
    'plan-not-open': facts.rejectionPending
      ? [`Someone has rejected ${name}.`, startAnew]
      : plan && livePlan(ledger) && facts.drafted && isForEarlierPlan(request.source, facts, plan)
        ? fromDraft
        : ['The plan that this command was for is no longer open.', next],
    'wrong-plan-id': [
      'That is not the id of the newest plan.',
      canBeApproved
        ? toApprove(
            `Read ${name}, then comment ${command(context, `approve ${plan.id}${needsReason(plan, policy) ? ' <your reason>' : ''}`)}.`,
          )
        : next,
    ],
    'approval-too-early': facts.drafted
      ? fromDraft
      : ['It came before there was anything to answer, so it does not count.', next],
    'comment-edited': [
      isInReview
        ? 'It was edited or deleted, or its review was dismissed, so it does not count.'
        : 'That comment was edited or deleted, so it does not count.',
      `Send ${again} as a new comment.`,
    ],
    'label-removed': ['It was taken off before it was acted on.', next],
    'plan-tampered': [
      `The plan's comment${plan?.stage === 'held' ? ', or the one with its held changes,' : ''} was edited or deleted, so it is no longer what was posted.${plan?.writtenByPlangate ? '' : ' Ticking one of its boxes is an edit too.'}`,
      `Undo the edit, or comment ${command(context, 'plan')} for a new plan.`,
    ],
    'plan-expired': [
      `The time to approve ${name} has expired (\`plan-ttl-hours\` is ${policy.planTtlHours}).`,
      planAgain,
    ],
    'key-changed': [
      'The plan was sealed with another key: `state-key` or the Claude credential has changed. Spend so far still counts.',
      startAnew,
    ],
    'head-moved': [
      pull.issue && pull.branch === pull.base
        ? `The branch of ${name} has been deleted.`
        : `The branch has moved to ${commitLink(context, pull.head)}, and ${name} is for ${plan ? commitLink(context, plan.expectedHead) : 'another commit'}.`,
      planAgain,
    ],
    'base-changed': [
      `The base branch is now ${branchName(pull.base)}, and ${name} is for ${plan ? branchName(plan.base) : 'another'}.`,
      planAgain,
    ],
    'reason-required': [
      'This plan is flagged, so an approval needs a reason.',
      toApprove(`Comment ${command(context, 'approve <your reason>')}.`),
    ],
    'nothing-to-continue': ['There is nothing to continue.', next],
    'pr-budget-spent': [
      `This ${context.subject} has used up its budget, with an estimated ${usd(ledger.spentUsd)} spent.`,
      `Raise \`pr-budget-usd\` (now ${usd(policy.prBudgetUsd)}), then comment ${again} again.`,
    ],
    'daily-budget-spent': daySpent(day, policy.dailyBudgetUsd ?? 0, again),
    'daily-budget-unknown': [
      sentences(
        "`daily-budget-usd` is set, and the repository's spend in the last 24 hours could not be read whole.",
        day.gap,
      ),
      `Once that has passed or is fixed, comment ${again} again.`,
    ],
  };
}
