import type { Failure } from '../core/failure.js';
import { isExpired, whyStale } from '../gate/approval.js';
import type { Hint } from '../gate/commands/parse.js';
import type { Refusal } from '../gate/facts.js';
import { livePlan, type PlanState } from '../gate/ledger/ledger.js';
import { blocks, cell, code, sentences } from '../text/escape.js';
import { budgetTable } from './cost.js';
import { failureMessage, foldedDetail } from './failure.js';
import { command, excerpt, people, planLink, runLink, table, type Voice } from './format.js';
import { newPlan, nextStep, waysToApprove } from './next-step.js';
import { explainRefusal, type Situation } from './refusals.js';
import { approvalProgress, heading, needsReasons, type Rules } from './standing.js';

function nameOfRequest(voice: Voice, { source, command: given }: Situation['request']): string {
  if (source.kind === 'comment') return command(voice, given.name);
  return source.kind === 'label' ? `The label ${code(voice.label)}` : "The workflow's `prompt`";
}

export function refusalComment(voice: Voice, reason: Refusal, situation: Situation): string {
  return blocks(
    `🛑 **${nameOfRequest(voice, situation.request)} was refused** and had no effect.`,
    ...explainRefusal(voice, reason, situation),
  );
}

export function hintComment(voice: Voice, { problem, suggestion }: Hint): string {
  if (!suggestion) return `💡 That is not a command, so nothing was done. ${command(voice, 'help')} lists them.`;
  return problem === 'not-first-line'
    ? `💡 Nothing was done: ${command(voice, suggestion)} must be the first line of a new comment.`
    : `💡 Did you mean ${command(voice, suggestion)}? Nothing was done.`;
}

export function helpComment(voice: Voice): string {
  const rows = [
    [command(voice, 'plan <task>'), 'Make a plan. With no task, the last one.'],
    [command(voice, 'approve [plan-id] [note]'), 'Run the plan, or push held changes.'],
    [`label ${code(voice.label)}`, 'The same as approving.'],
    [command(voice, 'revise <feedback>'), 'Change the plan.'],
    [command(voice, 'reject [reason]'), 'Close the plan, or discard held changes.'],
    [command(voice, 'continue [answer]'), 'Go on after a pause, a blocked step or a failure.'],
    [command(voice, 'status'), 'Show the state and the spend.'],
    [command(voice, 'help'), 'Show this table.'],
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

/** What would get an approval or a `continue` refused, whoever sent it. */
function obstacleTo({ facts, policy }: Situation): Refusal | undefined {
  if (facts.integrity === 'key-changed') return 'key-changed';
  const plan = livePlan(facts.ledger);
  if (!plan || facts.holder) return undefined;
  const awaitsApproval = plan.stage === 'open' || plan.stage === 'held';
  return whyStale(plan, facts) ?? (awaitsApproval && isExpired(plan, facts.now, policy) ? 'plan-expired' : undefined);
}

function standing(voice: Voice, situation: Situation): string {
  const { facts, policy } = situation;
  const { plan, active } = facts.ledger;
  const obstacle = !active && obstacleTo(situation);
  if (obstacle) return blocks('### ⚠️ The plan cannot be run', ...explainRefusal(voice, obstacle, situation));

  const advice = active
    ? `${runLink(voice, 'A run', active.job.runId)} is ${active.phase === 'plan' ? 'making a plan' : 'on it now'}.`
    : nextStep(voice, facts.ledger, needsReasons(policy));
  if (!plan) return blocks('### There is no plan yet', advice);
  return blocks(heading(plan, planLink(voice, plan)), sentences(approvalProgress(plan, policy), advice));
}

export function statusComment(voice: Voice, situation: Situation): string {
  const spend = { ...situation.facts.ledger, budgetUsd: situation.policy.prBudgetUsd };
  return blocks(standing(voice, situation), budgetTable([], spend));
}

export function approvalComment(voice: Voice, plan: PlanState, rules: Rules, isRepeat: boolean): string {
  const lead = isRepeat ? 'You have already approved' : 'Approval recorded for';
  const what = `${plan.stage === 'held' ? 'the held changes of ' : ''}plan ${planLink(voice, plan)}`;
  return blocks(
    sentences(`👍 ${lead} ${what}.`, approvalProgress(plan, rules)),
    `Someone else must comment ${waysToApprove(voice, plan.flagged && needsReasons(rules))}.`,
  );
}

export function rejectionComment(voice: Voice, plan: PlanState, by: string, note: string): string {
  return blocks(
    heading({ stage: 'rejected' }, planLink(voice, plan)),
    `${people([by])} rejected it${note ? `: ${excerpt(note, 500)}` : '.'}`,
    sentences(
      plan.work && 'Its unpushed changes are discarded.',
      plan.expectedHead !== plan.head && 'Finished steps stay on the branch.',
      newPlan(voice),
    ),
  );
}

/** For a failure before any job began. `voice` is absent where not even the inputs could be read. */
export function notStartedComment(
  voice: Voice | undefined,
  failure: Pick<Failure, 'message' | 'detail'>,
  retry?: string,
): string {
  const again = voice && retry ? `comment ${command(voice, retry)} again` : 're-run the job';
  return blocks(
    '### ⚠️ Plangate could not start',
    failureMessage(failure),
    `Nothing was spent or changed. Once that is fixed, ${again}.`,
    foldedDetail(failure),
    voice && runLink(voice),
  );
}
