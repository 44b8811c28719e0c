import type { Request } from '../facts.js';
import type { Approval, Moment } from '../ledger/ledger.js';
import { splitMarker } from '../ledger/marker.js';
import type { Comment } from '../ledger/record.js';
import type { User } from '../people.js';
import { type Line, onLine } from './on-a-line.js';
import { parseCommand } from './parse.js';

/** Something that was written in the conversation, as a review's body, or on a line. */
export interface Written extends Pick<Comment, 'id' | 'body' | 'author' | 'updatedAt'> {
  place?: Approval['place'];
  line?: Line;
}

/** `createdAt` is when others could first read it. */
export type Published = Written & Pick<Comment, 'createdAt'>;

export function triggerOf({ place, id }: Written): string {
  return `${place ?? 'comment'}:${id}`;
}

/** Whether a person gave the command, as opposed to the workflow's `prompt`. */
export function isCommandTrigger(trigger: string): boolean {
  return /^(comment|review|line):/.test(trigger);
}

/** With a personal token Plangate's comments are a person's, so its marker also rules a comment out. */
export function commentRequest(written: Written, prefix: string): Request | undefined {
  const { id, body, author, updatedAt, place, line } = written;
  const parsed = author.isBot || splitMarker(body) ? undefined : parseCommand(body, prefix);
  if (!parsed) return undefined;
  const command = line && parsed.name !== 'hint' ? onLine(parsed, line) : parsed;
  const source = { kind: 'comment', place, commentId: id, body, updatedAt } as const;
  return { trigger: triggerOf(written), command, actor: author, source };
}

/** What was written since a moment, oldest first. In reviews, that includes the moment's own second. */
export function writtenSince(
  { commentId, at }: Moment,
  conversation: readonly Comment[],
  inReviews: readonly Published[],
): Published[] {
  return [
    ...conversation.filter(({ id }) => id > commentId),
    ...inReviews.filter(({ createdAt }) => Date.parse(createdAt) >= Date.parse(at)),
  ].sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt));
}

export interface Labelling {
  eventId: number;
  actor: User;
  at: string;
  stillOn: boolean;
}

export function labelRequest({ eventId, actor, at, stillOn }: Labelling): Request {
  const command = { name: 'approve', note: '' } as const;
  return { trigger: `label:${eventId}`, command, actor, source: { kind: 'label', at, stillOn } };
}
