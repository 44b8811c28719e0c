import { NO_COST } from '../../core/cost.js';
import { bestEffort } from '../../core/log.js';
import type { Comment } from '../../gate/ledger/record.js';
import { nextSequence, withSpend } from '../../gate/ledger/transitions.js';
import { planStatus } from '../../render/parts/plan-status.js';
import { progressComment } from '../../render/progress-comment.js';
import { commentDeleted } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import type { Operation } from '../../flow/operation/operation.js';
import type { StatusWriter } from './status.js';

/** A run that has not written for ten minutes may count as dead. This also bounds the spend that a lost machine hides. */
const HEARTBEAT_MS = 60_000;

/** The comment that says an operation is at work. It carries the ledger, so its writes go out one at a time. */
export class Progress {
  /** The writes that are under way. None may land after the operation's last record. */
  writes: Promise<unknown> = Promise.resolve();
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(
    private readonly config: Pick<StepConfig, 'inputs' | 'commentContext'>,
    private readonly services: Pick<Services, 'comments' | 'machine' | 'log'>,
    private readonly operation: Operation,
    private readonly status: StatusWriter,
  ) {}

  /** Takes the pull request for a long operation. */
  async begin(): Promise<void> {
    const { inputs, commentContext } = this.config;
    const { comments, log } = this.services;
    if (!(await this.#write())) throw commentDeleted();
    const { ledger, phase } = this.operation;
    const plan = phase === 'execute' ? ledger.plan : undefined;
    this.writes = Promise.all([
      plan && bestEffort(log, comments.restate(plan, planStatus(commentContext, plan, inputs), ledger)),
      this.status.showAtWork(ledger),
    ]);
    this.#heartbeat = setInterval(() => void this.show(), HEARTBEAT_MS).unref();
  }

  async show(): Promise<void> {
    const write = (): unknown =>
      this.#heartbeat &&
      Promise.all([bestEffort(this.services.log, this.#write()), this.status.showAtWork(this.operation.ledger)]);
    await (this.writes = this.writes.then(write));
  }

  /** Starts no more writes. One that is under way may be waiting on GitHub, so the work is saved without it. */
  end(): void {
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
  }

  async #write(): Promise<Comment | undefined> {
    const { operation } = this;
    const { session, call } = operation.state;
    const measured = session && call ? await this.services.machine.claude.costSoFar(session, call) : undefined;
    // If the call ended meanwhile, its cost is already booked.
    const pending = operation.state.call === call ? measured : undefined;
    operation.change(nextSequence);

    const { state, ledger, phase = 'plan' } = operation;
    const text = progressComment(this.config.commentContext, {
      phase,
      plan: ledger.plan,
      steps: phase === 'execute' ? operation.plan.steps : [],
      spentUsd: (state.cost?.usd ?? 0) + (pending?.usd ?? 0),
      budgetUsd: state.allowance?.usd ?? 0,
    });
    const record = {
      job: state.ref,
      role: 'progress',
      events: operation.events(pending),
      ledger: withSpend(ledger, pending ?? NO_COST),
    } as const;
    return this.services.comments.rewrite(state.commentId, text, record);
  }
}
