import { timestamp } from '../../core/events.js';
import type { Origin } from '../origin.js';
import { ArtifactStore } from './artifact-store.js';

export const ACTIONS_BOT = 'github-actions[bot]';
export const WORKFLOW_TOKEN = { value: 'ghs_rehearsalMadeUpToken0123456789abcdef', login: ACTIONS_BOT };

/** GitHub's time. It runs like the real one, and can be put forward so that nobody has to sleep. */
export class Clock {
  protected aheadMs = 0;

  now(): Date {
    return new Date(Date.now() + this.aheadMs);
  }

  /** GitHub's timestamps have whole seconds. */
  timestamp(): string {
    return timestamp(this.now().getTime());
  }

  /** People take longer than a second to react, so what they do never shares a timestamp with what they saw. */
  nextSecond(): void {
    this.aheadMs += 1000 - this.now().getMilliseconds();
  }
}

export interface PullRequest {
  title: string;
  body: string | null;
  author: string;
  state: 'open' | 'closed';
  merged: boolean;
}

export interface Comment {
  readonly id: number;
  readonly author: string;
  body: string;
  readonly createdAt: string;
  updatedAt: string;
}

export interface WorkflowRun {
  readonly id: number;
  attempt: number;
  status: 'in_progress' | 'completed';
  conclusion: 'success' | 'failure' | 'cancelled' | null;
}

/** Everything that the local GitHub knows. */
export class Store {
  readonly clock = new Clock();
  readonly openedAt = this.clock.timestamp();
  readonly token = WORKFLOW_TOKEN;
  readonly pull: PullRequest = {
    title: 'Improve the sample',
    body: 'A small change.',
    author: 'writer',
    state: 'open',
    merged: false,
  };
  readonly comments: Comment[] = [];
  readonly runs = new Map<number, WorkflowRun>();
  readonly artifacts: ArtifactStore;
  apiUrl = '';
  #lastId = 5000;

  constructor(
    /** `owner/name` */
    readonly repository: string,
    readonly origin: Origin,
    blobDirectory: string,
  ) {
    this.artifacts = new ArtifactStore(blobDirectory);
  }

  /**
   * The artifact client accepts only github.com, *.ghe.com and *.localhost as the server.
   * Git resolves *.localhost by itself and Node may not, so the API keeps its numeric address.
   */
  get serverUrl(): string {
    return this.apiUrl.replace('127.0.0.1', 'github.localhost');
  }

  nextId(): number {
    return ++this.#lastId;
  }

  addComment(author: string, body: string): Comment {
    const now = this.clock.timestamp();
    const comment = { id: this.nextId(), author, body, createdAt: now, updatedAt: now };
    this.comments.push(comment);
    return comment;
  }

  editComment(comment: Comment, body: string): void {
    comment.body = body;
    comment.updatedAt = this.clock.timestamp();
  }

  deleteComment(comment: Comment): void {
    const index = this.comments.indexOf(comment);
    if (index >= 0) this.comments.splice(index, 1);
  }

  addRun(): WorkflowRun {
    const run: WorkflowRun = { id: 9001 + this.runs.size, attempt: 1, status: 'in_progress', conclusion: null };
    this.runs.set(run.id, run);
    return run;
  }
}
