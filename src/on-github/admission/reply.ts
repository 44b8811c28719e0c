import { type AuditEvent, timestamp } from '../../core/events.js';
import type { Result } from '../../core/reasons.js';
import type { Reply } from '../../gate/facts.js';
import { type OperationRef, planOf } from '../../gate/ledger/ledger.js';
import { contenders, isHandled } from '../../gate/ledger/queue.js';
import { planLink } from '../../render/parts/format.js';
import { NOTE_NOT_RECORDED } from '../../render/parts/notes.js';
import { heading } from '../../render/parts/plan-status.js';
import type { RequestView } from '../../render/refusals.js';
import { approvalComment, helpComment, hintComment, refusalComment, statusComment } from '../../render/replies.js';
import { COSTS_DAYS, costsComment } from '../../render/spend.js';
import { blocks } from '../../text/escape.js';
import type { CommentStore } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { type AccountConfig, readAccount } from './read-account.js';

/** Everyone without write access shares one trigger, so together they get one reply on a pull request. */
const OUTSIDERS = 'outsiders';

const IGNORED = {
  'already-handled': 'This command has already been handled.',
  'not-a-command': 'The comment is not a command.',
  'own-commit':
    "The head is Plangate's own commit, so `prompt` was not planned again. A `plan` command still would be.",
};

type Uses = Pick<Services, 'github' | 'comments' | 'clock' | 'totals'>;
type Config = Pick<StepConfig, 'commentContext'> & AccountConfig;

async function resultOf(config: Config, services: Uses, reply: Reply, view: RequestView): Promise<Result> {
  const { commentContext } = config;
  const { request, facts, policy } = view;
  if (reply.act === 'refuse') {
    const text = refusalComment(commentContext, reply.reason, view);
    return { outcome: { status: 'refused', reason: reply.reason }, text, message: text };
  }
  if (reply.act === 'ignore') {
    if (reply.reason !== 'plan-already-open') {
      return { outcome: { status: 'ignored', reason: reply.reason }, text: IGNORED[reply.reason] };
    }
    const plan = planOf(facts.ledger);
    const text = `${heading(plan, planLink(commentContext, plan))}\n\nThis task already has a plan for this commit.`;
    if (plan.stage === 'open') return { outcome: { status: 'awaiting-approval', reason: 'plan-already-open' }, text };
    return { outcome: { status: 'ignored', reason: 'already-handled' }, text };
  }
  const outcome = { status: 'ignored', reason: reply.topic } as const;
  if (request.command.name === 'hint') return { outcome, text: hintComment(commentContext, request.command) };
  if (reply.topic === 'costs') {
    const account = await readAccount(config, services, COSTS_DAYS);
    return { outcome, text: costsComment(account, facts.now, policy.dailyBudgetUsd) };
  }
  if (reply.topic === 'already-approved') {
    const hasNote = request.command.name === 'approve' && request.command.note !== '';
    const text = approvalComment(commentContext, planOf(facts.ledger), policy, true);
    return { outcome, text: blocks(text, hasNote && NOTE_NOT_RECORDED) };
  }
  return { outcome, text: reply.topic === 'help' ? helpComment(commentContext) : statusComment(commentContext, view) };
}

/** Posts the reply unless another run was first with its own. */
async function replyOnce(comments: CommentStore, ref: OperationRef, text: string, events: AuditEvent[]): Promise<void> {
  if (isHandled(comments.thread, ref.trigger)) return;
  const { id } = await comments.post(text, { job: ref, role: 'final', events });
  const thread = await comments.read();
  if (isHandled(thread, ref.trigger, contenders(thread), id)) await comments.remove(id);
}

/** Gives a reply that changes nothing in the ledger. */
export async function postReply(
  config: Config,
  services: Uses,
  ref: OperationRef,
  given: Reply,
  view: RequestView,
  claim?: number,
): Promise<Result> {
  const { comments, clock, totals } = services;
  const result = await resultOf(config, services, given, view);
  if (given.act === 'ignore') {
    if (claim !== undefined) await comments.remove(claim);
    return result;
  }

  const events: AuditEvent[] = [];
  if (given.act === 'refuse') {
    const stamp = {
      at: timestamp(clock.now()),
      by: ref.actor,
      runId: ref.runId,
      planId: view.facts.ledger.plan?.id,
    };
    events.push({ type: 'refusal', command: view.request.command.name, reason: given.reason, ...stamp });
    totals.eventsByOperation.set(ref.id, events);
  }
  const isOutsider = result.outcome.reason === 'not-a-writer' || result.outcome.reason === 'bot';
  if (claim !== undefined) await comments.rewrite(claim, result.text, { job: ref, role: 'final', events });
  else await replyOnce(comments, isOutsider ? { ...ref, trigger: OUTSIDERS } : ref, result.text, events);
  return result;
}
