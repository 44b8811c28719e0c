import * as z from 'zod/mini';
import { costSchema } from './cost.js';

// The audit trail. It is stored in comment records and published in the report.

const details = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['plan', 'revision']), request: z.string(), commit: z.string(), valid: z.boolean() }),
  z.object({ type: z.enum(['approval', 'release']), via: z.enum(['comment', 'label']), note: z.string() }),
  z.object({ type: z.enum(['continue', 'rejection']), note: z.string() }),
  z.object({ type: z.literal('refusal'), command: z.string(), reason: z.string() }),
  z.object({ type: z.enum(['hold', 'failure']), reason: z.string() }),
  z.object({ type: z.literal('denial'), tool: z.string(), input: z.string() }),
  z.object({
    type: z.literal('step'),
    number: z.number(),
    text: z.string(),
    state: z.enum(['running', 'done', 'failed']),
    startedAt: z.string(),
    endedAt: z.optional(z.string()),
  }),
  z.object({ type: z.literal('commit'), sha: z.string(), files: z.number() }),
  z.object({ type: z.literal('cost'), phase: z.enum(['plan', 'execute']), budgetUsd: z.number(), cost: costSchema }),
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

/** In GitHub's own form and resolution, so that its times and Plangate's compare as text. */
export function timestamp(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, 'Z');
}
