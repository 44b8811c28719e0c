import { approvalsSoFar } from '../gate/approval.js';
import { whyOutsider } from '../gate/decide.js';
import type { Facts, Request } from '../gate/facts.js';
import { type JobRef, livePlan } from '../gate/ledger/ledger.js';
import type { Person } from '../gate/people.js';
import { holderAhead, isHandled } from '../gate/ledger/queue.js';
import { requestsAfter } from '../gate/commands/requests.js';
import { integrityOf, isUntouched, type Thread } from '../gate/ledger/thread.js';
import { lookUpPerson } from '../github/people.js';
import type { Context } from './context.js';
import { takeCensus } from './dead-jobs.js';

export interface Survey {
  facts: Facts;
  thread: Thread;
}

async function earlierApprovers(context: Context, thread: Thread): Promise<Facts['earlierApprovers']> {
  const plan = livePlan(thread.ledger);
  return Promise.all(
    (plan ? approvalsSoFar(plan) : []).map(async (approval) => ({
      approval,
      person: await lookUpPerson(context.client, { login: approval.login, isBot: false }, context.inputs.approvers),
      edited: approval.commentId !== undefined && !isUntouched(thread, approval.commentId),
    })),
  );
}

/** A no counts from when it is said, even if its own run is late, was dropped, or had its answer deleted. */
async function isRejectionPending(context: Context, thread: Thread): Promise<boolean> {
  const plan = livePlan(thread.ledger);
  if (!plan) return false;
  const objectors = requestsAfter(thread.comments, plan.since.commentId, context.inputs.commandPrefix)
    .filter(({ command, trigger }) => command.name === 'reject' && !isHandled(thread, trigger))
    .filter(({ source }) => source.kind === 'comment' && isUntouched(thread, source.commentId));
  for (const actor of new Map(objectors.map(({ actor }) => [actor.login, actor])).values()) {
    if ((await lookUpPerson(context.client, actor, [])).role) return true;
  }
  return false;
}

/** Reads from GitHub all that the gate needs to decide. `place` is this job's claim, once it has one. */
export async function survey(
  context: Context,
  request: Request,
  turn: { job: JobRef; place?: number; patient: boolean; onPerson: (person: Person) => void },
): Promise<Survey> {
  const { command, source } = request;
  const goesAhead = command.name === 'approve' || command.name === 'continue';
  const [pull, seen, person] = await Promise.all([
    context.pull.read(),
    context.board.read(),
    lookUpPerson(context.client, request.actor, goesAhead ? context.inputs.approvers : []).then((found) => {
      turn.onPerson(found);
      return found;
    }),
  ]);
  const isOutsider = whyOutsider(request, { person }) !== undefined;
  const { thread, living } = isOutsider ? { thread: seen, living: [] } : await takeCensus(context, seen, turn.job);

  const facts: Facts = {
    pull,
    person,
    ledger: thread.ledger,
    handled: isHandled(thread, request.trigger, living, turn.place),
    edited: source.kind === 'comment' && !isUntouched(thread, source.commentId, source.body),
    holder: holderAhead(thread, living, turn.place),
    patient: turn.patient,
    integrity: integrityOf(thread),
    earlierApprovers: command.name === 'approve' && !isOutsider ? await earlierApprovers(context, thread) : [],
    rejectionPending: goesAhead && !isOutsider && (await isRejectionPending(context, thread)),
    now: context.client.now(),
  };
  return { facts, thread };
}
