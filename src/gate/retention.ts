import type { AuditEvent } from '../core/events.js';
import type { Ledger } from './ledger/ledger.js';

/** `continue` never expires, so what waits for it is kept for as long as someone is likely to come back. */
const CONTINUE_DAYS = 30;

/** How long the archive of an operation can be of use. A plan or a hold can be approved for `planTtlHours`. */
export function retentionDays(
  { ledger, events }: { ledger: Ledger; events: readonly AuditEvent[] },
  planTtlHours: number,
  repositoryLimit: number,
): number {
  const has = (wanted: AuditEvent['type']): boolean => events.some(({ type }) => type === wanted);
  const awaitsApproval = !has('failure') && (ledger.active?.phase === 'plan' || has('hold'));
  const approvable = Math.ceil(planTtlHours / 24) + 1;
  return Math.min(Math.max(approvable, awaitsApproval ? 0 : CONTINUE_DAYS), repositoryLimit);
}
