import type { EventOf } from '../core/events.js';
import type { PlanState } from '../gate/ledger/ledger.js';
import type { Plan } from '../plan/plan.js';
import { blockedSteps, nameSteps, type StepRange, type StepStates } from '../plan/steps.js';
import { wordingAsText } from '../plan/wording.js';
import { commitBody, withoutCommitCommands } from '../text/commit-text.js';
import { blocks, clip } from '../text/escape.js';
import { plainBlocks } from '../text/markdown/plain-blocks.js';
import { capitalised } from './parts/format.js';

const SUBJECT_CHARS = 72;
const SUMMARY_CHARS = 2_400;
const MOST_REPORTS = 6;

type Report = Pick<EventOf<'report'>, 'summary' | 'stated' | 'correction'>;

function subjectOf(text: string): string {
  const characters = Array.from(text.replace(/\s+/g, ' ').trim());
  return characters.length <= SUBJECT_CHARS
    ? characters.join('')
    : `${characters.slice(0, SUBJECT_CHARS - 1).join('')}…`;
}

/** Names the part of the plan that a commit holds, unless it holds all of it. */
export function describeCommit(
  { title, steps }: Plan,
  covers?: { range: StepRange; stepStates: StepStates },
): { title: string; steps?: string } {
  if (!covers) return { title };
  const { numbers } = covers.range;
  const blocked = blockedSteps(covers.stepStates);
  const [first = 0] = numbers;
  const part = `${capitalised(nameSteps(numbers))} of ${steps.length}`;
  if (blocked.length > 0) return { title, steps: `${part}, with ${nameSteps(blocked)} blocked.` };
  if (numbers.length === steps.length) return { title };
  if (numbers.length > 1) return { title, steps: `${part}.` };
  return { title: wordingAsText(steps[first - 1]?.text ?? title), steps: `${part}: ${title}` };
}

/** A later report may speak only of what it changed, or take back what an earlier one says, so each stands in its order. */
export function summariseReports(reports: readonly Report[], redact: (text: string) => string): string {
  // Cut before it is parsed, which is quadratic. Markup may have kept a secret from being redacted.
  const plain = (summary: string): string => redact(plainBlocks(clip(redact(summary), SUMMARY_CHARS)));
  const said = reports
    .map(({ summary, stated, correction }) => ({ text: stated ? plain(summary) : '', correction }))
    .filter(({ text }, index, all) => text !== (all[index - 1]?.text ?? ''))
    .slice(-MOST_REPORTS);
  const paragraphs = said.map(({ text, correction }, index) => {
    const when = correction ? 'After a correction' : 'Later';
    if (text === '') return `${when}, Claude gave no summary, so the work may differ from this.`;
    const summary = clip(text, Math.floor(SUMMARY_CHARS / said.length));
    return index === 0 && !correction ? summary : `${when}, Claude reported:\n${summary}`;
  });
  return commitBody(blocks(...paragraphs));
}

interface About {
  title: string;
  /** The part of the plan that the commit holds, unless it holds all of it. */
  steps?: string;
  summary?: string;
  planUrl?: string;
  /** The workflow's own. */
  trailers?: readonly string[];
}

export function commitMessage(plan: PlanState, about: About): string {
  const trailers = [
    `Plangate-Plan: ${plan.id}`,
    ...(about.planUrl === undefined ? [] : [`Plangate-Url: ${about.planUrl}`]),
    ...plan.approvals.map(({ login }) => withoutCommitCommands(`Approved-by: ${login}`)),
    ...(about.trailers ?? []),
  ];
  const subject = subjectOf(withoutCommitCommands(about.title.replace(/\s+/g, ' '))) || `Carry out plan ${plan.id}`;
  return blocks(subject, commitBody(about.steps ?? ''), about.summary, trailers.join('\n'));
}
