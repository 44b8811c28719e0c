import * as z from 'zod/mini';
import { callMarkSchema } from '../../claude/cost/call-cost.js';
import { addCosts, type Cost, costSchema, NO_COST } from '../../core/cost.js';
import { doubtSchema } from '../../core/doubt.js';
import { type AuditEvent, type EventDetails, eventSchema, postsPlan, timestamp } from '../../core/events.js';
import { isOutcome, type Outcome } from '../../core/reasons.js';
import { BUDGET_INPUTS } from '../../gate/budget.js';
import { type Ledger, ledgerSchema, operationRefSchema, type Phase, planOf } from '../../gate/ledger/ledger.js';
import { withSpend } from '../../gate/ledger/transitions.js';
import { type Memory, recall } from '../../plan/memory.js';
import type { Plan } from '../../plan/plan.js';
import { readPostedPlan } from '../../plan/posted.js';
import { proposalSchema } from '../../plan/proposal.js';
import type { StepStates } from '../../plan/steps.js';
import { sandboxReportSchema } from '../../render/parts/sandbox.js';
import { saveProblemNote } from '../../render/saved-work.js';
import type { Clock } from '../../core/clock.js';
import type { Log } from '../../core/log.js';

/** All of an operation that the post step needs in order to finish it. It never leaves the machine. */
export const operationStateSchema = z.object({
  ref: operationRefSchema,
  /** Its place among the operations. On GitHub, the id of its claim, which becomes the progress comment. */
  commentId: z.number(),
  ledger: ledgerSchema,
  events: z.array(eventSchema),
  /** In Markdown. */
  notes: z.array(z.string()),
  /** Claude has been at work since the last commit. */
  hasUncommittedWork: z.optional(z.boolean()),
  /** The doubts about the work that its files no longer show. */
  lastingDoubts: z.optional(z.array(doubtSchema)),
  /** What snapshots found changed, and not to be work. */
  leftOut: z.optional(z.array(z.string())),
  /** Claude's replies to review threads that the result must show. */
  unposted: z.optional(z.array(z.object({ thread: z.number(), text: z.string(), why: z.string() }))),
  sandbox: z.optional(sandboxReportSchema),
  allowance: z.optional(z.object({ usd: z.number(), input: z.enum(BUDGET_INPUTS) })),
  /** Absent until the first call to the CLI has ended. */
  cost: z.optional(costSchema),
  session: z.optional(z.object({ id: z.string(), directory: z.string() })),
  /** The call to the CLI that is under way. */
  call: z.optional(callMarkSchema),
  /** The approved plan. */
  planText: z.optional(z.string()),
  /** A finished plan that is not yet posted. */
  proposal: z.optional(proposalSchema),
  /** Something has been paid for or pushed since the last archive. */
  unsaved: z.boolean(),
  /** Why the last save made no artifact, and the ref that took the work instead, if one did. */
  saveProblem: z.optional(z.object({ why: z.string(), workRef: z.optional(z.string()) })),
  author: z.object({ name: z.string(), email: z.string() }),
  /** Decided, and still to be posted. */
  ending: z.optional(
    z.object({
      outcome: z.custom<Outcome>(isOutcome),
      text: z.string(),
      message: z.optional(z.string()),
      appendix: z.optional(z.string()),
    }),
  ),
});

export type OperationState = z.infer<typeof operationStateSchema>;

/** The ledger changes only by a transition. */
type StateChange = Partial<Omit<OperationState, 'ledger'>>;

interface OperationSupport {
  workspace: string;
  clock: Clock;
  log: Log;
  /** The audit trail of all operations, this one among them. */
  history(): AuditEvent[];
  /** At least the start of an earlier plan's text, if it is still there. */
  earlierPlan(id: string): string | undefined;
  onChange?(state: OperationState, events: AuditEvent[]): void;
}

/** One command that the gate has let through, from its start to its result. */
export class Operation {
  #state: OperationState;
  #parsed: { text: string; plan: Plan } | undefined;

  constructor(
    state: OperationState,
    private readonly support: OperationSupport,
  ) {
    this.#state = state;
  }

  get state(): Readonly<OperationState> {
    return this.#state;
  }

  get ledger(): Ledger {
    return this.#state.ledger;
  }

  get phase(): Phase | undefined {
    return this.ledger.active?.phase;
  }

  /** The last save kept nothing that a later run could go on from. */
  get saveFailed(): boolean {
    const { saveProblem } = this.#state;
    return saveProblem !== undefined && saveProblem.workRef === undefined;
  }

  /** For the last comment. */
  get notes(): string[] {
    const { notes, saveProblem } = this.#state;
    const isOver = this.phase === 'execute' && this.ledger.plan?.stage === 'done';
    return saveProblem && !isOver ? [...notes, saveProblemNote(saveProblem, this.ledger)] : notes;
  }

  /** The plan that the operation is carrying out. */
  get plan(): Plan {
    const text = this.#state.planText ?? '';
    if (this.#parsed?.text !== text) {
      const { writtenByPlangate = false } = planOf(this.ledger);
      this.#parsed = { text, plan: readPostedPlan(text, writtenByPlangate, this.support.workspace) };
    }
    return this.#parsed.plan;
  }

  update(change: StateChange): void {
    this.change((ledger) => ledger, change);
  }

  /** `also` is changed at the same moment, so that a kill cannot come between the two. */
  change(transition: (ledger: Ledger) => Ledger, also?: StateChange): void {
    this.#state = { ...this.#state, ...also, ledger: transition(this.ledger) };
    this.support.onChange?.(this.#state, this.events());
  }

  now(): string {
    return timestamp(this.support.clock.now());
  }

  stamp(details: EventDetails): AuditEvent {
    const { actor, runId } = this.#state.ref;
    const planId = this.phase === 'plan' || this.phase === 'ask' ? undefined : this.ledger.plan?.id;
    return { ...details, at: this.now(), by: actor, runId, planId };
  }

  record(...details: EventDetails[]): void {
    this.update({ events: [...this.#state.events, ...details.map((each) => this.stamp(each))] });
  }

  note(markdown: string): void {
    if (this.#state.notes.includes(markdown)) return;
    this.support.log.info(markdown);
    this.update({ notes: [...this.#state.notes, markdown] });
  }

  /** Gives each step that is running its state. One that has none was cut short. */
  endSteps(states: StepStates = {}): void {
    const endedAt = this.now();
    const end = (event: AuditEvent): AuditEvent =>
      event.type === 'step' && event.state === 'running'
        ? { ...event, state: states[event.number] ?? 'failed', endedAt }
        : event;
    this.update({ events: this.#state.events.map(end) });
  }

  /** Books the call that has just ended. */
  spend(cost: Cost): void {
    const total = addCosts(this.#state.cost ?? NO_COST, cost);
    this.change((ledger) => withSpend(ledger, cost), { cost: total, call: undefined, unsaved: true });
  }

  /** The audit trail of the ledger's plan, over all operations. */
  history(): AuditEvent[] {
    return this.support.history().filter(({ planId }) => planId === this.ledger.plan?.id);
  }

  /** What earlier plans and questions came to. A session that made the ledger's plan lacks only what came after it. */
  memory({ hasPlan, isResumed }: { hasPlan: boolean; isResumed: boolean }): Memory {
    const events = this.support.history();
    const id = this.ledger.plan?.id;
    const posted = events.findLast((event) => event.planId === id && postsPlan(event));
    const textOf = (each: string): string | undefined =>
      hasPlan && each === id ? undefined : this.support.earlierPlan(each);
    return recall(events, textOf, isResumed ? posted : undefined);
  }

  /** The operation's audit trail, with its cost last. `pending` is what a call that is under way has cost so far. */
  events(pending?: Cost): AuditEvent[] {
    const { events, allowance } = this.#state;
    const cost = pending ? addCosts(this.#state.cost ?? NO_COST, pending) : this.#state.cost;
    const { phase } = this;
    if (!cost || !allowance || !phase) return events;
    return [...events, this.stamp({ type: 'cost', phase, budgetUsd: allowance.usd, cost })];
  }
}
