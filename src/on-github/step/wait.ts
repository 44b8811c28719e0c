import { timestamp } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import type { Reason, Result, Status } from '../../core/reasons.js';
import { commentRequest, type Published, triggerOf, writtenSince } from '../../gate/commands/requests.js';
import { earliest, type ReviewText, reviewTexts } from '../../gate/commands/reviews.js';
import type { Request } from '../../gate/facts.js';
import { isClosed, livePlan, type PlanState } from '../../gate/ledger/ledger.js';
import { isHandled } from '../../gate/ledger/queue.js';
import { isUnedited } from '../../gate/ledger/thread.js';
import { sameName } from '../../gate/people.js';
import { TokenRejected } from '../../github/errors.js';
import { planLink } from '../../render/parts/format.js';
import { heading, nextStep } from '../../render/parts/plan-status.js';
import { blocks, sentences } from '../../text/escape.js';
import { readLabel } from '../services/approval-label.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { handleRequest } from './handle-request.js';

const UNDECIDED: Status[] = ['awaiting-approval', 'needs-input', 'answered', 'refused', 'ignored'];

const STALE: Reason[] = ['head-moved', 'base-changed', 'plan-expired', 'plan-tampered'];

/** GitHub now and then refuses a good token once. */
const MOST_REJECTED_POLLS = 2;
/** Only the run that a comment starts can tell a late `updated_at` from an edit, so that run goes first. */
const EVENT_RUN_MS = 60_000;
const TOKEN_EXPIRED = 'GitHub no longer accepts `github-token`: it has expired, as an app token does after an hour.';

export function isUndecided({ outcome }: Result): boolean {
  return UNDECIDED.includes(outcome.status) || outcome.reason === 'more-releases-needed';
}

function fingerprint(comments: readonly Published[]): string {
  return JSON.stringify(comments.map(({ id, updatedAt, body }) => [id, updatedAt, body.slice(-100)]));
}

/** A waiting job's view of the pull request between polls. */
class Poller {
  readonly #seen = new Set<string>();
  readonly #outsiders = new Set<string>();
  /** By trigger. The list of reviews shows an edit in no other way. */
  readonly #firstBodies = new Map<string, string>();
  readonly #since: string;
  readonly #reviewsSince: string;
  #fingerprint = '';
  /** The refusal that showed that the plan can no longer be approved. Only a revision can follow it. */
  staleness: Result | undefined;

  constructor(
    private readonly config: StepConfig,
    private readonly services: Services,
    public plan: PlanState,
    startedAt: string,
  ) {
    this.#since = timestamp(services.clock.now() - 60_000);
    this.#reviewsSince = earliest(startedAt, plan.since.at);
  }

  /** A result if the wait is over. While nothing happens, this is only conditional requests, which are free. */
  async poll(): Promise<Result | undefined> {
    const { inputs, commentContext } = this.config;
    const { comments, pull } = this.services;
    const [recent, inReviews, { open, labels }] = await Promise.all([
      comments.api.list(this.#since),
      this.#readReviews(),
      pull.readState(),
    ]);
    if (!open) {
      return { outcome: { status: 'refused', reason: 'pr-closed' }, text: `The ${commentContext.subject} was closed.` };
    }
    const hasLabel = labels.some((name) => sameName(name, inputs.approveLabel));
    if (fingerprint([...recent, ...inReviews]) === this.#fingerprint && !hasLabel) return undefined;

    const thread = await comments.read();
    const { plan = this.plan, active } = thread.ledger;
    const isTaken = active?.phase === 'execute' || plan.since.commentId !== this.plan.since.commentId || isClosed(plan);
    if (isTaken) {
      return { outcome: { status: 'ignored', reason: 'already-handled' }, text: 'Another run has taken the plan on.' };
    }

    const due = timestamp(this.services.clock.now() - EVENT_RUN_MS);
    const isDue = (each: Published): boolean => isUnedited(each) || each.updatedAt < due;
    const [answerable, answerableInReviews] = [thread.comments.filter(isDue), inReviews.filter(isDue)];
    const written = writtenSince({ commentId: plan.askedAt, at: this.#reviewsSince }, answerable, answerableInReviews);
    const label = hasLabel ? await readLabel(this.services, inputs.approveLabel) : undefined;
    const requests = [...written.flatMap((each) => this.#asMade(each) ?? []), ...(label ? [label] : [])];
    for (const request of requests.filter(({ trigger }) => !this.#seen.has(trigger) && !isHandled(thread, trigger))) {
      const result = await this.#answer(request);
      // A question leaves the plan as it is, also one that could not be answered.
      if (result && !isUndecided(result) && request.command.name !== 'ask') return result;
    }
    // Not from `recent`: the whole list may have lagged behind it, and what it lacked must cause another look.
    this.#fingerprint = fingerprint([
      ...answerable.filter(({ updatedAt }) => updatedAt >= this.#since),
      ...answerableInReviews,
    ]);
    return undefined;
  }

  async #readReviews(): Promise<ReviewText[]> {
    if (this.config.issue) return [];
    const { reviews } = this.services;
    // In this order, a comment's review is listed too, and says whether it has been submitted.
    const onLines = await reviews.listLineComments();
    const texts = reviewTexts(await reviews.list(), onLines);
    for (const text of texts) {
      if (!this.#firstBodies.has(triggerOf(text))) this.#firstBodies.set(triggerOf(text), text.body);
    }
    return texts;
  }

  /** The command that stands there now, with its source as it first was, so that the gate sees any edit. */
  #asMade(written: Published): Request | undefined {
    const request = commentRequest(written, this.config.inputs.commandPrefix);
    if (request?.source.kind !== 'comment') return undefined;
    const body = this.#firstBodies.get(request.trigger) ?? written.body;
    return { ...request, source: { ...request.source, body, updatedAt: written.createdAt } };
  }

  async #answer(request: Request): Promise<Result | undefined> {
    const { actor, source, trigger } = request;
    // One look-up for each stranger, however much they write.
    if (source.kind === 'comment' && this.#outsiders.has(actor.login)) return undefined;
    const result = await handleRequest(this.config, this.services, request);
    this.#seen.add(trigger);
    const { reason } = result.outcome;
    if (STALE.includes(reason)) this.staleness = result;
    if (result.outcome.status === 'awaiting-approval' || result.outcome.status === 'needs-input') {
      this.staleness = undefined;
    }
    if (reason === 'not-a-writer') this.#outsiders.add(actor.login);
    if (reason === 'plan-posted' || reason === 'no-valid-plan') {
      this.plan = this.services.totals.ledger?.plan ?? this.plan;
    }
    return result;
  }
}

function stillOpen(
  { commentContext, inputs }: StepConfig,
  { totals }: Services,
  plan: PlanState,
  why?: string,
): Result {
  const next = nextStep(commentContext, { plan, spentUsd: totals.ledger?.spentUsd ?? 0 }, inputs);
  const text = blocks(
    heading(plan, planLink(commentContext, plan)),
    sentences(why, 'The job has stopped waiting, and the plan stays as it is.', next),
  );
  if (plan.stage === 'open') return { outcome: { status: 'awaiting-approval', reason: 'wait-ended' }, text };
  if (plan.stage === 'needs-input') return { outcome: { status: 'needs-input', reason: 'no-valid-plan' }, text };
  return { outcome: { status: 'ignored', reason: 'already-handled' }, text };
}

/** Answers commands as they come, until one decides the plan or the time is up. Nothing if there is no plan to wait on. */
export async function waitForDecision(
  config: StepConfig,
  services: Services,
  minutes: number,
): Promise<Result | undefined> {
  const { log, cancellation, totals } = services;
  const plan = totals.ledger && livePlan(totals.ledger);
  if (!plan) return undefined;
  log.info(`Waiting up to ${minutes} minutes for a decision on plan ${plan.id}.`);
  const deadline = Date.now() + minutes * 60_000;
  const stepStart = timestamp(services.clock.now() - process.uptime() * 1000);
  const poller = new Poller(config, services, plan, stepStart);

  for (let rejections = 0; !cancellation.aborted;) {
    try {
      const result = await poller.poll();
      if (result) return result;
      rejections = 0;
    } catch (error) {
      if (!(error instanceof Failure) || (error.reason !== 'github-error' && error.reason !== 'cancelled')) throw error;
      if (error instanceof TokenRejected && ++rejections === MOST_REJECTED_POLLS) {
        log.warning(`${TOKEN_EXPIRED} The job stops waiting.`);
        return poller.staleness ?? stillOpen(config, services, poller.plan, TOKEN_EXPIRED);
      }
      log.info(`${error.message} The next poll will try again.`);
    }
    const leftMs = deadline - Date.now();
    if (leftMs <= 0) break;
    await services.clock.sleep(Math.min(config.inputs.pollSeconds * 1000, leftMs));
  }
  return poller.staleness ?? stillOpen(config, services, poller.plan);
}
