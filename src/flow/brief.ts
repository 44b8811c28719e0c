import type { Planning } from '../claude/prompts/planning.js';
import { Failure } from '../core/failure.js';
import type { PullRequest } from '../gate/facts.js';
import { type Draft, planOf } from '../gate/ledger/ledger.js';
import { describeStates } from '../plan/reports.js';
import type { Job } from './job.js';
import type { Site } from './site.js';

const UNPUSHED_DIFF_BYTES = 100_000;

export interface Assignment {
  pull: PullRequest;
  /** The task or the feedback. Absent when going on with one that was too long to keep. */
  text: string | undefined;
  interrupted: boolean;
  /** The text of the plan that is being revised, if it is intact. */
  previousPlan: string | undefined;
}

async function branchMove({ repository }: Site, from: string, to: string): Promise<Planning['moved']> {
  if (from === to) return undefined;
  return { from, changes: (await repository.fetchCommit(from)) ? await repository.changes(from, to) : undefined };
}

/** What the plan that is being revised did and could not push. */
async function unpushedDiff(job: Job, { repository, archive }: Site): Promise<string | undefined> {
  const { plan } = job.ledger;
  const isInArchive = archive?.manifest.ledger.plan?.work?.commit === plan?.work?.commit;
  if (!plan?.work || !archive?.pack || !isInArchive || !(await repository.fetchCommit(plan.expectedHead))) {
    return undefined;
  }
  await repository.unpack(archive.pack);
  const { text, truncated } = await repository.diff(plan.expectedHead, plan.work.commit, UNPUSHED_DIFF_BYTES);
  return truncated ? `${text}(The diff is cut off here.)` : text;
}

/** All that Claude is told when it plans. */
export async function brief(
  job: Job,
  site: Site,
  draft: Draft,
  { pull, text, interrupted, previousPlan }: Assignment,
): Promise<Planning> {
  const { mergeBase } = site.revisions;
  const isRevision = draft.kind === 'revise';
  if (text === undefined && !site.archive?.transcript) {
    throw new Failure('too-large', 'The request was too long to keep, and its session is gone. Send it again.');
  }
  return {
    pull,
    mergeBase,
    changes: await site.repository.changes(mergeBase, pull.head),
    baseConfig: site.worktree.ignoredConfig,
    instructions: job.context.inputs.planInstructions,
    task: isRevision ? job.ledger.lastTask?.text : text,
    feedback: isRevision ? text : undefined,
    previousPlan: isRevision ? previousPlan : undefined,
    previousSteps: isRevision ? describeStates(planOf(job.ledger).stepStates, job.history()) : [],
    moved: site.archive ? await branchMove(site, draft.head, pull.head) : undefined,
    unpushed: isRevision ? await unpushedDiff(job, site) : undefined,
    interrupted,
  };
}
