import type { Branch } from '../../flow/host.js';
import type { Context } from '../../flow/operation/context.js';
import { Operation, type OperationState } from '../../flow/operation/operation.js';
import { saveArchive } from '../../flow/operation/save.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { startOfPlan, timeline } from '../../gate/ledger/thread.js';
import { WORKFLOW_BOT } from '../../gate/people.js';
import { CI_NOTE, needsCiNote } from '../../render/ci-note.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { PullAudience } from './audience.js';
import { openPull } from './open-pull.js';
import { push } from './push.js';
import { storeOnGitHub } from './store.js';

type Parts = Omit<Context, 'branch'>;

/** Runs `work`, which depends on GitHub. As soon as that has to wait, is slow or is cancelled, the work is saved. */
async function savingIfDelayed<T>(context: Parts, services: Services, work: () => Promise<T>): Promise<T> {
  const result = work();
  const over = new AbortController();
  const ended = Promise.allSettled([result]).then(() => over.abort());
  await services.whenDelayed(over.signal);
  if (!over.signal.aborted) await saveArchive(context);
  await ended;
  return result;
}

function branchOnGitHub(context: Parts, services: Services): Branch {
  const { operation } = context;
  return {
    push: (task) => savingIfDelayed(context, services, () => push(context, services, task)),
    async afterPushes(files) {
      const isCiHeld = operation.state.author.name === WORKFLOW_BOT;
      await openPull(context, services, files, isCiHeld ? [CI_NOTE] : []);
      const hasPushed = operation.state.events.some(({ type }) => type === 'commit');
      if (isCiHeld && hasPushed && needsCiNote(planOf(operation.ledger), services.comments.thread.entries)) {
        operation.note(CI_NOTE);
      }
    },
  };
}

/** The context of an operation on the pull request. While it holds the ledger, each change is journalled for the post step. */
export function contextOnGitHub(config: StepConfig, services: Services, state: OperationState): Context {
  const { log, secrets, cancellation, clock, machine, comments, journal, totals, surroundings } = services;
  const operation = new Operation(state, {
    workspace: config.workspace,
    clock,
    log,
    history: () => timeline(comments.thread, totals.eventsByOperation),
    earlierPlan: (id) => startOfPlan(comments.thread, id),
    onChange(changed, events) {
      totals.eventsByOperation.set(changed.ref.id, events);
      totals.ledger = changed.ledger;
      totals.sessionId = changed.session?.id ?? totals.sessionId;
      if (changed.ledger.active) journal.write(changed);
    },
  });
  const parts: Parts = {
    ...{ inputs: config.inputs, log, secrets, cancellation, clock, machine, operation, surroundings },
    store: storeOnGitHub(services),
    audience: new PullAudience(config, services, operation),
  };
  return { ...parts, branch: branchOnGitHub(parts, services) };
}
