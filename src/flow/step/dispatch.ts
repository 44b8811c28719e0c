import { asFailure } from '../../core/failure.js';
import type { Outcome, Result } from '../../core/reasons.js';
import type { Order, PullRequest, Request } from '../../gate/facts.js';
import { type Approval, draftOf, type Phase, planOf } from '../../gate/ledger/ledger.js';
import { planText, type Thread } from '../../gate/ledger/thread.js';
import {
  approvalsRecorded,
  executionStarted,
  planningStarted,
  planRejected,
  withAnswer,
  withAuthor,
} from '../../gate/ledger/transitions.js';
import { approvalComment, rejectionComment } from '../../render/replies.js';
import { execute } from '../execution/execute.js';
import { postResult } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { Progress } from '../operation/progress.js';
import { plan } from '../planning/plan.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { reportStopped, saveStopped } from './stop.js';

function recordApproval(operation: Operation, approvals: Approval[], { source }: Request): void {
  const type = planOf(operation.ledger).stage === 'held' ? 'release' : 'approval';
  operation.record({ type, via: source.kind === 'label' ? 'label' : 'comment', note: approvals.at(-1)?.note ?? '' });
  operation.change((ledger) => approvalsRecorded(ledger, approvals));
}

/** Does what the gate has ordered. The operation holds the pull request. */
export function dispatch(
  config: StepConfig,
  services: Services,
  operation: Operation,
  { order, request, pull, thread }: { order: Order; request: Request; pull: PullRequest; thread: Thread },
): Promise<Result> {
  const { commentContext, inputs } = config;
  const { actor } = operation.state.ref;
  const current = operation.ledger.plan;
  const currentText = current && planText(thread, current);

  /** Once a phase has begun, any error is an ending of its own, with the work saved. */
  const runPhase = async (phase: Phase, work: (progress: Progress) => Promise<Result>): Promise<Result> => {
    const progress = await Progress.begin(config, services, operation, phase);
    try {
      return await work(progress);
    } catch (error) {
      progress.end();
      const failure = asFailure(error);
      await saveStopped(config, services, operation, failure);
      return await reportStopped(config, services, operation, failure);
    }
  };

  const reply = async (outcome: Outcome, text: string): Promise<Result> => {
    await postResult(config, services, operation, { outcome, text });
    return { outcome, text };
  };

  const startPlanning = (text: string | undefined, interrupted: boolean): Promise<Result> =>
    runPhase('plan', (progress) =>
      plan(config, services, operation, progress, { pull, text, interrupted, previousPlan: currentText }),
    );

  const startExecution = (): Promise<Result> => {
    const { approvals, answers = [], stop: stopped } = planOf(operation.ledger);
    const remarks = { notes: [...approvals, ...answers], stoppedBy: stopped?.reason };
    operation.update({ planText: currentText, ledger: executionStarted(operation.ledger) });
    return runPhase('execute', (progress) =>
      execute(config, services, operation, progress, { pull, remarks, isRelease: order.act === 'release' }),
    );
  };

  switch (order.act) {
    case 'plan':
    case 'revise':
      operation.change((ledger) =>
        planningStarted(ledger, order, { login: actor, askedAt: operation.state.commentId, head: pull.head }),
      );
      return startPlanning(order.text, false);
    case 'resume-planning':
      operation.record({ type: 'continue', note: '' });
      if (request.command.name === 'plan') operation.change((ledger) => withAuthor(ledger, actor));
      return startPlanning(draftOf(operation.ledger).text, true);
    case 'execute':
    case 'release':
      recordApproval(operation, order.approvals, request);
      return startExecution();
    case 'continue': {
      const note = request.command.name === 'continue' ? request.command.note : '';
      operation.record({ type: 'continue', note });
      if (note !== order.note) {
        operation.note('The note was not passed to Claude, as its author could not approve this plan alone.');
      }
      if (order.note !== '') operation.change((ledger) => withAnswer(ledger, actor, order.note));
      return startExecution();
    }
    case 'record-approval': {
      recordApproval(operation, order.approvals, request);
      const waiting = planOf(operation.ledger);
      const outcome: Outcome =
        waiting.stage === 'held'
          ? { status: 'held', reason: 'more-releases-needed' }
          : { status: 'awaiting-approval', reason: 'more-approvals-needed' };
      return reply(outcome, approvalComment(commentContext, waiting, inputs, false));
    }
    case 'reject': {
      const rejected = planOf(operation.ledger);
      operation.record({ type: 'rejection', note: order.note });
      operation.change(planRejected);
      const reason = rejected.work ? 'changes-discarded' : 'plan-rejected';
      return reply({ status: 'rejected', reason }, rejectionComment(commentContext, rejected, actor, order.note));
    }
  }
}
