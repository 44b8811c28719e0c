import type { ReasonFor } from '../core/reasons.js';
import type { Command, Hint } from './commands/parse.js';
import type { Day } from './ledger/account.js';
import type { Approval, Ledger, Moment, Phase } from './ledger/ledger.js';
import type { ApproverRule, Person, User } from './people.js';

// What the gate is given, and what it answers.

export interface Policy {
  approvers: ApproverRule[];
  requiredApprovals: number;
  allowSelfApproval: boolean;
  planTtlHours: number;
  flaggedPlans: 'warn' | 'require-reason';
  prBudgetUsd: number;
  dailyBudgetUsd?: number;
  prompt?: string;
}

export type Source =
  /** A written command, as it was when it was made. `place` is absent in the conversation, and each has its own ids. */
  | { kind: 'comment'; place?: Approval['place']; commentId: number; body: string; updatedAt: string }
  | { kind: 'label'; at: string; stillOn: boolean }
  /** `offersCommits`: the sender opened the pull request, or pushed to it. */
  | { kind: 'pull_request'; offersCommits?: boolean }
  | { kind: 'workflow_dispatch' };

/** Something that someone asked for. */
export interface Request {
  /** The same for every run that sees this request, and for no other request. */
  trigger: string;
  command: Command | Hint;
  actor: User;
  source: Source;
}

/** The branches that work on an issue can be based on. */
interface IssueBranches {
  number: number;
  defaultHead: string;
  /** The head of each branch that Plangate has pushed for this issue, by its name. */
  heads: Partial<Record<string, string>>;
}

/** A pull request. An issue (see issue.ts) and a checkout on the command line take the same form. */
export interface PullRequest {
  open: boolean;
  /** Unlike one that is only closed, it cannot be reopened. */
  merged?: boolean;
  fromFork: boolean;
  head: string;
  branch: string;
  base: string;
  title: string;
  description: string;
  /** Who wrote the title and the description. */
  author?: User;
  /** How many comments its reviews have put on lines, where GitHub says so. */
  reviewComments?: number;
  labels: string[];
  issue?: IssueBranches;
  isCheckout?: boolean;
}

export interface Facts {
  now: number;
  pull: PullRequest;
  ledger: Ledger;
  /** The request's author. */
  person: Person;
  /** Another run has answered this request, or is ahead of this one in doing so. */
  handled: boolean;
  /** The request came as a comment that has since been edited, deleted or dismissed. */
  edited: boolean;
  /** For a command in a review: when its writer may have begun it, which can be long before anyone saw it. */
  drafted?: Moment;
  /** What a living run ahead of this one is doing. `brief` is over in seconds. */
  holder?: Phase | 'brief';
  /** Whether this run can still wait its turn. */
  patient: boolean;
  /** `tampered`: the plan's comments are not as Plangate wrote them. `key-changed`: another key signed a newer one. */
  integrity: 'intact' | 'tampered' | 'key-changed';
  /** The people who have approved so far, as they stand now. */
  earlierApprovers: { approval: Approval; person: Person; edited: boolean }[];
  /** A writer's `reject` is on the pull request, and no run has acted on it. */
  rejectionPending: boolean;
  /** With a daily budget. It costs requests, so it is read only for the answer that is acted on: the one after the claim. */
  day?: Day;
}

/** Only the command line has a checkout that can hold someone's changes. */
export type Refusal = Exclude<ReasonFor<'refused'>, 'uncommitted-changes'>;

/** Decisions that change the ledger, and so need the pull request to themselves. */
export type Order =
  | { act: 'plan' | 'revise'; text: string }
  | { act: 'ask'; question: string }
  /** `approvals` are all that count now, the new one last. */
  | { act: 'record-approval' | 'execute' | 'release'; approvals: Approval[] }
  /** `note` is empty for a `continue` whose note may not reach Claude. */
  | { act: 'resume-planning' | 'continue' | 'reject'; note: string };

export type Reply =
  | { act: 'refuse'; reason: Refusal }
  | { act: 'inform'; topic: 'status' | 'costs' | 'help' | 'hint' | 'already-approved' }
  | { act: 'ignore'; reason: 'already-handled' | 'not-a-command' | 'own-commit' | 'plan-already-open' };

export type Decision = Order | Reply | { act: 'queue' };

export function isReply(decision: Decision): decision is Reply {
  return decision.act === 'refuse' || decision.act === 'inform' || decision.act === 'ignore';
}

export function refuse(reason: Refusal): Reply {
  return { act: 'refuse', reason };
}
