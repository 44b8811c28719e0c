import { questionPrompt } from '../../claude/prompts/question.js';
import { commandsRun } from '../../core/commands-run.js';
import { Failure } from '../../core/failure.js';
import type { ReasonFor, Result } from '../../core/reasons.js';
import type { PullRequest } from '../../gate/facts.js';
import { livePlan } from '../../gate/ledger/ledger.js';
import { replyIn } from '../../plan/proposal.js';
import { answerComment, type AnswerView } from '../../render/answer-comment.js';
import { clip } from '../../text/escape.js';
import { askClaude } from '../operation/ask-claude.js';
import { checkOut, download } from '../operation/checkout.js';
import type { Context } from '../operation/context.js';
import { endOperation, resultView } from '../operation/ending.js';
import { inCopy } from './copy.js';
import { gatherSituation, startReading } from './situation.js';

/** Ends the operation with an answer. The ledger's plan stays as it is. */
export async function publishAnswer(
  context: Context,
  reason: ReasonFor<'answered'>,
  answer: AnswerView,
): Promise<Result> {
  const { operation, audience, inputs } = context;
  operation.record({ type: 'answer', request: clip(answer.request, 1_000), answer: answer.text });
  const comment = answerComment(await audience.contextNow(), resultView(context), answer, inputs.runWhilePlanning);
  return endOperation(context, { outcome: { status: 'answered', reason }, ...comment });
}

/** Answers in a session of its own, which is thrown away, so that nothing of a question can reach an approved run. */
export async function answerQuestion(
  given: Context,
  { pull, question, planText }: { pull: PullRequest; question: string; planText: string | undefined },
): Promise<Result> {
  const { operation, audience, machine } = given;
  const reading = startReading(given, pull, [question]);
  const context = await checkOut(given, await download(given, { ...pull, needsModel: true }), {
    baseBranch: pull.base,
  });
  const situation = await gatherSituation(context, { pull, read: await reading, requests: [question] });
  const live = livePlan(operation.ledger);
  const plan =
    live && planText !== undefined ? { ...live, text: planText, hasWork: live.work !== undefined } : undefined;
  const memory = operation.memory({ hasPlan: plan !== undefined, isResumed: false });

  const prompt = (): string => questionPrompt({ ...situation, question, plan, memory });
  const { runsCommands } = situation;
  const turn = await inCopy(context, () => askClaude(context, { title: 'Claude answers', prompt, runsCommands }));
  // Words before a failure may be only a remark on the way. A stated answer is whole, and has been paid for.
  const reply = replyIn(turn.failure ? { answers: turn.answers, replies: [] } : turn, machine.workspace.root);
  if (!reply) throw turn.failure ?? new Failure('no-answer', 'Claude ended its turn without an answer.');
  audience.endProgress();
  return publishAnswer(context, 'question-answered', {
    request: question,
    text: reply.text,
    isPlan: reply.kind === 'plan' || reply.kind === 'invalid',
    contextSummary: situation.context.summary,
    ran: turn.commands && commandsRun(turn.commands),
  });
}
