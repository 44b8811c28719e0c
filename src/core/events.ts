import * as z from 'zod/mini';
import { costSchema } from './cost.js';

// The audit trail. It is stored in comment records and published in the report.

/** What a command that calls the model does. */
export const phaseSchema = z.enum(['plan', 'execute', 'ask']);
export type Phase = z.infer<typeof phaseSchema>;

const REPORTED = ['done', 'not-needed', 'blocked'] as const;

/** What Claude said of a step. `unreported`: it ended its turn without a report. */
export const stepStateSchema = z.enum([...REPORTED, 'unreported']);
export type StepState = z.infer<typeof stepStateSchema>;

/** The notes that a command has for Claude: its own if that may pass, and earlier ones. Absent in older records. */
const notesForClaude = z.optional(z.array(z.object({ login: z.string(), note: z.string() })));

const stepEntrySchema = z.object({
  step: z.number(),
  state: z.enum(REPORTED),
  note: z.optional(z.string()),
  deviation: z.optional(z.string()),
  /** The record had no room for all of the deviation. */
  deviationCut: z.optional(z.boolean()),
});
export type StepEntry = z.infer<typeof stepEntrySchema>;

/** To a review thread. `key` names it, also where a record has cut its text. */
const threadReplySchema = z.object({ thread: z.number(), key: z.string(), text: z.string() });
export type ThreadReply = z.infer<typeof threadReplySchema>;

const details = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['plan', 'revision']), request: z.string(), commit: z.string(), valid: z.boolean() }),
  z.object({
    type: z.enum(['approval', 'release']),
    via: z.enum(['comment', 'label', 'command-line']),
    note: z.string(),
    notesForClaude,
  }),
  /** To a question, or in place of a plan. */
  z.object({ type: z.literal('answer'), request: z.string(), answer: z.string() }),
  z.object({ type: z.literal('continue'), note: z.string(), notesForClaude }),
  z.object({ type: z.literal('rejection'), note: z.string() }),
  z.object({ type: z.literal('refusal'), command: z.string(), reason: z.string() }),
  z.object({ type: z.enum(['hold', 'failure']), reason: z.string() }),
  z.object({ type: z.literal('denial'), tool: z.string(), input: z.string(), rule: z.optional(z.string()) }),
  z.object({
    type: z.literal('step'),
    number: z.number(),
    text: z.string(),
    state: z.enum(['running', 'failed', ...stepStateSchema.options]),
    startedAt: z.string(),
    endedAt: z.optional(z.string()),
  }),
  z.object({
    type: z.literal('report'),
    asked: z.array(z.number()),
    /** False if Claude gave no report. The summary is then its own words. */
    stated: z.boolean(),
    correction: z.boolean(),
    summary: z.string(),
    steps: z.array(stepEntrySchema),
    /** What it said of other steps than those asked for. These tick nothing. */
    unasked: z.optional(z.array(stepEntrySchema)),
    criteria: z.array(z.object({ criterion: z.number(), met: z.boolean(), evidence: z.string() })),
    replies: z.optional(z.array(threadReplySchema)),
  }),
  /** Unpushed work was lost, or Claude undid it. What it reported as met of that work no longer counts. */
  z.object({ type: z.literal('discard') }),
  z.object({ type: z.literal('verification'), commit: z.string(), passed: z.boolean() }),
  /** GitHub has made `sha`, a signed commit with the files and parents of `commit`. */
  z.object({ type: z.literal('signature'), commit: z.string(), sha: z.string() }),
  z.object({ type: z.literal('commit'), sha: z.string(), files: z.number() }),
  z.object({ type: z.literal('cost'), phase: phaseSchema, budgetUsd: z.number(), cost: costSchema }),
]);

export const eventSchema = z.intersection(
  details,
  z.object({ at: z.string(), by: z.string(), runId: z.number(), planId: z.optional(z.string()) }),
);

export type EventDetails = z.infer<typeof details>;
export type AuditEvent = z.infer<typeof eventSchema>;
export type EventOf<T extends AuditEvent['type']> = AuditEvent & { type: T };

export function eventsOf<T extends AuditEvent['type']>(type: T, events: readonly AuditEvent[]): EventOf<T>[] {
  return events.filter((event): event is EventOf<T> => event.type === type);
}

export function postsPlan({ type }: AuditEvent): boolean {
  return type === 'plan' || type === 'revision';
}

/** The commit that `sha` is a signed copy of, if it is one. */
export function signedFrom(sha: string, events: readonly AuditEvent[]): string | undefined {
  return eventsOf('signature', events).find((event) => event.sha === sha)?.commit;
}

/** In GitHub's own form and resolution, so that its times and Plangate's compare as text. */
export function timestamp(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, 'Z');
}
