import type { Routing } from '../../inputs/inputs.js';
import type { Runner } from '../../action/runner.js';
import type { Trigger } from '../../action/trigger.js';
import type { Failure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import { MARKER_START } from '../../gate/ledger/marker.js';
import { Client } from '../../github/client.js';
import { Comments } from '../../github/comments.js';
import { lookUpPerson } from '../../github/people.js';
import { wordsToRepeat } from '../../render/refusals.js';
import { notStartedComment } from '../../render/replies.js';
import { commentContextOf } from '../services/config.js';
import type { Basics } from '../../machine/settings.js';

/** As much as a step knows before its inputs are checked. */
export interface StepEvent {
  runner: Runner;
  routing: Routing;
  trigger: Trigger;
}

/** Whoever commented is not looking at the run. The comment has no record: there may be no key to seal one with. */
async function postNotice({ runner, routing, trigger }: StepEvent, text: string, basics: Basics): Promise<void> {
  if (routing.githubToken === undefined || trigger.restricted) return;
  const client = new Client({ ...runner, token: routing.githubToken, ...basics });
  if (!(await lookUpPerson(client, trigger.sender, [])).role) return;
  await new Comments(client, trigger.pullNumber).create(
    `${text}\n\n${MARKER_START} ${runner.runId}.${runner.runAttempt} -->`,
  );
}

/** The result of a failure outside any operation, such as a wrong input. The command stays unhandled, so a re-run works. */
export async function reportStartupError(
  failure: Failure,
  event: StepEvent | undefined,
  basics: Basics,
): Promise<Result> {
  const { log, secrets } = basics;
  const detail = failure.detail && secrets.redact(failure.detail);
  if (detail) log.info(detail);
  const request = event?.trigger.request;
  const name = request === 'label' ? 'approve' : request?.source.kind === 'comment' ? request.command.name : undefined;
  const retry = name === undefined || name === 'hint' ? undefined : wordsToRepeat(name);
  const commentContext = event && commentContextOf(event.runner, event.routing, event.trigger);
  const text = secrets.redact(
    notStartedComment(commentContext, { reason: failure.reason, message: failure.message, detail }, retry),
  );
  if (event && failure.reason !== 'cancelled') await bestEffort(log, postNotice(event, text, basics));
  return { outcome: { status: 'failed', reason: failure.reason }, text, message: failure.message };
}
