import { throwIfAborted } from '../../core/abort.js';
import type { Clock } from '../../core/clock.js';
import { asFailure, Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { ReplyPosting, ReviewThreads } from '../../flow/host.js';
import type { LineComment } from '../../gate/commands/reviews.js';
import { fitToLimits } from '../../gate/context/fit.js';
import type { ReviewThread } from '../../gate/context/items.js';
import { splitMarker } from '../../gate/ledger/marker.js';
import type { ShownThread } from '../../gate/ledger/replies.js';
import { digestOf, toThreads } from '../../github/context/reviews.js';
import { RateLimited } from '../../github/errors.js';
import type { Reviews } from '../../github/reviews.js';
import type { Basics } from '../../machine/settings.js';
import { sentences } from '../../text/escape.js';

/** GitHub asks for a second between writes, which also stays under its 80 new comments a minute. */
const PACE_MS = 1_000;
/** The list of comments can lag behind a write. */
const LAG_MS = 2_000;
/** The result waits for the replies, and a cancelled job's post step has five minutes. */
const TOTAL_MS = 180_000;
const MOST_FAILURES_IN_A_ROW = 3;

type Uses = Basics & { reviews: Pick<Reviews, 'listLineComments' | 'reply'>; clock: Clock };

/** Only the comments that Claude read when it planned, unchanged: nothing later has been approved. */
async function readAgain(
  { reviews, clock, secrets, log }: Uses,
  shown: readonly ShownThread[],
): Promise<ReviewThread[]> {
  const digests = new Set(shown.flatMap((thread) => thread.digests));
  const comments = (await bestEffort(log, reviews.listLineComments(clock.now() + LAG_MS))) ?? [];
  const unchanged = comments.filter((comment) => digests.has(digestOf(comment)));
  const { items } = fitToLimits(toThreads(unchanged, undefined, []), (text) => secrets.redact(text));
  return items.filter((item) => item.kind === 'thread');
}

function isAmong(comments: readonly LineComment[], { thread, body }: ReplyPosting): boolean {
  const marker = splitMarker(body)?.marker;
  return comments.some((comment) => comment.in_reply_to_id === thread && splitMarker(comment.body)?.marker === marker);
}

async function postEach({ reviews, clock, cancellation }: Uses, replies: readonly ReplyPosting[]): Promise<void> {
  const until = clock.now() + TOTAL_MS;
  const left = [...replies];
  const inDoubt = new Set<ReplyPosting>();
  const fail = (reply: ReplyPosting, why: string): void =>
    reply.onFailed(sentences(why, inDoubt.has(reply) && 'A try that failed may have taken effect all the same.'));
  const isPosted = async (reply: ReplyPosting): Promise<boolean> => {
    inDoubt.add(reply);
    await clock.sleep(LAG_MS);
    throwIfAborted(cancellation);
    return isAmong(await reviews.listLineComments(until), reply);
  };
  try {
    throwIfAborted(cancellation);
    // A run that died may have posted some.
    const earlier = await reviews.listLineComments(until);
    let [tried, failures] = [0, 0];
    for (const reply of replies) {
      let problem: string | undefined;
      if (!isAmong(earlier, reply)) {
        if (tried++ > 0) await clock.sleep(PACE_MS);
        throwIfAborted(cancellation);
        if (clock.now() > until) throw new Failure('github-error', 'The time for posting replies ran out.');
        try {
          problem = await reviews.reply(reply, { until, isPosted: () => isPosted(reply) });
          failures = 0;
        } catch (error) {
          if (error instanceof RateLimited || ++failures === MOST_FAILURES_IN_A_ROW) throw error;
          problem = asFailure(error).message;
        }
      }
      left.shift();
      if (problem === undefined) reply.onPosted();
      else fail(reply, problem);
    }
  } catch (error) {
    for (const reply of left) fail(reply, asFailure(error).message);
  }
}

export function reviewThreads(uses: Uses): ReviewThreads {
  return { read: (shown) => readAgain(uses, shown), reply: (replies) => postEach(uses, replies) };
}
