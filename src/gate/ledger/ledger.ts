import * as z from 'zod/mini';
import { commandsRunSchema } from '../../core/commands-run.js';
import { type Doubt, doubtAbout, doubtSchema } from '../../core/doubt.js';
import { phaseSchema, stepStateSchema } from '../../core/events.js';
import { SANDBOX_STATES, STAGES } from '../../core/reasons.js';
import { replyStateSchema, shownThreadSchema } from './replies.js';

// These schemas are a stored format: see docs/architecture.md before changing one.

/** A place in the pull request's history. Comments are ordered by id; labels and reviews have only a time. */
const momentSchema = z.object({ commentId: z.number(), at: z.string() });

/** Where a session, and any unpushed work, was saved. No id means that it never left the machine. */
const savedSchema = z.object({
  name: z.string(),
  runId: z.number(),
  id: z.optional(z.number()),
  /** The day on which the artifact expires. */
  until: z.optional(z.string()),
});

const noteSchema = z.object({ login: z.string(), note: z.string() });

const approvalSchema = z.extend(noteSchema, {
  /** Whether this person could have approved with nobody else. Absent in older records. */
  alone: z.optional(z.boolean()),
  /** These two are absent for a label. */
  commentId: z.optional(z.number()),
  updatedAt: z.optional(z.string()),
  /** Which kind of id `commentId` is. Absent for the conversation. */
  place: z.optional(z.enum(['review', 'line'])),
  /** Given with `place`: an edit to a review moves no time in the REST API. */
  bodyHash: z.optional(z.string()),
});

/** One command being handled by one workflow run. Stored under the key `job`. */
export const operationRefSchema = z.object({
  id: z.string(),
  trigger: z.string(),
  actor: z.string(),
  runId: z.number(),
  runAttempt: z.number(),
});

const stepStatesSchema = z.record(z.string(), z.optional(stepStateSchema));

const workSchema = z.object({
  /** An unpushed commit on top of the expected head. */
  commit: z.string(),
  /** The commit of the base branch that is its second parent, if it is a merge. */
  merged: z.optional(z.string()),
  /** The copy of the commit that GitHub has signed. It goes onto the branch in its place. */
  signed: z.optional(z.string()),
  /** Why its content could not be pushed. If that happens again, Claude mends it. */
  refusal: z.optional(z.object({ isSecret: z.boolean(), words: z.string() })),
  /** They hold the push. */
  doubts: z.optional(z.array(doubtSchema)),
  /** What older records have in place of `doubts`. */
  clashes: z.optional(z.array(z.string())),
  /** Set once the work is finished and verified: what `stepsDone` becomes when it is pushed. */
  completes: z.optional(z.number()),
  /** What `stepStates` becomes when it is pushed. */
  stepStates: z.optional(stepStatesSchema),
  /** Claude's replies to review threads, which wait for its push. */
  replies: z.optional(z.array(replyStateSchema)),
  /** How the run that finished it was confined. */
  sandbox: z.optional(z.enum(SANDBOX_STATES)),
});

const planSchema = z.object({
  id: z.string(),
  stage: z.enum(STAGES),
  /** When the plan last asked for a decision. Only later commands answer it. */
  since: momentSchema,
  head: z.string(),
  base: z.string(),
  /** The planned commit, or the last one that Plangate pushed for this plan. */
  expectedHead: z.string(),
  /** The newest commit of the base branch that those pushes have merged. */
  merged: z.optional(z.string()),
  /** Older records may have this. Nothing reads it. */
  foreignFolders: z.optional(z.array(z.string())),
  /** For a plan on an issue. `start` is the commit of the default branch that it grows from. */
  issueBranch: z.optional(z.object({ name: z.string(), start: z.string(), pullNumber: z.optional(z.number()) })),
  textHash: z.string(),
  /** Absent if the text is Claude's own, as it was in version 1. */
  writtenByPlangate: z.optional(z.boolean()),
  commentIds: z.array(z.number()),
  /** The first comment of the operation that made the plan. A waiting job answers every command after it. */
  askedAt: z.number(),
  taskHash: z.string(),
  /** Whoever asked for the plan or for one of its revisions. */
  authors: z.array(z.string()),
  revisions: z.number(),
  flagged: z.boolean(),
  approvals: z.array(approvalSchema),
  /** Second approvals of the work that is or was held. */
  releases: z.array(approvalSchema),
  /** Notes to `continue`, until the steps that they are for are on the branch. */
  answers: z.optional(z.array(noteSchema)),
  /** How many steps from the top have had their turn, and are on the branch as far as they got. */
  stepsDone: z.number(),
  /** What Claude said of those steps, by number. Version 1 has none. */
  stepStates: z.optional(stepStatesSchema),
  /** The review threads that Claude was shown for it and for the plans that it revises. */
  threads: z.optional(z.array(shownThreadSchema)),
  /** Claude's last reply to each thread, from the steps that have had their turn. */
  replies: z.optional(z.array(replyStateSchema)),
  sessionId: z.string(),
  saved: z.optional(savedSchema),
  work: z.optional(workSchema),
  /** `setup-command` has failed for this plan. If it fails again, `continue` gives its output to Claude. */
  setUpFailed: z.optional(z.boolean()),
  /** Why it is stopped. `restartable`: nothing of the attempt is left, so a new approval also starts it. */
  stop: z.optional(z.object({ reason: z.string(), restartable: z.boolean() })),
});

/** The text is absent when it is too long to keep. */
const taskSchema = z.object({ text: z.optional(z.string()) });

/** Planning that has begun and has not been posted. */
const draftSchema = z.object({
  kind: z.enum(['plan', 'revise']),
  /** The task or the feedback. Absent when it is too long to keep here. */
  text: z.optional(z.string()),
  /** What `lastTask` was for the open plan, and is again if this ends in an answer. */
  earlierTask: z.optional(taskSchema),
  /** Notes to `continue`, which add to that text. */
  answers: z.optional(z.array(noteSchema)),
  taskHash: z.string(),
  authors: z.array(z.string()),
  askedAt: z.number(),
  head: z.string(),
  sessionId: z.optional(z.string()),
  saved: z.optional(savedSchema),
  /** Absent unless Claude could run commands. */
  ran: z.optional(commandsRunSchema),
  threads: z.optional(z.array(shownThreadSchema)),
  /** The saved artifact holds a finished plan for `head`, so posting it costs nothing. */
  finished: z.boolean(),
});

/** Everything that Plangate knows about a pull request. Each write is whole, and the highest `sequence` counts. */
export const ledgerSchema = z.object({
  sequence: z.number(),
  spentUsd: z.number(),
  spentIsLowerBound: z.boolean(),
  plansPosted: z.number(),
  /** Recent triggers, so that deleting an answer does not make its command new again. */
  handled: z.array(z.string()),
  /** The operation that holds the pull request. */
  active: z.optional(z.object({ job: operationRefSchema, phase: phaseSchema, commentId: z.number() })),
  lastTask: z.optional(taskSchema),
  lastPushed: z.optional(z.string()),
  /** On an issue: the pull request of a plan that a later one has replaced. */
  earlierPull: z.optional(z.number()),
  /** Work that no artifact could take is in the pull request's work ref. */
  hasWorkRef: z.optional(z.boolean()),
  /** What the last finished planning read: a fingerprint of each item, and the line that its plan shows. */
  contextRead: z.optional(z.object({ sessionId: z.string(), fingerprints: z.array(z.string()), summary: z.string() })),
  plan: z.optional(planSchema),
  draft: z.optional(draftSchema),
});

export type Moment = z.infer<typeof momentSchema>;
export type Saved = z.infer<typeof savedSchema>;
export type Note = z.infer<typeof noteSchema>;
export type Approval = z.infer<typeof approvalSchema>;
export type OperationRef = z.infer<typeof operationRefSchema>;
export type Work = z.infer<typeof workSchema>;
export type PlanState = z.infer<typeof planSchema>;
export type Draft = z.infer<typeof draftSchema>;
export type Ledger = z.infer<typeof ledgerSchema>;
export type { Phase } from '../../core/events.js';

export const EMPTY_LEDGER: Ledger = { sequence: 0, spentUsd: 0, spentIsLowerBound: false, plansPosted: 0, handled: [] };

export function isClosed(plan: PlanState): boolean {
  return plan.stage === 'done' || plan.stage === 'rejected';
}

/** Whether the branch's head is this work, pushed by a run that could not tell. */
export function isPushedAs(work: Work | undefined, head: string): boolean {
  return head === work?.commit || head === work?.signed;
}

export function doubtsOf(work: Work | undefined): Doubt[] {
  return work?.doubts ?? doubtAbout('clash', work?.clashes ?? []);
}

/** The plan that commands act on, if there is one. */
export function livePlan({ plan }: Ledger): PlanState | undefined {
  return plan && !isClosed(plan) ? plan : undefined;
}

/** On an issue: the newest pull request that Plangate has opened for it. */
export function pullOfIssue({ plan, earlierPull }: Ledger): number | undefined {
  return plan?.issueBranch?.pullNumber ?? earlierPull;
}

/** For code that runs only after the gate has found a plan. */
export function planOf({ plan }: Ledger): PlanState {
  if (!plan) throw new Error('The ledger has no plan');
  return plan;
}

export function draftOf({ draft }: Ledger): Draft {
  if (!draft) throw new Error('The ledger has no draft');
  return draft;
}
