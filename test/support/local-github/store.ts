import { LocalGitHub } from '../../../src/rehearsal/local-github/server.js';
import { Clock, type Comment, type PullRequest } from '../../../src/rehearsal/local-github/store.js';
import type { TestOrigin } from '../origin.js';
import { TestArtifacts } from './artifacts.js';
import type { CommitStatus } from './statuses.js';
import { Surroundings } from './surroundings.js';
import { workflowToken } from './token.js';

class TestClock extends Clock {
  advance({ hours = 0, minutes = 0, seconds = 0 }: { hours?: number; minutes?: number; seconds?: number }): void {
    this.aheadMs += ((hours * 60 + minutes) * 60 + seconds) * 1000;
  }
}

export const ROLES = ['read', 'triage', 'write', 'maintain', 'admin'] as const;
type Role = (typeof ROLES)[number];

export interface TestPull extends PullRequest {
  /** The number is an issue's, and there is no pull request. */
  isIssue?: boolean;
  /** Where its branch lives. */
  source?: 'same-repository' | 'fork' | 'deleted-fork';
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
  merged_at?: string;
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

/** All that the tests' GitHub knows beyond the demo's. Tests read and change it directly. */
export class TestStore extends LocalGitHub {
  declare readonly origin: TestOrigin;
  declare readonly pull: TestPull;
  override readonly clock = new TestClock();
  override readonly token = workflowToken();
  override readonly artifacts: TestArtifacts;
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
  /** The conversations of the repository's other pull requests and issues. */
  readonly otherComments: (Comment & { number: number })[] = [];
  /** What the next listings show in place of the comments, one each. `undefined` is a listing that is up to date. */
  readonly laggingLists: (Comment[] | undefined)[] = [];
  readonly statuses: CommitStatus[] = [];
  readonly reactions: Reaction[] = [];
  readonly repositoryLabels = new Set<string>();
  readonly pullLabels = new Set<string>();
  readonly labelEvents: LabelEvent[] = [];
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

  constructor(repository: string, origin: TestOrigin, blobDirectory: string) {
    super(repository, origin, blobDirectory);
    this.artifacts = new TestArtifacts(blobDirectory);
  }

  override get serverUrl(): string {
    return this.enterprise ? this.apiUrl : super.serverUrl;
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
}
