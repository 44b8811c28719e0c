import type { Result } from '../core/reasons.js';
import type { Audience, PlanPosting } from '../flow/host.js';
import type { Operation } from '../flow/operation/operation.js';
import { type Ledger, livePlan, type Moment } from '../gate/ledger/ledger.js';
import { askedAgain, operationEnded } from '../gate/ledger/transitions.js';
import type { CommentContext } from '../render/parts/format.js';
import type { Rules } from '../render/parts/plan-status.js';
import { planComments } from '../render/plan-comment.js';
import type { FileStore } from './file-store.js';

/** A terminal has no limit, and no summary for what is left out. */
const ROOM = 100_000_000;

/** Keeps what there is to tell in the plan file. The command prints it when it ends. */
export class FileAudience implements Audience {
  /** The whole plan in Markdown, once there is a new one. */
  shownPlan: string | undefined;

  constructor(
    readonly context: CommentContext,
    private readonly parts: { operation: Operation; store: FileStore; rules: Rules },
  ) {}

  contextNow(): Promise<CommentContext> {
    return Promise.resolve(this.context);
  }

  room(): number {
    return ROOM;
  }

  // The log shows the progress, and checkpoints keep the ledger.

  begin(): Promise<void> {
    return Promise.resolve();
  }

  showProgress(): Promise<void> {
    return Promise.resolve();
  }

  endProgress(): void {
    // Nothing runs by itself.
  }

  async showPlan(posting: PlanPosting): Promise<Ledger> {
    const { operation, store, rules } = this.parts;
    const { view, context, events, outcome } = posting;
    const ledger = operationEnded(posting.ledgerWith({ commentIds: [], since: this.#now() }), operation.state.ref);
    const [comment] = planComments(context, view, rules, { first: ROOM, later: ROOM });
    const plan = { text: view.proposal.text, shown: comment?.text.slice(comment.layout.statusEnd).trim() ?? '' };
    await store.finish(ledger, events, { plan, ending: { outcome } });
    this.shownPlan = comment?.text;
    return ledger;
  }

  async showResult({ outcome, text }: Result): Promise<void> {
    const { operation, store } = this.parts;
    // Planning that has not reached Claude leaves nothing to keep.
    if (operation.phase === 'plan' && !store.hasSaved) return;
    const ledger = operationEnded(askedAgain(operation.ledger, this.#now()), operation.state.ref);
    // `show` goes on showing what the plan waits for.
    const isAside = operation.phase === 'ask' || (outcome.status === 'answered' && livePlan(ledger) !== undefined);
    await store.finish(ledger, operation.events(), { ending: isAside ? store.endingAtStart : { outcome, text } });
  }

  #now(): Moment {
    const { operation } = this.parts;
    return { commentId: operation.state.commentId, at: operation.now() };
  }
}
