import type { AuditEvent } from '../core/events.js';
import type { Ledger } from '../gate/ledger/ledger.js';
import type { Outcome } from '../core/reasons.js';

/** How a command, or the whole step, ended. */
export interface Result {
  outcome: Outcome;
  /** In Markdown: as a rule, the comment that reported it. */
  text: string;
  /** For the annotation of a refusal or failure. */
  message?: string;
  /** For the job summary alone. */
  appendix?: string;
}

/** What this step has done, kept apart from the pull request because writing there can fail. */
export class Tally {
  readonly eventsByJob = new Map<string, AuditEvent[]>();
  ledger: Ledger | undefined;
  sessionId: string | undefined;

  get events(): AuditEvent[] {
    return [...this.eventsByJob.values()].flat();
  }
}
