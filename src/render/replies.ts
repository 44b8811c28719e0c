import type { Failure } from '../core/failure.js';
import type { Hint } from '../gate/commands/parse.js';
import type { Refusal } from '../gate/facts.js';
import type { PlanState } from '../gate/ledger/ledger.js';
import { blocks, cell, code, fence, sentences } from '../text/escape.js';
import { stripHidden } from '../text/hidden.js';
import { whereItIs } from './issue-pull.js';
import { costLine } from './parts/cost.js';
import { explainFailure } from './parts/problems.js';
import { command, type CommentContext, excerpt, people, planLink, runLink, table } from './parts/format.js';
import {
  approvalProgress,
  contextFor,
  heading,
  newPlan,
  nextStep,
  type Rules,
  waysToApprove,
} from './parts/plan-status.js';
import { explainRefusal, obstacleTo, type RequestView } from './refusals.js';

function nameOfRequest(context: CommentContext, { source, command: given }: RequestView['request']): string {
  if (source.kind === 'comment') return command(context, given.name);
  return source.kind === 'label' ? `The label ${code(context.label)}` : "The workflow's `prompt`";
}

export function refusalComment(context: CommentContext, reason: Refusal, view: RequestView): string {
  return blocks(
    `🛑 **${nameOfRequest(context, view.request)} was refused** and had no effect.`,
    ...explainRefusal(context, reason, view),
  );
}

/** A longer text is not worth showing twice. */
const OFFERED_CHARS = 2_000;

function planOrAsk({ prefix }: CommentContext, text: string): string {
  const visible = stripHidden(text);
  const offer = (name: string): string =>
    fence(`${prefix} ${name} ${visible.length > OFFERED_CHARS ? '<your text>' : visible}`, 'text');
  return blocks('For a change, comment:', offer('plan'), 'For an answer that changes nothing:', offer('ask'));
}

export function hintComment(context: CommentContext, { problem, suggestion, text }: Hint): string {
  const offers = text !== undefined && planOrAsk(context, text);
  if (!suggestion) return blocks('💡 That has no command word, so nothing was done.', offers);
  if (problem === 'mentioned') {
    return `💡 Nothing was done: as code with more text after it, ${command(context, suggestion)} is only a mention. To give the command, start a new comment with it as plain text.`;
  }
  return problem === 'not-first-line'
    ? `💡 Nothing was done: ${command(context, suggestion)} must be the first line of a new comment.`
    : blocks(`💡 Did you mean ${command(context, suggestion)}? Nothing was done.`, offers);
}

export function helpComment(context: CommentContext): string {
  const rows = [
    [
      command(context, 'plan <task>'),
      `Make a plan. With no task, ${context.subject === 'issue' ? 'for the issue itself' : 'the last one'}.`,
    ],
    [command(context, 'approve [plan-id] [note]'), 'Run the plan, or push held changes.'],
    [`label ${code(context.label)}`, 'The same as approving.'],
    [command(context, 'revise <feedback>'), 'Change the plan, or follow up on a finished one.'],
    [command(context, 'reject [reason]'), 'Close the plan, or discard held changes.'],
    [command(context, 'continue [answer]'), 'Go on after a pause, a blocked step or a failure.'],
    [command(context, 'ask <question>'), 'Get an answer. Nothing is changed, and an open plan stays open.'],
    [command(context, 'status'), 'Show the state and the spend.'],
    [command(context, 'costs'), "Show the whole repository's spend over the last 30 days."],
    [command(context, 'help'), 'Show this table.'],
  ];
  return blocks(
    '### Plangate commands',
    'A command is the first line of a new comment, from someone with write access.',
    table(
      'll',
      ['Comment', 'Effect'],
      rows.map((row) => row.map(cell)),
    ),
  );
}

const AT_WORK = { plan: 'making a plan', execute: 'on it now', ask: 'answering a question' };

function currentStatus(context: CommentContext, view: RequestView): string {
  const { facts, policy } = view;
  const { plan, active } = facts.ledger;
  const obstacle = !active && obstacleTo(view);
  if (obstacle) {
    return blocks(
      `### ⚠️ ${obstacle === 'fork' ? 'No plan can be run here' : 'The plan cannot be run'}`,
      ...explainRefusal(context, obstacle, view),
    );
  }

  const advice = active
    ? `${runLink(context, 'A run', active.job.runId)} is ${AT_WORK[active.phase]}.`
    : nextStep(contextFor(context, facts.pull), facts.ledger, policy);
  if (!plan) return blocks('### There is no plan yet', advice);
  return blocks(
    heading(plan, planLink(context, plan)),
    sentences(approvalProgress(plan, policy), advice),
    whereItIs(context, plan),
  );
}

export function statusComment(context: CommentContext, view: RequestView): string {
  const spend = { ...view.facts.ledger, budgetUsd: view.policy.prBudgetUsd };
  return blocks(currentStatus(context, view), costLine([], spend, context.subject));
}

export function approvalComment(context: CommentContext, plan: PlanState, rules: Rules, isRepeat: boolean): string {
  const lead = isRepeat ? 'You have already approved' : 'Approval recorded for';
  const what = `${plan.stage === 'held' ? 'the held changes of ' : ''}plan ${planLink(context, plan)}`;
  return blocks(
    sentences(`👍 ${lead} ${what}.`, approvalProgress(plan, rules)),
    `Someone else must comment ${waysToApprove(context, plan, rules)}.`,
  );
}

export function rejectionComment(context: CommentContext, plan: PlanState, by: string, note: string): string {
  return blocks(
    heading({ ...plan, stage: 'rejected' }, planLink(context, plan)),
    `${people([by])} rejected it${note ? `: ${excerpt(note, 500)}` : '.'}`,
    sentences(
      plan.work && 'Its unpushed changes are discarded.',
      plan.expectedHead !== plan.head && 'Finished steps stay on the branch.',
      newPlan(context),
    ),
    whereItIs(context, plan),
  );
}

/** For a failure before any operation began. `context` is absent where not even the inputs could be read. */
export function notStartedComment(
  context: CommentContext | undefined,
  failure: Pick<Failure, 'reason' | 'message' | 'detail'>,
  retry?: string,
): string {
  const again = context && retry ? `comment ${command(context, retry)} again` : 're-run the job';
  return blocks(
    '### ⚠️ Plangate could not start',
    explainFailure(failure),
    `Nothing was spent or changed. Once that is fixed, ${again}.`,
    context && runLink(context),
  );
}
