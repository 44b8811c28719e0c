import { structuredPatch } from 'diff';
import type { AuditEvent } from '../core/events.js';
import type { Allowance } from '../gate/budget.js';
import type { Draft, PlanState } from '../gate/ledger/ledger.js';
import type { CommentRecord } from '../gate/ledger/record.js';
import { isUnsure, type Plan } from '../plan/plan.js';
import { namesFalseStop } from '../plan/plan-text.js';
import type { Proposal } from '../plan/proposal.js';
import { nameSteps } from '../plan/steps.js';
import { blocks, sentences } from '../text/escape.js';
import { splitMarkdown } from '../text/markdown/split.js';
import { commandsLine, foldedCommands } from './parts/commands-run.js';
import { foldedCost, type Spend } from './parts/cost.js';
import { foldedDiff } from './parts/files.js';
import { footer } from './parts/footer.js';
import { alert, type CommentContext, commitLink, fitBlocks, folded, integer, paths, usd } from './parts/format.js';
import { planCommand, planStatus, type Rules } from './parts/plan-status.js';
import { foldedDenials } from './parts/problems.js';
import { sandboxNotes, type SandboxReport } from './parts/sandbox.js';

const USUAL_STEPS = 8;
const LONG_CLAUDE_MD_WORDS = 8_000;
const REVISIONS_BEFORE_FRESH_PLAN = 2;
const DIFF_CHARS = 12_000;
/** Beyond this many edits a diff is slow to find and no use to read. */
const MOST_EDITS = 1_000;
/** For the gaps around a part, and the lines that tie it to its neighbours. */
const JOINT_CHARS = 100;
const BRANCH_NAMES = { 'pull request': 'This pull request', issue: 'The work so far', 'plan file': 'This branch' };

export interface PlanView {
  plan: PlanState;
  proposal: Proposal;
  /** Absent unless it can be approved. */
  enforced?: Plan;
  previous?: { id: string; text: string };
  sensitive: string[];
  ignoredConfig: string[];
  claudeMdWords: number;
  execution: Allowance;
  sandbox?: SandboxReport;
  events: AuditEvent[];
  spend: Spend;
  notes: string[];
  /** What Claude read, and what it did not. */
  contextSummary?: string;
  ran?: Draft['ran'];
  runWhilePlanning?: boolean;
}

export interface PlanComment {
  text: string;
  layout: NonNullable<CommentRecord['layout']>;
}

function warnings({ proposal, enforced, sensitive, claudeMdWords }: PlanView): (string | false)[] {
  if (!enforced) return [proposal.kind === 'invalid' && `This cannot be approved: ${proposal.problems.join('; ')}.`];
  const { steps, confidence = 0 } = enforced;
  const stops = steps.flatMap(({ hardStop }, index) => (hardStop ? [index + 1] : []));
  return [
    sensitive.length > 0 && `**Flagged:** the plan covers sensitive paths: ${paths(sensitive)}.`,
    isUnsure(enforced) && `**Flagged:** Claude's confidence is only ${confidence} out of 100.`,
    namesFalseStop(proposal.text) &&
      'The text speaks of a HARD STOP that is not set as one. ' +
        (stops.length > 0 ? `The run pauses only after ${nameSteps(stops)}.` : 'The run will not pause.'),
    steps.length > USUAL_STEPS &&
      `The plan has ${steps.length} steps. Plans of more than ${USUAL_STEPS} go wrong more often, so consider splitting it.`,
    claudeMdWords > LONG_CLAUDE_MD_WORDS &&
      `\`CLAUDE.md\` has ${integer(claudeMdWords)} words. Past ${integer(LONG_CLAUDE_MD_WORDS)}, Claude follows it less well and every turn costs more.`,
  ];
}

function remarks(
  context: CommentContext,
  { plan, proposal, ignoredConfig, notes, sandbox }: PlanView,
): (string | false)[] {
  const branch = BRANCH_NAMES[context.subject];
  return [
    proposal.kind === 'questions' && 'Claude has questions, so this cannot be approved.',
    ignoredConfig.length > 0 &&
      `${branch} changes Claude's configuration (${paths(ignoredConfig)}). That does not take effect: the base branch's is used.`,
    plan.revisions >= REVISIONS_BEFORE_FRESH_PLAN &&
      `This is revision ${plan.revisions}. If it is still off, a fresh plan with a clearer task often does better: ${planCommand(context)}.`,
    ...notes,
    ...sandboxNotes(sandbox),
  ];
}

function changesSince(previous: { id: string; text: string }, text: string, maxChars: number): string {
  const title = `What changed since plan <code>${previous.id}</code>`;
  const patch = structuredPatch('', '', `${previous.text}\n`, `${text}\n`, '', '', {
    context: 2,
    maxEditLength: MOST_EDITS,
  });
  if (!patch) return folded(title, 'Too much to show as a diff.');
  if (patch.hunks.length === 0) return folded(title, 'The text is the same.');
  const diff = patch.hunks.map(({ lines }) => lines.join('\n')).join('\n@@\n');
  return foldedDiff(title, { text: diff, truncated: false }, maxChars);
}

/** Only the status above it is ever rewritten, so this must stay true at every stage. */
function facts(context: CommentContext, { plan, execution }: PlanView): string {
  const commit = `For commit ${commitLink(context, plan.head)}`;
  if (plan.stage === 'needs-input') return `${commit}.`;
  return sentences(
    `${commit}, with an execution budget of **${usd(execution.usd)}**.`,
    !context.planFile && 'Editing the plan voids it.',
  );
}

/** `room` is how many characters the first comment and each later one may show. */
export function planComments(
  context: CommentContext,
  view: PlanView,
  rules: Rules,
  room: { first: number; later: number },
): PlanComment[] {
  const { plan, proposal, previous, events, spend } = view;
  const share = Math.floor(Math.min(room.first, room.later) / 5);
  const status = planStatus(context, plan, rules, spend.spentUsd);
  const top = blocks(
    status,
    alert('WARNING', warnings(view)),
    facts(context, view),
    sentences(view.contextSummary, commandsLine(view.ran, view.runWhilePlanning === true)),
    alert('NOTE', remarks(context, view)),
    previous && changesSince(previous, proposal.text, Math.min(DIFF_CHARS, share)),
    '---',
  );
  const details = [foldedCommands(view.ran), foldedDenials(events), foldedCost(events, spend, context.subject)];
  const bottom = blocks('---', fitBlocks(details, share), footer(context, view));

  const reserved = bottom.length + JOINT_CHARS;
  const parts = splitMarkdown(proposal.text, room.first - top.length - reserved, room.later - reserved);
  return parts.map(({ opening, text, closing }, index) => {
    const lead = index === 0 ? top : `**Plan \`${plan.id}\`, part ${index + 1} of ${parts.length}**`;
    const tail = index === parts.length - 1 ? bottom : '_The plan goes on in the next comment._';
    const before = `${lead}\n\n${opening}`;
    const layout = { statusEnd: index === 0 ? status.length : 0, from: before.length, to: before.length + text.length };
    return { text: `${before}${text}${closing}\n\n${tail}`, layout };
  });
}

export function withStatus({ text, layout }: PlanComment, status: string): PlanComment {
  const shift = status.length - layout.statusEnd;
  return {
    text: status + text.slice(layout.statusEnd),
    layout: { statusEnd: status.length, from: layout.from + shift, to: layout.to + shift },
  };
}
