import { approvalsSoFar } from '../../gate/approval.js';
import { earliest, momentAt, type ReviewText, reviewTexts } from '../../gate/commands/reviews.js';
import type { Facts, PullRequest } from '../../gate/facts.js';
import { isUntouched, type Made, type Thread } from '../../gate/ledger/thread.js';
import { LAG_PAUSES_MS } from '../services/comment-store.js';
import type { Services } from '../services/services.js';

/** Tells what has become of written commands, wherever they stand. Reviews are read only once one is asked about. */
export class WrittenCommands {
  #texts: Promise<ReviewText[]> | undefined;

  constructor(
    private readonly services: Pick<Services, 'reviews' | 'clock' | 'cancellation'>,
    private readonly pull: PullRequest,
    private readonly thread: Thread,
    /** The command in hand. */
    private readonly given: Made | undefined,
  ) {}

  inReviews(): Promise<ReviewText[]> {
    return (this.#texts ??= this.pull.issue ? Promise.resolve([]) : this.#readAll());
  }

  async stateOf(made: Made): Promise<Pick<Facts, 'edited' | 'drafted'>> {
    if (!made.place) return { edited: !isUntouched(this.thread, made) };
    const text = find(await this.inReviews(), made);
    if (!text || text.dismissed || !isUntouched({ comments: [text] }, made)) return { edited: true };

    const times = text.nodeId === undefined ? undefined : await this.services.reviews.times(text.nodeId);
    return {
      edited: Date.parse(times?.lastEditedAt ?? text.createdAt) > Date.parse(text.createdAt),
      drafted: momentAt(earliest(text.draftedAt, times?.createdAt ?? text.draftedAt), this.thread.comments),
    };
  }

  get #expectsLines(): boolean {
    const { plan } = this.thread.ledger;
    const known = [this.given, ...(plan ? approvalsSoFar(plan) : [])];
    return Boolean(this.pull.reviewComments) || known.some((made) => made?.place === 'line');
  }

  /** The lists can lag behind an event, so they are read again while they lack the command in hand. */
  async #readAll(): Promise<ReviewText[]> {
    const { reviews, clock, cancellation } = this.services;
    const { given } = this;
    for (let attempt = 0; ; attempt++) {
      const listed = await reviews.list();
      // Every comment on a line belongs to a review.
      const hasLines = listed.length > 0 || this.#expectsLines;
      const texts = reviewTexts(listed, hasLines ? await reviews.listLineComments() : []);
      const pauseMs = LAG_PAUSES_MS[attempt];
      if (!given?.place || find(texts, given) || pauseMs === undefined) return texts;
      await clock.sleep(pauseMs);
      cancellation.throwIfAborted();
    }
  }
}

function find(texts: readonly ReviewText[], made: Made): ReviewText | undefined {
  return texts.find(({ place, id }) => place === made.place && id === made.commentId);
}
