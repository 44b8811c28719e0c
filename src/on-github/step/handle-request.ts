import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { leftOfDay } from '../../gate/budget.js';
import type { Request } from '../../gate/facts.js';
import { forOrder } from '../../gate/issue.js';
import type { OperationRef } from '../../gate/ledger/ledger.js';
import type { User } from '../../gate/people.js';
import { admit } from '../admission/admit.js';
import { postReply } from '../admission/reply.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { carryOut } from '../../flow/carry-out.js';
import type { Operation } from '../../flow/operation/operation.js';
import { linesLeftOut } from '../../gate/commands/parse.js';
import { fitToStore } from '../../gate/commands/storing.js';
import { planText } from '../../gate/ledger/thread.js';
import { leftOutLinesNote } from '../../render/parts/notes.js';
import { contextOnGitHub } from '../host/context.js';

let operationsBegun = 0;

function commitAuthor({ login = 'plangate', id }: Partial<User> = {}): { name: string; email: string } {
  return { name: login, email: `${id === undefined ? '' : `${id}+`}${login}@users.noreply.github.com` };
}

/** Takes one request from the gate to its result. An operation reports its own failures, so this throws only if none could. */
export async function handleRequest(config: StepConfig, services: Services, given: Request): Promise<Result> {
  const { runner, inputs } = config;
  const { log, secrets, pull, comments, journal, totals } = services;
  const request = given.command.name === 'hint' ? given : { ...given, command: fitToStore(given.command, secrets) };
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
      return await postReply(config, services, ref, admission.reply, { request, facts, policy: inputs }, claim);
    }
    const { order } = admission;
    const { command, source } = request;
    if (command.name === 'hint') throw new Error('The gate has ordered something for a hint');
    const { ledger } = facts;
    const state = { ref, commentId: admission.claim, ledger, events: [], notes: [], unsaved: false };
    const context = contextOnGitHub(config, services, { ...state, author: commitAuthor(comments.api.self) });
    operation = context.operation;
    const reachesClaude = order.act !== 'reject' && order.act !== 'record-approval';
    const leftOut =
      reachesClaude &&
      source.kind === 'comment' &&
      leftOutLinesNote(secrets.redact(linesLeftOut(source.body, command.name)));
    if (leftOut) operation.note(leftOut);
    return await carryOut(context, {
      ...{ order, command, pull: forOrder(order, facts) },
      via: source.kind === 'label' ? 'label' : 'comment',
      leftOfDayUsd: leftOfDay(facts.day, inputs),
      planText: ledger.plan && planText(thread, ledger.plan),
    });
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
