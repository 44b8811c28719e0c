import type { Comment, WorkflowRun } from '../../src/rehearsal/local-github/store.js';
import { defaultRef, type Json, workflowEvent, type WorkflowEvent } from '../../src/rehearsal/local-github/views.js';
import type { Files, Origin } from '../../src/rehearsal/origin.js';
import { Rehearsal, type RehearsalOptions } from '../../src/rehearsal/rehearsal.js';
import { mergeOptions, type RunOptions } from '../../src/rehearsal/runner/job.js';
import type { Run } from '../../src/rehearsal/runner/run.js';
import { TestGitHub } from './local-github/server.js';
import { reviewCommentView, reviewView } from './local-github/surrounding-routes.js';
import type { Review, ReviewComment } from './local-github/surroundings.js';
import { commentEvent, issueView, labelView, pullView } from './local-github/views.js';
import { TestOrigin } from './origin.js';

function pullEvent(store: TestGitHub, actor: string, action: string, more: Json = {}): WorkflowEvent {
  const number = store.origin.pullNumber;
  const fields = { action, number, pull_request: pullView(store), ...more };
  return workflowEvent(store, 'pull_request', actor, `refs/pull/${number}/merge`, fields);
}

function reviewEvent(store: TestGitHub, name: string, actor: string, fields: Json): WorkflowEvent {
  const ref = `refs/pull/${store.origin.pullNumber}/merge`;
  const { number, head, base } = pullView(store);
  return workflowEvent(store, name, actor, ref, { ...fields, pull_request: { number, head, base } });
}

function labelEvent(store: TestGitHub, actor: string, label: string): WorkflowEvent {
  if (!store.pull.isIssue) return pullEvent(store, actor, 'labeled', { label: labelView(label) });
  const fields = { action: 'labeled', issue: issueView(store), label: labelView(label) };
  return workflowEvent(store, 'issues', actor, defaultRef(store), fields);
}

function dispatchEvent(store: TestGitHub, actor: string, inputs: Record<string, string>): WorkflowEvent {
  const ref = defaultRef(store);
  return workflowEvent(store, 'workflow_dispatch', actor, ref, {
    inputs,
    ref,
    workflow: '.github/workflows/plangate.yml',
  });
}

/** A rehearsal on the tests' GitHub, with what people do besides commenting. */
export class TestRehearsal extends Rehearsal {
  declare readonly origin: TestOrigin;
  declare readonly github: TestGitHub;
  /** The pull request's head when it was opened. */
  readonly firstHead: string;

  constructor(directory: string, options: RehearsalOptions) {
    super(directory, options);
    this.firstHead = this.origin.head;
  }

  override comment(login: string, body: string): WorkflowEvent & { comment: Comment } {
    const { comment } = super.comment(login, body);
    return { ...commentEvent(this.github, comment), comment };
  }

  editComment(comment: Comment, body: string): WorkflowEvent {
    this.github.clock.nextSecond();
    this.github.editComment(comment, body);
    return commentEvent(this.github, comment, 'edited');
  }

  /** An approving review. Its event has the state in lower case, and null for an empty body. */
  review(login: string, body: string, more: Partial<Review> = {}): WorkflowEvent & { review: Review } {
    this.github.clock.nextSecond();
    const review = Object.assign(this.github.surroundings.addReview(login, body, 'APPROVED'), more);
    const view = { ...reviewView(review), body: body || null, state: review.state.toLowerCase() };
    return { ...reviewEvent(this.github, 'pull_request_review', login, { action: 'submitted', review: view }), review };
  }

  /** A single comment, which GitHub wraps in a review of its own. */
  commentOnLine(
    login: string,
    body: string,
    more: Partial<ReviewComment> = {},
  ): WorkflowEvent & { comment: ReviewComment } {
    const { clock, surroundings } = this.github;
    clock.nextSecond();
    const reviewId = surroundings.addReview(login, '', 'PENDING').id;
    return this.submit(surroundings.addReviewComment(login, body, { reviewId, ...more }));
  }

  /** Submits the pending review that holds this comment, and gives the comment's event. */
  submit(comment: ReviewComment): WorkflowEvent & { comment: ReviewComment } {
    const { clock, surroundings } = this.github;
    clock.nextSecond();
    const review = surroundings.reviews.find(({ id }) => id === comment.reviewId)!;
    comment.updatedAt = clock.timestamp();
    Object.assign(review, { state: 'COMMENTED', begunAt: review.createdAt, createdAt: comment.updatedAt });
    const fields = { action: 'created', comment: reviewCommentView(comment) };
    return { ...reviewEvent(this.github, 'pull_request_review_comment', comment.author, fields), comment };
  }

  label(login: string, label: string): WorkflowEvent {
    this.github.clock.nextSecond();
    this.github.addLabel(login, label);
    return labelEvent(this.github, login, label);
  }

  push(login: string, files: Files): WorkflowEvent {
    this.github.clock.nextSecond();
    const before = this.origin.head;
    return pullEvent(this.github, login, 'synchronize', { before, after: this.origin.push(files) });
  }

  /** A `pull_request` event such as `opened`, for the pull request as it is now. */
  pullEvent(login: string, action: string): WorkflowEvent {
    this.github.clock.nextSecond();
    return pullEvent(this.github, login, action);
  }

  dispatch(login: string, inputs: Record<string, string> = {}): WorkflowEvent {
    this.github.clock.nextSecond();
    return dispatchEvent(this.github, login, inputs);
  }

  /** The next attempt at a finished run: the same id, event and options, on a new machine. */
  rerun(runId: number, options: RunOptions = {}): Run {
    const job = this.runs.findLast(({ id }) => id === runId)?.job;
    if (job?.record.status !== 'completed') throw new Error(`Run ${runId} has not finished.`);
    this.github.clock.nextSecond();
    Object.assign(job.record, { attempt: job.record.attempt + 1, status: 'in_progress', conclusion: null });
    return this.startAttempt(job.record, job.event, mergeOptions(job.options, options));
  }

  protected override createGitHub(
    repository: string,
    blobDirectory: string,
    origin: ConstructorParameters<typeof Origin>,
  ) {
    return new TestGitHub(repository, new TestOrigin(...origin), blobDirectory);
  }

  protected override startAttempt(record: WorkflowRun, event: WorkflowEvent, options: RunOptions): Run {
    this.origin.refreshPullRefs();
    return super.startAttempt(record, event, options);
  }
}
