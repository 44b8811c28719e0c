import type { PullRequest } from '../gate/facts.js';
import { Failure } from '../core/failure.js';
import { planOf, type PlanState, type Work } from '../gate/ledger/ledger.js';
import { withWork } from '../gate/ledger/transitions.js';
import { missingPermission } from '../github/errors.js';
import { unreachable } from './archives.js';
import type { Job } from './job.js';
import { explainLoss, gatherSupplies, openSite, type Site, type Supplies } from './site.js';

export interface Resumption {
  pull: PullRequest;
  /** A release pushes the held changes and calls no model. */
  isRelease: boolean;
}

/** Brings the plan's unpushed work into the repository. If the last upload failed, that is an earlier state of it. */
async function recoverWork(
  { repository, archive }: Supplies,
  plan: PlanState,
  head: string,
): Promise<Work | undefined> {
  if (!plan.work) return undefined;
  if (head === plan.work.commit && (await repository.fetchCommit(head))) return plan.work;
  const then = archive?.manifest.ledger.plan;
  if (!archive?.pack || then?.id !== plan.id || then.expectedHead !== plan.expectedHead) return undefined;
  await repository.unpack(archive.pack);
  return then.work;
}

/** Sets an execution up where the last job left off: the branch, the session, and any unpushed work. */
export async function resume(job: Job, { pull, isRelease }: Resumption): Promise<Site> {
  const plan = planOf(job.ledger);
  const { expectedHead, base, saved, work } = plan;
  const needsModel = work?.completes === undefined;
  const supplies = await gatherSupplies(job, { head: expectedHead, base, saved, needsModel });
  const recovered = await recoverWork(supplies, plan, pull.head);
  const loss = explainLoss(supplies.loss ?? 'not-uploaded');

  if (recovered?.commit !== work?.commit) {
    // Paid work is not given up over a fault that may pass.
    if (supplies.loss === 'unreachable') throw unreachable();
    if (supplies.loss === 'forbidden' && isRelease) {
      throw missingPermission('download the held changes', 'actions: read');
    }
    job.change((ledger) => withWork(ledger, recovered));
    if (isRelease) throw new Failure('work-lost', `The held changes are gone. ${loss}`);
    const how = supplies.archive ? 'from an earlier save' : 'in a fresh session from the approved text';
    job.note(`${loss} Claude did the lost work again, ${how}.`);
  } else if (!supplies.archive && needsModel) {
    job.note(`${loss} Claude started a fresh session from the approved text.`);
  }
  return openSite(job, supplies, { baseBranch: base, work: recovered?.commit });
}
