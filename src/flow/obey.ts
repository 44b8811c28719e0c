import type { Facts, Order, Request } from '../gate/facts.js';
import { asFailure } from '../core/failure.js';
import { type Approval, draftOf, type Phase, planOf } from '../gate/ledger/ledger.js';
import type { Outcome } from '../core/reasons.js';
import { planText, type Thread } from '../gate/ledger/thread.js';
import {
  approvalsRecorded,
  executionStarted,
  planningStarted,
  planRejected,
  withAuthor,
} from '../gate/ledger/transitions.js';
import { approvalComment, rejectionComment } from '../render/replies.js';
import { deliver } from './ending.js';
import { execute } from './execute.js';
import type { Job } from './job.js';
import { plan } from './plan.js';
import { Progress } from './progress.js';
import { stop } from './stop.js';
import type { Result } from './tally.js';

export interface Grounds {
  request: Request;
  facts: Facts;
  thread: Thread;
}

/** Once a long job has begun, any error is an ending of its own, with the work saved. */
async function runPhase(job: Job, phase: Phase, work: (progress: Progress) => Promise<Result>): Promise<Result> {
  const progress = await Progress.begin(job, phase);
  try {
    return await work(progress);
  } catch (error) {
    await progress.end();
    return await stop(job, asFailure(error));
  }
}

function recordApproval(job: Job, approvals: Approval[], { source }: Request): void {
  const type = planOf(job.ledger).stage === 'held' ? 'release' : 'approval';
  job.record({ type, via: source.kind === 'label' ? 'label' : 'comment', note: approvals.at(-1)?.note ?? '' });
  job.change((ledger) => approvalsRecorded(ledger, approvals));
}

async function reply(job: Job, outcome: Outcome, text: string): Promise<Result> {
  await deliver(job, { outcome, text });
  return { outcome, text };
}

/** Does what the gate has ordered. The job holds the pull request. */
export function obey(job: Job, order: Order, { request, facts, thread }: Grounds): Promise<Result> {
  const { voice, inputs } = job.context;
  const { pull } = facts;
  const { actor } = job.state.job;
  const current = job.ledger.plan;
  const currentText = current && planText(thread, current);

  const startPlanning = (text: string | undefined, interrupted: boolean): Promise<Result> =>
    runPhase(job, 'plan', (progress) => plan(job, progress, { pull, text, interrupted, previousPlan: currentText }));

  const startExecution = (note = ''): Promise<Result> => {
    const { approvals, stop: stopped } = planOf(job.ledger);
    const briefing = { notes: [...approvals, { login: actor, note }], stoppedBy: stopped?.reason };
    job.update({ planText: currentText, ledger: executionStarted(job.ledger) });
    return runPhase(job, 'execute', (progress) =>
      execute(job, progress, { pull, briefing, isRelease: order.act === 'release' }),
    );
  };

  switch (order.act) {
    case 'plan':
    case 'revise':
      job.change((ledger) =>
        planningStarted(ledger, order, { login: actor, askedAt: job.state.commentId, head: pull.head }),
      );
      return startPlanning(order.text, false);
    case 'resume-planning':
      job.record({ type: 'continue', note: '' });
      if (request.command.name === 'plan') job.change((ledger) => withAuthor(ledger, actor));
      return startPlanning(draftOf(job.ledger).text, true);
    case 'execute':
    case 'release':
      recordApproval(job, order.approvals, request);
      return startExecution();
    case 'continue': {
      const note = request.command.name === 'continue' ? request.command.note : '';
      job.record({ type: 'continue', note });
      if (note !== order.note) {
        job.note('The note was not passed to Claude, as its author could not approve this plan alone.');
      }
      return startExecution(order.note);
    }
    case 'record-approval': {
      recordApproval(job, order.approvals, request);
      const waiting = planOf(job.ledger);
      const outcome: Outcome =
        waiting.stage === 'held'
          ? { status: 'held', reason: 'more-releases-needed' }
          : { status: 'awaiting-approval', reason: 'more-approvals-needed' };
      return reply(job, outcome, approvalComment(voice, waiting, inputs, false));
    }
    case 'reject': {
      const rejected = planOf(job.ledger);
      job.record({ type: 'rejection', note: order.note });
      job.change(planRejected);
      const reason = rejected.work ? 'changes-discarded' : 'plan-rejected';
      return reply(job, { status: 'rejected', reason }, rejectionComment(voice, rejected, actor, order.note));
    }
  }
}
