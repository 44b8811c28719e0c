import { Failure } from '../../core/failure.js';
import { planOf, type PlanState, type Work } from '../../gate/ledger/ledger.js';
import { withWork } from '../../gate/ledger/transitions.js';
import { missingPermission } from '../../github/errors.js';
import { type Checkout, checkOut, download, type Downloads } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import { explainLoss, unreachable } from '../services/archive-store.js';
import type { Services } from '../services/services.js';

/** Brings the plan's unpushed work into the repository. If the last upload failed, that is an earlier state of it. */
async function recoverWork(
  { repository, archive }: Downloads,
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

/** Sets an execution up where the last operation left off: the branch, the session, and any unpushed work. */
export async function restoreExecution(
  services: Pick<Services, 'machine' | 'archives' | 'log' | 'cancellation'>,
  operation: Operation,
  { head, isRelease, timeoutMinutes }: { head: string; isRelease: boolean; timeoutMinutes: number },
): Promise<Checkout> {
  const plan = planOf(operation.ledger);
  const { expectedHead, base, saved, work } = plan;
  const needsModel = work?.completes === undefined;
  const downloads = await download(services, { head: expectedHead, base, saved, needsModel });
  const recovered = await recoverWork(downloads, plan, head);
  const loss = explainLoss(downloads.loss ?? 'not-uploaded');

  if (recovered?.commit !== work?.commit) {
    // Paid work is not given up over a fault that may pass.
    if (downloads.loss === 'unreachable') throw unreachable();
    if (downloads.loss === 'forbidden' && isRelease) {
      throw missingPermission('download the held changes', 'actions: read');
    }
    operation.change((ledger) => withWork(ledger, recovered));
    operation.record({ type: 'discard' });
    if (isRelease) throw new Failure('work-lost', `The held changes are gone. ${loss}`);
    const how = downloads.archive ? 'from an earlier save' : 'in a fresh session from the approved text';
    operation.note(`${loss} Claude did the lost work again, ${how}.`);
  } else if (!downloads.archive && needsModel) {
    operation.note(`${loss} Claude started a fresh session from the approved text.`);
  }
  return checkOut(services, operation, downloads, { baseBranch: base, work: recovered?.commit, timeoutMinutes });
}
