import type { Failure } from '../core/failure.js';
import type { PullRequest } from '../gate/facts.js';
import { otherPull, pushedBranch } from '../gate/issue.js';
import type { Ledger, PlanState } from '../gate/ledger/ledger.js';
import { withoutClosingWords } from '../text/closing-words.js';
import { blocks, clip, code } from '../text/escape.js';
import { alert, type CommentContext, commitLink, folded, planLink, pullUrl } from './parts/format.js';

// The pull request that is opened for an issue, and what the issue is told of it.

const START = '<!-- plangate-description -->';
const END = '<!-- /plangate-description -->';
const TITLE_CHARS = 200;
const PLAN_CHARS = 30_000;
/** With the plan, this leaves a tenth of GitHub's limit for what people add. */
export const RESULT_CHARS = 28_000;

/** A squash merge makes this a commit's subject. */
export function pullTitle({ pullNumber }: CommentContext, planTitle: string): string {
  return clip(withoutClosingWords(planTitle), TITLE_CHARS) || `Resolve issue ${pullNumber}`;
}

export function pullDescription(context: CommentContext, plan: PlanState, planText: string, result: string): string {
  const shown = blocks(
    `Plangate made this from plan ${planLink(context, plan)}. Commands for that plan go on the issue.`,
    plan.issueBranch &&
      plan.issueBranch.start !== plan.head &&
      alert('NOTE', [
        `The branch also has earlier work, up to ${commitLink(context, plan.head)}, which this text does not cover. The issue has the earlier plans, with their results and warnings.`,
      ]),
    result,
    planText.length <= PLAN_CHARS && folded('The approved plan', planText),
  );
  return blocks(START, `Closes #${context.pullNumber}`, withoutClosingWords(shown), END);
}

/** `current` with Plangate's part made new. What people wrote around it, or in its place, stays. */
export function renewDescription(current: string, description: string): string {
  const [start, end] = [current.indexOf(START), current.lastIndexOf(END)];
  return start < 0 || end < start ? current : current.slice(0, start) + description + current.slice(end + END.length);
}

function compareLink({ repositoryUrl }: CommentContext, base: string, branch: string, text: string): string {
  const inUrl = (name: string): string =>
    encodeURIComponent(name).replaceAll('%2F', '/').replaceAll('(', '%28').replaceAll(')', '%29');
  return `[${text}](${repositoryUrl}/compare/${inUrl(base)}...${inUrl(branch)}?expand=1)`;
}

/** Where the pushed work of a plan on an issue is, if it has any. */
export function whereItIs(context: CommentContext, plan: PlanState): string | undefined {
  const branch = pushedBranch(plan);
  if (!branch) return undefined;
  const { name, pullNumber } = branch;
  return pullNumber === undefined
    ? `The work is on the branch ${code(name)}: ${compareLink(context, plan.base, name, 'compare it, and open a pull request')}.`
    : `The work is in [pull request ${pullNumber}](${pullUrl(context, pullNumber)}), on the branch ${code(name)}.`;
}

export function notOpenedNote({ message, detail = '' }: Failure): string {
  return detail.includes('not permitted to create')
    ? 'GitHub Actions may not open pull requests here. To let it, turn on **Allow GitHub Actions to create and approve pull requests** under Settings → Actions → General.'
    : `No pull request was opened. ${message}`;
}

export const CLOSED_PULL_NOTE =
  "The branch's pull request is closed or merged, so the newest commits are in no open one.";

/** For a new plan on an issue that has led to a pull request. */
export function earlierPullNote(pull: PullRequest, ledger: Ledger): string | undefined {
  const [other, own] = [otherPull(pull, ledger), ledger.plan?.issueBranch?.pullNumber];
  if (other !== undefined) {
    return `Pull request #${other} already has work on this issue. This plan starts from the default branch, and gets a pull request of its own. While #${other} is open, a command given there builds on it instead.`;
  }
  return own === undefined
    ? undefined
    : `This plan builds on the work in pull request #${own}, and pushes to its branch.`;
}
