import { asFailure } from '../../core/failure.js';
import type { Outcome, Result } from '../../core/reasons.js';
import { notesForClaude } from '../../gate/approval.js';
import { linesLeftOut } from '../../gate/commands/parse.js';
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
  withPlanningAnswer,
} from '../../gate/ledger/transitions.js';
import {
  cutNote,
  draftSetAsideNote,
  leftOutLinesNote,
  NOTE_ONLY_RECORDED,
  planningAnswersNote,
} from '../../render/parts/notes.js';
import { approvalComment, rejectionComment } from '../../render/replies.js';
import { blocks } from '../../text/escape.js';
import type { Secrets } from '../../text/secrets.js';
import { execute } from '../execution/execute.js';
import { postResult } from '../operation/ending.js';
import type { Operation } from '../operation/operation.js';
import { Progress } from '../operation/progress.js';
import { plan } from '../planning/plan.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { reportStopped, saveStopped } from './stop.js';

function recordApproval(
  operation: Operation,
  { act, approvals }: Order & { approvals: Approval[] },
  { source }: Request,
): void {
  const type = planOf(operation.ledger).stage === 'held' ? 'release' : 'approval';
  operation.change((ledger) => approvalsRecorded(ledger, approvals));
  operation.record({
    type,
    via: source.kind === 'label' ? 'label' : 'comment',
    note: approvals.at(-1)?.note ?? '',
    notesForClaude: act === 'execute' ? notesForClaude(planOf(operation.ledger)) : [],
  });
}

/** Names, in the operation's last comment, the words of people that this order passes over. */
function sayWhatIsLeftOut(operation: Operation, order: Order, { command, source }: Request, secrets: Secrets): void {
  if (order.act === 'reject' || order.act === 'record-approval' || command.name === 'hint') return;
  const { draft } = operation.ledger;
  const keepsDraft =
    order.act === 'resume-planning' || ('text' in order && order.text === draft?.text && !draft.answers);
  const remarks = [
    source.kind === 'comment' && leftOutLinesNote(secrets.redact(linesLeftOut(source.body, command.name))),
    'note' in command && cutNote(command.note),
    draft && !keepsDraft && draftSetAsideNote(draft),
  ];
  for (const remark of remarks) if (remark) operation.note(remark);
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

  const makePlan = (progress: Progress, text: string | undefined, interrupted: boolean): Promise<Result> =>
    plan(config, services, operation, progress, { pull, text, interrupted, previousPlan: currentText });

  const startExecution = (): Promise<Result> => {
    const approved = planOf(operation.ledger);
    const remarks = { notes: notesForClaude(approved), stoppedBy: approved.stop?.reason };
    operation.update({ planText: currentText, ledger: executionStarted(operation.ledger) });
    return runPhase('execute', (progress) =>
      execute(config, services, operation, progress, { pull, remarks, isRelease: order.act === 'release' }),
    );
  };

  sayWhatIsLeftOut(operation, order, request, services.secrets);
  switch (order.act) {
    case 'plan':
    case 'revise':
      operation.change((ledger) =>
        planningStarted(ledger, order, { login: actor, askedAt: operation.state.commentId, head: pull.head }),
      );
      return runPhase('plan', (progress) => makePlan(progress, order.text, false));
    case 'resume-planning': {
      const { note } = order;
      if (request.command.name === 'plan') operation.change((ledger) => withAuthor(ledger, actor));
      if (note !== '') operation.change((ledger) => withPlanningAnswer(ledger, { login: actor, note }));
      const { text, answers = [] } = draftOf(operation.ledger);
      if (answers.length > 0) operation.note(planningAnswersNote(answers));
      return runPhase('plan', (progress) => {
        // Recorded before the phase, this would count as a note to the plan that is being replaced.
        operation.record({ type: 'continue', note });
        return makePlan(progress, text, true);
      });
    }
    case 'execute':
    case 'release':
      recordApproval(operation, order, request);
      return startExecution();
    case 'continue': {
      if (order.note !== '') operation.change((ledger) => withAnswer(ledger, { login: actor, note: order.note }));
      const note = request.command.name === 'continue' ? request.command.note : '';
      operation.record({ type: 'continue', note, notesForClaude: notesForClaude(planOf(operation.ledger)) });
      return startExecution();
    }
    case 'record-approval': {
      recordApproval(operation, order, request);
      const waiting = planOf(operation.ledger);
      const outcome: Outcome =
        waiting.stage === 'held'
          ? { status: 'held', reason: 'more-releases-needed' }
          : { status: 'awaiting-approval', reason: 'more-approvals-needed' };
      const hasNote = Boolean(order.approvals.at(-1)?.note);
      return reply(
        outcome,
        blocks(approvalComment(commentContext, waiting, inputs, false), hasNote && NOTE_ONLY_RECORDED),
      );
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
