import type { Facts, Order, PullRequest } from './facts.js';
import { type Draft, type Ledger, type PlanState, pullOfIssue } from './ledger/ledger.js';

// An issue goes through the gate as a pull request into the default branch. These rules say what its head is.
// As it is read from GitHub, its head and its branch are those of the default branch.

export const ISSUE_TASK = 'Do what the issue asks for.';

export function branchPrefix(issueNumber: number): string {
  return `plangate/issue-${issueNumber}-`;
}

/** The issue that Plangate made this branch for. */
export function issueOfBranch(branch: string): number | undefined {
  const number = Number(/\d+/.exec(branch)?.[0]);
  return branch.startsWith(branchPrefix(number)) ? number : undefined;
}

/** For carrying a plan out: the head of the plan's branch, or the planned commit while there is no such branch. */
export function forPlan(pull: PullRequest, plan: PlanState | undefined): PullRequest {
  if (!pull.issue || !plan?.issueBranch) return pull;
  const { name, start } = plan.issueBranch;
  const head = pull.issue.heads[name];
  return head === undefined ? { ...pull, head: start } : { ...pull, head, branch: name };
}

/** For planning: a revision goes on from the plan's branch, and a finished plan keeps its commit. */
export function forDraft(pull: PullRequest, draft: Pick<Draft, 'kind'> & Partial<Draft>): PullRequest {
  if (!pull.issue || (draft.kind === 'revise' && pull.branch !== pull.base)) return pull;
  return { ...pull, branch: pull.base, head: (draft.finished ? draft.head : undefined) ?? pull.issue.defaultHead };
}

export function forOrder({ act }: Order, { pull, ledger: { draft } }: Pick<Facts, 'pull' | 'ledger'>): PullRequest {
  if (act === 'plan' || act === 'revise') return forDraft(pull, { kind: act });
  if (act === 'ask') return forDraft(pull, { kind: 'revise' });
  return act === 'resume-planning' && draft ? forDraft(pull, draft) : pull;
}

/** A plan that was made on the default branch gets a branch of its own. One made on its predecessor's keeps that. */
export function branchFor(pull: PullRequest, planId: string, previous?: PlanState): PlanState['issueBranch'] {
  if (!pull.issue) return undefined;
  if (pull.branch !== pull.base) return previous?.issueBranch;
  return { name: branchPrefix(pull.issue.number) + planId, start: pull.head };
}

/** The pull request that is already there, for a plan that starts from the default branch again. */
export function otherPull(pull: PullRequest, ledger: Ledger): number | undefined {
  return pull.issue && pull.branch === pull.base ? pullOfIssue(ledger) : undefined;
}

/** The plan's branch, once it has been pushed. */
export function pushedBranch({ issueBranch, expectedHead }: PlanState): PlanState['issueBranch'] {
  return issueBranch?.start === expectedHead ? undefined : issueBranch;
}
