import * as z from 'zod/mini';
import { LIMITS } from '../../core/limits.js';

// What a plan keeps of review threads and of Claude's replies to them. The texts are too long for a ledger.

/** A thread that Claude was shown: the id of its first comment, and a digest of each comment that it read. */
export const shownThreadSchema = z.object({ id: z.number(), digests: z.array(z.string()) });

/** `key` finds the text in a report. `commit` is the push that it goes with. */
export const replyStateSchema = z.object({
  thread: z.number(),
  key: z.string(),
  commit: z.optional(z.string()),
  posted: z.optional(z.boolean()),
});

export type ShownThread = z.infer<typeof shownThreadSchema>;
export type ReplyState = z.infer<typeof replyStateSchema>;

/** Nothing if there are none. The newest reading of a thread counts. */
export function joinThreads(
  newer: readonly ShownThread[] = [],
  older: readonly ShownThread[] = [],
): ShownThread[] | undefined {
  const all = [...newer, ...older.filter(({ id }) => !newer.some((thread) => thread.id === id))];
  return all.length > 0 ? all.slice(0, LIMITS.threadsToAnswer) : undefined;
}

/** One reply a thread: a changed one takes the place of the last, and a repeated one does not. `commit` is the plan's newest. */
export function joinReplies(
  earlier: readonly ReplyState[] = [],
  landed: readonly ReplyState[] = [],
  commit?: string,
): ReplyState[] | undefined {
  const byThread = new Map(earlier.map((reply) => [reply.thread, reply]));
  for (const reply of landed) if (byThread.get(reply.thread)?.key !== reply.key) byThread.set(reply.thread, reply);
  const all = [...byThread.values()].map((reply) => ({ ...reply, commit: reply.commit ?? commit }));
  return all.length > 0 ? all.slice(0, LIMITS.recordedReplies) : undefined;
}
