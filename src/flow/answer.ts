import { type AuditEvent, timestamp } from '../core/events.js';
import type { Answer } from '../gate/facts.js';
import { type JobRef, planOf } from '../gate/ledger/ledger.js';
import { contenders, isHandled } from '../gate/ledger/queue.js';
import { heading } from '../render/standing.js';
import { planLink } from '../render/format.js';
import { approvalComment, helpComment, hintComment, refusalComment, statusComment } from '../render/replies.js';
import type { Situation } from '../render/refusals.js';
import type { Context } from './context.js';
import type { Result } from './tally.js';

/** Everyone without write access shares one trigger, so together they get one reply on a pull request. */
const OUTSIDERS = 'outsiders';

const IGNORED = {
  'already-handled': 'This command has already been handled.',
  'not-a-command': 'The comment is not a command.',
  'own-commit': "The head is Plangate's own commit, so there is nothing new to plan.",
};

function resultOf({ voice, inputs }: Context, answer: Answer, situation: Situation): Result {
  const { request, facts } = situation;
  if (answer.act === 'refuse') {
    const text = refusalComment(voice, answer.reason, situation);
    return { outcome: { status: 'refused', reason: answer.reason }, text, message: text };
  }
  if (answer.act === 'ignore') {
    if (answer.reason !== 'plan-already-open') {
      return { outcome: { status: 'ignored', reason: answer.reason }, text: IGNORED[answer.reason] };
    }
    const plan = planOf(facts.ledger);
    const text = `${heading(plan, planLink(voice, plan))}\n\nThis task already has a plan for this commit.`;
    if (plan.stage === 'open') return { outcome: { status: 'awaiting-approval', reason: 'plan-already-open' }, text };
    return { outcome: { status: 'ignored', reason: 'already-handled' }, text };
  }
  const outcome = { status: 'ignored', reason: answer.topic } as const;
  if (request.command.name === 'hint') return { outcome, text: hintComment(voice, request.command) };
  if (answer.topic === 'already-approved') {
    return { outcome, text: approvalComment(voice, planOf(facts.ledger), inputs, true) };
  }
  return { outcome, text: answer.topic === 'help' ? helpComment(voice) : statusComment(voice, situation) };
}

/** Posts the reply unless another run was first with its own. */
async function replyOnce({ board }: Context, job: JobRef, text: string, events: AuditEvent[]): Promise<void> {
  if (isHandled(board.thread, job.trigger)) return;
  const { id } = await board.post(text, { job, role: 'final', events });
  const thread = await board.read();
  if (isHandled(thread, job.trigger, contenders(thread), id)) await board.remove(id);
}

/** Gives an answer that changes nothing in the ledger. */
export async function answer(
  context: Context,
  job: JobRef,
  given: Answer,
  situation: Situation,
  claim?: number,
): Promise<Result> {
  const result = resultOf(context, given, situation);
  if (given.act === 'ignore') {
    if (claim !== undefined) await context.board.remove(claim);
    return result;
  }

  const events: AuditEvent[] = [];
  if (given.act === 'refuse') {
    const stamp = {
      at: timestamp(context.client.now()),
      by: job.actor,
      runId: job.runId,
      planId: situation.facts.ledger.plan?.id,
    };
    events.push({ type: 'refusal', command: situation.request.command.name, reason: given.reason, ...stamp });
    context.tally.eventsByJob.set(job.id, events);
  }
  const isOutsider = result.outcome.reason === 'not-a-writer' || result.outcome.reason === 'bot';
  if (claim !== undefined) await context.board.rewrite(claim, result.text, { job, role: 'final', events });
  else await replyOnce(context, isOutsider ? { ...job, trigger: OUTSIDERS } : job, result.text, events);
  return result;
}
