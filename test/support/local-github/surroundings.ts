import type { Store } from '../../../src/rehearsal/local-github/store.js';

export interface Review {
  id: number;
  author: string;
  body: string;
  state: 'APPROVED' | 'CHANGES_REQUESTED' | 'COMMENTED' | 'DISMISSED' | 'PENDING';
  /** When it was submitted. */
  createdAt: string;
  /** Only GraphQL tells these two. */
  begunAt?: string;
  editedAt?: string;
}

export interface ReviewComment {
  id: number;
  author: string;
  body: string;
  createdAt: string;
  updatedAt?: string;
  path: string;
  line: number;
  hunk: string;
  reviewId?: number;
  /** The id of its thread's first comment. */
  replyTo?: number;
  outdated?: boolean;
  /** Counts on a thread's first comment. */
  resolved?: boolean;
}

export interface OtherIssue {
  author: string;
  title: string;
  body: string;
  /** The `owner/name` that it was transferred to. */
  movedTo?: string;
}

export interface CiJob {
  id: number;
  name: string;
  conclusion: 'success' | 'failure' | 'cancelled';
  step: string;
  /** Gives the log in pieces, so that a huge one need not be held. Absent once it has expired. */
  log?: () => Iterable<Buffer> | AsyncIterable<Buffer>;
}

export interface CiRun {
  id: number;
  workflow: string;
  event: string;
  commit: string;
  /** Null while it runs. */
  conclusion: 'success' | 'failure' | 'cancelled' | 'skipped' | null;
  jobs: CiJob[];
}

/** What a reviewer sees around the pull request: reviews, other issues and the runs of other workflows. */
export class Surroundings {
  readonly reviews: Review[] = [];
  readonly reviewComments: ReviewComment[] = [];
  readonly issues = new Map<number, OtherIssue>();
  readonly runs: CiRun[] = [];

  constructor(private readonly store: Store) {}

  addReview(author: string, body: string, state: Review['state'] = 'CHANGES_REQUESTED'): Review {
    const review = { ...this.#stamp(), author, body, state };
    this.reviews.push(review);
    return review;
  }

  addReviewComment(author: string, body: string, more: Partial<ReviewComment> = {}): ReviewComment {
    const comment = { ...this.#stamp(), author, body, path: 'README.md', line: 1, hunk: '@@ -0,0 +1 @@', ...more };
    this.reviewComments.push(comment);
    return comment;
  }

  /** By default a failed run on the pull request's head, with a failed job for each entry of `jobs`. */
  addRun(jobs: Partial<CiJob>[], more: Partial<CiRun> = {}): CiRun {
    const { store } = this;
    const run: CiRun = {
      id: store.nextId(),
      workflow: 'CI',
      event: 'pull_request',
      commit: store.origin.head,
      conclusion: 'failure',
      jobs: jobs.map((job) => ({ id: store.nextId(), name: 'test', conclusion: 'failure', step: 'npm test', ...job })),
      ...more,
    };
    this.runs.push(run);
    return run;
  }

  findJob(id: number): CiJob | undefined {
    return this.runs.flatMap(({ jobs }) => jobs).find((job) => job.id === id);
  }

  #stamp(): { id: number; createdAt: string } {
    return { id: this.store.nextId(), createdAt: this.store.clock.timestamp() };
  }
}
