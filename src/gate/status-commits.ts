import { type AuditEvent, eventsOf } from '../core/events.js';
import type { PullRequest } from './facts.js';
import { pushedBranch } from './issue.js';
import type { Ledger } from './ledger/ledger.js';

/** Each takes a request. */
const MOST_EARLIER_COMMITS = 10;

export interface StatusFacts {
  ledger: Ledger;
  /** Absent if it could not be read. */
  pull: Pick<PullRequest, 'head' | 'issue'> | undefined;
  /** The audit trail. */
  events: readonly AuditEvent[];
  /** The status is no longer pending, so neither may any be that the plan's earlier commits got. */
  isSettled: boolean;
}

/** The commits that get the status. The ledger's own is among them, as GitHub can name the old head after a push. */
export function statusCommits({ ledger: { plan, draft }, pull, events, isSettled }: StatusFacts): string[] {
  const branch = plan?.issueBranch;
  const head = branch ? pull?.issue?.heads[branch.name] : pull?.head;
  const pushed = eventsOf('commit', events).filter(({ planId }) => planId === plan?.id);
  const earlier = isSettled ? [plan?.head, ...pushed.slice(-MOST_EARLIER_COMMITS).map(({ sha }) => sha)] : [];
  const lastKnown = branch ? plan.expectedHead : draft?.head;
  const commits = draft ? [pull ? head : lastKnown] : [...earlier, plan?.expectedHead, head];
  return [...new Set(commits)].filter((sha) => sha !== undefined).filter((sha) => sha !== branch?.start);
}

/** On an issue only the branch that a plan has pushed gets a status. A new plan is not about that branch. */
export function issueGetsStatus({ plan, draft }: Ledger): boolean {
  return plan !== undefined && pushedBranch(plan) !== undefined && draft?.kind !== 'plan';
}
