import type { PlanState } from '../gate/ledger/ledger.js';

const SUBJECT_CHARS = 72;
/** In a commit's message, these words in brackets keep CI from running on it. */
const SKIP_CI = /\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi;

function subjectOf(text: string): string {
  const characters = Array.from(text.replace(/\s+/g, ' ').trim());
  return characters.length <= SUBJECT_CHARS
    ? characters.join('')
    : `${characters.slice(0, SUBJECT_CHARS - 1).join('')}…`;
}

/** `steps` names the part of the plan that the commit holds, unless it holds all of it. */
export function commitMessage(plan: PlanState, about: { title: string; steps?: string; planUrl: string }): string {
  const trailers = [
    `Plangate-Plan: ${plan.id}`,
    `Plangate-Url: ${about.planUrl}`,
    ...plan.approvals.map(({ login }) => `Approved-by: ${login}`),
  ];
  return [subjectOf(about.title) || `Carry out plan ${plan.id}`, about.steps, trailers.join('\n')]
    .filter(Boolean)
    .join('\n\n')
    .replace(SKIP_CI, '($1)');
}
