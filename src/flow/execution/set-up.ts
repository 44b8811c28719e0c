import type { SetUp } from '../../claude/prompts/commands.js';
import { Failure } from '../../core/failure.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { withSetUpResult } from '../../gate/ledger/transitions.js';
import { SET_UP_FAILED_AGAIN, SET_UP_WILL_GO_TO_CLAUDE } from '../../render/workspace-notes.js';
import { blocks } from '../../text/escape.js';
import type { Context } from '../operation/context.js';

/**
 * Runs `setup-command` before Claude. A first failure stops the run, as it may pass and has cost nothing. But the plan
 * may be the very one that mends it, so Claude gets a second failure, if a person has said to go on.
 */
export async function runSetUp(
  { machine, operation }: Context,
  command: string,
  { isContinued, ...where }: { base: string; signal: AbortSignal; isContinued: boolean },
): Promise<SetUp> {
  const hasFailedBefore = planOf(operation.ledger).setUpFailed === true;
  const result = await machine.commands.run('setup-command', command, where);
  operation.change((ledger) => withSetUpResult(ledger, result.passed));
  if (result.passed) return { command, result };
  if (hasFailedBefore && isContinued) {
    operation.note(SET_UP_FAILED_AGAIN);
    return { command, result };
  }
  const message = `\`setup-command\` failed with exit code ${result.exitCode ?? 'none'}, so Claude was not called.`;
  throw new Failure('setup-failed', blocks(message, result.advice, SET_UP_WILL_GO_TO_CLAUDE), result.brief);
}
