import type { AuditEvent } from '../core/events.js';
import type { Ledger } from '../gate/ledger/ledger.js';
import type { PlanStep } from '../plan/prose/read.js';
import { budgetTable, costCaveats, foldedUsage, type Spend } from './cost.js';
import { foldedDenials } from './denials.js';
import { type Diff, foldedDiff } from './files.js';
import { fitBlocks } from './fit.js';
import { alert, blocks, folded, runLink, type Voice } from './format.js';
import { checklist } from './progress.js';
import type { Rules } from './standing.js';

/** For the blank lines between a comment's sections. */
const GAP_CHARS = 10;

/** What every ending of a job shows. */
export interface Account {
  ledger: Ledger;
  rules: Rules;
  /** This job's events. */
  events: AuditEvent[];
  /** Everything spent on the plan so far, by earlier jobs too. */
  costs: AuditEvent[];
  spend: Spend;
  notes: string[];
  steps: readonly PlanStep[];
  /** What the ledger names as saved, if anything, is from before this job. */
  saveFailed?: boolean;
  /** There is no `state-key`, so a new Claude credential cannot read what this job leaves. */
  keyFollowsCredential?: boolean;
  /** How many characters the comment may have. */
  room: number;
}

/** What differs from one ending to another. */
export interface Ending {
  /** What happened and what to type next. */
  lead: string;
  diff?: Diff & { title: string; open: boolean };
  /** Folded, the most important first. */
  details: (string | false | undefined)[];
}

/** Steps count as done once they are pushed, so before a push the list would say nothing. */
function foldedSteps({ steps, ledger: { plan } }: Account): string | undefined {
  if (!plan || steps.length === 0 || plan.stepsDone === 0) return undefined;
  if (plan.stage === 'done' && plan.expectedHead === plan.head) return undefined;
  return folded(`Steps: ${plan.stepsDone} of ${steps.length} done`, checklist(steps, plan.stepsDone));
}

/** Lays an ending out within the room. The lead and the budget always show, and a diff gets half of the rest or more. */
export function endingComment(voice: Voice, account: Account, { lead, diff, details }: Ending): string {
  const { costs, events, notes, spend, room } = account;
  const budget = budgetTable(costs, spend);
  const remarks = alert('NOTE', [...notes, ...costCaveats(events)]);
  const link = runLink(voice);
  const free = room - blocks(lead, budget, remarks, link).length - GAP_CHARS;

  const forDiff = diff ? Math.min(free / 2, diff.text.length + 200) : 0;
  const folds = fitBlocks(
    [...details, foldedDenials(events), foldedUsage(costs), foldedSteps(account)],
    free - forDiff,
  );
  const patch = diff && foldedDiff(diff.title, diff, free - folds.length, diff.open);
  return blocks(lead, patch, budget, remarks, folds, link);
}
