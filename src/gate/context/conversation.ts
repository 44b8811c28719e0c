import { parseCommand } from '../commands/parse.js';
import { splitMarker } from '../ledger/marker.js';
import type { Comment } from '../ledger/record.js';
import type { ConversationComment, Review, ReviewThread } from './items.js';

/** A command's words reach Claude by the gate's rules or not at all. */
function isForPlangate(body: string, prefix: string): boolean {
  const command = parseCommand(body, prefix);
  return command !== undefined && command.name !== 'hint';
}

/** Reviews and their threads, without the commands and Plangate's own replies in them. */
export function withoutCommands(items: readonly (Review | ReviewThread)[], prefix: string): (Review | ReviewThread)[] {
  return items.flatMap((item): (Review | ReviewThread)[] => {
    if (item.kind === 'review') return isForPlangate(item.body, prefix) ? [] : [item];
    const posts = item.posts.filter(({ body }) => !splitMarker(body) && !isForPlangate(body, prefix));
    return posts.length > 0 || item.isNamed ? [{ ...item, posts }] : [];
  });
}

/** What people said to each other, newest first. Plangate's comments are known by their marker, whoever posted them. */
export function conversation(comments: readonly Comment[], prefix: string): ConversationComment[] {
  return comments
    .filter(({ body }) => !splitMarker(body) && !isForPlangate(body, prefix))
    .map(({ author, createdAt, body }): ConversationComment => ({ kind: 'comment', author, at: createdAt, body }))
    .reverse();
}
