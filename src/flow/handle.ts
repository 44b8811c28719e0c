import type { Request } from '../gate/facts.js';
import type { JobRef } from '../gate/ledger/ledger.js';
import { LIMITS } from '../core/limits.js';
import type { User } from '../gate/people.js';
import type { Secrets } from '../text/secrets.js';
import { clip } from '../text/escape.js';
import { admit } from './admit.js';
import { answer } from './answer.js';
import { bestEffort } from './best-effort.js';
import type { Context } from './context.js';
import { Job } from './job.js';
import { obey } from './obey.js';
import type { Result } from './tally.js';

let jobsBegun = 0;

/** A command's words go into the record, which anyone can decode. */
function fitToStore(command: Request['command'], secrets: Secrets): Request['command'] {
  const note = (text: string): string => clip(secrets.redact(text), LIMITS.noteChars);
  switch (command.name) {
    case 'plan':
      return { ...command, task: secrets.redact(command.task) };
    case 'revise':
      return { ...command, feedback: secrets.redact(command.feedback) };
    case 'approve':
    case 'continue':
      return { ...command, note: note(command.note) };
    case 'reject':
      return { ...command, reason: note(command.reason) };
    default:
      return command;
  }
}

function commitAuthor({ login = 'plangate', id }: Partial<User> = {}): { name: string; email: string } {
  return { name: login, email: `${id === undefined ? '' : `${id}+`}${login}@users.noreply.github.com` };
}

/** Takes one request from the gate to its result. A job reports its own failures, so this throws only if none could. */
export async function handle(context: Context, given: Request): Promise<Result> {
  const { runner, inputs, log, pull, board } = context;
  const request = { ...given, command: fitToStore(given.command, context.secrets) };
  const { runId, runAttempt } = runner;
  const ref: JobRef = {
    id: `${context.stepId}${++jobsBegun}`,
    trigger: request.trigger,
    actor: request.actor.login,
    runId,
    runAttempt,
  };
  log.info(`${request.actor.login} asks: ${request.command.name}`);

  const admission = await admit(context, request, ref);
  const { facts, thread, claim } = admission;
  context.tally.ledger = facts.ledger;
  const wearsLabel = request.source.kind === 'label' && request.source.stillOn;
  const labelRemoval = wearsLabel ? bestEffort(log, pull.removeLabel(inputs.approveLabel)) : undefined;
  let job: Job | undefined;
  try {
    if ('answer' in admission) {
      return await answer(context, ref, admission.answer, { request, facts, policy: inputs }, claim);
    }
    const author = commitAuthor(context.comments.self);
    job = new Job(context, {
      job: ref,
      commentId: admission.claim,
      ledger: facts.ledger,
      events: [],
      notes: [],
      unsaved: false,
      author,
    });
    return await obey(job, admission.order, { request, facts, thread });
  } catch (error) {
    // Once there is a session there may be paid work, which the post step saves from the journal.
    if (job?.state.session) throw error;
    context.journal.clear();
    context.tally.ledger = facts.ledger;
    context.tally.eventsByJob.delete(ref.id);
    if (claim !== undefined) await bestEffort(log, board.remove(claim));
    throw error;
  } finally {
    await labelRemoval;
  }
}
