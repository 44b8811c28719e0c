import type { Failure } from '../core/failure.js';
import type { Log } from '../core/log.js';
import { MARKER_START } from '../gate/ledger/marker.js';
import type { Secrets } from '../text/secrets.js';
import { Client } from '../github/client.js';
import { Comments } from '../github/comments.js';
import { lookUpPerson } from '../github/people.js';
import { notStartedComment } from '../render/replies.js';
import { bestEffort } from './best-effort.js';
import { voiceOf } from './context.js';
import type { Call } from './setting.js';
import type { Result } from './tally.js';

/** Whoever commented is not looking at the run. The comment has no record: there may be no key to seal one with. */
async function tell({ runner, routing, occasion }: Call, text: string, log: Log): Promise<void> {
  if (routing.githubToken === undefined || occasion.restricted) return;
  const client = new Client({ ...runner, token: routing.githubToken, log });
  if (!(await lookUpPerson(client, occasion.sender, [])).role) return;
  await new Comments(client, occasion.pullNumber).create(
    `${text}\n\n${MARKER_START} ${runner.runId}.${runner.runAttempt} -->`,
  );
}

/** The result of a failure outside any job, such as a wrong input. The command stays unhandled, so a re-run works. */
export async function falseStart(
  failure: Failure,
  call: Call | undefined,
  { log, secrets }: { log: Log; secrets: Secrets },
): Promise<Result> {
  const detail = failure.detail && secrets.redact(failure.detail);
  if (detail) log.info(detail);
  const request = call?.occasion.request;
  const name = request === 'label' ? 'approve' : request?.source.kind === 'comment' ? request.command.name : undefined;
  const retry =
    name === 'plan' ? 'plan <task>' : name === 'revise' ? 'revise <feedback>' : name === 'hint' ? undefined : name;
  const voice = call && voiceOf(call.runner, call.routing, call.occasion.pullNumber);
  const text = secrets.redact(notStartedComment(voice, { message: failure.message, detail }, retry));
  if (call && failure.reason !== 'cancelled') await bestEffort(log, tell(call, text, log));
  return { outcome: { status: 'failed', reason: failure.reason }, text, message: failure.message };
}
