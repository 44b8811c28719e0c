import { missingSections, parsePlan, type Plan } from './prose/read.js';

// Judging what Claude came back with from planning.

const CONFIDENT = 80;
export const USUAL_STEPS = 8;

export interface Proposal {
  text: string;
  plan: Plan;
  missing: ReturnType<typeof missingSections>;
}

export function propose(text: string): Proposal {
  const plan = parsePlan(text);
  return { text, plan, missing: missingSections(plan) };
}

export function isValid(proposal: Proposal): boolean {
  return proposal.missing.length === 0;
}

/** Questions want a person's answer. Another round with the model would only make it guess. */
export function asksQuestions({ text, plan }: Proposal): boolean {
  const isMostlyPlan = plan.files.length > 0 || (plan.steps.length > 0 && plan.criteria.length > 0);
  const prose = text.split('`').filter((_, index) => index % 2 === 0);
  return !isMostlyPlan && prose.some((part) => /[？؟]|\?[*_)"']{0,4}(\s|$)/.test(part));
}

/** The first valid one, else questions, else the one nearest to being a plan. */
export function bestProposal(proposals: readonly Proposal[]): Proposal | undefined {
  const said = proposals.filter(({ text }) => text !== '');
  return (
    said.find(isValid) ?? said.find(asksQuestions) ?? said.toSorted((a, b) => a.missing.length - b.missing.length)[0]
  );
}

export function isUnsure({ confidence }: Plan): boolean {
  return confidence !== undefined && confidence < CONFIDENT;
}
