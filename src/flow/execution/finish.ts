import { signedFrom } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import { bestEffort } from '../../core/log.js';
import type { Outcome, ReasonFor, Result } from '../../core/reasons.js';
import type { HoldReason } from '../../gate/hold.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { withPlan } from '../../gate/ledger/transitions.js';
import { WORKFLOW_BOT } from '../../gate/people.js';
import { type Files, wholeDiff } from '../../render/parts/files.js';
import { heldComment, landedComment, CI_NOTE, whyHeld } from '../../render/result-comment.js';
import type { Downloads } from '../operation/checkout.js';
import { contextNow, endOperation, resultView } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { saveArchive } from '../operation/save.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { filesBetween } from './commit.js';
import { openPull } from './open-pull.js';

/** All that the plan has changed, up to `commit`. */
async function filesOfPlan(
  config: StepConfig,
  operation: Operation,
  { repository, revisions }: Downloads,
  commit: string,
): Promise<Files> {
  const { head, base, work, merged: pushedMerge } = planOf(operation.ledger);
  const merged = work?.merged ?? pushedMerge;
  const isThere = head === revisions.head || (await repository.fetchCommit(head));
  const first = isThere ? head : revisions.head;
  const files = await filesBetween(config, operation, repository, first, commit);
  if (merged === undefined) return files;

  // An earlier run's merge can only be made again with the history behind it.
  if (first !== revisions.head) await repository.fetch(first, base);
  const own = await filesBetween(config, operation, repository, await repository.startOf(first, merged), commit);
  return {
    ...own,
    scope: { ...own.scope, untouched: files.scope.untouched.filter((entry) => own.scope.untouched.includes(entry)) },
  };
}

/** Ends with the work saved, and shown for a second approval. */
export async function finishHeld(
  config: StepConfig,
  services: Services,
  operation: Operation,
  downloads: Downloads,
  { from, commit, files, reason }: { from: string; commit: string; files: Files; reason: HoldReason },
): Promise<Result> {
  const patch = await downloads.repository.diff(from, commit, LIMITS.diffBytes);
  const diff = { ...patch, text: services.secrets.redact(patch.text) };
  operation.record({ type: 'hold', reason });
  await saveArchive(services, operation);
  if (operation.saveFailed) {
    const message = `${whyHeld(reason, files, planOf(operation.ledger).work)} So the changes need a second approval, and no later run could push them.`;
    throw new Failure('save-failed', message);
  }
  const context = await contextNow(config, services);
  operation.change((ledger) => withPlan(ledger, { stage: 'held' }));

  const view = resultView(config.inputs, services.comments, operation);
  const { untouched } = (await filesOfPlan(config, operation, downloads, commit)).scope;
  const shown = { ...files, scope: { ...files.scope, untouched } };
  const text = heldComment(context, view, { reason, files: shown, diff });
  return endOperation(config, services, operation, {
    outcome: { status: 'held', reason },
    text,
    appendix: wholeDiff(diff, text),
  });
}

/** Ends with all work on the branch: done, or paused for this reason. */
export async function finishPushed(
  config: StepConfig,
  services: Services,
  operation: Operation,
  downloads: Downloads,
  pause?: ReasonFor<'paused'>,
): Promise<Result> {
  const { head, expectedHead } = planOf(operation.ledger);
  if (pause) await saveArchive(services, operation);
  else operation.change((ledger) => withPlan(ledger, { stage: 'done' }));
  // Only later steps need GitHub's signed copy: the commit that is here has the same files.
  const original = signedFrom(expectedHead, operation.state.events);
  if (original) await bestEffort(services.log, downloads.repository.fetchPushed(expectedHead));
  const files = await filesOfPlan(config, operation, downloads, original ?? expectedHead);
  await openPull(config, services, operation, files);
  const hasPushed = operation.state.events.some(({ type }) => type === 'commit');
  const { issueBranch } = planOf(operation.ledger);
  const hasPull = !issueBranch || issueBranch.pullNumber !== undefined;
  if (hasPushed && hasPull && operation.state.author.name === WORKFLOW_BOT) operation.note(CI_NOTE);

  const done: Outcome =
    head === expectedHead
      ? { status: 'no-changes', reason: 'nothing-changed' }
      : { status: 'executed', reason: 'pushed' };
  const context = pause ? await contextNow(config, services) : config.commentContext;
  const text = landedComment(context, resultView(config.inputs, services.comments, operation), files);
  return endOperation(config, services, operation, {
    outcome: pause ? { status: 'paused', reason: pause } : done,
    text,
  });
}
