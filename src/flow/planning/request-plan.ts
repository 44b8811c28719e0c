import { type Planning, planningPrompt, repairPrompt } from '../../claude/prompts/planning.js';
import type { Turn } from '../../claude/run/types.js';
import { sha256 } from '../../core/digest.js';
import { Failure } from '../../core/failure.js';
import type { PlanningContext } from '../../gate/context/items.js';
import type { PullRequest } from '../../gate/facts.js';
import { otherPull } from '../../gate/issue.js';
import { draftOf, livePlan, type PlanState } from '../../gate/ledger/ledger.js';
import { fromRaw } from '../../git/paths.js';
import type { Repository } from '../../git/repository.js';
import { betterProposal, NO_PLAN, type Proposal, propose } from '../../plan/proposal.js';
import { describeStates } from '../../plan/reports.js';
import type { Manifest } from '../../state/archive.js';
import { askClaude } from '../operation/ask-claude.js';
import type { CheckedOut, Downloads } from '../operation/checkout.js';
import { gatherSituation } from './situation.js';

const UNPUSHED_DIFF_BYTES = 100_000;

export interface PlanningTask {
  pull: PullRequest;
  /** The task or the feedback. Absent when going on with one that was too long to keep. */
  text: string | undefined;
  interrupted: boolean;
  /** The text of the plan that is being revised, if it is intact. */
  previousPlan: string | undefined;
}

async function branchMove(repository: Repository, from: string, to: string): Promise<Planning['moved']> {
  if (from === to) return undefined;
  return { from, changes: (await repository.fetchCommit(from)) ? await repository.changes(from, to) : undefined };
}

/** What the plan that is being revised did and could not push. */
async function unpushedDiff(
  plan: PlanState | undefined,
  { repository, savedWork }: Downloads,
): Promise<string | undefined> {
  const isSaved = savedWork?.manifest.ledger.plan?.work?.commit === plan?.work?.commit;
  if (!plan?.work || !savedWork?.pack || !isSaved || !(await repository.fetchCommit(plan.expectedHead))) {
    return undefined;
  }
  await repository.unpack(savedWork.pack);
  const from = await repository.startOf(plan.expectedHead, plan.work.merged).catch(() => plan.expectedHead);
  const { text, truncated } = await repository.diff(from, plan.work.commit, UNPUSHED_DIFF_BYTES);
  return truncated ? `${text}(The diff is cut off here.)` : text;
}

async function conflictsWithBase({
  repository,
  revisions: { head, base, mergeBase },
}: Downloads): Promise<string[] | undefined> {
  return mergeBase === base ? undefined : (await repository.automaticMerge(head, base)).conflicted.map(fromRaw);
}

/** From the archive's own ledger, which was saved with the session. An execution may have begun a fresh one since. */
function alreadyRead(manifest: Manifest | undefined): string[] {
  const read = manifest?.ledger.contextRead;
  return read && read.sessionId === manifest.sessionId ? read.fingerprints : [];
}

/** All that Claude is told when it plans. */
export async function gatherPlanning(
  context: CheckedOut,
  { pull, text, interrupted, previousPlan }: PlanningTask,
  read: PlanningContext,
): Promise<Planning> {
  const { repository, revisions, archive, operation, inputs, machine } = context;
  const { ledger } = operation;
  const draft = draftOf(ledger);
  // A revision starts from the session of the plan before it, which has not heard the feedback.
  const isInSession = archive?.transcript && archive.manifest.ledger.draft?.askedAt === draft.askedAt;
  if (text === undefined && !isInSession) {
    throw new Failure('too-large', 'The request was too long to keep, and its session is gone. Send it again.');
  }
  // The last task may be that of a later `plan` which never finished.
  const task = [ledger.lastTask?.text].find((last) => last !== undefined && sha256(last) === draft.taskHash);
  const answers = draft.answers?.map(({ note }) => note) ?? [];
  const isRevision = draft.kind === 'revise' && livePlan(ledger) !== undefined;
  const hasPlan = isRevision && previousPlan !== undefined;
  const planning: Planning = {
    ...(await gatherSituation(context, { pull, read, requests: [isRevision ? task : undefined, text, ...answers] })),
    memory: {
      whole: operation.memory({ hasPlan, isResumed: false }),
      news: operation.memory({ hasPlan, isResumed: true }),
    },
    otherPull: otherPull(pull, ledger),
    verifyCommand: inputs.verifyCommand,
    permissionMode: inputs.permissionMode,
    sandbox: operation.state.sandbox?.state,
    rules: await machine.claude.refusingRules(revisions.base),
    alreadyRead: alreadyRead(archive?.manifest),
    conflicts: pull.issue ? undefined : await conflictsWithBase(context),
    instructions: inputs.planInstructions,
    task: text,
    answers: draft.answers,
    previousSteps: [],
    moved: archive && (await branchMove(repository, draft.head, pull.head)),
    interrupted,
  };
  if (draft.kind === 'plan') return planning;
  if (!isRevision) return { ...planning, task: undefined, feedback: text, isFollowUp: true };
  return {
    ...planning,
    task,
    feedback: text,
    previousPlan,
    previousSteps: describeStates(ledger.plan?.stepStates, operation.history()),
    unpushed: await unpushedDiff(ledger.plan, context),
  };
}

/** A limit does not spoil a plan that was already written, and has been paid for. */
function proposalIn({ answers, planCandidates, rejectedAnswer, failure }: Turn, workspace: string): Proposal {
  if (failure && failure.reason !== 'budget-reached' && failure.reason !== 'turn-limit') throw failure;
  return propose({ answers, texts: planCandidates, rejectedAnswer }, workspace) ?? NO_PLAN;
}

/** Asks for a plan, and once more if it is invalid. What comes back may still be questions, an answer or no plan. */
export async function requestPlan(context: CheckedOut, planning: Planning): Promise<Proposal> {
  const workspace = context.machine.workspace.root;
  const prompt = (resumed: boolean): string => planningPrompt(planning, resumed);
  const { runsCommands } = planning;
  const turn = await askClaude(context, { title: 'Claude plans', prompt, runsCommands });
  const first = proposalIn(turn, workspace);
  if (first.kind === 'plan' || first.kind === 'answer') return first;
  if (turn.failure) throw turn.failure;
  if (first.kind === 'questions') return first;

  const repair = await askClaude(context, {
    title: 'Claude repairs the plan',
    runsCommands,
    prompt: (resumed) => (resumed ? repairPrompt(first.problems) : prompt(false)),
  });
  return betterProposal(first, proposalIn(repair, workspace));
}
