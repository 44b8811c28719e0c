import { bestEffort } from '../../core/log.js';
import { decide, isPrompted, whyOutsider } from '../../gate/decide.js';
import { type Facts, isReply, type Order, type Reply, type Request } from '../../gate/facts.js';
import { forOrder } from '../../gate/issue.js';
import type { OperationRef } from '../../gate/ledger/ledger.js';
import { entryAt, type Thread } from '../../gate/ledger/thread.js';
import type { Person } from '../../gate/people.js';
import { claimComment } from '../../render/progress-comment.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { readFacts } from './read-facts.js';

/** Longer than a dead run's claim lasts, so that a command outwaits one even without `actions: read`. */
const PATIENCE_MS = 150_000;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 10_000;
/** Nothing in a list of comments shows that it lags behind a label or a review, so those are refused only on a third look. */
const LAG_PAUSES_MS = [500, 1_500];

type Admission = { facts: Facts; thread: Thread } & (
  { order: Order; claim: number } | { reply: Reply; claim?: number }
);

/**
 * Asks the gate. If the answer is an order, claims the pull request and asks again, on facts read after the claim:
 * what this returns is decided while no other operation can change the ledger.
 */
export async function admit(
  config: StepConfig,
  services: Services,
  request: Request,
  ref: OperationRef,
): Promise<Admission> {
  const { inputs, commentContext } = config;
  const { comments, reviews, machine, clock, log, cancellation } = services;
  const deadline = clock.now() + PATIENCE_MS + (isPrompted(request) ? inputs.phaseTimeoutMinutes * 60_000 : 0);
  const { source } = request;
  const lagPauses = source.kind === 'label' || (source.kind === 'comment' && source.place) ? [...LAG_PAUSES_MS] : [];
  let claim: number | undefined;
  let reaction: Promise<unknown> | undefined;
  const onPerson = (person: Person): void => {
    if (source.kind !== 'comment' || source.place === 'review' || whyOutsider(request, { person })) return;
    const { place, commentId } = source;
    reaction ??= bestEffort(
      log,
      place ? reviews.acknowledgeLineComment(commentId) : comments.api.acknowledge(commentId),
    );
  };

  try {
    for (let pauseMs = FIRST_PAUSE_MS; ;) {
      cancellation.throwIfAborted();
      const patient = clock.now() < deadline;
      const found = await readFacts(config, services, request, { ref, place: claim, patient, onPerson });
      // A list without this operation's own claim is stale, or the claim was deleted. Either way it proves nothing.
      const isClaimMissing = claim !== undefined && !entryAt(found.thread, claim);
      const facts = isClaimMissing ? { ...found.facts, holder: found.facts.holder ?? 'brief' } : found.facts;
      const decision = decide(request, facts, inputs);

      if (isReply(decision)) {
        const mayBeLag = decision.act === 'refuse' && claim === undefined && !whyOutsider(request, facts);
        const lagMs = mayBeLag ? lagPauses.shift() : undefined;
        if (lagMs === undefined) return { ...found, reply: decision, claim };
        await clock.sleep(lagMs);
      } else if (decision.act === 'queue') {
        await clock.sleep(pauseMs);
        pauseMs = Math.min(pauseMs * 1.5, LONGEST_PAUSE_MS);
      } else if (claim === undefined) {
        if (decision.act !== 'reject' && decision.act !== 'record-approval') {
          machine.workspace.fetchAhead(forOrder(decision, facts));
        }
        claim = (await comments.post(claimComment(commentContext), { job: ref, role: 'claim', events: [] })).id;
      } else {
        return { ...found, order: decision, claim };
      }
    }
  } catch (error) {
    if (claim !== undefined) await bestEffort(log, comments.remove(claim));
    throw error;
  } finally {
    await reaction;
  }
}
