import * as z from 'zod/mini';
import { parseJson } from '../../system/lines.js';
import { modelUsageSchema } from '../cost/usage.js';

// The parts of the CLI's stream-json output that Plangate reads. Whatever some version lacks is optional.

/** The tool that `--json-schema` adds. */
export const ANSWER_TOOL = 'StructuredOutput';

const REMINDER =
  /^\{"type":"user","message":\{"role":"user","content":\[\{"type":"text","text":"[^"]{0,40}You MUST call the StructuredOutput tool/;

/** Quotes in a tool's output are escaped, so that it can match neither. */
const TOOL_RESULT_ID = /[{,]"tool_use_id":"([^"]+)"/;
const IS_ERROR = '"is_error":true';

const maybeText = z.catch(z.nullish(z.string()), undefined);
const toolInput = z.catch(z.record(z.string(), z.unknown()), {});
export type ToolInput = z.output<typeof toolInput>;

const mcpStatuses = z.array(z.object({ name: z.string(), status: z.string(), error: maybeText }));
export type McpStatus = z.output<typeof mcpStatuses>[number];

const block = z.catch(
  z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.literal('tool_use'), id: maybeText, name: z.string(), input: toolInput }),
    z.object({ type: z.literal('other') }),
  ]),
  { type: 'other' },
);

const init = z.object({
  type: z.literal('system'),
  subtype: z.literal('init'),
  permissionMode: z.string(),
  model: maybeText,
  claude_code_version: maybeText,
  mcp_servers: z.catch(mcpStatuses, []),
  plugins: z.catch(z.optional(z.array(z.object({ name: z.string(), source: maybeText }))), undefined),
});

const marketplaceFailure = z.object({
  type: z.literal('system'),
  subtype: z.literal('plugin_install'),
  status: z.literal('failed'),
  name: z.string(),
  error: maybeText,
});

const apiRetry = z.object({
  type: z.literal('system'),
  subtype: z.literal('api_retry'),
  attempt: z.number(),
  error_status: z.nullish(z.number()),
});

const assistant = z.object({
  type: z.literal('assistant'),
  parent_tool_use_id: maybeText,
  /** The kind of error, when the message is the CLI's report of one. */
  error: maybeText,
  message: z.object({ id: z.string(), model: z.string(), stop_reason: maybeText, content: z.array(block) }),
});

const messageEnd = z.object({
  type: z.literal('stream_event'),
  parent_tool_use_id: maybeText,
  event: z.object({ type: z.literal('message_delta'), delta: z.object({ stop_reason: z.string() }) }),
});

// No odd field may hide a result: the CLI waits for more input until Plangate has seen one.
const result = z.object({
  type: z.literal('result'),
  subtype: z.catch(z.string(), 'unknown'),
  is_error: z.catch(z.boolean(), true),
  result: maybeText,
  errors: z.catch(z.array(z.string()), []),
  stop_reason: maybeText,
  terminal_reason: maybeText,
  api_error_status: z.catch(z.nullish(z.number()), undefined),
  num_turns: z.catch(z.number(), 0),
  modelUsage: z.catch(z.optional(modelUsageSchema), undefined),
  model_usage_since_last_result: z.catch(z.optional(modelUsageSchema), undefined),
  permission_denials: z.catch(
    z.array(z.object({ tool_name: z.string(), tool_use_id: maybeText, tool_input: toolInput })),
    [],
  ),
});

const loadedSettings = z.object({
  sources: z.array(z.object({ source: z.string(), settings: z.unknown() })),
  errors: z.catch(z.array(z.object({ path: z.string(), message: z.string() })), []),
});
export type LoadedSettings = z.output<typeof loadedSettings>;

const controlResponse = z.object({
  type: z.literal('control_response'),
  response: z.object({
    request_id: z.string(),
    // Missing when this version does not know the request.
    response: z.catch(z.optional(z.union([z.object({ mcpServers: mcpStatuses }), loadedSettings])), undefined),
  }),
});

/** The CLI is about to check an answer, and waits for Plangate's hook. */
const hookCall = z.object({
  type: z.literal('control_request'),
  request_id: z.string(),
  request: z.object({
    subtype: z.literal('hook_callback'),
    callback_id: z.string(),
    input: z.object({ tool_input: toolInput }),
  }),
});

const eventSchema = z.discriminatedUnion('type', [
  z.discriminatedUnion('subtype', [init, marketplaceFailure, apiRetry]),
  assistant,
  messageEnd,
  result,
  controlResponse,
  hookCall,
]);

/** `reminder`: the CLI tells Claude to answer through the tool. */
export type CliEvent =
  z.output<typeof eventSchema> | { type: 'reminder' } | { type: 'tool_result'; id: string; failed: boolean };
export type InitEvent = z.output<typeof init>;
export type AssistantEvent = z.output<typeof assistant>;
export type ControlResponse = z.output<typeof controlResponse>['response'];
export type HookCall = z.output<typeof hookCall>;
export type ResultEvent = z.output<typeof result>;

export function parseEvent(line: string): CliEvent | undefined {
  // Tool results and text deltas are most of the stream, and are not worth parsing.
  if (line.startsWith('{"type":"user"')) {
    if (REMINDER.test(line)) return { type: 'reminder' };
    const id = TOOL_RESULT_ID.exec(line)?.[1];
    return id === undefined ? undefined : { type: 'tool_result', id, failed: line.includes(IS_ERROR) };
  }
  if (line.startsWith('{"type":"stream_event"') && !line.includes('"message_delta"')) return undefined;
  return eventSchema.safeParse(parseJson(line)).data;
}
