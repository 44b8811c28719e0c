import { type Planning, planningPrompt, repairPrompt } from '../claude/prompts.js';
import type { Turn } from '../claude/run/run.js';
import { checkSize, LIMITS } from '../core/limits.js';
import { unwrapPlan } from '../plan/prose/read.js';
import { asksQuestions, bestProposal, isValid, type Proposal, propose } from '../plan/review.js';
import { safeMarkdown } from '../text/markdown/safe-markdown.js';
import { ask } from './ask.js';
import type { Job } from './job.js';
import type { Site } from './site.js';

const SMALLER = 'Ask for a smaller plan.';

/** A budget stop does not spoil a plan that was already written, and has been paid for. */
function proposalsIn({ planCandidates, failure }: Turn): Proposal[] {
  if (failure && failure.reason !== 'budget-reached') throw failure;
  return planCandidates.map((candidate) => {
    checkSize('The plan', candidate.length, LIMITS.planChars, 'characters', SMALLER);
    const proposal = propose(safeMarkdown(unwrapPlan(candidate)));
    checkSize('The plan', proposal.plan.steps.length, LIMITS.planSteps, 'steps', SMALLER);
    return proposal;
  });
}

/** Asks for a plan, and once more if it lacks a part. What comes back may still be questions or no plan. */
export async function elicit(job: Job, site: Site, planning: Planning): Promise<Proposal> {
  const prompt = (resumed: boolean): string => planningPrompt(planning, resumed);
  const turn = await ask(job, site, 'Claude plans', prompt);
  const first = bestProposal(proposalsIn(turn));
  if (first && isValid(first)) return first;
  if (turn.failure) throw turn.failure;
  if (first && asksQuestions(first)) return first;

  const nothing = propose('Claude gave no plan.');
  const repair = await ask(job, site, 'Claude repairs the plan', (resumed) =>
    resumed ? repairPrompt((first ?? nothing).missing) : prompt(false),
  );
  return bestProposal([...proposalsIn(repair), ...(first ? [first] : [])]) ?? nothing;
}
