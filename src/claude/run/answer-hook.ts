import { readAnswer } from '../../plan/read-answer.js';
import { ANSWER_TOOL, type HookCall } from './events.js';

// The CLI sends an answer of the wrong shape back to the model, five times and at a request each. Through this hook,
// Plangate first puts the shape right, so an answer whose meaning is plain ends the call.
// Once it is registered, the CLI's input must stay open: it refuses an answer for which it cannot call the hook.

export const REGISTER_ANSWER_HOOK = {
  type: 'control_request',
  request_id: 'initialize',
  request: { subtype: 'initialize', hooks: { PreToolUse: [{ matcher: ANSWER_TOOL, hookCallbackIds: ['answer'] }] } },
};

/** An answer that cannot be read is left as it is, for the CLI to tell Claude what is wrong with it. */
export function hookReply({ request_id, request }: HookCall): object {
  const updatedInput = readAnswer(request.input.tool_input);
  const response = updatedInput ? { hookSpecificOutput: { hookEventName: 'PreToolUse', updatedInput } } : {};
  return { type: 'control_response', response: { subtype: 'success', request_id, response } };
}
