import { type AuditEvent, eventsOf } from '../core/events.js';
import type { Ledger } from '../gate/ledger/ledger.js';
import type { Plan } from '../plan/plan.js';
import { blocks } from '../text/escape.js';
import { foldedSteps, type StepView, stepViews, summaries } from './parts/claude-report.js';
import { foldedCost, type Spend } from './parts/cost.js';
import { deviationsWarning } from './parts/deviations.js';
import { foldedDenials } from './parts/problems.js';
import { type Diff, foldedDiff } from './parts/files.js';
import { footer } from './parts/footer.js';
import { alert, type CommentContext, fitBlocks, folded } from './parts/format.js';
import { notesAndFates } from './parts/notes.js';
import type { Rules } from './parts/plan-status.js';
import { sandboxNotes, type SandboxReport } from './parts/sandbox.js';

/** For the blank lines between a comment's sections. */
const GAP_CHARS = 14;
/** Kept for the line that says that details are left out. */
const LEFT_OUT_CHARS = 50;

/** What every ending of an operation shows. */
export interface ResultView {
  ledger: Ledger;
  rules: Rules;
  /** This operation's events. */
  events: AuditEvent[];
  /** The plan's events, from earlier operations too. */
  history: AuditEvent[];
  spend: Spend;
  notes: string[];
  /** In Markdown: Claude's replies to review threads that are not posted. */
  unposted?: string;
  /** Absent if the operation started no untrusted code. */
  sandbox?: SandboxReport;
  /** The plan that was being carried out. */
  approved?: Plan;
  hasVerifyCommand: boolean;
  /** Nothing of this operation was saved. What the ledger names is from an earlier one. */
  saveFailed?: boolean;
  /** There is no `state-key`, so a new Claude credential cannot read what this operation leaves. */
  keyFollowsCredential?: boolean;
  /** How many characters the comment may have. */
  room: number;
}

/** What differs from one ending to another. */
export interface ResultParts {
  /** What happened and what to type next. */
  lead: string;
  /** In view below all that needs attention, the most important first. */
  findings?: (string | false | undefined)[];
  diff?: Diff & { title: string; open: boolean };
  /** Folded, the most important first. */
  details: (string | false | undefined)[];
  /** It stands for more than one run, so its line on cost gives the total. */
  isDescription?: boolean;
}

export function stepsOf({ approved, ledger: { plan }, history }: ResultView): StepView[] {
  return approved && plan ? stepViews(approved.steps, plan, history) : [];
}

/** The reports of the newest run that has any, and those before them. */
export function reportsOf({ history }: ResultView): { latest?: string; earlier?: string } {
  const reports = eventsOf('report', history);
  const isLatest = ({ runId }: AuditEvent): boolean => runId === reports.at(-1)?.runId;
  const earlier = summaries(
    reports.filter((report) => !isLatest(report)),
    false,
  );
  return {
    latest: summaries(reports.filter(isLatest), reports.length === 1),
    earlier: earlier && folded("Claude's earlier reports", earlier),
  };
}

/**
 * Lays an ending out within the room. The lead, the notes and the footer always show, a diff gets half of the rest or more,
 * and deviations have first claim to what is then left.
 */
export function layOutResult(
  context: CommentContext,
  view: ResultView,
  { lead, findings = [], diff, details, isDescription }: ResultParts,
): string {
  const { history, events, notes, spend, room } = view;
  const remarks = alert('NOTE', [...notes, ...sandboxNotes(view.sandbox)]);
  const end = footer(context, isDescription ? { ...view, events: [] } : view);
  const free = room - blocks(lead, remarks, end).length - GAP_CHARS;

  const forDiff = diff ? Math.min(free / 2, diff.text.length + 200) : 0;
  const inView = free - forDiff - LEFT_OUT_CHARS;
  const others = [notesAndFates(history, view.ledger.plan), view.unposted, ...findings];
  const forOthers = Math.min(blocks(...others).length + LEFT_OUT_CHARS, inView / 5) + LEFT_OUT_CHARS;
  const deviations = deviationsWarning(context, history, inView - forOthers);
  const account = fitBlocks(others, inView - (deviations?.length ?? 0));
  const left = free - blocks(deviations, account).length;
  const steps = foldedSteps(stepsOf(view), view.ledger.plan?.stage !== 'held');
  const folds = fitBlocks(
    [steps, ...details, reportsOf(view).earlier, foldedDenials(events), foldedCost(history, spend, context.subject)],
    left - forDiff,
  );
  const patch = diff && foldedDiff(diff.title, diff, left - folds.length, diff.open);
  return blocks(lead, deviations, remarks, account, patch, folds, end);
}
