import { commandsRun, type RanCommand } from '../../core/commands-run.js';
import { roundUsd } from '../../core/cost.js';
import { planId, sha256 } from '../../core/digest.js';
import { LIMITS } from '../../core/limits.js';
import type { PullRequest } from '../facts.js';
import { branchFor } from '../issue.js';
import {
  type Approval,
  type Draft,
  draftOf,
  type Ledger,
  livePlan,
  type Moment,
  type Note,
  type OperationRef,
  type Phase,
  planOf,
  type PlanState,
  pullOfIssue,
  type Saved,
  type Work,
} from './ledger.js';
import { joinReplies, joinThreads, type ShownThread } from './replies.js';

// Every way in which a ledger changes. docs/architecture.md draws them.

const REMEMBERED_TRIGGERS = 100;
const REMEMBERED_ANSWERS = 3;

function withPlan(ledger: Ledger, change: Partial<PlanState>): Ledger {
  return { ...ledger, plan: { ...planOf(ledger), ...change } };
}

function withDraft(ledger: Ledger, change: Partial<Draft>): Ledger {
  return { ...ledger, draft: { ...draftOf(ledger), ...change } };
}

export function withAuthor(ledger: Ledger, login: string): Ledger {
  return withDraft(ledger, { authors: [...new Set([...draftOf(ledger).authors, login])] });
}

export function withSpend(ledger: Ledger, cost: { usd: number; lowerBound: boolean }): Ledger {
  const spentIsLowerBound = ledger.spentIsLowerBound || cost.lowerBound;
  return { ...ledger, spentUsd: roundUsd(ledger.spentUsd + cost.usd), spentIsLowerBound };
}

/** Spend that is known only from records which cannot be opened. */
export function withSpendOfAtLeast(ledger: Ledger, usd: number): Ledger {
  return usd > ledger.spentUsd ? { ...ledger, spentUsd: usd } : ledger;
}

export function withSaved(ledger: Ledger, phase: Phase, saved: Saved, sessionId: string): Ledger {
  return phase === 'plan' ? withDraft(ledger, { saved, sessionId }) : withPlan(ledger, { saved, sessionId });
}

export function withWorkRef(ledger: Ledger): Ledger {
  return { ...ledger, hasWorkRef: true };
}

export function withSequence(ledger: Ledger, sequence: number): Ledger {
  return { ...ledger, sequence };
}

export function nextSequence(ledger: Ledger): Ledger {
  return withSequence(ledger, ledger.sequence + 1);
}

export function phaseStarted(ledger: Ledger, active: NonNullable<Ledger['active']>): Ledger {
  return { ...ledger, active };
}

export function operationEnded(ledger: Ledger, { trigger }: OperationRef): Ledger {
  const handled = [...new Set([...ledger.handled, trigger])].slice(-REMEMBERED_TRIGGERS);
  return { ...ledger, active: undefined, handled, hasWorkRef: ledger.plan?.work && ledger.hasWorkRef };
}

/** The open plan stays open until a new one is posted, so planning that fails loses nothing. */
export function planningStarted(
  ledger: Ledger,
  order: { act: 'plan' | 'revise'; text: string },
  by: { login: string; askedAt: number; head: string },
): Ledger {
  const text = Buffer.byteLength(order.text) <= LIMITS.rememberedTaskBytes ? order.text : undefined;
  const common = { kind: order.act, text, askedAt: by.askedAt, finished: false };
  if (order.act === 'plan') {
    const draft = { ...common, taskHash: sha256(order.text), authors: [by.login], head: by.head };
    const earlierTask = livePlan(ledger) && (ledger.draft?.earlierTask ?? ledger.lastTask);
    return { ...ledger, lastTask: { text }, draft: { ...draft, earlierTask } };
  }
  const { stage, taskHash, authors, expectedHead, sessionId, saved } = planOf(ledger);
  // A follow-up starts a fresh session, as the saved one ends before the work was done.
  if (stage === 'done') return { ...ledger, draft: { ...common, taskHash, authors: [by.login], head: by.head } };
  const draft = { ...common, taskHash, authors: [...new Set([...authors, by.login])], head: expectedHead };
  return { ...ledger, draft: { ...draft, sessionId, saved } };
}

/** No plan is saved for the draft, or none for this `head`. */
export function draftUnfinished(ledger: Ledger, head = draftOf(ledger).head): Ledger {
  return withDraft(ledger, { head, finished: false });
}

export function withCommandsRun(ledger: Ledger, commands: readonly RanCommand[]): Ledger {
  return withDraft(ledger, { ran: commandsRun(commands, draftOf(ledger).ran) });
}

export function withThreadsShown(ledger: Ledger, threads: readonly ShownThread[]): Ledger {
  return withDraft(ledger, { threads: joinThreads(threads, draftOf(ledger).threads) });
}

export function draftFinished(ledger: Ledger, contextRead: Ledger['contextRead']): Ledger {
  return { ...withDraft(ledger, { finished: true }), contextRead };
}

export function nextPlanId(ledger: Ledger, text: string, pull: Pick<PullRequest, 'head' | 'base'>): string {
  return planId({ text, head: pull.head, base: pull.base, revision: ledger.plansPosted + 1 });
}

function revisionsSoFar(ledger: Ledger): number {
  const revised = draftOf(ledger).kind === 'revise' ? livePlan(ledger) : undefined;
  return revised ? revised.revisions + 1 : 0;
}

/** The draft becomes the plan. Nothing of the one that it supersedes carries over, least of all an approval. */
export function planPosted(
  ledger: Ledger,
  posted: { text: string; valid: boolean; flagged: boolean; commentIds: number[]; since: Moment; sessionId: string },
  pull: PullRequest,
): Ledger {
  const { kind, askedAt, taskHash, authors, saved, threads } = draftOf(ledger);
  const { text, valid, ...given } = posted;
  const id = nextPlanId(ledger, text, pull);
  const plan: PlanState = {
    ...given,
    id,
    stage: valid ? 'open' : 'needs-input',
    head: pull.head,
    base: pull.base,
    expectedHead: pull.head,
    issueBranch: branchFor(pull, id, ledger.plan),
    textHash: sha256(text),
    writtenByPlangate: true,
    askedAt,
    taskHash,
    authors,
    revisions: revisionsSoFar(ledger),
    approvals: [],
    releases: [],
    stepsDone: 0,
    threads: joinThreads(threads, kind === 'revise' ? livePlan(ledger)?.threads : undefined),
    saved,
  };
  return { ...ledger, plansPosted: ledger.plansPosted + 1, earlierPull: pullOfIssue(ledger), draft: undefined, plan };
}

/** Claude gave an answer in place of a plan, so the plan before it stands, and so does its task. */
export function draftAnswered(ledger: Ledger): Ledger {
  return { ...ledger, lastTask: draftOf(ledger).earlierTask ?? ledger.lastTask, draft: undefined };
}

export function approvalsRecorded(ledger: Ledger, approvals: Approval[]): Ledger {
  return withPlan(ledger, planOf(ledger).stage === 'held' ? { releases: approvals } : { approvals });
}

function newestAnswers(earlier: readonly Note[] | undefined, answer: Note): Note[] {
  const others = earlier?.filter(({ note }) => note !== answer.note) ?? [];
  return [...others, answer].slice(-REMEMBERED_ANSWERS);
}

export function withAnswer(ledger: Ledger, answer: Note): Ledger {
  return withPlan(ledger, { answers: newestAnswers(planOf(ledger).answers, answer) });
}

/** An answer shapes the plan as feedback does: its writer is an author, and a plan written without it is not finished. */
export function withPlanningAnswer(ledger: Ledger, answer: Note): Ledger {
  const answers = newestAnswers(draftOf(ledger).answers, answer);
  return withDraft(withAuthor(ledger, answer.login), { answers, finished: false });
}

export function executionStarted(ledger: Ledger): Ledger {
  return { ...withPlan(ledger, { stage: 'executing', stop: undefined }), draft: undefined };
}

export function withSetUpResult(ledger: Ledger, passed: boolean): Ledger {
  return withPlan(ledger, { setUpFailed: passed ? undefined : true });
}

/** Some steps are on the branch: as `commit`, or with no change if there is none. */
export function stepsLanded(
  ledger: Ledger,
  steps: Pick<PlanState, 'stepsDone' | 'stepStates' | 'replies'>,
  commit?: string,
): Ledger {
  const expectedHead = commit ?? planOf(ledger).expectedHead;
  const merged = planOf(ledger).work?.merged ?? planOf(ledger).merged;
  const { head, replies } = planOf(ledger);
  const landed = withPlan(ledger, {
    ...steps,
    replies: joinReplies(replies, steps.replies, expectedHead === head ? undefined : expectedHead),
    expectedHead,
    merged,
    work: undefined,
    releases: [],
    answers: undefined,
  });
  return { ...landed, lastPushed: commit ?? ledger.lastPushed };
}

export function replyPosted(ledger: Ledger, key: string): Ledger {
  const replies = planOf(ledger).replies?.map((reply) => (reply.key === key ? { ...reply, posted: true } : reply));
  return withPlan(ledger, { replies });
}

/** A release was for the exact changes that were shown, so it does not pass to other work. */
export function withWork(ledger: Ledger, work: Work | undefined): Ledger {
  return withPlan(ledger, { work, releases: [] });
}

/** Notes something about the work. Its files are the same, so a release of them stands. */
export function withWorkDetails(ledger: Ledger, details: Partial<Pick<Work, 'commit' | 'signed' | 'refusal'>>): Ledger {
  const { work } = planOf(ledger);
  return withPlan(ledger, { work: work && { ...work, ...details } });
}

/** The work is this commit, and is not finished. What Claude has reported of it stays, and what it has to mend. */
export function withUnfinishedWork(ledger: Ledger, work: Omit<Work, 'completes'> | undefined): Ledger {
  const { stepStates, refusal } = planOf(ledger).work ?? {};
  return withWork(
    ledger,
    work && {
      commit: work.commit,
      merged: work.merged,
      doubts: work.doubts,
      clashes: work.clashes,
      stepStates,
      refusal,
    },
  );
}

export function executionEnded(ledger: Ledger, stage: 'paused' | 'held' | 'done'): Ledger {
  return withPlan(ledger, { stage });
}

/** For a plan on an issue. With no number, its pull request is closed. */
export function withPullNumber(ledger: Ledger, pullNumber: number | undefined): Ledger {
  const { issueBranch } = planOf(ledger);
  return withPlan(ledger, { issueBranch: issueBranch && { ...issueBranch, pullNumber } });
}

export function executionStopped(ledger: Ledger, reason: string, attemptKept: boolean): Ledger {
  const { work, stepsDone } = planOf(ledger);
  const restartable = !attemptKept && !work && stepsDone === 0;
  return withPlan(ledger, { stage: 'stopped', stop: { reason, restartable } });
}

/** Nothing said before `since` answers the plan. */
export function withSince(ledger: Ledger, since: Moment): Ledger {
  return withPlan(ledger, { since });
}

/** An execution that ends short of done asks for a new decision, and nothing said before `since` is one. */
export function askedAgain(ledger: Ledger, since: Moment): Ledger {
  return ledger.active?.phase === 'execute' ? withSince(ledger, since) : ledger;
}

export function planRejected(ledger: Ledger): Ledger {
  return { ...withPlan(ledger, { stage: 'rejected', work: undefined, stop: undefined }), draft: undefined };
}

/** Frees the pull request from an operation whose run ended without a word. Every run that notices gets the same result. */
export function deadOperationClosed(ledger: Ledger, at: string): Ledger {
  const { active } = ledger;
  if (!active) return ledger;
  const stopped = ledger.plan?.stage === 'executing' ? executionStopped(ledger, 'run-died', false) : ledger;
  return nextSequence(operationEnded(askedAgain(stopped, { commentId: active.commentId, at }), active.job));
}
