import * as z from 'zod/mini';
import { callMarkSchema } from '../claude/cost/recovery.js';
import { costSchema } from '../core/cost.js';
import { eventSchema } from '../core/events.js';
import { isOutcome, type Outcome } from '../core/reasons.js';
import { jobSchema, ledgerSchema } from '../gate/ledger/ledger.js';
import { worktreeStateSchema } from '../git/workspace/worktree.js';
import { proposalSchema } from '../plan/proposal.js';

/** All of a job that the post step needs in order to finish it. It never leaves the machine. */
export const jobStateSchema = z.object({
  job: jobSchema,
  /** The claim, which becomes the progress comment. */
  commentId: z.number(),
  ledger: ledgerSchema,
  events: z.array(eventSchema),
  /** For the last comment, in Markdown. */
  notes: z.array(z.string()),
  allowance: z.optional(
    z.object({ usd: z.number(), input: z.enum(['plan-budget-usd', 'execute-budget-usd', 'pr-budget-usd']) }),
  ),
  /** Absent until the first call to the CLI has ended. */
  cost: z.optional(costSchema),
  session: z.optional(z.object({ id: z.string(), directory: z.string() })),
  /** The call to the CLI that is under way. */
  call: z.optional(callMarkSchema),
  worktree: z.optional(worktreeStateSchema),
  /** The approved plan. */
  planText: z.optional(z.string()),
  /** A finished plan that is not yet posted. */
  proposal: z.optional(proposalSchema),
  /** Something has been paid for or pushed since the last archive. */
  unsaved: z.boolean(),
  author: z.object({ name: z.string(), email: z.string() }),
  /** Decided, and still to be posted. */
  ending: z.optional(
    z.object({ outcome: z.custom<Outcome>(isOutcome), text: z.string(), message: z.optional(z.string()) }),
  ),
});

export type JobState = z.infer<typeof jobStateSchema>;
