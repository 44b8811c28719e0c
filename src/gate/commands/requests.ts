import type { Request } from '../facts.js';
import { splitMarker } from '../ledger/marker.js';
import type { Comment } from '../ledger/record.js';
import type { User } from '../people.js';
import { parseCommand } from './parse.js';

/** With a personal token Plangate's comments are a person's, so its marker also rules a comment out. */
export function commentRequest(
  { id, body, author, updatedAt }: Pick<Comment, 'id' | 'body' | 'author' | 'updatedAt'>,
  prefix: string,
): Request | undefined {
  const command = author.isBot || splitMarker(body) ? undefined : parseCommand(body, prefix);
  const source = { kind: 'comment', commentId: id, body, updatedAt } as const;
  return command && { trigger: `comment:${id}`, command, actor: author, source };
}

/** Whether a person gave the command, as opposed to the workflow's `prompt`. */
export function isCommandTrigger(trigger: string): boolean {
  return trigger.startsWith('comment:');
}

export function requestsAfter(comments: readonly Comment[], commentId: number, prefix: string): Request[] {
  return comments.flatMap((comment) => (comment.id > commentId ? (commentRequest(comment, prefix) ?? []) : []));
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
