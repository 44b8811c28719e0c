import { NO_COST } from '../../core/cost.js';
import { bestEffort } from '../../core/log.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { withSpend } from '../../gate/ledger/transitions.js';
import { Queue } from '../../system/queue.js';
import { gather, type Saving } from './save.js';

/** A reply reaches the transcript, and so its cost is known, only a moment after its tool has run. */
const SHORTEST_GAP_MS = 1_000;
/** In a long session or a large repository, saving gets no more than about this share of the time. */
const TIME_SHARE = 0.1;

/** Saves the session, the spend and the work while Claude is at work. The operation's own state stays as it is. */
export class Checkpoints {
  readonly #queue = new Queue();
  #timer: NodeJS.Timeout | undefined;
  #lastTookMs = 0;
  #hasEnded = false;

  /** `withWork` gives the ledger with the work as it is now. */
  constructor(
    private readonly context: Saving,
    private readonly withWork: (ledger: Ledger) => Promise<Ledger> = (ledger) => Promise.resolve(ledger),
  ) {
    this.#schedule();
  }

  /** Claude waits for this, unless it would be slow. */
  async afterTool(): Promise<void> {
    if (this.#lastTookMs < SHORTEST_GAP_MS && !this.#hasEnded) await this.#save();
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    await this.#save();
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const gapMs = Math.max(SHORTEST_GAP_MS, this.#lastTookMs / TIME_SHARE);
    if (!this.#hasEnded) this.#timer = setTimeout(() => void this.#save(), gapMs).unref();
  }

  #save(): Promise<void> {
    clearTimeout(this.#timer);
    return this.#queue.add(async () => {
      const startedAt = Date.now();
      await bestEffort(this.context.log, this.#write());
      this.#lastTookMs = Date.now() - startedAt;
      this.#schedule();
    });
  }

  async #write(): Promise<void> {
    const { machine, operation, store } = this.context;
    // Read together, so that a call which ends meanwhile is not counted twice.
    const { session, call, ledger, cost, ref } = operation.state;
    if (!session || (!call && !cost)) return;
    const pending = call && (await machine.claude.costSoFar(session, call));
    const archive = await gather(
      this.context,
      session,
      await this.withWork(withSpend(ledger, pending ?? NO_COST)),
      pending,
    );
    if (operation.state.cost === cost) {
      await store.save(ref, { ...archive, transcript: machine.claude.transcriptOf(session) });
    }
  }
}
