import type { EventOf } from '../core/events.js';
import { asFailure } from '../core/failure.js';
import type { Outcome, Result } from '../core/reasons.js';
import { notesForClaude } from '../gate/approval.js';
import { allowance } from '../gate/budget.js';
import type { Command } from '../gate/commands/parse.js';
import type { Order, PullRequest } from '../gate/facts.js';
import { type Approval, draftOf, type Phase, planOf } from '../gate/ledger/ledger.js';
import {
  approvalsRecorded,
  executionStarted,
  phaseStarted,
  planningStarted,
  planRejected,
  withAnswer,
  withAuthor,
  withPlanningAnswer,
} from '../gate/ledger/transitions.js';
import { cutNote, draftSetAsideNote, NOTE_ONLY_RECORDED, planningAnswersNote } from '../render/parts/notes.js';
import { approvalComment, rejectionComment } from '../render/replies.js';
import { blocks } from '../text/escape.js';
import { execute } from './execution/execute.js';
import type { Context } from './operation/context.js';
import { answerQuestion } from './planning/answer.js';
import { plan } from './planning/plan.js';
import { reportStopped, saveStopped } from './stop.js';

/** What the gate has ordered, and what it was asked. */
export interface Assignment {
  order: Order;
  command: Command;
  via: EventOf<'approval'>['via'];
  pull: PullRequest;
  /** The text of the ledger's plan, if it is intact. */
  planText: string | undefined;
  /** Of the repository's daily budget, where there is one. */
  leftOfDayUsd?: number;
}

function recordApproval({ operation }: Context, { order, via }: Assignment, approvals: Approval[]): void {
  const type = planOf(operation.ledger).stage === 'held' ? 'release' : 'approval';
  operation.change((ledger) => approvalsRecorded(ledger, approvals));
  const notes = order.act === 'execute' ? notesForClaude(planOf(operation.ledger)) : [];
  operation.record({ type, via, note: approvals.at(-1)?.note ?? '', notesForClaude: notes });
}

/** Once a phase has begun, any error is an ending of its own, with the work saved. */
async function runPhase(
  context: Context,
  { command, leftOfDayUsd }: Assignment,
  phase: Phase,
  work: () => Promise<Result>,
): Promise<Result> {
  const { operation, audience, inputs } = context;
  const { ref, commentId } = operation.state;
  const cut = 'note' in command && cutNote(command.note);
  if (cut) operation.note(cut);
  operation.change((ledger) => phaseStarted(ledger, { job: ref, phase, commentId }), {
    allowance: allowance(phase, operation.ledger.spentUsd, inputs, leftOfDayUsd),
  });
  await audience.begin();
  try {
    return await work();
  } catch (error) {
    audience.endProgress();
    const failure = asFailure(error);
    await saveStopped(context, failure);
    return await reportStopped(context, failure);
  }
}

function startExecution(context: Context, assignment: Assignment): Promise<Result> {
  const { order, pull, planText } = assignment;
  const approved = planOf(context.operation.ledger);
  const remarks = { notes: notesForClaude(approved), stoppedBy: approved.stop?.reason };
  context.operation.change(executionStarted, { planText });
  return runPhase(context, assignment, 'execute', () =>
    execute(context, { pull, remarks, isRelease: order.act === 'release', isContinued: order.act === 'continue' }),
  );
}

async function reply({ audience }: Context, outcome: Outcome, text: string): Promise<Result> {
  await audience.showResult({ outcome, text });
  return { outcome, text };
}

/** Does what the gate has ordered. No other operation can change the ledger meanwhile. */
export function carryOut(context: Context, assignment: Assignment): Promise<Result> {
  const { operation, audience, inputs } = context;
  const { order, command, pull, planText: previousPlan } = assignment;
  const {
    ref: { actor: login },
    commentId: askedAt,
  } = operation.state;
  const { draft } = operation.ledger;
  const keepsDraft =
    ['resume-planning', 'ask', 'reject', 'record-approval'].includes(order.act) ||
    ('text' in order && order.text === draft?.text && !draft.answers);
  if (draft && !keepsDraft) operation.note(draftSetAsideNote(draft));

  switch (order.act) {
    case 'plan':
    case 'revise':
      operation.change((ledger) => planningStarted(ledger, order, { login, askedAt, head: pull.head }));
      return runPhase(context, assignment, 'plan', () =>
        plan(context, { pull, text: order.text, interrupted: false, previousPlan }),
      );
    case 'ask':
      return runPhase(context, assignment, 'ask', () =>
        answerQuestion(context, { pull, question: order.question, planText: previousPlan }),
      );
    case 'resume-planning': {
      const { note } = order;
      if (command.name === 'plan') operation.change((ledger) => withAuthor(ledger, login));
      if (note !== '') operation.change((ledger) => withPlanningAnswer(ledger, { login, note }));
      const { text, answers = [] } = draftOf(operation.ledger);
      if (answers.length > 0) operation.note(planningAnswersNote(answers));
      return runPhase(context, assignment, 'plan', () => {
        // Recorded before the phase, this would count as a note to the plan that is being replaced.
        operation.record({ type: 'continue', note });
        return plan(context, { pull, text, interrupted: true, previousPlan });
      });
    }
    case 'execute':
    case 'release':
      recordApproval(context, assignment, order.approvals);
      return startExecution(context, assignment);
    case 'continue': {
      if (order.note !== '') operation.change((ledger) => withAnswer(ledger, { login, note: order.note }));
      const note = 'note' in command ? command.note : '';
      operation.record({ type: 'continue', note, notesForClaude: notesForClaude(planOf(operation.ledger)) });
      return startExecution(context, assignment);
    }
    case 'record-approval': {
      recordApproval(context, assignment, order.approvals);
      const waiting = planOf(operation.ledger);
      const outcome: Outcome =
        waiting.stage === 'held'
          ? { status: 'held', reason: 'more-releases-needed' }
          : { status: 'awaiting-approval', reason: 'more-approvals-needed' };
      const hasNote = Boolean(order.approvals.at(-1)?.note);
      return reply(
        context,
        outcome,
        blocks(approvalComment(audience.context, waiting, inputs, false), hasNote && NOTE_ONLY_RECORDED),
      );
    }
    case 'reject': {
      const rejected = planOf(operation.ledger);
      operation.record({ type: 'rejection', note: order.note });
      operation.change(planRejected);
      const reason = rejected.work ? 'changes-discarded' : 'plan-rejected';
      return reply(
        context,
        { status: 'rejected', reason },
        rejectionComment(audience.context, rejected, login, order.note),
      );
    }
  }
}
