import { costSoFar } from '../claude/cost/recovery.js';
import { allowance } from '../gate/budget.js';
import { NO_COST } from '../core/cost.js';
import type { Phase } from '../gate/ledger/ledger.js';
import type { Comment } from '../gate/ledger/record.js';
import { nextSequence, withSpend } from '../gate/ledger/transitions.js';
import { progressComment } from '../render/progress.js';
import { planStatus } from '../render/standing.js';
import { bestEffort } from './best-effort.js';
import { commentDeleted } from './board.js';
import type { Job } from './job.js';

/** Well inside the lease. It also bounds the spend that a run can take with it when its machine dies. */
const HEARTBEAT_MS = 60_000;

/** The comment that says a job is at work. It carries the ledger, so its writes go out one at a time. */
export class Progress {
  #writes: Promise<unknown> = Promise.resolve();
  #heartbeat: NodeJS.Timeout | undefined;

  private constructor(private readonly job: Job) {}

  /** Takes the pull request for a long job. Until this write has landed, nothing may be spent. */
  static async begin(job: Job, phase: Phase): Promise<Progress> {
    const { board, voice, inputs, log } = job.context;
    const active = { job: job.state.job, phase, commentId: job.state.commentId };
    job.update({ ledger: { ...job.ledger, active }, allowance: allowance(phase, job.ledger.spentUsd, inputs) });

    const progress = new Progress(job);
    if (!(await progress.#write())) throw commentDeleted();
    const { ledger } = job;
    if (phase === 'execute' && ledger.plan) {
      progress.#writes = bestEffort(log, board.restate(ledger.plan, planStatus(voice, ledger.plan, inputs), ledger));
    }
    progress.#heartbeat = setInterval(() => void progress.show(), HEARTBEAT_MS).unref();
    return progress;
  }

  async show(): Promise<void> {
    this.#writes = this.#writes.then(() => this.#heartbeat && bestEffort(this.job.context.log, this.#write()));
    await this.#writes;
  }

  /** Resolves once no write of this comment can land after the job's last. */
  async end(): Promise<void> {
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    await this.#writes;
  }

  async #write(): Promise<Comment | undefined> {
    const { job } = this;
    const { session, call } = job.state;
    const measured = session && call ? await costSoFar(session, call) : undefined;
    // If the call ended meanwhile, its cost is already booked.
    const pending = job.state.call === call ? measured : undefined;
    job.change(nextSequence);

    const { state, ledger, phase = 'plan' } = job;
    const text = progressComment(job.context.voice, {
      phase,
      plan: ledger.plan,
      steps: phase === 'execute' ? job.plan.steps : [],
      spentUsd: (state.cost?.usd ?? 0) + (pending?.usd ?? 0),
      budgetUsd: state.allowance?.usd ?? 0,
    });
    const record = {
      job: state.job,
      role: 'progress',
      events: job.events(pending),
      ledger: withSpend(ledger, pending ?? NO_COST),
    } as const;
    return job.context.board.rewrite(state.commentId, text, record);
  }
}
