import type { Status } from '../core/reasons.js';
import { type Ledger, livePlan, type Phase } from '../gate/ledger/ledger.js';
import { stageWords } from './parts/plan-status.js';

export interface CommitStatus {
  state: 'pending' | 'failure' | 'success';
  /** Plain text. GitHub refuses emoji, and more than 140 characters. */
  description: string;
  /** The comment that needs reading, if one could be posted. */
  commentId: number | undefined;
}

/** How an operation ended, and the comment that says so. */
export interface Ending {
  status: Status;
  commentId?: number;
  phase?: Phase;
}

/** What the merge box shows. With no `ending`, the ledger's active operation is at work. */
export function commitStatusOf(ledger: Ledger, ending?: Ending): CommitStatus {
  const { active, draft, plan } = ledger;
  const stage = plan ? `Plan ${plan.id} ${stageWords(plan)[1]}` : 'No plan is open';
  if (!ending) {
    const description = active?.phase === 'execute' ? stage : 'Claude is at work';
    return { state: 'pending', description, commentId: active?.commentId };
  }

  const { status, commentId, phase } = ending;
  const live = livePlan(ledger);
  // A draft outlasts its operation only if planning stopped.
  if (draft && (status === 'failed' || !live)) return { state: 'failure', description: 'Planning stopped', commentId };
  if (phase === 'ask' && status === 'failed') {
    return { state: 'failure', description: 'A question was not answered', commentId };
  }
  if (!live) return { state: 'success', description: stage, commentId };
  if (status === 'failed') {
    return {
      state: 'failure',
      description: live.stage === 'stopped' ? stage : `The last run failed. ${stage}`,
      commentId,
    };
  }
  const asksInPlan = live.stage === 'open' || live.stage === 'needs-input';
  return {
    state: live.stage === 'stopped' ? 'failure' : 'pending',
    description: stage,
    commentId: asksInPlan ? live.commentIds[0] : live.since.commentId,
  };
}
