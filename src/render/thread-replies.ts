import { LIMITS } from '../core/limits.js';
import { threadName } from '../gate/commands/on-a-line.js';
import type { PlanState } from '../gate/ledger/ledger.js';
import { MARKER_START } from '../gate/ledger/marker.js';
import type { ReplyState } from '../gate/ledger/replies.js';
import { withoutClosingWords } from '../text/closing-words.js';
import { blocks } from '../text/escape.js';
import { freeText, quote } from '../text/markdown/free-text.js';
import { type CommentContext, commitLink, counted, fitItems, fitText, planLink, pullUrl } from './parts/format.js';

const LIST_CHARS = 12_000;
const SHORTEST_SHARE = 200;

/**
 * A reply as it is posted. A personal token posts it as a person, so Claude's words never stand where a command would.
 * The marker makes it one of Plangate's own comments, and tells a later run that it has been posted.
 */
export function replyComment(
  context: CommentContext,
  plan: Pick<PlanState, 'id' | 'commentIds'>,
  { key, commit }: ReplyState,
  text: string,
): string {
  const outcome = commit === undefined ? 'ended with no change to push' : `pushed ${commitLink(context, commit)}`;
  return blocks(
    `**Claude's reply,** after plan ${planLink(context, plan)} ${outcome}:`,
    fitText(text, 2 * LIMITS.replyChars, (part) => freeText(withoutClosingWords(part))),
    `${MARKER_START}-reply:${plan.id}:${key} -->`,
  );
}

export interface UnpostedReply {
  thread: number;
  text: string;
  /** A sentence in Markdown. */
  why: string;
}

/** For the result, so that no reply is lost. */
export function unpostedReplies(
  context: CommentContext,
  plan: PlanState | undefined,
  replies: readonly UnpostedReply[] = [],
): string | undefined {
  if (replies.length === 0) return undefined;
  const width = Math.max(SHORTEST_SHARE, Math.floor(LIST_CHARS / 2 / replies.length));
  const sorted = replies.toSorted((a, b) => a.why.localeCompare(b.why));
  const shown = fitItems([...sorted.entries()], LIST_CHARS, ([index, { thread, text, why }]) => {
    const name = plan?.threads?.some(({ id }) => id === thread)
      ? `[thread ${thread}](${pullUrl(context, context.pullNumber)}${threadName(thread)})`
      : `thread ${thread}`;
    const count = sorted.filter((reply) => reply.why === why).length;
    return blocks(
      sorted[index - 1]?.why !== why &&
        `**Not posted: ${count === 1 ? 'a reply' : `${count} replies`} of Claude's.** ${why}`,
      `To ${name}:`,
      text !== '' && fitText(text, width, (part) => quote(withoutClosingWords(part))),
    );
  });
  const left = replies.length - shown.length;
  return blocks(...shown, left > 0 && `_The run's log has the replies to ${counted(left, 'more thread')}._`);
}
