import { type Planning, planningPrompt, repairPrompt } from '../claude/prompts/planning.js';
import type { Turn } from '../claude/run/run.js';
import { betterProposal, NO_PLAN, type Proposal, propose } from '../plan/proposal.js';
import { ask } from './ask.js';
import type { Job } from './job.js';
import type { Site } from './site.js';

/** A limit does not spoil a plan that was already written, and has been paid for. */
function proposalIn({ answers, planCandidates, failure }: Turn, workspace: string): Proposal {
  if (failure && failure.reason !== 'budget-reached' && failure.reason !== 'turn-limit') throw failure;
  return propose({ answers, texts: planCandidates }, workspace) ?? NO_PLAN;
}

/** Asks for a plan, and once more if it is invalid. What comes back may still be questions or no plan. */
export async function elicit(job: Job, site: Site, planning: Planning): Promise<Proposal> {
  const { workspace } = job.context.runner;
  const prompt = (resumed: boolean): string => planningPrompt(planning, resumed);
  const turn = await ask(job, site, 'Claude plans', prompt);
  const first = proposalIn(turn, workspace);
  if (first.kind === 'plan') return first;
  if (turn.failure) throw turn.failure;
  if (first.kind === 'questions') return first;

  const repair = await ask(job, site, 'Claude repairs the plan', (resumed) =>
    resumed ? repairPrompt(first.problems) : prompt(false),
  );
  return betterProposal(first, proposalIn(repair, workspace));
}
