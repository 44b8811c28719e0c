import { type Cost, roundUsd } from '../../core/cost.js';
import { type AuditEvent, eventsOf, type Phase } from '../../core/events.js';
import type { Stage } from '../../core/reasons.js';
import type { CommentRecord } from './record.js';

export const DAY_MS = 24 * 3_600_000;

/** What one operation has cost. All of it counts at `at`, the time of its last report. */
export interface Charge {
  pullNumber: number;
  at: number;
  phase: Phase;
  cost: Cost;
}

/** The repository's spend, from records that are known to be Plangate's. They may come in any order, and repeatedly. */
export class Account {
  /** Why some comments were not read, if any were not. */
  gap: string | undefined;
  readonly #charges = new Map<string, Charge & { isFinal: boolean }>();
  readonly #postedAt = new Map<string, number>();
  readonly #stages = new Map<string, { sequence: number; stage: Stage }>();

  add(pullNumber: number, { job, role, events, ledger }: CommentRecord): void {
    this.addCost(pullNumber, job.id, events, role === 'final');
    for (const { planId, valid, at } of [...eventsOf('plan', events), ...eventsOf('revision', events)]) {
      if (valid && planId !== undefined) this.#postedAt.set(`${pullNumber}:${planId}`, Date.parse(at));
    }
    if (!ledger?.plan) return;
    const key = `${pullNumber}:${ledger.plan.id}`;
    if (ledger.sequence >= (this.#stages.get(key)?.sequence ?? 0)) {
      this.#stages.set(key, { sequence: ledger.sequence, stage: ledger.plan.stage });
    }
  }

  /** An operation's last word counts, and until then the most that it has reported. */
  addCost(pullNumber: number, operationId: string, events: readonly AuditEvent[], isFinal: boolean): void {
    const event = eventsOf('cost', events).at(-1);
    const key = `${pullNumber}:${operationId}`;
    const known = this.#charges.get(key);
    if (!event || known?.isFinal || (known && !isFinal && known.cost.usd > event.cost.usd)) return;
    this.#charges.set(key, { pullNumber, at: Date.parse(event.at), phase: event.phase, cost: event.cost, isFinal });
  }

  chargesSince(time: number): Charge[] {
    return [...this.#charges.values()].filter(({ at }) => at > time);
  }

  /** Where each plan that was posted since then stands, or stood when another replaced it. */
  plansSince(time: number): Stage[] {
    return [...this.#postedAt].filter(([, at]) => at > time).map(([key]) => this.#stages.get(key)?.stage ?? 'open');
  }
}

export function totalOf(charges: readonly Charge[]): Pick<Cost, 'usd' | 'lowerBound'> {
  return {
    usd: roundUsd(charges.reduce((sum, { cost }) => sum + cost.usd, 0)),
    lowerBound: charges.some(({ cost }) => cost.lowerBound),
  };
}

/** The repository's last 24 hours. `gap` says why there may be more. */
export interface Day {
  charges: Charge[];
  gap?: string;
}

export function dayOf(account: Account, now: number): Day {
  return { charges: account.chargesSince(now - DAY_MS), gap: account.gap };
}
