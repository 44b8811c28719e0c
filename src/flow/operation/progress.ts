import { costSoFar } from '../../claude/cost/call-cost.js';
import { NO_COST } from '../../core/cost.js';
import { bestEffort } from '../../core/log.js';
import { allowance } from '../../gate/budget.js';
import type { Phase } from '../../gate/ledger/ledger.js';
import type { Comment } from '../../gate/ledger/record.js';
import { nextSequence, withSpend } from '../../gate/ledger/transitions.js';
import type { CommentContext } from '../../render/parts/format.js';
import { planStatus } from '../../render/parts/plan-status.js';
import { progressComment } from '../../render/progress-comment.js';
import { commentDeleted } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import type { Operation } from './operation.js';

/** Well inside the lease. It also bounds the spend that a run can take with it when its machine dies. */
const HEARTBEAT_MS = 60_000;

/** The comment that says an operation is at work. It carries the ledger, so its writes go out one at a time. */
export class Progress {
  #heartbeat: NodeJS.Timeout | undefined;

  private constructor(
    private readonly commentContext: CommentContext,
    private readonly services: Pick<Services, 'comments' | 'log'>,
    private readonly operation: Operation,
  ) {}

  /** Takes the pull request for a long operation. Until this write has landed, nothing may be spent. */
  static async begin(
    { inputs, commentContext }: Pick<StepConfig, 'inputs' | 'commentContext'>,
    services: Pick<Services, 'comments' | 'log'>,
    operation: Operation,
    phase: Phase,
  ): Promise<Progress> {
    const { comments, log } = services;
    const active = { job: operation.state.ref, phase, commentId: operation.state.commentId };
    operation.update({
      ledger: { ...operation.ledger, active },
      allowance: allowance(phase, operation.ledger.spentUsd, inputs),
    });

    const progress = new Progress(commentContext, services, operation);
    if (!(await progress.#write())) throw commentDeleted();
    const { ledger } = operation;
    if (phase === 'execute' && ledger.plan) {
      operation.progressWrites = bestEffort(
        log,
        comments.restate(ledger.plan, planStatus(commentContext, ledger.plan, inputs), ledger),
      );
    }
    progress.#heartbeat = setInterval(() => void progress.show(), HEARTBEAT_MS).unref();
    return progress;
  }

  async show(): Promise<void> {
    const { operation, services } = this;
    const write = (): unknown => this.#heartbeat && bestEffort(services.log, this.#write());
    await (operation.progressWrites = operation.progressWrites.then(write));
  }

  /** Starts no more writes. One that is under way may be waiting on GitHub, so the work is saved without it. */
  end(): void {
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
  }

  async #write(): Promise<Comment | undefined> {
    const { operation } = this;
    const { session, call } = operation.state;
    const measured = session && call ? await costSoFar(session, call) : undefined;
    // If the call ended meanwhile, its cost is already booked.
    const pending = operation.state.call === call ? measured : undefined;
    operation.change(nextSequence);

    const { state, ledger, phase = 'plan' } = operation;
    const text = progressComment(this.commentContext, {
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
