import { Failure } from '../core/failure.js';
import { planOf } from '../gate/ledger/ledger.js';
import { executionStopped, withUnfinishedWork } from '../gate/ledger/transitions.js';
import { Worktree } from '../git/workspace/worktree.js';
import type { Diff } from '../render/files.js';
import { stoppedComment } from '../render/result.js';
import { saveArchive } from './archives.js';
import { bestEffort } from './best-effort.js';
import { accountOf, endJob } from './ending.js';
import type { Job } from './job.js';
import { endSteps } from './step-events.js';
import type { Result } from './tally.js';
import { commitWork } from './work.js';

const DIFF_BYTES = 60_000;

/** Whatever Claude had changed when it was stopped. */
async function keepUnfinishedWork(job: Job): Promise<void> {
  const { worktree: state, cost } = job.state;
  if (!state || !cost || planOf(job.ledger).work?.completes !== undefined) return;
  const repository = await job.context.workshop.repository();
  const done = await commitWork(job, { repository, worktree: Worktree.reopen(repository, state) });
  job.change((ledger) => withUnfinishedWork(ledger, done?.commit));
}

/** The work as a patch, where `continue` may not be the way to get it. */
async function strandedDiff(job: Job, { reason }: Failure, isSaved: boolean): Promise<Diff | undefined> {
  const { work, expectedHead } = planOf(job.ledger);
  const isStranded = reason === 'branch-moved' || reason === 'push-failed' || !isSaved;
  if (!work || !isStranded || reason === 'secret-in-changes') return undefined;
  const { text, truncated } = await (
    await job.context.workshop.repository()
  ).diff(expectedHead, work.commit, DIFF_BYTES);
  return { text: job.context.secrets.redact(text), truncated };
}

/** Ends a job that cannot go on: saves what was paid for, pushes nothing, and says what to type next. */
export async function stop(job: Job, cause: Failure): Promise<Result> {
  const { log, secrets, voice } = job.context;
  const failure = new Failure(
    cause.reason,
    secrets.redact(cause.message),
    cause.detail && secrets.redact(cause.detail),
  );
  if (failure.detail) log.info(failure.detail);
  const isExecution = job.phase === 'execute';
  endSteps(job);
  job.record({ type: 'failure', reason: failure.reason });
  if (isExecution) {
    await bestEffort(log, keepUnfinishedWork(job));
    job.change((ledger) => executionStopped(ledger, failure.reason, (job.state.cost?.usd ?? 0) > 0));
  }
  const isSaved = await saveArchive(job);
  if (isSaved && job.state.cost?.usd) {
    job.note('Go on by comment, not by re-running this job: that can delete what it saved.');
  }

  const diff = isExecution ? await bestEffort(log, strandedDiff(job, failure, isSaved)) : undefined;
  const text = stoppedComment(voice, { ...accountOf(job), saveFailed: !isSaved }, failure, diff);
  return endJob(job, { outcome: { status: 'failed', reason: failure.reason }, text, message: failure.message });
}
