import { readAnswer } from '../../plan/read-answer.js';
import { ANSWER_TOOL, type HookCall } from './events.js';
import type { Request } from './types.js';

// Hooks that the CLI calls by way of its input and output. Once they are registered, its input must stay open: it
// refuses an answer for which it cannot call the hook.

const AFTER_TOOL = [{ matcher: 'Bash|Edit|MultiEdit|Write|NotebookEdit|mcp__.*', hookCallbackIds: ['after-tool'] }];

export function registerHooks({ afterTool }: Request): object {
  const hooks = {
    PreToolUse: [{ matcher: ANSWER_TOOL, hookCallbackIds: ['answer'] }],
    ...(afterTool && { PostToolUse: AFTER_TOOL, PostToolUseFailure: AFTER_TOOL }),
  };
  return { type: 'control_request', request_id: 'initialize', request: { subtype: 'initialize', hooks } };
}

/**
 * The CLI sends an answer of the wrong shape back to the model, five times and at a request each. So the shape is put
 * right first, where the meaning is plain. Any other answer is left for the CLI to tell Claude what is wrong with it.
 */
function withShapeMended(input: unknown): object {
  const updatedInput = readAnswer(input);
  return updatedInput ? { hookSpecificOutput: { hookEventName: 'PreToolUse', updatedInput } } : {};
}

export async function hookReply({ request_id, request }: HookCall, { afterTool }: Request): Promise<object> {
  if (request.callback_id !== 'answer') await afterTool?.();
  const response = request.callback_id === 'answer' ? withShapeMended(request.input.tool_input) : {};
  return { type: 'control_response', response: { subtype: 'success', request_id, response } };
}
