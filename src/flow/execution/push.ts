import { Failure } from '../../core/failure.js';
import { forPlan, pushedBranch } from '../../gate/issue.js';
import type { PlanState, Work } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { PushResult } from '../../git/remote/push.js';
import { Repository, type Unfiltered } from '../../git/repository.js';
import { missingPermission } from '../../github/errors.js';
import { paths } from '../../render/parts/format.js';
import { clip, code, fence } from '../../text/escape.js';
import { Secrets } from '../../text/secrets.js';
import type { Operation } from '../operation/operation.js';
import type { Services } from '../services/services.js';

function filterFailure(files: readonly Unfiltered[]): Failure {
  const { filter = '', why = 'unknown' } = files[0] ?? {};
  const where = paths(files.map(({ path }) => path));
  const messages = {
    'no-git-lfs': `Claude changed ${where}, which belongs in Git LFS, and \`git-lfs\` is not on this runner. Install it before this step.`,
    'other-server': `Claude changed ${where}, which belongs in Git LFS, and \`.lfsconfig\` names a server that Plangate cannot upload to. Change such files yourself.`,
    unknown: `Claude changed ${where}, which git must put through the filter ${code(clip(filter, 100))}. Plangate runs no filter but Git LFS, so change such files yourself.`,
  };
  return new Failure('unsupported-filter', messages[why]);
}

/** Throws if the changes since `from` hold a secret, or a file that a filter should have converted. */
export async function checkFitToPush(
  secrets: Secrets,
  operation: Operation,
  repository: Repository,
  from: string,
  work: Work,
): Promise<void> {
  const [tainted, unfiltered] = await Promise.all([
    repository.pathsWithSecrets(from, work.commit, secrets.forms),
    repository.unfilteredFiles(from, work.commit),
  ]);
  if (tainted.length + unfiltered.length === 0) return;
  // No longer finished: going on has Claude mend it.
  operation.change((ledger) => withUnfinishedWork(ledger, work));
  if (tainted.length === 0) throw filterFailure(unfiltered);
  const where = paths(tainted.map((file) => secrets.redact(file)));
  throw new Failure(
    'secret-in-changes',
    `The changes hold one of this job's secrets, in ${where}. Find out how Claude got it, and replace it.`,
  );
}

/** The commit can never be pushed where it was meant to go, so it gets a branch of its own. */
async function branchMoved(
  repository: Repository,
  pullNumber: number,
  { commit, merged }: Work,
  what: string,
): Promise<Failure> {
  const side = `plangate/${pullNumber}-${commit.slice(0, 7)}`;
  const { pushed } = await repository.push(commit, side, undefined);
  const offer = pushed
    ? `The work is saved on the branch ${code(side)}. To reapply it yourself:\n\n${fence(`git fetch origin ${side}\ngit ${merged ? 'merge' : 'cherry-pick'} FETCH_HEAD`, 'sh')}`
    : 'The work is saved, and its diff is below.';
  return new Failure('branch-moved', `${what} while Claude was at work, so nothing was pushed to it. ${offer}`);
}

function pushFailure({ cause, detail }: Exclude<PushResult, { pushed: true }>): Failure {
  if (cause === 'permission') return missingPermission('push to the branch', 'contents: write', detail);
  const advice = {
    token: 'GitHub did not accept `github-token`. An app token expires after an hour, and the next run gets a new one.',
    protected:
      "A branch protection rule or ruleset refused it. Let the token's account bypass the rule, or lift it for this branch.",
    workflows:
      'It changes `.github/workflows/`, which `GITHUB_TOKEN` may not. Give `github-token` an app token with the Workflows permission.',
  };
  return new Failure(
    'push-failed',
    `The push failed. ${cause === 'moved' || cause === 'other' ? "The details have git's answer." : advice[cause]}`,
    detail,
  );
}

/** Pushes onto the commit that was planned for, or throws. */
export async function push(
  { pull, cancellation }: Pick<Services, 'pull' | 'cancellation'>,
  repository: Repository,
  plan: PlanState,
  from: string,
  work: Work,
): Promise<void> {
  const { commit } = work;
  const now = forPlan(await pull.read(), plan);
  const subject = now.issue ? 'issue' : 'pull request';
  if (now.head === commit) return;
  if (!now.open) {
    throw new Failure('push-failed', `The ${subject} was closed while Claude was at work. Reopen it first.`);
  }
  const lfsProblem = await repository.pushLfs(from, commit);
  if (lfsProblem !== undefined) {
    const message = 'The upload to Git LFS failed. Check that the repository has LFS turned on, and room left in it.';
    throw new Failure('push-failed', message, lfsProblem);
  }
  if (now.base !== plan.base) {
    throw await branchMoved(repository, pull.number, work, 'The pull request got another base branch');
  }

  cancellation.throwIfAborted();
  const isNewBranch = plan.issueBranch !== undefined && !pushedBranch(plan);
  const result = await repository.push(
    commit,
    plan.issueBranch?.name ?? now.branch,
    isNewBranch ? undefined : plan.expectedHead,
  );
  if (result.pushed) return;
  throw result.cause === 'moved'
    ? await branchMoved(repository, pull.number, work, 'The branch moved')
    : pushFailure(result);
}
