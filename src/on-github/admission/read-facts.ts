import type { Inputs } from '../../inputs/inputs.js';
import { approvalsSoFar, isForEarlierPlan } from '../../gate/approval.js';
import { commentRequest, writtenSince } from '../../gate/commands/requests.js';
import { decide, whyOutsider } from '../../gate/decide.js';
import { type Facts, isReply, type PullRequest, type Request } from '../../gate/facts.js';
import { forPlan } from '../../gate/issue.js';
import { dayOf } from '../../gate/ledger/account.js';
import { livePlan, type OperationRef, type PlanState } from '../../gate/ledger/ledger.js';
import { holderAhead, isHandled } from '../../gate/ledger/queue.js';
import { integrityOf, type Thread } from '../../gate/ledger/thread.js';
import type { Person } from '../../gate/people.js';
import type { Client } from '../../github/client.js';
import { isBranchMerged } from '../../github/opened-pull.js';
import { lookUpPerson } from '../../github/people.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { clearDeadRuns } from './dead-runs.js';
import { type AccountConfig, readAccount } from './read-account.js';
import { WrittenCommands } from './written-commands.js';

async function earlierApprovers(
  github: Client,
  inputs: Inputs,
  thread: Thread,
  written: WrittenCommands,
): Promise<Facts['earlierApprovers']> {
  const plan = livePlan(thread.ledger);
  return Promise.all(
    (plan ? approvalsSoFar(plan) : []).map(async (approval) => ({
      approval,
      person: await lookUpPerson(github, { login: approval.login, isBot: false }, inputs.approvers),
      edited: approval.commentId !== undefined && (await written.stateOf(approval)).edited,
    })),
  );
}

/**
 * A no counts from when it is said, even if its own run is late, was dropped, or had its answer deleted.
 * Reviews cost a request, so they wait for the answer that is acted on: the one after the claim.
 */
async function isRejectionPending(
  github: Client,
  prefix: string,
  thread: Thread,
  written: WrittenCommands,
  hasClaim: boolean,
): Promise<boolean> {
  const plan = livePlan(thread.ledger);
  if (!plan) return false;
  const rejections = writtenSince(plan.since, thread.comments, hasClaim ? await written.inReviews() : [])
    .flatMap((each) => commentRequest({ ...each, updatedAt: each.createdAt }, prefix) ?? [])
    .filter(({ command, trigger }) => command.name === 'reject' && !isHandled(thread, trigger));
  const outsiders = new Set<string>();
  for (const { actor, source } of rejections) {
    if (source.kind !== 'comment' || outsiders.has(actor.login)) continue;
    if (!(await lookUpPerson(github, actor, [])).role) {
      outsiders.add(actor.login);
      continue;
    }
    const state = await written.stateOf(source);
    if (!state.edited && !isForEarlierPlan(source, state, plan)) return true;
  }
  return false;
}

/** On an issue, a finished plan's branch is left once it is merged: no pull request would show further commits on it. */
async function pullForPlan(github: Client, pull: PullRequest, plan: PlanState | undefined): Promise<PullRequest> {
  const own = forPlan(pull, plan);
  const isMerged = plan?.stage === 'done' && own.branch !== pull.branch && (await isBranchMerged(github, own.branch));
  return isMerged ? pull : own;
}

/** Reads from GitHub all that the gate needs to decide. `place` is this operation's claim, once it has one. */
export async function readFacts(
  config: Pick<StepConfig, 'inputs' | 'stepId' | 'commentContext'> & AccountConfig,
  services: Pick<
    Services,
    'github' | 'pull' | 'comments' | 'reviews' | 'archives' | 'workRef' | 'log' | 'clock' | 'cancellation' | 'totals'
  >,
  request: Request,
  turn: { ref: OperationRef; place?: number; patient: boolean; onPerson: (person: Person) => void },
): Promise<{ facts: Facts; thread: Thread }> {
  const { inputs } = config;
  const { github } = services;
  const { command, source } = request;
  const given = source.kind === 'comment' ? source : undefined;
  const goesAhead = command.name === 'approve' || command.name === 'continue';
  const [pull, seen, person] = await Promise.all([
    services.pull.read(),
    services.comments.read(given?.place ? undefined : given?.commentId),
    lookUpPerson(github, request.actor, goesAhead ? inputs.approvers : []).then((found) => {
      turn.onPerson(found);
      return found;
    }),
  ]);
  const isOutsider = whyOutsider(request, { person }) !== undefined;
  const { thread, living } = isOutsider
    ? { thread: seen, living: [] }
    : await clearDeadRuns(config, services, seen, turn.ref);
  const written = new WrittenCommands(services, pull, thread, given);
  const hasClaim = turn.place !== undefined;

  const facts: Facts = {
    pull: isOutsider ? pull : await pullForPlan(github, pull, thread.ledger.plan),
    person,
    ledger: thread.ledger,
    handled: isHandled(thread, request.trigger, living, turn.place),
    ...(given && !isOutsider ? await written.stateOf(given) : { edited: false }),
    holder: holderAhead(thread, living, turn.place),
    patient: turn.patient,
    integrity: integrityOf(thread),
    earlierApprovers: [],
    rejectionPending:
      goesAhead && !isOutsider && (await isRejectionPending(github, inputs.commandPrefix, thread, written, hasClaim)),
    now: services.clock.now(),
  };
  const decision = decide(request, facts, inputs);
  // They can only add to an approval that counts, so they are not looked up for one that does not.
  if ('approvals' in decision) {
    facts.earlierApprovers = await earlierApprovers(github, inputs, thread, written);
  }
  const maySpend = !isReply(decision) && decision.act !== 'queue' && decision.act !== 'reject';
  if (hasClaim && maySpend && inputs.dailyBudgetUsd !== undefined) {
    facts.day = dayOf(await readAccount(config, services, 1), facts.now);
  }
  return { facts, thread };
}
