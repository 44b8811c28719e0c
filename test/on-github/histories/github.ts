import { timestamp } from '../../../src/core/events.js';

export const LABEL = 'claude:approve';
export const userOf = (login) => ({ login, isBot: login.endsWith('[bot]') });

/** One pull request or issue, in memory. Its fields are replaced and never changed in place, so a snapshot is a shallow copy. */
export class GitHub {
  now = Date.UTC(2026, 0, 1);
  /** Comments and label events share it, so ids give the true order of both. */
  lastId = 0;
  pull = { open: true, fromFork: false, head: 'c0', branch: 'topic', base: 'main', title: 'A change', description: '' };
  roles = { ada: 'admin', max: 'maintain', wes: 'write', wyn: 'write', tri: 'triage', 'helper[bot]': 'write' };
  comments = [];
  /** Each holds one text: its body, or a comment on a line. `order` is its place among the comments' ids. */
  reviews = [];
  reviewsBegun = 0;
  labelling;
  /** Every body that Plangate has written, by comment id. */
  written = new Map();
  runs = new Map();
  artifacts = [];
  workRef;
  openedPulls = [];
  /** Those that were pushed. */
  commits = new Map();
  /** Counts the commits of all machines, so that no two have the same id. */
  commitsMade = 0;
  #time = { now: 0, text: '' };

  get time() {
    if (this.#time.now !== this.now) this.#time = { now: this.now, text: timestamp(this.now) };
    return this.#time.text;
  }

  snapshot() {
    const { now, pull, roles, comments, reviews, labelling } = this;
    return { now, pull, roles, comments, reviews, labelling };
  }

  add(login, body) {
    const { time } = this;
    const comment = { id: ++this.lastId, body, author: userOf(login), createdAt: time, updatedAt: time, url: '' };
    this.comments = [...this.comments, comment];
    return comment;
  }

  edit(id, body) {
    const index = this.comments.findIndex((comment) => comment.id === id);
    if (index === -1) return undefined;
    this.comments = this.comments.with(index, { ...this.comments[index], body, updatedAt: this.time });
    return this.comments[index];
  }

  delete(id) {
    this.comments = this.comments.filter((comment) => comment.id !== id);
  }

  /** Its id says nothing of its order, and is also that of some comment. */
  beginReview(login, body, place) {
    const id = ++this.reviewsBegun;
    const review = { id, order: ++this.lastId, place, body, user: userOf(login), state: 'PENDING', begunAt: this.time };
    this.reviews = [...this.reviews, review];
    return review;
  }

  changeReview(id, change) {
    this.reviews = this.reviews.map((review) => (review.id === id ? { ...review, ...change } : review));
    return this.reviews.find((review) => review.id === id);
  }

  /** As the REST API shows it, with no sign of an edit. */
  reviewView({ id, place, body, user, state, submittedAt }) {
    return { id, node_id: `${id}`, user, state, submitted_at: submittedAt, body: place === 'review' ? body : '' };
  }

  lineView({ id, body, user, begunAt, submittedAt, editedAt }) {
    const times = { created_at: begunAt, updated_at: editedAt ?? submittedAt ?? begunAt };
    return { id, pull_request_review_id: id, user, body, path: 'a.txt', line: 1, ...times };
  }

  addLabel(login) {
    this.labelling = { eventId: ++this.lastId, actor: userOf(login), at: this.time, stillOn: true };
  }

  removeLabel() {
    this.labelling &&= { ...this.labelling, stillOn: false };
  }

  changePull(change) {
    this.pull = { ...this.pull, ...change };
  }

  /** On an issue, the head is the default branch's. */
  makeIssue() {
    this.changePull({ branch: 'main', issue: { number: 1, defaultHead: this.pull.head, heads: {} } });
  }

  headOf(branch) {
    return branch === this.pull.branch ? this.pull.head : this.pull.issue?.heads[branch];
  }

  /** With no commit, a branch of an issue is deleted. */
  moveBranch(branch, head) {
    const { issue } = this.pull;
    if (branch === this.pull.branch) this.changePull({ head, issue: issue && { ...issue, defaultHead: head } });
    else this.changePull({ issue: { ...issue, heads: { ...issue.heads, [branch]: head } } });
  }

  readPull() {
    return { ...this.pull, labels: this.labelling?.stillOn ? [LABEL] : [] };
  }
}
