import { eventsOf } from '../core/events.js';
import type { Failure } from '../core/failure.js';
import type { HoldReason } from '../gate/hold.js';
import { type Ledger, planOf } from '../gate/ledger/ledger.js';
import { type Account, endingComment } from './account.js';
import { failureMessage, foldedDetail } from './failure.js';
import { changeCount, type Diff, type Files, foldedFiles } from './files.js';
import { fitText } from './fit.js';
import {
  alert,
  blocks,
  commitLink,
  counted,
  excerpt,
  folded,
  paths,
  planLink,
  runLink,
  sentences,
  type Voice,
} from './format.js';
import { newPlan, nextStep, replan } from './next-step.js';
import { safeMarkdown } from '../text/markdown/safe-markdown.js';
import { approvalProgress, heading, needsReasons } from './standing.js';

export type { Account };

const REPLY_CHARS = 3_000;
/** A held diff that is longer starts folded. */
const OPEN_DIFF_CHARS = 4_000;

export const NO_CI_NOTE =
  "This push starts no CI, because it was made with the workflow's own `GITHUB_TOKEN`. " +
  'Push a commit yourself, or give `github-token` an app token.';

function next(voice: Voice, { ledger, rules }: Account): string {
  return nextStep(voice, ledger, needsReasons(rules));
}

function whatWasPushed(voice: Voice, { ledger, events }: Account, { changes }: Files): string {
  const plan = planOf(ledger);
  const commits = eventsOf('commit', events).length;
  const head = commitLink(voice, plan.expectedHead);
  if (plan.expectedHead === plan.head) return 'Claude changed nothing, so nothing was pushed.';
  if (commits === 0) return `Nothing more to push after ${head}.`;
  const pushed = commits === 1 ? head : `${counted(commits, 'commit')}, up to ${head}`;
  return `Pushed ${pushed}. In all, ${changeCount(changes)} changed.`;
}

function checkpoint({ ledger, steps }: Account): string | undefined {
  const { stepsDone } = planOf(ledger);
  const step = steps[stepsDone - 1];
  return step?.hardStop ? `**Checkpoint at step ${stepsDone}:** ${excerpt(step.text, 500)}` : undefined;
}

/** For an execution that is done or paused. `files` covers all that the plan has pushed. */
export function landedComment(voice: Voice, account: Account, files: Files, reply: string): string {
  const plan = planOf(account.ledger);
  const { unplanned } = files.scope;
  const lead = blocks(
    heading(plan.stage, planLink(voice, plan)),
    plan.stage === 'paused' && blocks(checkpoint(account), next(voice, account)),
    sentences(whatWasPushed(voice, account, files), approvalProgress(plan, account.rules)),
    alert('WARNING', [unplanned.length > 0 && `Changed, but not in the plan: ${paths(unplanned)}.`]),
  );
  // With no commit to look at, Claude's own words are the result.
  const isOpen = eventsOf('commit', account.events).length === 0;
  const report = reply.trim() !== '' && folded("Claude's report", fitText(reply, REPLY_CHARS, safeMarkdown), isOpen);
  return endingComment(voice, account, {
    lead: blocks(lead, isOpen && report),
    details: [foldedFiles(files), !isOpen && report],
  });
}

function whyHeld(reason: HoldReason, { scope }: Files): string {
  switch (reason) {
    case 'sensitive-changes':
      return `Claude changed sensitive paths that the plan did not name: ${paths(scope.unplannedSensitive)}.`;
    case 'unplanned-changes':
      return `Claude changed paths that the plan did not name: ${paths(scope.unplanned)}.`;
    case 'always-hold':
      return 'This workflow asks again before every push (`hold-changes`).';
  }
}

export function heldComment(
  voice: Voice,
  account: Account,
  { reason, files, diff }: { reason: HoldReason; files: Files; diff: Diff },
): string {
  const plan = planOf(account.ledger);
  return endingComment(voice, account, {
    lead: blocks(
      heading('held', planLink(voice, plan)),
      sentences(approvalProgress(plan, account.rules), next(voice, account)),
      alert(reason === 'always-hold' ? 'NOTE' : 'WARNING', [
        `${whyHeld(reason, files)} The changes are not pushed yet.`,
      ]),
    ),
    diff: { ...diff, title: `Held changes: ${changeCount(files.changes)}`, open: diff.text.length < OPEN_DIFF_CHARS },
    details: [foldedFiles(files)],
  });
}

function stoppedHeading(voice: Voice, { plan, draft }: Ledger): string {
  return draft || !plan ? '### ⚠️ Planning stopped' : heading(plan.stage, planLink(voice, plan));
}

function whatWasKept({ plan, draft }: Ledger, saveFailed = false): string {
  const saved = !saveFailed && (draft ?? plan)?.saved?.id !== undefined;
  if (draft) {
    const kept = saved ? (draft.finished ? 'The plan is saved.' : 'The session is saved.') : 'Nothing was changed.';
    return sentences(kept, plan?.stage === 'open' && `Plan \`${plan.id}\` is still open.`);
  }
  const pushed = plan && plan.expectedHead !== plan.head ? 'Finished steps stay on the branch.' : 'Nothing was pushed.';
  if (!plan?.work) return `${pushed} The plan is still approved.`;
  if (!saved) return `${pushed} The work could not be saved, so going on will do it again.`;
  return plan.work.completes === undefined
    ? `${pushed} The session and the work so far are saved.`
    : `${pushed} The finished work is saved, and pushing it will not call the model.`;
}

function wayOn(voice: Voice, account: Account, { reason }: Failure): string {
  // This failure's own message says where the work is.
  if (reason === 'branch-moved') return replan(voice);
  if (reason === 'bad-credential' && account.keyFollowsCredential) {
    const keyChange = 'Nothing was pushed. Without `state-key`, a new credential cannot read what the old one saved.';
    return blocks(
      keyChange,
      `After replacing it: ${newPlan(voice)}`,
      `If it works again as it is: ${next(voice, account)}`,
    );
  }
  // Going on would meet the same limit.
  const isDeadEnd = reason === 'too-large' && account.ledger.draft !== undefined;
  return blocks(whatWasKept(account.ledger, account.saveFailed), isDeadEnd ? newPlan(voice) : next(voice, account));
}

/** `diff` is the unpushed work, where going on will not bring it back. */
export function stoppedComment(voice: Voice, account: Account, failure: Failure, diff?: Diff): string {
  return endingComment(voice, account, {
    lead: blocks(stoppedHeading(voice, account.ledger), failureMessage(failure), wayOn(voice, account, failure)),
    diff: diff && { ...diff, title: 'The unpushed work', open: false },
    details: [foldedDetail(failure)],
  });
}

/** What becomes of the progress comment of a run that never came back. */
export function diedComment(voice: Voice, ledger: Ledger): string {
  const { plan, draft } = ledger;
  const wasPushing = !draft && plan?.stop?.reason === 'run-died' && plan.work?.completes !== undefined;
  const hasLanded = !draft && (plan?.stage === 'done' || plan?.stage === 'paused');
  return blocks(
    stoppedHeading(voice, ledger),
    sentences(
      `${runLink(voice, 'The run')} ended before it could report here.`,
      ledger.spentIsLowerBound && 'Its cost may not all be counted.',
    ),
    hasLanded && `The branch was left at ${commitLink(voice, plan.expectedHead)}.`,
    !hasLanded && (wasPushing ? 'It had finished its work, and may have pushed it.' : whatWasKept(ledger)),
    nextStep(voice, ledger, false),
  );
}
