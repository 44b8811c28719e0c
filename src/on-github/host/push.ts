import { Failure } from '../../core/failure.js';
import { forPlan, pushedBranch } from '../../gate/issue.js';
import { planOf, type Work } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork, withWorkDetails } from '../../gate/ledger/transitions.js';
import { clip, code, fence } from '../../text/escape.js';
import type { Secrets } from '../../text/secrets.js';
import type { Operation } from '../../flow/operation/operation.js';
import type { Services } from '../services/services.js';
import { isAboutContent, pushFailure, type RefusedPush, secretLocations } from '../services/push-failure.js';
import type { PushTask } from '../../flow/host.js';
import type { Context } from '../../flow/operation/context.js';
import type { Target } from '../services/signed-push.js';

/** The ledger must fit in a comment. */
const REFUSAL_CHARS = 1_500;
const SEARCHED_BYTES = 2_000_000;

/** Gives the id of the commit that is then on the branch. */
type Deliver = (target: Target, onSigned?: (sha: string) => Promise<void>) => Promise<string | RefusedPush>;

/** The commit can never be pushed where it was meant to go, so it gets a branch of its own. */
async function branchMoved(
  deliver: Deliver,
  pullNumber: number,
  { commit, merged }: Work,
  what: string,
): Promise<Failure> {
  const side = `plangate/${pullNumber}-${commit.slice(0, 7)}`;
  const result = await deliver({ branch: side, expected: undefined });
  const lead = `${what} while Claude was at work, so nothing was pushed to it.`;
  if (typeof result !== 'string') {
    return new Failure('branch-moved', `${lead} GitHub refused a branch for the work too.`, result.detail);
  }
  const commands = fence(`git fetch origin ${side}\ngit ${merged ? 'merge' : 'cherry-pick'} FETCH_HEAD`, 'sh');
  const offer = `The work is saved on the branch ${code(side)}. To reapply it yourself:\n\n${commands}`;
  return new Failure('branch-moved', `${lead} ${offer}`);
}

/** The lines in which GitHub may have found a secret. It names them for a push, but not for an upload through its API. */
async function suspectLines({ repository, from, work }: PushTask, detail: string): Promise<string[]> {
  const locations = secretLocations(detail);
  if (locations.length === 0) {
    return (await repository.diff(from, work.commit, SEARCHED_BYTES)).text.match(/(?<=^\+).*/gm) ?? [];
  }
  const texts = await repository.readFiles(
    work.commit,
    locations.map(({ path }) => path),
  );
  return locations.map(({ line }, index) => texts[index]?.split('\n')[line - 1] ?? '');
}

/** Whatever looks like a key where GitHub found one is masked from now on, wherever Claude moves it. */
async function noteRefusal(
  secrets: Secrets,
  operation: Operation,
  task: PushTask,
  { cause, detail }: RefusedPush,
): Promise<void> {
  const words = clip(secrets.redact(detail).replace(/^remote:|[ \t—]+/gm, ' '), REFUSAL_CHARS);
  operation.change((ledger) => withWorkDetails(ledger, { refusal: { isSecret: cause === 'secret', words } }));
  if (cause === 'secret') for (const line of await suspectLines(task, detail)) secrets.suspect(line);
}

/**
 * Pushes onto the commit that was planned for. If GitHub refuses the work's content as it did in an earlier run, the
 * work becomes unfinished, for Claude to mend. Any other refusal is thrown.
 */
export async function push(
  { inputs, operation, audience, secrets, cancellation }: Omit<Context, 'branch'>,
  { pull, pushSigned }: Pick<Services, 'pull' | 'pushSigned'>,
  task: PushTask,
): Promise<{ head: string } | 'needs-mending'> {
  const { repository, from, work, isRelease } = task;
  const plan = planOf(operation.ledger);
  const { commit } = work;

  const send: Deliver = async (target, onSigned) => {
    if (inputs.signCommits === 'auto') {
      const result = await repository.push(commit, target.branch, target.expected);
      if (result.pushed) return commit;
      if (result.cause !== 'signature') return result;
    }
    return pushSigned(repository, commit, { ...target, onSigned });
  };
  const deliver: Deliver = async (target, onSigned) => {
    const result = await send(target, onSigned);
    if (typeof result !== 'string' && isAboutContent(result)) {
      await noteRefusal(secrets, operation, task, result);
    }
    return result;
  };

  // If the machine is lost after the push, this is how the next run knows the commit for its own.
  await audience.showProgress();
  const now = forPlan(await pull.read(), plan);
  if (now.head === commit) return { head: commit };
  if (!now.open) {
    const subject = now.issue ? 'issue' : 'pull request';
    throw new Failure(
      'push-failed',
      `The ${subject} was ${now.merged ? 'merged' : 'closed'} while Claude was at work.`,
    );
  }
  const lfsProblem = await repository.pushLfs(from, commit);
  if (lfsProblem !== undefined) {
    const message = 'The upload to Git LFS failed. Check that the repository has LFS turned on, and room left in it.';
    throw new Failure('push-failed', message, lfsProblem);
  }
  if (now.base !== plan.base) {
    throw await branchMoved(deliver, pull.number, work, 'The pull request got another base branch');
  }

  cancellation.throwIfAborted();
  const isNewBranch = plan.issueBranch !== undefined && !pushedBranch(plan);
  const target = {
    branch: plan.issueBranch?.name ?? now.branch,
    expected: isNewBranch ? undefined : plan.expectedHead,
  };
  const result = await deliver(target, async (sha) => {
    operation.record({ type: 'signature', commit, sha });
    operation.change((ledger) => withWorkDetails(ledger, { signed: sha }));
    await audience.showProgress();
    cancellation.throwIfAborted();
  });
  if (typeof result === 'string') return { head: result };
  if (result.cause === 'moved') throw await branchMoved(deliver, pull.number, work, 'The branch moved');
  if (result.cause === 'other') cancellation.throwIfAborted();
  if (isRelease || !work.refusal || !isAboutContent(result)) throw pushFailure(result);
  if (operation.state.allowance?.usd === 0) {
    operation.note(`Claude cannot mend the work until you raise \`${operation.state.allowance.input}\`.`);
    throw pushFailure(result);
  }
  operation.change((ledger) => withUnfinishedWork(ledger, work));
  return 'needs-mending';
}
