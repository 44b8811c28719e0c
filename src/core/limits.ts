import { Failure } from './failure.js';

/** GitHub's limits, and Plangate's own. docs/limits.md lists them. */
export const LIMITS = {
  commentChars: 65_536,
  summaryBytes: 1_000_000,
  planOutputBytes: 200_000,
  taskChars: 100_000,
  /** A longer task is planned, but not kept for a bare `plan` command. */
  rememberedTaskBytes: 16_000,
  noteChars: 2_000,
  planChars: 500_000,
  planSteps: 100,
  /** Each text of a report: its summary, a note or a piece of evidence. */
  reportChars: 20_000,
  /** All texts of one operation's reports, as a comment's record keeps them for later runs. */
  recordedReportBytes: 12_000,
  sessionBytes: 1_000_000_000,
  workBytes: 500_000_000,
} as const;

/** `fix` completes the sentence that names the size and the limit. */
export function checkSize(what: string, size: number, limit: number, unit: string, fix: string): void {
  if (size <= limit) return;
  const [actual, most] = [size.toLocaleString('en-US'), limit.toLocaleString('en-US')];
  throw new Failure('too-large', `${what} has ${actual} ${unit}, and the limit is ${most}. ${fix}`);
}
