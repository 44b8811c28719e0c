import { Failure } from './failure.js';

/** GitHub's limits, and Plangate's own. docs/limits.md lists those that users meet. */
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
  /** The same for their deviations. */
  recordedDeviationBytes: 16_000,
  /** Over all revisions of a plan. */
  threadsToAnswer: 100,
  replyChars: 4_000,
  /** The replies to review threads that a record keeps for later runs, and their texts in all. */
  recordedReplies: 120,
  recordedReplyBytes: 8_000,
  /** Of an answer, as a record keeps it for later runs. */
  recordedAnswerChars: 3_000,
  sessionBytes: 1_000_000_000,
  workBytes: 500_000_000,
  /** Where there are no artifacts. GitHub warns of a larger file, and refuses one of 100 MB. */
  workInGitBytes: 50_000_000,
  signedFileBytes: 40 * 2 ** 20,
  /** Of a diff in the job summary. */
  diffBytes: 700_000,
  /** Of the whole repository, for its spend. A hundred cost one request. */
  accountComments: 15_000,
} as const;

/** How much of what surrounds a pull request is read for a plan. docs/context.md lists them. */
export const CONTEXT_LIMITS = {
  comments: 50,
  reviews: 20,
  threads: 50,
  threadComments: 10,
  hunkLines: 12,
  issues: 5,
  textChars: 6_000,
  /** For each of the comments, the reviews, the threads and the issues. */
  partChars: 24_000,
  runs: 10,
  jobs: 5,
  logChars: 9_000,
  /** Of a long list of reviews, review comments, runs or jobs. */
  pages: 3,
  permissionLookUps: 30,
  requestSeconds: 10,
  totalSeconds: 30,
} as const;

/** `fix` completes the sentence that names the size and the limit. */
export function checkSize(what: string, size: number, limit: number, unit: string, fix: string): void {
  if (size <= limit) return;
  const [actual, most] = [size.toLocaleString('en-US'), limit.toLocaleString('en-US')];
  throw new Failure('too-large', `${what} has ${actual} ${unit}, and the limit is ${most}. ${fix}`);
}
