import type { PlanState } from '../gate/ledger/ledger.js';
import type { Plan } from '../plan/plan.js';
import { blockedSteps, nameSteps, type StepRange, type StepStates } from '../plan/steps.js';
import { wordingAsText } from '../plan/wording.js';
import { withoutClosingWords } from '../text/closing-words.js';
import { capitalised } from './parts/format.js';

const SUBJECT_CHARS = 72;
/** In a commit's message, these words in brackets keep CI from running on it. */
const SKIP_CI = /\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi;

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

/** `steps` names the part of the plan that the commit holds, unless it holds all of it. */
export function commitMessage(plan: PlanState, about: { title: string; steps?: string; planUrl?: string }): string {
  const trailers = [
    `Plangate-Plan: ${plan.id}`,
    ...(about.planUrl === undefined ? [] : [`Plangate-Url: ${about.planUrl}`]),
    ...plan.approvals.map(({ login }) => `Approved-by: ${login}`),
  ];
  const subject = subjectOf(withoutClosingWords(about.title)) || `Carry out plan ${plan.id}`;
  return [subject, withoutClosingWords(about.steps ?? ''), trailers.join('\n')]
    .filter(Boolean)
    .join('\n\n')
    .replace(SKIP_CI, '($1)');
}
