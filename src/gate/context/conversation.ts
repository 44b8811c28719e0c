import { parseCommand } from '../commands/parse.js';
import { splitMarker } from '../ledger/marker.js';
import type { Comment } from '../ledger/record.js';
import type { ConversationComment } from './items.js';

/** A command's words reach Claude by the gate's rules or not at all. Only why a plan was rejected has no other way. */
function isForPlangate(body: string, prefix: string): boolean {
  const command = parseCommand(body, prefix);
  if (command?.name === 'reject') return command.reason === '';
  return command !== undefined && command.name !== 'hint';
}

/** What people said to each other, newest first. Plangate's comments are known by their marker, whoever posted them. */
export function conversation(comments: readonly Comment[], prefix: string): ConversationComment[] {
  return comments
    .filter(({ body }) => !splitMarker(body) && !isForPlangate(body, prefix))
    .map(({ author, createdAt, body }): ConversationComment => ({ kind: 'comment', author, at: createdAt, body }))
    .reverse();
}
