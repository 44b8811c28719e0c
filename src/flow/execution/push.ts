import { Failure } from '../../core/failure.js';
import { planOf, type PlanState } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { PushResult } from '../../git/remote/push.js';
import { Repository } from '../../git/repository.js';
import { missingPermission } from '../../github/errors.js';
import { paths } from '../../render/parts/format.js';
import { code, fence } from '../../text/escape.js';
import { Secrets } from '../../text/secrets.js';
import type { Operation } from '../operation/operation.js';
import type { Services } from '../services/services.js';

export async function checkForSecrets(
  secrets: Secrets,
  operation: Operation,
  repository: Repository,
  commit: string,
): Promise<void> {
  const tainted = await repository.pathsWithSecrets(planOf(operation.ledger).expectedHead, commit, secrets.forms);
  if (tainted.length === 0) return;
  // No longer finished: going on has Claude take the secret out.
  operation.change((ledger) => withUnfinishedWork(ledger, commit));
  const where = paths(tainted.map((file) => secrets.redact(file)));
  throw new Failure(
    'secret-in-changes',
    `The changes hold one of this operation's secrets, in ${where}. Find out how Claude got it, and replace it.`,
  );
}

/** The commit can never be pushed where it was meant to go, so it gets a branch of its own. */
async function branchMoved(repository: Repository, pullNumber: number, commit: string, what: string): Promise<Failure> {
  const side = `plangate/${pullNumber}-${commit.slice(0, 7)}`;
  const { pushed } = await repository.push(commit, side, undefined);
  const offer = pushed
    ? `The work is saved on the branch ${code(side)}. To reapply it yourself:\n\n${fence(`git fetch origin ${side}\ngit cherry-pick FETCH_HEAD`, 'sh')}`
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
  commit: string,
): Promise<void> {
  const now = await pull.read();
  if (now.head === commit) return;
  if (!now.open) {
    throw new Failure('push-failed', 'The pull request was closed while Claude was at work. Reopen it first.');
  }
  if (now.base !== plan.base)
    throw await branchMoved(repository, pull.number, commit, 'The pull request got another base branch');

  cancellation.throwIfAborted();
  const result = await repository.push(commit, now.branch, plan.expectedHead);
  if (result.pushed) return;
  throw result.cause === 'moved'
    ? await branchMoved(repository, pull.number, commit, 'The branch moved')
    : pushFailure(result);
}
