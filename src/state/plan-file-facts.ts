import * as z from 'zod/mini';
import { isOutcome, type Outcome } from '../core/reasons.js';

/** What a plan file keeps that GitHub keeps in comments. A stored format: see docs/architecture.md. */
export const planFileFactsSchema = z.object({
  /** Names the temporary folder, so that Claude finds the files where it saw them last. */
  id: z.string().check(z.regex(/^[0-9a-f]{16}$/)),
  /** The `saved.name` under which the ledger knows the file's one session. */
  savedAs: z.optional(z.string()),
  /** Whose Claude configuration counts. `ref` is what `--base` gave. */
  base: z.optional(z.object({ ref: z.optional(z.string()), name: z.string(), commit: z.string() })),
  /** The ledger's plan, and its Markdown as it was shown, without the status at the top. */
  plan: z.optional(z.object({ text: z.string(), shown: z.string() })),
  /** How the last command ended. It has no text if that was with the plan. */
  ending: z.optional(z.object({ outcome: z.custom<Outcome>(isOutcome), text: z.optional(z.string()) })),
});

export type PlanFileFacts = z.infer<typeof planFileFactsSchema>;
