import type { AuditEvent } from '../core/events.js';
import type { Failure } from '../core/failure.js';
import type { Outcome, Result } from '../core/reasons.js';
import type { PlanningContext, ReviewThread } from '../gate/context/items.js';
import type { PullRequest } from '../gate/facts.js';
import type { Ledger, Moment, OperationRef, Phase, Saved, Work } from '../gate/ledger/ledger.js';
import type { ShownThread } from '../gate/ledger/replies.js';
import type { Repository } from '../git/repository.js';
import type { Files } from '../render/parts/files.js';
import type { CommentContext } from '../render/parts/format.js';
import type { PlanView } from '../render/plan-comment.js';
import type { Archive } from '../state/archive.js';

// All that planning and execution know of where they run. on-github/host/ and local/ each implement it.

/** Why a saved session cannot be opened. */
export interface Loss {
  /** A sentence. */
  why: string;
  /** Set if a later try may open it, so that unpushed work must not be given up. */
  failure?: Failure;
  /** Set if someone could still make it open, which is worth it for held changes. */
  failureOfRelease?: Failure;
}

export interface Opened {
  archive: Archive | undefined;
  loss: Loss | undefined;
  /** What holds the unpushed work that was asked for, or else an earlier state of it. */
  savedWork: Archive | undefined;
}

/** Nothing goes on from a question, so its session is not saved. */
export type SavingPhase = Exclude<Phase, 'ask'>;

/** A place for the session and unpushed work. */
export interface Store {
  /** Nothing can save for this run once it is killed, so it saves while Claude works. */
  readonly needsCheckpoints: boolean;
  /** What people must know in order not to lose what was saved. */
  readonly caveat?: string;
  open(wanted: { saved?: Saved; work?: Work }): Promise<Opened>;
  /** Called as Claude begins, to get ready for a save that may have only seconds. */
  expectSave?(phase: SavingPhase): void;
  /** `problem` says why a later run may not find it. */
  save(operation: OperationRef, archive: Archive): Promise<{ saved: Saved; problem?: string }>;
  /** A second place, for the work alone. Gives its name. */
  saveWorkElsewhere?(archive: Archive): Promise<string>;
}

export interface PlanPosting {
  view: PlanView;
  context: CommentContext;
  events: AuditEvent[];
  outcome: Outcome;
  /** The ledger, given where the plan then stands. */
  ledgerWith(place: { commentIds: number[]; since: Moment }): Ledger;
}

/** Someone to tell. The ledger is kept with what they are told, so the last two end the operation. */
export interface Audience {
  readonly context: CommentContext;
  /** The same, for advice on what to do next. The pull request may have been closed meanwhile. */
  contextNow(): Promise<CommentContext>;
  /** How many characters a result may have. */
  room(): number;
  /** Says that a phase has begun. Nothing is spent before this has ended. */
  begin(): Promise<void>;
  showProgress(): Promise<void>;
  endProgress(): void;
  showPlan(posting: PlanPosting): Promise<Ledger>;
  showResult(result: Result): Promise<void>;
}

export interface ReplyPosting {
  thread: number;
  /** It ends in a marker of its own. */
  body: string;
  onPosted(): void;
  /** `why` is a sentence. */
  onFailed(why: string): void;
}

/** Neither of these throws. */
export interface ReviewThreads {
  /** What is unchanged of the threads that Claude was shown. */
  read(shown: readonly ShownThread[]): Promise<ReviewThread[]>;
  /** Posts those that are not there yet. */
  reply(replies: readonly ReplyPosting[]): Promise<void>;
}

/** What surrounds the request, such as a description and reviews. `requests` are the task and the feedback. */
export interface Surroundings {
  read(asked: {
    pull: PullRequest;
    requests: readonly string[];
    actor: string;
    trigger: string;
  }): Promise<PlanningContext>;
  /** Absent where there are no reviews. */
  threads?: ReviewThreads;
}

export interface PushTask {
  repository: Repository;
  /** What the work is compared with. */
  from: string;
  work: Work;
  isRelease: boolean;
}

/** A place for commits. */
export interface Branch {
  /** Gives the commit that is then on the branch, or makes the work unfinished for Claude to mend, or throws. */
  push(task: PushTask): Promise<{ head: string } | 'needs-mending'>;
  /** Called when the operation has no more to push, with all that the plan has changed. */
  afterPushes(files: Files): Promise<void>;
}

export interface Host {
  store: Store;
  audience: Audience;
  surroundings: Surroundings;
  branch: Branch;
}
