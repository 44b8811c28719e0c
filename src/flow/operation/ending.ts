import { asFailure } from '../../core/failure.js';
import type { Result } from '../../core/reasons.js';
import type { ResultView } from '../../render/result-layout.js';
import { unpostedReplies } from '../../render/thread-replies.js';
import { leftOutNote } from '../../render/workspace-notes.js';
import type { Context } from './context.js';
import { saveArchive } from './save.js';

export function resultView({
  inputs,
  operation,
  audience,
}: Pick<Context, 'inputs' | 'operation' | 'audience'>): ResultView {
  const { ledger, state } = operation;
  const events = operation.events();
  return {
    ledger,
    rules: inputs,
    events,
    history: operation.phase === 'execute' ? operation.history() : events,
    spend: { ...ledger, budgetUsd: inputs.prBudgetUsd },
    notes: state.leftOut?.length ? [leftOutNote(state.leftOut), ...operation.notes] : operation.notes,
    unposted: unpostedReplies(audience.context, ledger.plan, state.unposted),
    sandbox: state.sandbox,
    approved: operation.phase === 'execute' ? operation.plan : undefined,
    hasVerifyCommand: inputs.verifyCommand !== undefined,
    saveFailed: operation.saveFailed,
    keyFollowsCredential: inputs.stateKey === undefined,
    room: audience.room(),
  };
}

/** Reports the operation's end. If that fails, what was saved lets a post step or the next command finish it. */
export async function endOperation(context: Context, result: Result): Promise<Result> {
  const { operation, audience, log } = context;
  const { outcome, text } = result;
  operation.update({ ending: result });
  try {
    await audience.showResult(result);
    return result;
  } catch (error) {
    await saveArchive(context);
    const failure = asFailure(error);
    const unreported = `The result could not be posted on the ${audience.context.subject}. ${failure.message}`;
    log.warning(unreported);
    const stands = ['executed', 'no-changes', 'answered', 'failed'].includes(outcome.status);
    if (stands) return { ...result, text: `${text}\n\n${unreported}` };
    return {
      ...result,
      outcome: { status: 'failed', reason: failure.reason },
      text: `${unreported}\n\n${text}`,
      message: unreported,
    };
  }
}
