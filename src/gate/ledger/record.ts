import * as z from 'zod/mini';
import { eventSchema } from '../../core/events.js';
import type { User } from '../people.js';
import { ledgerSchema, operationRefSchema } from './ledger.js';

/** What Plangate hides in each of its comments. A stored format: see docs/architecture.md before changing it. */
export const recordSchema = z.object({
  job: operationRefSchema,
  /**
   * `claim`: a place in the queue for the pull request. `progress`: the operation is at work.
   * `posting`: a new comment that is not, or is not yet, the operation's last word. `final`: the operation's answer.
   */
  role: z.enum(['claim', 'progress', 'posting', 'final']),
  events: z.array(eventSchema),
  /** Counts only in a record that is bound to its comment's id. */
  ledger: z.optional(ledgerSchema),
  /** Offsets into the visible text of a plan's comment: where its status line ends, and where the plan is. */
  layout: z.optional(z.object({ statusEnd: z.number(), from: z.number(), to: z.number() })),
});

export type CommentRecord = z.infer<typeof recordSchema>;

export interface Comment {
  id: number;
  body: string;
  author: User;
  createdAt: string;
  updatedAt: string;
  url: string;
}

/** What a comment's seal turned out to be. */
export type Seal =
  /** `bound`: sealed for this very comment. `textIntact`: the visible text is as it was sealed. */
  | { kind: 'valid'; record: CommentRecord; bound: boolean; text: string; textIntact: boolean }
  /** Made for this comment with another key or by a later release, so its claims cannot be checked. */
  | { kind: 'foreign'; spentUsd: number; hasPlan: boolean }
  | { kind: 'broken' };
