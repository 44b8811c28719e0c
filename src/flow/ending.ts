import type { AuditEvent } from '../core/events.js';
import { asFailure } from '../core/failure.js';
import { isClosed, type Ledger, type Moment } from '../gate/ledger/ledger.js';
import type { CommentRecord } from '../gate/ledger/record.js';
import { askedAgain, jobEnded, nextSequence } from '../gate/ledger/transitions.js';
import type { Account } from '../render/result.js';
import { planStatus, supersededStatus } from '../render/standing.js';
import { saveArchive } from './archives.js';
import { bestEffort } from './best-effort.js';
import { commentDeleted } from './board.js';
import type { Job } from './job.js';
import type { Result } from './tally.js';

export function accountOf(job: Job): Account {
  const { board, inputs } = job.context;
  const { ledger, state } = job;
  const events = job.events();
  return {
    ledger,
    rules: inputs,
    events,
    history: job.phase === 'plan' ? events : job.history(),
    spend: { ...ledger, budgetUsd: inputs.prBudgetUsd },
    notes: state.notes,
    approved: job.phase === 'execute' ? job.plan : undefined,
    hasVerifyCommand: inputs.verifyCommand !== undefined,
    keyFollowsCredential: inputs.stateKey === undefined,
    room: board.room({ job: state.job, role: 'final', events, ledger }),
  };
}

export interface LastWord {
  commentId: number;
  text: string;
  ledger: Ledger;
  events: AuditEvent[];
  layout?: CommentRecord['layout'];
}

/** Writes the job's final record, which frees the pull request. False if the comment for it has been deleted. */
export async function closeJob(job: Job, last: LastWord): Promise<boolean> {
  const { board, voice, inputs, log, journal, tally } = job.context;
  const before = job.ledger.plan;
  job.change(nextSequence);
  const ledger = jobEnded({ ...last.ledger, sequence: job.ledger.sequence }, job.state.job);
  const record = { job: job.state.job, role: 'final', events: last.events, ledger, layout: last.layout } as const;
  if (!(await board.rewrite(last.commentId, last.text, record))) return false;
  journal.clear();
  tally.ledger = ledger;
  tally.eventsByJob.set(job.state.job.id, last.events);

  const { plan } = ledger;
  const kept = [last.commentId, ...(plan?.commentIds ?? [])];
  const spent = board.thread.entries.filter(
    ({ record, comment }) => record.job.id === job.state.job.id && !kept.includes(comment.id),
  );
  const chores = spent.map(({ comment }) => board.remove(comment.id));
  if (before && plan) {
    const isSuperseded = before.id !== plan.id && !isClosed(before);
    const status = isSuperseded
      ? supersededStatus(voice, before, plan)
      : planStatus(voice, before.id === plan.id ? plan : before, inputs);
    chores.push(board.restate(before, status, ledger));
  }
  await Promise.all(chores.map((chore) => bestEffort(log, chore)));
  return true;
}

/**
 * An ending that asks for a decision is a new comment: that notifies people, and its id says which replies came after.
 * Any other takes the place of the progress comment.
 */
export async function deliver(job: Job, { outcome, text }: Result): Promise<void> {
  const { board, log } = job.context;
  const closeIn = (commentId: number, since?: Moment): Promise<boolean> =>
    closeJob(job, {
      commentId,
      text,
      events: job.events(),
      ledger: since ? askedAgain(job.ledger, since) : job.ledger,
    });
  // A short job holds the pull request by its claim alone. If that is gone, another job may have begun.
  if (job.phase === undefined) {
    if (await closeIn(job.state.commentId)) return;
    throw commentDeleted();
  }
  const asks = ['held', 'paused', 'failed'].includes(outcome.status);
  if (!asks && (await closeIn(job.state.commentId))) return;

  const posting = board.post(text, { job: job.state.job, role: 'posting', events: [] });
  const comment = await bestEffort(log, posting);
  if (comment && (await closeIn(comment.id, { commentId: comment.id, at: comment.createdAt }))) return;
  const newest = (await board.read()).comments.at(-1)?.id ?? job.state.commentId;
  if (await closeIn(job.state.commentId, { commentId: newest, at: job.now() })) return;
  await posting;
  throw commentDeleted();
}

/** Reports the job's end. If GitHub will not take it, the post step tries again, and then the next command does. */
export async function endJob(job: Job, result: Result): Promise<Result> {
  const { outcome, text, message } = result;
  job.update({ ending: { outcome, text, message } });
  try {
    await deliver(job, result);
    return result;
  } catch (error) {
    await saveArchive(job);
    const failure = asFailure(error);
    const unreported = `The result could not be posted on the pull request. ${failure.message}`;
    job.context.log.warning(unreported);
    const stands = ['executed', 'no-changes', 'failed'].includes(outcome.status);
    if (stands) return { ...result, text: `${text}\n\n${unreported}` };
    return {
      outcome: { status: 'failed', reason: failure.reason },
      text: `${unreported}\n\n${text}`,
      message: unreported,
    };
  }
}
