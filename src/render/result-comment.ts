import { type AuditEvent, eventsOf, signedFrom } from '../core/events.js';
import type { Failure } from '../core/failure.js';
import type { HoldReason } from '../gate/hold.js';
import { doubtsOf, type Ledger, planOf, type Work } from '../gate/ledger/ledger.js';
import { describeStates } from '../plan/reports.js';
import { nameSteps } from '../plan/steps.js';
import { blocks, sentences } from '../text/escape.js';
import { whereItIs } from './issue-pull.js';
import { blockers, criteriaList, reportedEarly, unmetCriteria, wording } from './parts/claude-report.js';
import { deviationsWarning } from './parts/deviations.js';
import { describeDoubt } from './parts/doubts.js';
import { changeCount, type Diff, type Files, foldedFiles } from './parts/files.js';
import {
  alert,
  bullets,
  type CommentContext,
  commitLink,
  counted,
  excerpt,
  fitItems,
  landing,
  paths,
  planLink,
  runLink,
} from './parts/format.js';
import {
  approvalProgress,
  heading,
  newPlan,
  nextStep,
  onceFunded,
  onceOpen,
  replan,
  type Rules,
} from './parts/plan-status.js';
import { explainFailure, refusingRulesWarning } from './parts/problems.js';
import { layOutResult, reportsOf, type ResultParts, type ResultView, stepsOf } from './result-layout.js';
import { howToApply, type Patch, whatWasKept, whatWasPushedBefore } from './saved-work.js';

/** A held diff that is longer starts folded. */
const OPEN_DIFF_CHARS = 4_000;
/** A dead run's comment has little else, and its record holds no more than this of them. */
const DIED_DEVIATION_CHARS = 20_000;

function next(context: CommentContext, { ledger, rules }: ResultView): string {
  return nextStep(context, ledger, rules);
}

function whatWasPushed(context: CommentContext, { ledger, events }: ResultView, { changes }: Files): string {
  const plan = planOf(ledger);
  const commits = eventsOf('commit', events).length;
  const head = commitLink(context, plan.expectedHead);
  const { verb, past } = landing(context);
  if (plan.expectedHead === plan.head) return `There was no change to commit, so nothing was ${past}.`;
  if (commits === 0) return `Nothing more to ${verb} after ${head}.`;
  const pushed = commits === 1 ? head : `${counted(commits, 'commit')}, up to ${head}`;
  const beyond =
    plan.merged === undefined
      ? 'In all'
      : `It merges ${commitLink(context, plan.merged)} of the base branch. Beyond git's own merge`;
  const where =
    context.planFile?.pushes === false ? `Committed ${pushed} in this checkout, without a push` : `Pushed ${pushed}`;
  return `${where}. ${beyond}, ${changeCount(changes)} changed.`;
}

function branchOfIssue(context: CommentContext, { plan, draft }: Ledger): string | undefined {
  return plan && !draft ? whereItIs(context, plan) : undefined;
}

function checkpoint({ approved }: ResultView, stepsDone: number): string | undefined {
  const step = approved?.steps[stepsDone - 1];
  return step?.hardStop ? `**HARD STOP after step ${stepsDone}:** ${wording(step.text, 500)}` : undefined;
}

/** `commit` is the newest work of the plan. `verify-command` may have been set or removed between its runs. */
function verification(
  context: CommentContext,
  { history, ledger, hasVerifyCommand }: ResultView,
  commit: string,
): string {
  const checked = signedFrom(commit, history) ?? commit;
  const last = eventsOf('verification', history).at(-1);
  if (last?.passed === false) {
    const wentOn = history.slice(history.indexOf(last)).some(({ type }) => type === 'commit' || type === 'hold');
    if (!wentOn) {
      return `\`verify-command\` ran and failed, and the changes that it failed on were not ${landing(context).past}.`;
    }
    return `\`verify-command\` failed when it last ran, and has not passed on these changes${hasVerifyCommand ? '' : '. It is no longer set'}.`;
  }
  const passed = eventsOf('verification', history).findLast((event) => event.commit === checked)?.passed;
  if (passed) return '`verify-command` ran and passed.';
  if (last && !hasVerifyCommand) return '`verify-command` is no longer set, and did not run on the newest changes.';
  if (!hasVerifyCommand) return 'No `verify-command` is set, so Plangate ran no check of its own.';
  return commit === planOf(ledger).head
    ? '`verify-command` had no change to check.'
    : 'There is no record that `verify-command` ran on this commit.';
}

/** What was refused, and what Claude itself reports as amiss, but for blocked steps and deviations, which have places of their own. */
function admissions(view: ResultView): (string | false)[] {
  const { steps = [], criteria = [] } = view.approved ?? {};
  const unmet = unmetCriteria(criteria, view.history);
  const name = (number: number): string => wording(criteria[number - 1] ?? '', 200);
  return [
    ...reportedEarly(stepsOf(view), steps, view.history),
    unmet.length > 0 && `Unmet by Claude's own account: ${fitItems(unmet, 600, name).join('; ')}`,
    view.approved !== undefined && refusingRulesWarning(view.events),
  ];
}

/** Where the result falls short of the plan. Files can only be missed once the last step has had its turn. */
function shortfalls(view: ResultView, { scope: { untouched } }: Files): (string | false)[] {
  const { stepsDone, work } = planOf(view.ledger);
  const steps = stepsOf(view);
  const unreported = steps.filter(({ state }) => state === 'unreported').map(({ number }) => number);
  const lastTurn = eventsOf('report', view.history).findLast(({ asked }) => asked.includes(unreported[0] ?? 0));
  const when = lastTurn?.correction ? " since Claude's last correction" : '';
  const isAtEnd = (work?.completes ?? stepsDone) >= steps.length;
  return [
    unreported.length > 0 && `There is no report of ${nameSteps(unreported)}${when}, so check yourself what is done.`,
    ...admissions(view),
    isAtEnd && untouched.length > 0 && `In the plan, but unchanged: ${paths(untouched)}.`,
  ];
}

function findingsOf(view: ResultView): ResultParts['findings'] {
  // That nothing has been checked is no news before the last step.
  const isEarly =
    planOf(view.ledger).stage === 'paused' &&
    eventsOf('report', view.history).every(({ criteria }) => criteria.length === 0);
  return [reportsOf(view).latest, !isEarly && criteriaList(view.approved?.criteria ?? [], view.history)];
}

function whyPaused(context: CommentContext, view: ResultView): string {
  return blocks(blockers(stepsOf(view)) ?? checkpoint(view, planOf(view.ledger).stepsDone), next(context, view));
}

/** For an execution that is done or paused. `files` covers all that the plan has pushed. */
export function landedComment(
  context: CommentContext,
  view: ResultView,
  files: Files,
  { isDescription = false } = {},
): string {
  const plan = planOf(view.ledger);
  const { unplanned } = files.scope;
  const lead = blocks(
    heading(plan, planLink(context, plan)),
    !isDescription && branchOfIssue(context, view.ledger),
    plan.stage === 'paused' && whyPaused(context, view),
    sentences(
      whatWasPushed(context, view, files),
      verification(context, view, plan.expectedHead),
      approvalProgress(plan, view.rules),
    ),
    alert('WARNING', [
      ...shortfalls(view, files),
      unplanned.length > 0 && `Changed, but not in the plan: ${paths(unplanned)}.`,
    ]),
  );
  return layOutResult(context, view, {
    lead,
    findings: findingsOf(view),
    details: [foldedFiles(files)],
    isDescription,
  });
}

export function whyHeld(context: CommentContext, reason: HoldReason, { scope }: Files, work: Work | undefined): string {
  switch (reason) {
    case 'sensitive-changes':
      return sentences(
        scope.unplannedSensitive.length > 0 &&
          `Claude changed sensitive paths that the plan did not name: ${paths(scope.unplannedSensitive)}.`,
        ...doubtsOf(work).map(describeDoubt),
      );
    case 'unplanned-changes':
      return `Claude changed paths that the plan did not name: ${paths(scope.unplanned)}.`;
    case 'always-hold':
      return `\`hold-changes\` asks again before every ${landing(context).verb}.`;
  }
}

export function heldComment(
  context: CommentContext,
  view: ResultView,
  { reason, files, diff }: { reason: HoldReason; files: Files; diff: Diff },
): string {
  const plan = planOf(view.ledger);
  const blocked = blockers(stepsOf(view));
  const pause = blocked ?? checkpoint(view, plan.work?.completes ?? 0);
  const isRoutine = reason === 'always-hold';
  const until = !view.ledger.hasWorkRef && plan.saved?.until;
  const { past } = landing(context);
  const why = `${whyHeld(context, reason, files, plan.work)} The changes are not ${past} yet${until ? `, and are kept until ${until}` : ''}.`;
  return layOutResult(context, view, {
    lead: blocks(
      heading(plan, planLink(context, plan)),
      plan.work?.merged !== undefined &&
        `The changes merge ${commitLink(context, plan.work.merged)} of the base branch. The diff shows how they differ from git's own merge.`,
      isRoutine && alert('NOTE', [why]),
      alert('WARNING', [!isRoutine && why, ...shortfalls(view, files)]),
      sentences(approvalProgress(plan, view.rules), next(context, view)),
      pause,
      pause &&
        context.closed !== 'merged' &&
        `Once these changes are ${past}, the plan pauses for your ${blocked ? 'answer' : 'check'}.`,
      verification(context, view, plan.work?.commit ?? plan.expectedHead),
    ),
    findings: findingsOf(view),
    diff: { ...diff, title: `Held changes: ${changeCount(files.changes)}`, open: diff.text.length < OPEN_DIFF_CHARS },
    details: [foldedFiles(files)],
  });
}

function stoppedHeading(context: CommentContext, { plan, draft }: Ledger): string {
  return draft || !plan ? '### ⚠️ Planning stopped' : heading(plan, planLink(context, plan));
}

function wayOn(context: CommentContext, view: ResultView, { reason }: Failure): string {
  const { ledger, rules } = view;
  const pushed = whatWasPushedBefore(context, ledger.draft ? undefined : ledger.plan);
  const anew = (advice: string): string => onceOpen(context, onceFunded(ledger, rules, advice));
  // No later run can take up what was saved.
  if (context.closed === 'merged') return blocks(pushed, next(context, view));
  // This failure's own message says where the work is.
  if (reason === 'branch-moved') {
    return blocks(ledger.plan?.expectedHead !== ledger.plan?.head && pushed, anew(replan(context)));
  }
  if (reason === 'bad-credential' && view.keyFollowsCredential) {
    return blocks(
      `${pushed} Without \`state-key\`, a new credential cannot read what the old one saved.`,
      `After replacing it: ${anew(newPlan(context))}`,
      `If it works again as it is: ${next(context, view)}`,
    );
  }
  // With the same task, planning would be too large again.
  const isDeadEnd = reason === 'too-large' && ledger.draft !== undefined;
  return blocks(
    whatWasKept(context, ledger, view.saveFailed),
    isDeadEnd ? anew(newPlan(context)) : next(context, view),
  );
}

/** `diff` is the unpushed work, where going on will not bring it back. */
export function stoppedComment(
  context: CommentContext,
  view: ResultView,
  failure: Failure,
  diff?: Diff,
  patch?: Patch,
): string {
  return layOutResult(context, view, {
    lead: blocks(
      stoppedHeading(context, view.ledger),
      explainFailure(failure),
      wayOn(context, view, failure),
      patch && howToApply(context, planOf(view.ledger), patch),
      branchOfIssue(context, view.ledger),
      alert('WARNING', admissions(view)),
    ),
    findings: [
      blockers(stepsOf(view)) ?? (view.ledger.plan?.stage === 'paused' && checkpoint(view, view.ledger.plan.stepsDone)),
      reportsOf(view).latest,
    ],
    diff: diff && { ...diff, title: 'The unpushed work', open: false },
    details: [],
  });
}

/** What becomes of the progress comment of a run that never came back. */
export function diedComment(
  context: CommentContext,
  ledger: Ledger,
  events: readonly AuditEvent[],
  rules: Rules,
): string {
  const { plan, draft } = ledger;
  const blocked = describeStates(plan?.stepStates, events).filter((line) => /^Step \d+: blocked/.test(line));
  const wasPushing = !draft && plan?.stop?.reason === 'run-died' && plan.work?.completes !== undefined;
  const hasLanded = !draft && (plan?.stage === 'done' || plan?.stage === 'paused');
  return blocks(
    stoppedHeading(context, ledger),
    sentences(
      `${runLink(context, 'The run')} ended before it could report here.`,
      ledger.spentIsLowerBound && 'Its cost may not all be counted.',
    ),
    hasLanded && `The branch was left at ${commitLink(context, plan.expectedHead)}.`,
    hasLanded &&
      plan.stage === 'paused' &&
      `It paused after step ${plan.stepsDone}. See the plan for any HARD STOP there.`,
    hasLanded && bullets(blocked, 3_000, (line) => excerpt(line, 500)),
    deviationsWarning(context, events, DIED_DEVIATION_CHARS),
    wasPushing && 'It had finished its work, and may have pushed it.',
    !hasLanded &&
      !wasPushing &&
      (draft || !plan?.work
        ? whatWasKept(context, ledger)
        : `${whatWasPushedBefore(context, plan)} What it had not saved will be done again.`),
    branchOfIssue(context, ledger),
    nextStep(context, ledger, rules),
  );
}
