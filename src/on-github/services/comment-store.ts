import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import type { Ledger, PlanState } from '../../gate/ledger/ledger.js';
import type { Comment, CommentRecord, Seal } from '../../gate/ledger/record.js';
import { entryAt, readThread, type Thread } from '../../gate/ledger/thread.js';
import type { Comments } from '../../github/comments.js';
import { withReportsFitted } from '../../plan/reports.js';
import { withStatus } from '../../render/plan-comment.js';
import type { Secrets } from '../../text/secrets.js';
import type { Clock } from '../../core/clock.js';

/** For what changes between measuring a comment and writing it: ids, times, a longer status line. */
const SLACK_CHARS = 2_000;
export const LAG_PAUSES_MS = [250, 1_000, 2_000, 4_000];

export function commentDeleted(): Failure {
  return new Failure('github-error', "Plangate's comment was deleted while Plangate was writing it.");
}

/** state/seal.ts, with the pull request's keys. */
interface Sealer {
  seal(text: string, record: CommentRecord, commentId?: number): string;
  unseal(comment: Comment): Seal | undefined;
}

/** The pull request's comments with their seals: as last read, plus what this step has written since. */
export class CommentStore {
  #comments: Map<number, Comment> | undefined;
  readonly #seals = new Map<number, { body: string; seal: Seal | undefined }>();

  constructor(
    readonly api: Comments,
    private readonly sealer: Sealer,
    private readonly services: { secrets: Secrets; clock: Clock; cancellation: AbortSignal },
  ) {}

  get wasRead(): boolean {
    return this.#comments !== undefined;
  }

  get thread(): Thread {
    return readThread([...(this.#comments?.values() ?? [])], (comment) => this.#sealOf(comment), this.api.self?.login);
  }

  /**
   * GitHub's list can lag behind a write. So it is read again if it ends before `knownId`, or if its ledger is older
   * than one that this step has seen. If that lasts, comments were deleted.
   */
  async read(knownId = 0): Promise<Thread> {
    const { sequence } = this.thread.ledger;
    for (let attempt = 0; ; attempt++) {
      this.#comments = new Map((await this.api.list()).map((comment) => [comment.id, comment]));
      const { thread } = this;
      const isBehind = thread.ledger.sequence < sequence || (thread.comments.at(-1)?.id ?? 0) < knownId;
      const pauseMs = LAG_PAUSES_MS[attempt];
      if (!isBehind || pauseMs === undefined) return thread;
      await this.services.clock.sleep(pauseMs);
      this.services.cancellation.throwIfAborted();
    }
  }

  /** How many characters a comment can show beside this record. */
  room(record: CommentRecord): number {
    return LIMITS.commentChars - this.#body('', record).length - SLACK_CHARS;
  }

  async post(text: string, record: CommentRecord): Promise<Comment> {
    const comment = await this.api.create(this.#body(text, record));
    this.#comments?.set(comment.id, comment);
    return comment;
  }

  /** Also binds the record to the comment. Nothing if the comment has been deleted. */
  async rewrite(id: number, text: string, record: CommentRecord): Promise<Comment | undefined> {
    const comment = await this.api.update(id, this.#body(text, record, id));
    if (comment) this.#comments?.set(id, comment);
    return comment;
  }

  async remove(id: number): Promise<void> {
    await this.api.delete(id);
    this.#comments?.delete(id);
  }

  /**
   * Puts a new status line on a plan's comment, with a second copy of the ledger: deleting one comment, or restoring
   * its old text, then does not turn the state back. An edited plan is left alone, as a new seal would vouch for it.
   */
  async restate(plan: PlanState, status: string, ledger: Ledger): Promise<void> {
    const entry = entryAt(this.thread, plan.commentIds[0]);
    if (!entry?.textIntact || !entry.record.layout) return;
    const { text, layout } = withStatus({ text: entry.text, layout: entry.record.layout }, status);
    const record = { ...entry.record, layout, ledger };
    const fits = text.length <= this.room(record) + SLACK_CHARS / 2;
    await this.rewrite(entry.comment.id, text, fits ? record : { ...record, ledger: entry.record.ledger });
  }

  /** A plan's text is redacted before it is laid out, since its offsets are sealed. */
  #body(text: string, record: CommentRecord, id?: number): string {
    const events = withReportsFitted(record.events);
    return this.sealer.seal(record.layout ? text : this.services.secrets.redact(text), { ...record, events }, id);
  }

  #sealOf(comment: Comment): Seal | undefined {
    const known = this.#seals.get(comment.id);
    if (known?.body === comment.body) return known.seal;
    const opened = this.sealer.unseal(comment);
    this.#seals.set(comment.id, { body: comment.body, seal: opened });
    return opened;
  }
}
