import { addCosts, type Cost, NO_COST } from '../core/cost.js';
import { type AuditEvent, type EventDetails, timestamp } from '../core/events.js';
import { type Ledger, type Phase, planOf } from '../gate/ledger/ledger.js';
import { timeline } from '../gate/ledger/thread.js';
import { withSpend } from '../gate/ledger/transitions.js';
import type { Plan } from '../plan/plan.js';
import { readPostedPlan } from '../plan/posted.js';
import type { Context } from './context.js';
import type { JobState } from './job-state.js';

/** One admitted command, from its claim to its last comment. While it holds the ledger, every change is journalled. */
export class Job {
  #state: JobState;
  #parsed: { text: string; plan: Plan } | undefined;

  constructor(
    readonly context: Context,
    state: JobState,
  ) {
    this.#state = state;
  }

  get state(): Readonly<JobState> {
    return this.#state;
  }

  get ledger(): Ledger {
    return this.#state.ledger;
  }

  get phase(): Phase | undefined {
    return this.ledger.active?.phase;
  }

  /** The plan that the job is carrying out. */
  get plan(): Plan {
    const text = this.#state.planText ?? '';
    if (this.#parsed?.text !== text) {
      const { writtenByPlangate = false } = planOf(this.ledger);
      this.#parsed = { text, plan: readPostedPlan(text, writtenByPlangate, this.context.runner.workspace) };
    }
    return this.#parsed.plan;
  }

  update(change: Partial<JobState>): void {
    this.#state = { ...this.#state, ...change };
    const { tally, journal } = this.context;
    tally.eventsByJob.set(this.#state.job.id, this.events());
    tally.ledger = this.ledger;
    tally.sessionId = this.#state.session?.id ?? tally.sessionId;
    if (this.ledger.active) journal.write(this.#state);
  }

  change(transition: (ledger: Ledger) => Ledger): void {
    this.update({ ledger: transition(this.ledger) });
  }

  now(): string {
    return timestamp(this.context.client.now());
  }

  stamp(details: EventDetails): AuditEvent {
    const { actor, runId } = this.#state.job;
    const planId = this.phase === 'plan' ? undefined : this.ledger.plan?.id;
    return { ...details, at: this.now(), by: actor, runId, planId };
  }

  record(...details: EventDetails[]): void {
    this.update({ events: [...this.#state.events, ...details.map((each) => this.stamp(each))] });
  }

  note(markdown: string): void {
    this.context.log.info(markdown);
    this.update({ notes: [...this.#state.notes, markdown] });
  }

  /** Books the call that has just ended. */
  spend(cost: Cost): void {
    const total = addCosts(this.#state.cost ?? NO_COST, cost);
    this.update({ cost: total, ledger: withSpend(this.ledger, cost), call: undefined, unsaved: true });
  }

  /** The audit trail of the ledger's plan, over all jobs. */
  history(): AuditEvent[] {
    const { board, tally } = this.context;
    return timeline(board.thread, tally.eventsByJob).filter(({ planId }) => planId === this.ledger.plan?.id);
  }

  /** The job's audit trail, with its cost last. `pending` is what a call that is under way has cost so far. */
  events(pending?: Cost): AuditEvent[] {
    const { events, allowance } = this.#state;
    const cost = pending ? addCosts(this.#state.cost ?? NO_COST, pending) : this.#state.cost;
    const { phase } = this;
    if (!cost || !allowance || !phase) return events;
    return [...events, this.stamp({ type: 'cost', phase, budgetUsd: allowance.usd, cost })];
  }
}
