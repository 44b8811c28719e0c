import { sha256 } from '../core/digest.js';
import { type AuditEvent, eventsOf, type ThreadReply } from '../core/events.js';
import { LIMITS } from '../core/limits.js';
import { clip } from '../text/escape.js';
import type { StatedReport } from './answer-schema.js';

// Claude's replies to review threads, as its reports hold them.

/** Several replies to one thread in a report are one reply. */
export function repliesIn(stated: StatedReport['replies'] = []): ThreadReply[] {
  const said = stated.map(({ thread, text }) => ({ thread, text: text.trim() })).filter(({ text }) => text !== '');
  const threads = [...new Set(said.map(({ thread }) => thread))].slice(0, LIMITS.recordedReplies);
  return threads.map((thread) => {
    const texts = new Set(said.filter((reply) => reply.thread === thread).map(({ text }) => text));
    const text = clip([...texts].join('\n\n'), LIMITS.replyChars);
    return { thread, key: sha256(`${thread}:${text}`).slice(0, 12), text };
  });
}

/** The last reply to each thread in these reports, without its text. */
export function lastReplies(reports: readonly { replies?: ThreadReply[] }[]): Omit<ThreadReply, 'text'>[] {
  const all = reports.flatMap(({ replies = [] }) => replies);
  return [...new Map(all.map(({ thread, key }) => [thread, { thread, key }])).values()].slice(
    0,
    LIMITS.recordedReplies,
  );
}

/** The longest copy, as a record may have had to cut one. */
export function textOfReply(key: string, events: readonly AuditEvent[]): string | undefined {
  const copies = eventsOf('report', events).flatMap(({ replies = [] }) => replies.filter((reply) => reply.key === key));
  return copies.toSorted((a, b) => b.text.length - a.text.length)[0]?.text;
}

/** Those that a later run may have to post: none that a correction has replaced, and a repeated one once. */
export function repliesToKeep(reports: readonly { asked: number[]; replies?: ThreadReply[] }[]): ThreadReply[] {
  const all = reports.flatMap(({ asked, replies = [] }) =>
    replies.map((reply) => [`${asked.join()}:${reply.thread}`, reply] as const),
  );
  const current = [...new Map(all).values()];
  return [...new Map(current.map((reply) => [reply.key, reply])).values()].slice(-LIMITS.recordedReplies);
}
