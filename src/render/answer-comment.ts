import type { CommandsRun } from '../core/commands-run.js';
import type { Failure } from '../core/failure.js';
import { type Ledger, livePlan } from '../gate/ledger/ledger.js';
import { blocks, sentences } from '../text/escape.js';
import { stripHidden } from '../text/hidden.js';
import { freeText } from '../text/markdown/free-text.js';
import { commandsLine, foldedCommands } from './parts/commands-run.js';
import { type CommentContext, excerpt, fitText, planLink, runLink } from './parts/format.js';
import { planCommand } from './parts/plan-status.js';
import { explainFailure } from './parts/problems.js';
import { layOutResult, type ResultView } from './result-layout.js';

const REQUEST_CHARS = 300;
/** For all of the comment but the answer. */
const OTHER_CHARS = 16_000;
const UNANSWERED = '### ⚠️ The question was not answered';

export interface AnswerView {
  /** The question, or the task that needed no plan. */
  request: string;
  /** Safe Markdown. */
  text: string;
  /** Claude answered a question with a plan. */
  isPlan?: boolean;
  contextSummary?: string;
  ran?: CommandsRun;
}

function nothingChanged(context: CommentContext, ledger: Ledger): string {
  const plan = livePlan(ledger);
  if (!plan) return 'Nothing was changed.';
  return `Nothing was changed, and plan ${planLink(context, plan)} ${plan.stage === 'open' ? 'still awaits approval' : 'stays as it is'}.`;
}

/** `appendix` has an answer that is too long for the comment. */
export function answerComment(
  context: CommentContext,
  view: ResultView,
  { request, text, isPlan, contextSummary, ran }: AnswerView,
  runWhilePlanning: boolean,
): { text: string; appendix?: string } {
  const room = Math.max(view.room - OTHER_CHARS, view.room / 4);
  const isCut = text.length > room;
  const asked = excerpt(stripHidden(request), REQUEST_CHARS);
  const lead = blocks(
    "### 💬 Claude's answer",
    asked && `> ${asked}`,
    isCut ? blocks(fitText(text, room, freeText), "_The run's summary has the whole answer._") : text,
    '---',
    sentences(
      nothingChanged(context, view.ledger),
      isPlan && `An answer cannot be approved. For a plan that can, use ${planCommand(context)}.`,
      contextSummary,
      commandsLine(ran, runWhilePlanning),
    ),
  );
  return {
    text: layOutResult(context, view, { lead, details: [foldedCommands(ran)] }),
    appendix: isCut ? blocks('#### The whole answer', text) : undefined,
  };
}

export function unansweredComment(context: CommentContext, view: ResultView, failure: Failure): string {
  const next = `${nothingChanged(context, view.ledger)} A question cannot be continued, so ask it again.`;
  return layOutResult(context, view, { lead: blocks(UNANSWERED, explainFailure(failure), next), details: [] });
}

/** What becomes of the progress comment of a question whose run never came back. */
export function diedAnsweringComment(context: CommentContext): string {
  return blocks(
    UNANSWERED,
    `${runLink(context, 'The run')} ended before it could report here. Its cost may not all be counted.`,
  );
}
