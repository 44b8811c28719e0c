import type { Facts } from '../facts.js';
import type { OperationRef } from './ledger.js';
import { type ThreadEntry, entryAt, type Thread } from './thread.js';

// One operation at a time. An operation posts a claim and reads the comments again: GitHub's ids put all claims in one order,
// and the first whose run is alive has the pull request.

/** How long an operation counts as alive after its last write, where GitHub does not say whether its run is. */
const LEASE_MS = { claim: 2 * 60_000, active: 10 * 60_000 };

export interface Contender {
  job: OperationRef;
  kind: keyof typeof LEASE_MS;
  commentId: number;
  lastSeen: string;
}

export interface RunState {
  completed: boolean;
  attempt: number;
}

/** The operations that hold the pull request or are in line for it, dead or alive. */
export function contenders(thread: Thread): Contender[] {
  const { active, plan } = thread.ledger;
  const past = new Set(
    thread.entries.filter(({ record }) => record.role !== 'claim').map(({ record }) => record.job.id),
  );
  const claims = thread.entries
    .filter(({ record }) => record.role === 'claim' && !past.has(record.job.id) && record.job.id !== active?.job.id)
    .map(({ record, comment }): Contender => {
      return { job: record.job, kind: 'claim', commentId: comment.id, lastSeen: comment.createdAt };
    });
  if (!active) return claims;

  // If its progress comment was deleted, the operation's ledger lives on in the plan's comment.
  const entry = entryAt(thread, active.commentId) ?? entryAt(thread, plan?.commentIds[0]);
  const lastSeen = entry?.comment.updatedAt ?? new Date(0).toISOString();
  return [{ job: active.job, kind: 'active', commentId: active.commentId, lastSeen }, ...claims];
}

export function isAlive(contender: Contender, run: RunState | undefined, now: number): boolean {
  if (run) return !run.completed && run.attempt <= contender.job.runAttempt;
  return now - Date.parse(contender.lastSeen) < LEASE_MS[contender.kind];
}

/** `place` is the id of this operation's own comment, if it has one. */
export function holderAhead(thread: Thread, living: readonly Contender[], place = Infinity): Facts['holder'] {
  const { active } = thread.ledger;
  if (active && living.some(({ kind }) => kind === 'active')) {
    const isPosting = thread.entries.some(({ record }) => record.job.id === active.job.id && record.role === 'posting');
    return isPosting ? 'brief' : active.phase;
  }
  return living.some(({ commentId }) => commentId < place) ? 'brief' : undefined;
}

/** Of two operations with one trigger, the one whose comment came first answers it. */
export function isHandled(
  thread: Thread,
  trigger: string,
  living: readonly Contender[] = [],
  place = Infinity,
): boolean {
  const { handled, active } = thread.ledger;
  return (
    handled.includes(trigger) ||
    active?.job.trigger === trigger ||
    living.some(({ job, commentId }) => job.trigger === trigger && commentId < place) ||
    thread.entries.some(
      ({ record, comment }) => record.role === 'final' && record.job.trigger === trigger && comment.id < place,
    )
  );
}

/** Comments that operations which are over did not get to remove: claims, progress, halves of a plan. */
export function staleComments(thread: Thread, isGoing: (job: OperationRef) => boolean): ThreadEntry[] {
  const answered = new Set(
    thread.entries.filter(({ record }) => record.role === 'final').map(({ record }) => record.job.id),
  );
  const planComments = thread.ledger.plan?.commentIds ?? [];
  return thread.entries.filter(({ record: { job, role, ledger }, comment }) => {
    if (role === 'final' || isGoing(job) || planComments.includes(comment.id)) return false;
    if (role === 'claim') return true;
    // Once other comments have been deleted or restored, this may be the only copy of the ledger.
    if (ledger?.sequence === thread.ledger.sequence) return false;
    // A progress comment is an operation's only trace until it has an answer, and the later parts of a plan stay `posting`.
    return role === 'progress' ? answered.has(job.id) : !answered.has(job.id);
  });
}
