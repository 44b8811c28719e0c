import { sha256 } from '../../core/digest.js';
import { type AuditEvent, postsPlan } from '../../core/events.js';
import type { Facts } from '../facts.js';
import { WORKFLOW_BOT } from '../people.js';
import { type Approval, EMPTY_LEDGER, type Ledger, type OperationRef, type PlanState } from './ledger.js';
import type { Comment, CommentRecord, Seal } from './record.js';
import { withSpendOfAtLeast } from './transitions.js';

/** One of Plangate's own comments. */
export interface ThreadEntry {
  comment: Comment;
  record: CommentRecord;
  text: string;
  textIntact: boolean;
}

/** The pull request's comments, and what their records add up to. */
export interface Thread {
  comments: readonly Comment[];
  entries: ThreadEntry[];
  ledger: Ledger;
  /** The newest plan comment that another key sealed. */
  foreignPlanId?: number;
  hasBrokenRecord: boolean;
}

/** `self` is the login that this run's token posts as, once it has posted. */
export function readThread(
  comments: readonly Comment[],
  sealOf: (comment: Comment) => Seal | undefined,
  self?: string,
): Thread {
  const sealed = comments.flatMap((comment) => {
    const seal = sealOf(comment);
    return seal ? [{ comment, seal }] : [];
  });
  // Only a bound record proves where it belongs. Anyone can copy the others, so those count by their author.
  const own = new Set([WORKFLOW_BOT, self]);
  for (const { comment, seal } of sealed) if (seal.kind === 'valid' && seal.bound) own.add(comment.author.login);

  const thread: Thread = { comments, entries: [], ledger: EMPTY_LEDGER, hasBrokenRecord: false };
  let foreignSpend = 0;
  for (const { comment, seal } of sealed) {
    const isOwn = own.has(comment.author.login);
    if (seal.kind === 'broken') thread.hasBrokenRecord ||= isOwn;
    if (seal.kind === 'foreign') {
      if (isOwn) foreignSpend = Math.max(foreignSpend, seal.spentUsd);
      if (seal.hasPlan && (isOwn || comment.author.isBot)) thread.foreignPlanId = comment.id;
    }
    if (seal.kind === 'valid' && isOwn) {
      const { record, text, textIntact } = seal;
      thread.entries.push({ comment, record, text, textIntact });
      if (seal.bound && record.ledger && record.ledger.sequence >= thread.ledger.sequence) {
        thread.ledger = record.ledger;
      }
    }
  }
  thread.ledger = withSpendOfAtLeast(thread.ledger, foreignSpend);
  return thread;
}

export function entryAt(thread: Thread, commentId: number | undefined): ThreadEntry | undefined {
  return thread.entries.find(({ comment }) => comment.id === commentId);
}

/** The plan as people see it, or nothing if any of its comments was edited or deleted. */
export function planText(thread: Thread, plan: PlanState): string | undefined {
  let text = '';
  for (const commentId of plan.commentIds) {
    const entry = entryAt(thread, commentId);
    if (!entry?.textIntact || !entry.record.layout) return undefined;
    text += entry.text.slice(entry.record.layout.from, entry.record.layout.to);
  }
  return sha256(text) === plan.textHash ? text : undefined;
}

/** The start of any plan that was posted here, unless its comment was edited or deleted. */
export function startOfPlan({ entries }: Thread, id: string): string | undefined {
  const isPosting = (event: AuditEvent): boolean => event.planId === id && postsPlan(event);
  const entry = entries.find(({ record, textIntact }) => textIntact && record.events.some(isPosting));
  return entry?.record.layout && entry.text.slice(entry.record.layout.from, entry.record.layout.to);
}

/** A release approves the diff that people saw. */
function showsHeldWork({ entries }: Thread, plan: PlanState): boolean {
  return entries.some(
    ({ record: { events, ledger }, textIntact }) =>
      textIntact && events.some(({ type }) => type === 'hold') && ledger?.plan?.work?.commit === plan.work?.commit,
  );
}

export function integrityOf(thread: Thread): Facts['integrity'] {
  const { plan, draft } = thread.ledger;
  if ((thread.foreignPlanId ?? 0) > Math.max(plan?.commentIds[0] ?? 0, draft?.askedAt ?? 0)) return 'key-changed';
  if (!plan) return thread.hasBrokenRecord ? 'tampered' : 'intact';
  if (plan.stage === 'held' && !showsHeldWork(thread, plan)) return 'tampered';
  return planText(thread, plan) === undefined ? 'tampered' : 'intact';
}

type Dated = Pick<Comment, 'id' | 'body' | 'createdAt' | 'updatedAt'>;

/** A command as it was made: a request's source, or a recorded approval. */
export type Made = Pick<Approval, 'place' | 'commentId' | 'updatedAt' | 'bodyHash'> & { body?: string };

export function isUnedited(comment: Dated): boolean {
  return comment.updatedAt === comment.createdAt;
}

/**
 * Still there and never edited. The comment's `created` event knows better than its two times: GitHub can set
 * `updated_at` a moment late, and an edit within the first second shows only in the text.
 */
export function isUntouched({ comments }: { comments: readonly Dated[] }, made: Made): boolean {
  const comment = comments.find(({ id }) => id === made.commentId);
  if (!comment || comment.body !== (made.body ?? comment.body)) return false;
  if (made.bodyHash !== undefined && made.bodyHash !== sha256(comment.body)) return false;
  return isUnedited(comment) || comment.updatedAt === made.updatedAt;
}

/** The audit trail, oldest first. `own` holds this run's events by operation id, whether or not they could be posted. */
export function timeline(thread: Thread | undefined, own: ReadonlyMap<string, AuditEvent[]>): AuditEvent[] {
  const byOperation = new Map<OperationRef['id'], AuditEvent[]>();
  for (const { record } of thread?.entries ?? []) {
    if (record.events.length > (byOperation.get(record.job.id)?.length ?? 0)) {
      byOperation.set(record.job.id, record.events);
    }
  }
  return [...new Map([...byOperation, ...own]).values()].flat().sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
