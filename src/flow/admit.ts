import { setTimeout as sleep } from 'node:timers/promises';
import { decide, isPrompted, whyOutsider } from '../gate/decide.js';
import { type Answer, isAnswer, type Order, type Request } from '../gate/facts.js';
import type { JobRef } from '../gate/ledger/ledger.js';
import type { Person } from '../gate/people.js';
import { entryAt } from '../gate/ledger/thread.js';
import { claimComment } from '../render/progress.js';
import { bestEffort } from './best-effort.js';
import type { Context } from './context.js';
import { type Survey, survey } from './survey.js';

/** Longer than a dead run's claim lasts, so that a command outwaits one even without `actions: read`. */
const PATIENCE_MS = 150_000;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 10_000;

export type Admission = Survey & ({ order: Order; claim: number } | { answer: Answer; claim?: number });

/**
 * Asks the gate. If the answer is an order, claims the pull request and asks again, on facts read after the claim:
 * what this returns is decided while no other job can change the ledger.
 */
export async function admit(context: Context, request: Request, job: JobRef): Promise<Admission> {
  const { board, inputs, log, cancellation } = context;
  const deadline = Date.now() + PATIENCE_MS + (isPrompted(request) ? inputs.phaseTimeoutMinutes * 60_000 : 0);
  let claim: number | undefined;
  let reaction: Promise<unknown> | undefined;
  const onPerson = (person: Person): void => {
    if (request.source.kind !== 'comment' || whyOutsider(request, { person })) return;
    reaction ??= bestEffort(log, context.comments.acknowledge(request.source.commentId));
  };

  try {
    for (let pauseMs = FIRST_PAUSE_MS; ;) {
      cancellation.throwIfAborted();
      const patient = Date.now() < deadline;
      const found = await survey(context, request, { job, place: claim, patient, onPerson });
      // A list without this job's own claim is stale, or the claim was deleted. Either way it proves nothing.
      const isClaimMissing = claim !== undefined && !entryAt(found.thread, claim);
      const facts = isClaimMissing ? { ...found.facts, holder: found.facts.holder ?? 'brief' } : found.facts;
      const decision = decide(request, facts, inputs);

      if (isAnswer(decision)) return { ...found, answer: decision, claim };
      if (decision.act === 'queue') {
        await sleep(pauseMs, undefined, { signal: cancellation }).catch(() => undefined);
        pauseMs = Math.min(pauseMs * 1.5, LONGEST_PAUSE_MS);
      } else if (claim === undefined) {
        if (decision.act !== 'reject' && decision.act !== 'record-approval') {
          context.workshop.fetchAhead(facts.pull.head, facts.pull.base);
        }
        claim = (await board.post(claimComment(context.voice), { job, role: 'claim', events: [] })).id;
      } else {
        return { ...found, order: decision, claim };
      }
    }
  } catch (error) {
    if (claim !== undefined) await bestEffort(log, board.remove(claim));
    throw error;
  } finally {
    await reaction;
  }
}
