import type { AuditEvent } from '../../core/events.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { replyPosted } from '../../gate/ledger/transitions.js';
import { textOfReply } from '../../plan/thread-replies.js';
import { replyComment, type UnpostedReply } from '../../render/thread-replies.js';
import type { ReplyPosting } from '../host.js';
import type { Context } from '../operation/context.js';

const NOT_SHOWN = 'Claude was shown no such thread for this plan.';
const NOT_YET = 'Nothing is pushed yet, and replies wait for a push or for the end of the plan.';
const TEXT_LOST = 'The comment that kept the text is gone.';

/**
 * Posts the replies that go with pushed work, and keeps any that it cannot post for the result. It never throws.
 * `isDone`: no push will follow. `saved` are an archive's events, whose texts are whole.
 */
export async function postReplies(
  { operation, audience, surroundings: { threads }, secrets, log }: Context,
  { isDone = false, saved = [] }: { isDone?: boolean; saved?: readonly AuditEvent[] } = {},
): Promise<void> {
  const plan = planOf(operation.ledger);
  const waiting = plan.replies?.filter(({ posted }) => !posted) ?? [];
  if (waiting.length === 0) return;

  const events = [...operation.history(), ...saved];
  const unposted: UnpostedReply[] = [];
  const due = waiting.flatMap((reply): ReplyPosting[] => {
    const { thread, key, commit } = reply;
    const text = secrets.redact(textOfReply(key, events) ?? '');
    const onFailed = (why: string): [] => {
      unposted.push({ thread, text, why });
      log.info(`Claude's reply to thread ${thread} is not posted. ${why}\n${text}`);
      return [];
    };
    if (!threads || !plan.threads?.some(({ id }) => id === thread)) return onFailed(NOT_SHOWN);
    if (text === '') return onFailed(TEXT_LOST);
    if (commit === undefined && !isDone) return onFailed(NOT_YET);
    const onPosted = (): void => operation.change((ledger) => replyPosted(ledger, key));
    return [{ thread, body: replyComment(audience.context, plan, reply, text), onPosted, onFailed }];
  });
  if (due.length > 0) await threads?.reply(due);
  operation.update({ unposted });
}
