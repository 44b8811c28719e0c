import { timestamp } from '../../core/events.js';
import type { Origin } from '../origin.js';
import { ArtifactStore } from './artifacts.js';
import { Surroundings } from './surroundings.js';
import { workflowToken, type Token } from './token.js';

/** GitHub's time. It runs like the real one, and can be put forward so that nobody has to sleep. */
class Clock {
  #aheadMs = 0;

  now(): Date {
    return new Date(Date.now() + this.#aheadMs);
  }

  /** GitHub's timestamps have whole seconds. */
  timestamp(): string {
    return timestamp(this.now().getTime());
  }

  advance({ hours = 0, minutes = 0, seconds = 0 }: { hours?: number; minutes?: number; seconds?: number }): void {
    this.#aheadMs += ((hours * 60 + minutes) * 60 + seconds) * 1000;
  }

  /** People take longer than a second to react, so what they do never shares a timestamp with what they saw. */
  nextSecond(): void {
    this.#aheadMs += 1000 - this.now().getMilliseconds();
  }
}

export const ROLES = ['read', 'triage', 'write', 'maintain', 'admin'] as const;
type Role = (typeof ROLES)[number];

export interface PullRequest {
  title: string;
  body: string | null;
  author: string;
  state: 'open' | 'closed';
  merged: boolean;
  /** The number is an issue's, and there is no pull request. */
  isIssue?: boolean;
  /** Where its branch lives. */
  source: 'same-repository' | 'fork' | 'deleted-fork';
  /** It takes no new comments from the token. */
  locked?: boolean;
}

/** A pull request that was opened through the API. */
export interface OpenedPull {
  readonly number: number;
  readonly head: string;
  readonly base: string;
  readonly title: string;
  readonly draft: boolean;
  body: string;
  state: 'open' | 'closed';
}

export interface Comment {
  readonly id: number;
  readonly author: string;
  body: string;
  readonly createdAt: string;
  updatedAt: string;
}

export interface LabelEvent {
  id: number;
  event: 'labeled' | 'unlabeled';
  actor: string;
  label: string;
  createdAt: string;
}

export interface Reaction {
  id: number;
  /** The comment's id. */
  on: number;
  author: string;
  content: string;
  createdAt: string;
}

export interface WorkflowRun {
  readonly id: number;
  attempt: number;
  status: 'in_progress' | 'completed';
  conclusion: 'success' | 'failure' | 'cancelled' | null;
}

/** Everything that the local GitHub knows. Tests read and change it directly. */
export class Store {
  readonly clock = new Clock();
  readonly openedAt = this.clock.timestamp();
  readonly token: Token = workflowToken();
  readonly pull: PullRequest = {
    title: 'Improve the sample',
    body: 'A small change.',
    author: 'writer',
    state: 'open',
    merged: false,
    source: 'same-repository',
  };
  /** The permission API answers 404 for anyone who is not here. */
  readonly roles = new Map<string, Role>([
    ['admin', 'admin'],
    ['maintainer', 'maintain'],
    ['writer', 'write'],
    ['writer2', 'write'],
    ['triager', 'triage'],
    ['stranger', 'read'],
  ]);
  /** The names of custom roles, by login. `roles` has what each is based on. */
  readonly customRoles = new Map<string, string>();
  /** Members by `org/team`. Teams are visible only to a token with `members: read`. */
  readonly teams = new Map<string, Record<string, 'active' | 'pending'>>();
  readonly comments: Comment[] = [];
  /** What the next listings show in place of the comments, one each. `undefined` is a listing that is up to date. */
  readonly laggingLists: (Comment[] | undefined)[] = [];
  readonly reactions: Reaction[] = [];
  readonly repositoryLabels = new Set<string>();
  readonly pullLabels = new Set<string>();
  readonly labelEvents: LabelEvent[] = [];
  readonly runs = new Map<number, WorkflowRun>();
  readonly artifacts: ArtifactStore;
  /** Branches that the token may not push to. */
  readonly protectedBranches = new Set<string>();
  /** Whether every branch takes only signed commits. */
  requiresSignatures = false;
  readonly signedCommits = new Set<string>();
  /** A text that push protection takes for a secret. */
  protectedSecret: string | undefined;
  /** The rule violations that the next updates of refs meet, one each. */
  readonly nextRefusals: string[] = [];
  /** A request for a tree with more entries times out. */
  mostTreeEntries = 200;
  isArtifactQuotaFull = false;
  readonly openedPulls: OpenedPull[] = [];
  /** The repository's setting, which GitHub has off at first. It binds `GITHUB_TOKEN` alone. */
  actionsMayOpenPulls = true;
  readonly surroundings: Surroundings = new Surroundings(this);
  readonly lfsObjects = new Map<string, Buffer>();
  /** Serves as GitHub Enterprise Server, where the artifact client refuses to work. */
  enterprise = false;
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
    return this.enterprise ? this.apiUrl : this.apiUrl.replace('127.0.0.1', 'github.localhost');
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

  /** Adding a label that is already there changes nothing and leaves no event. */
  addLabel(actor: string, label: string): void {
    if (this.pullLabels.has(label)) return;
    this.repositoryLabels.add(label);
    this.pullLabels.add(label);
    this.labelEvents.push({ id: this.nextId(), event: 'labeled', actor, label, createdAt: this.clock.timestamp() });
  }

  removeLabel(actor: string, label: string): void {
    if (!this.pullLabels.delete(label)) return;
    this.labelEvents.push({ id: this.nextId(), event: 'unlabeled', actor, label, createdAt: this.clock.timestamp() });
  }

  addRun(): WorkflowRun {
    const run: WorkflowRun = { id: 9001 + this.runs.size, attempt: 1, status: 'in_progress', conclusion: null };
    this.runs.set(run.id, run);
    return run;
  }
}
