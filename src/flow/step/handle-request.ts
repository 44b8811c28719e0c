import { LIMITS } from '../../core/limits.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import type { Request } from '../../gate/facts.js';
import { forOrder } from '../../gate/issue.js';
import type { OperationRef } from '../../gate/ledger/ledger.js';
import type { User } from '../../gate/people.js';
import { clip } from '../../text/escape.js';
import type { Secrets } from '../../text/secrets.js';
import { admit } from '../admission/admit.js';
import { postReply } from '../admission/reply.js';
import { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { dispatch } from './dispatch.js';

let operationsBegun = 0;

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

/** Takes one request from the gate to its result. An operation reports its own failures, so this throws only if none could. */
export async function handleRequest(config: StepConfig, services: Services, given: Request): Promise<Result> {
  const { runner, inputs, commentContext } = config;
  const { log, secrets, pull, comments, journal, totals } = services;
  const request = { ...given, command: fitToStore(given.command, secrets) };
  const { runId, runAttempt } = runner;
  const ref: OperationRef = {
    id: `${config.stepId}${++operationsBegun}`,
    trigger: request.trigger,
    actor: request.actor.login,
    runId,
    runAttempt,
  };
  log.info(`${request.actor.login} asks: ${request.command.name}`);

  const admission = await admit(config, services, request, ref);
  const { facts, thread, claim } = admission;
  totals.ledger = facts.ledger;
  const wearsLabel = request.source.kind === 'label' && request.source.stillOn;
  const labelRemoval = wearsLabel ? bestEffort(log, pull.removeLabel(inputs.approveLabel)) : undefined;
  let operation: Operation | undefined;
  try {
    if ('reply' in admission) {
      return await postReply(commentContext, services, ref, admission.reply, { request, facts, policy: inputs }, claim);
    }
    const author = commitAuthor(comments.api.self);
    const state = {
      ref,
      commentId: admission.claim,
      ledger: facts.ledger,
      events: [],
      notes: [],
      unsaved: false,
      author,
    };
    operation = new Operation(state, config.workspace, services);
    const { order } = admission;
    return await dispatch(config, services, operation, { order, request, pull: forOrder(order, facts), thread });
  } catch (error) {
    // Once there is a session there may be paid work, which the post step saves from the journal.
    if (operation?.state.session) throw error;
    journal.clear();
    totals.ledger = facts.ledger;
    totals.eventsByOperation.delete(ref.id);
    if (claim !== undefined) await bestEffort(log, comments.remove(claim));
    throw error;
  } finally {
    await labelRemoval;
  }
}
