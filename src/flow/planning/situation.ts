import type { Situation } from '../../claude/prompts/situation.js';
import type { PlanningContext } from '../../gate/context/items.js';
import type { PullRequest } from '../../gate/facts.js';
import { contextSummary, isWhole } from '../../render/parts/context-summary.js';
import type { CheckedOut } from '../operation/checkout.js';
import type { Context } from '../operation/context.js';
import { prepareCopy } from './copy.js';
import { readProjectCommands } from './project-commands.js';

type Requests = readonly (string | undefined)[];

/** It runs beside the install and the fetch. Any error is thrown where it is awaited. */
export function startReading(
  { surroundings, operation }: Context,
  pull: PullRequest,
  given: Requests,
): Promise<PlanningContext> {
  const { actor, trigger } = operation.state.ref;
  const reading = surroundings.read({ pull, requests: given.filter((text) => text !== undefined), actor, trigger });
  reading.catch(() => undefined);
  return reading;
}

/** Sets the copy up, and gathers what a plan and a question both start from. */
export async function gatherSituation(
  context: CheckedOut,
  { pull, read, requests }: { pull: PullRequest; read: PlanningContext; requests: Requests },
): Promise<Situation> {
  const { repository, revisions, facts, log } = context;
  const summary = contextSummary(read);
  log.info(summary);
  return {
    ...(await prepareCopy(context)),
    pull,
    mergeBase: revisions.mergeBase,
    changes: pull.issue ? [] : await repository.changes(revisions.mergeBase, pull.head),
    workspace: facts,
    context: { items: read.items, summary, isWhole: isWhole(read) },
    projectCommands: await readProjectCommands(repository, revisions.base, requests),
  };
}
