import * as z from 'zod/mini';
import type { Moment } from '../ledger/ledger.js';
import type { Comment } from '../ledger/record.js';
import { sameName, userSchema } from '../people.js';
import type { Line } from './on-a-line.js';
import type { Published, Written } from './requests.js';

// The two places in a review where a command can stand, as GitHub's API and events give them.

/** It tells neither when the review was begun nor whether its body was edited. */
export const reviewSchema = z.object({
  id: z.number(),
  node_id: z.optional(z.string()),
  user: userSchema,
  body: z.nullish(z.string()),
  state: z.string(),
  submitted_at: z.nullish(z.string()),
});

/** `created_at` is when it was drafted. Submitting its review can move `updated_at`, as an edit does. */
export const lineCommentSchema = z.object({
  id: z.number(),
  in_reply_to_id: z.nullish(z.number()),
  pull_request_review_id: z.nullish(z.number()),
  user: userSchema,
  body: z.string(),
  created_at: z.string(),
  updated_at: z.string(),
  path: z.string(),
  diff_hunk: z.nullish(z.string()),
  line: z.nullish(z.number()),
  original_line: z.nullish(z.number()),
  side: z.nullish(z.string()),
  subject_type: z.nullish(z.string()),
});

export type Review = z.infer<typeof reviewSchema>;
export type LineComment = z.infer<typeof lineCommentSchema>;

/** A review's body or a comment on a line. Only an edit makes its `updatedAt` later than its `createdAt`. */
export interface ReviewText extends Published {
  /** The earliest that it may have been written, as far as the REST API shows. */
  draftedAt: string;
  dismissed: boolean;
  /** Of a review. */
  nodeId?: string;
}

export function earliest(first: string, ...others: string[]): string {
  return others.reduce((a, b) => (Date.parse(b) < Date.parse(a) ? b : a), first);
}

function latest(a: string, b: string | null | undefined): string {
  return b && Date.parse(b) > Date.parse(a) ? b : a;
}

export function lineOf({ id, in_reply_to_id, path, line, original_line, side, subject_type }: LineComment): Line {
  const number = subject_type === 'file' ? undefined : (line ?? original_line ?? undefined);
  return { threadId: in_reply_to_id ?? id, path, number, isOnBase: side === 'LEFT' };
}

export function writtenInReview({ id, user, body, submitted_at }: Review): Written {
  return { place: 'review', id, author: user, body: body ?? '', updatedAt: submitted_at ?? '' };
}

export function writtenOnLine(comment: LineComment): Written {
  const { id, user, body, updated_at } = comment;
  return { place: 'line', id, author: user, body, updatedAt: updated_at, line: lineOf(comment) };
}

/** A personal token also sees the review that its owner is still writing. */
export function submittedComments(reviews: readonly Review[], comments: readonly LineComment[]): LineComment[] {
  const pending = reviews.filter(({ state }) => state === 'PENDING').map(({ id }) => id);
  return comments.filter(({ pull_request_review_id }) => !pending.includes(pull_request_review_id ?? 0));
}

/** All that submitted reviews say. A review's body counts as begun with the first of its comments. */
export function reviewTexts(reviews: readonly Review[], comments: readonly LineComment[]): ReviewText[] {
  const byId = new Map(reviews.map((review) => [review.id, review]));
  const begun = new Map<Review | undefined, string>();
  const onLines = submittedComments(reviews, comments).map((comment): ReviewText => {
    const named = byId.get(comment.pull_request_review_id ?? 0);
    const review = named && sameName(named.user.login, comment.user.login) ? named : undefined;
    const draftedAt = comment.created_at;
    begun.set(review, earliest(begun.get(review) ?? draftedAt, draftedAt));
    const createdAt = latest(draftedAt, review?.submitted_at);
    const times = { draftedAt, createdAt, updatedAt: latest(createdAt, comment.updated_at) };
    return { ...writtenOnLine(comment), ...times, dismissed: review?.state === 'DISMISSED' };
  });
  const bodies = reviews.flatMap((review): ReviewText[] => {
    const { state, submitted_at: createdAt, node_id: nodeId } = review;
    if (state === 'PENDING' || !createdAt) return [];
    const draftedAt = earliest(createdAt, begun.get(review) ?? createdAt);
    return [{ ...writtenInReview(review), createdAt, draftedAt, nodeId, dismissed: state === 'DISMISSED' }];
  });
  return [...bodies, ...onLines];
}

/** Where a time falls in the conversation. A comment from the same second might have come later, so it is not counted. */
export function momentAt(at: string, conversation: readonly Comment[]): Moment {
  return { at, commentId: conversation.findLast(({ createdAt }) => Date.parse(createdAt) < Date.parse(at))?.id ?? 0 };
}
