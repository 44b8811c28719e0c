import type { Inputs } from '../../action/inputs.js';
import type { AuditEvent } from '../../core/events.js';
import { asFailure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { isClosed, type Ledger, type Moment } from '../../gate/ledger/ledger.js';
import type { CommentRecord } from '../../gate/ledger/record.js';
import { askedAgain, nextSequence, operationEnded } from '../../gate/ledger/transitions.js';
import type { CommentContext } from '../../render/parts/format.js';
import { contextFor, planStatus, supersededStatus } from '../../render/parts/plan-status.js';
import type { ResultView } from '../../render/result-layout.js';
import { leftOutNote } from '../../render/workspace-notes.js';
import { commentDeleted, type CommentStore } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import type { Operation } from './operation.js';
import { saveArchive, type SavingServices } from './save.js';

type Config = Pick<StepConfig, 'inputs' | 'commentContext'>;
type Uses = Pick<Services, 'comments' | 'journal' | 'totals' | 'workRef' | 'log'>;

export function resultView(inputs: Inputs, comments: CommentStore, operation: Operation): ResultView {
  const { ledger, state } = operation;
  const events = operation.events();
  return {
    ledger,
    rules: inputs,
    events,
    history: operation.phase === 'plan' ? events : operation.history(),
    spend: { ...ledger, budgetUsd: inputs.prBudgetUsd },
    notes: state.leftOut?.length ? [leftOutNote(state.leftOut), ...operation.notes] : operation.notes,
    sandbox: state.sandbox,
    approved: operation.phase === 'execute' ? operation.plan : undefined,
    hasVerifyCommand: inputs.verifyCommand !== undefined,
    saveFailed: operation.saveFailed,
    keyFollowsCredential: inputs.stateKey === undefined,
    room: comments.room({ job: state.ref, role: 'final', events, ledger }),
  };
}

/** For a comment that says what to type next. The pull request may have been closed or merged while Claude worked. */
export async function contextNow(
  { commentContext }: Pick<StepConfig, 'commentContext'>,
  { pull, log, cancellation }: Pick<Services, 'pull' | 'log' | 'cancellation'>,
): Promise<CommentContext> {
  // A cancelled job has only seconds left to report in.
  const now = cancellation.aborted ? undefined : await bestEffort(log, pull.read());
  return now ? contextFor(commentContext, now) : commentContext;
}

interface FinalComment {
  commentId: number;
  text: string;
  ledger: Ledger;
  events: AuditEvent[];
  layout?: CommentRecord['layout'];
}

/** Writes the operation's final record, which frees the pull request. False if the comment for it has been deleted. */
export async function writeFinalRecord(
  { inputs, commentContext }: Config,
  { comments, journal, totals, workRef, log }: Uses,
  operation: Operation,
  last: FinalComment,
): Promise<boolean> {
  await operation.progressWrites;
  const before = operation.ledger.plan;
  operation.change(nextSequence);
  const ledger = operationEnded({ ...last.ledger, sequence: operation.ledger.sequence }, operation.state.ref);
  const record = { job: operation.state.ref, role: 'final', events: last.events, ledger, layout: last.layout } as const;
  if (!(await comments.rewrite(last.commentId, last.text, record))) return false;
  journal.clear();
  totals.ledger = ledger;
  totals.eventsByOperation.set(operation.state.ref.id, last.events);

  const { plan } = ledger;
  const kept = [last.commentId, ...(plan?.commentIds ?? [])];
  const spent = comments.thread.entries.filter(
    ({ record, comment }) => record.job.id === operation.state.ref.id && !kept.includes(comment.id),
  );
  const chores = spent.map(({ comment }) => comments.remove(comment.id));
  if (last.ledger.hasWorkRef && !ledger.hasWorkRef) chores.push(workRef.remove());
  if (before && plan) {
    const isSuperseded = before.id !== plan.id && !isClosed(before);
    const status = isSuperseded
      ? supersededStatus(commentContext, before, plan)
      : planStatus(commentContext, before.id === plan.id ? plan : before, inputs, ledger.spentUsd);
    chores.push(comments.restate(before, status, ledger));
  }
  await Promise.all(chores.map((chore) => bestEffort(log, chore)));
  return true;
}

/**
 * An ending that asks for a decision is a new comment: that notifies people, and its id says which replies came after.
 * Any other takes the place of the progress comment.
 */
export async function postResult(
  config: Config,
  services: Uses,
  operation: Operation,
  { outcome, text }: Result,
): Promise<void> {
  const { comments, log } = services;
  const closeIn = (commentId: number, since?: Moment): Promise<boolean> =>
    writeFinalRecord(config, services, operation, {
      commentId,
      text,
      events: operation.events(),
      ledger: since ? askedAgain(operation.ledger, since) : operation.ledger,
    });
  // A short operation holds the pull request by its claim alone. If that is gone, another operation may have begun.
  if (operation.phase === undefined) {
    if (await closeIn(operation.state.commentId)) return;
    throw commentDeleted();
  }
  const asks = ['held', 'paused', 'failed'].includes(outcome.status);
  if (!asks && (await closeIn(operation.state.commentId))) return;

  const posting = comments.post(text, { job: operation.state.ref, role: 'posting', events: [] });
  const comment = await bestEffort(log, posting);
  if (comment && (await closeIn(comment.id, { commentId: comment.id, at: comment.createdAt }))) return;
  const newest = (await comments.read()).comments.at(-1)?.id ?? operation.state.commentId;
  if (await closeIn(operation.state.commentId, { commentId: newest, at: operation.now() })) return;
  await posting;
  throw commentDeleted();
}

/** Reports the operation's end. If GitHub will not take it, the post step tries again, and then the next command does. */
export async function endOperation(
  config: Config,
  services: Uses & SavingServices,
  operation: Operation,
  result: Result,
): Promise<Result> {
  const { outcome, text } = result;
  operation.update({ ending: result });
  try {
    await postResult(config, services, operation, result);
    return result;
  } catch (error) {
    await saveArchive(services, operation);
    const failure = asFailure(error);
    const unreported = `The result could not be posted on the ${config.commentContext.subject}. ${failure.message}`;
    services.log.warning(unreported);
    const stands = ['executed', 'no-changes', 'failed'].includes(outcome.status);
    if (stands) return { ...result, text: `${text}\n\n${unreported}` };
    return {
      ...result,
      outcome: { status: 'failed', reason: failure.reason },
      text: `${unreported}\n\n${text}`,
      message: unreported,
    };
  }
}
