import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { Answer } from '../plan/answer.js';
import type { Usage } from './prices.js';

type Block = { type: 'text'; text: string } | { type: 'tool_use'; id: string; name: string; input: unknown };

/** A reply of the Messages API, as it looks when it is not streamed. */
export interface Message {
  id: string;
  type: 'message';
  role: 'assistant';
  model: string;
  content: Block[];
  stop_reason: string;
  stop_sequence: null;
  usage: Usage;
}

/** What the model says: some text, a tool call, or text and then a tool call. */
export type Speech = ({ text: string } | { text?: string; tool: string; input: unknown }) & {
  /** 1,000 unless given. */
  inputTokens?: number;
  /** 100 unless given. */
  outputTokens?: number;
  cacheReadTokens?: number;
  cacheWriteTokens?: number;
  /** The stop reason, such as `max_tokens` or `refusal`. */
  stop?: string;
};

/** Claude ends its turn through the tool that `--json-schema` adds. */
export function stated(answer: Answer): Speech {
  return { tool: 'StructuredOutput', input: answer };
}

const newId = (kind: string): string => `${kind}_${randomUUID().replaceAll('-', '')}`;

export function composeMessage(model: string, speech: Speech): Message {
  const content: Block[] = speech.text === undefined ? [] : [{ type: 'text', text: speech.text }];
  if ('tool' in speech) content.push({ type: 'tool_use', id: newId('toolu'), name: speech.tool, input: speech.input });
  return {
    id: newId('msg'),
    type: 'message',
    role: 'assistant',
    model,
    content,
    stop_reason: speech.stop ?? ('tool' in speech ? 'tool_use' : 'end_turn'),
    stop_sequence: null,
    usage: {
      input_tokens: speech.inputTokens ?? 1000,
      output_tokens: speech.outputTokens ?? 100,
      cache_read_input_tokens: speech.cacheReadTokens ?? 0,
      cache_creation_input_tokens: speech.cacheWriteTokens ?? 0,
    },
  };
}

function blockEvents(block: Block, index: number): { type: string }[] {
  const [empty, delta] =
    block.type === 'text'
      ? [{ text: '' }, { type: 'text_delta', text: block.text }]
      : [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }];
  const events = [
    { type: 'content_block_start', index, content_block: { ...block, ...empty } },
    { type: 'content_block_delta', index, delta },
    { type: 'content_block_stop', index },
  ];
  return events;
}

function serverSentEvents(message: Message): string[] {
  const { content, stop_reason, usage } = message;
  const usageSoFar = { ...usage, output_tokens: Math.min(usage.output_tokens, 1) };
  const opening = { ...message, content: [], stop_reason: null, usage: usageSoFar };
  return [
    { type: 'message_start', message: opening },
    ...content.flatMap(blockEvents),
    { type: 'message_delta', delta: { stop_reason, stop_sequence: null }, usage },
    { type: 'message_stop' },
  ].map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
}

const EVENT_STREAM = { 'content-type': 'text/event-stream' };

export function streamMessage(response: ServerResponse, message: Message): void {
  response.writeHead(200, EVENT_STREAM).end(serverSentEvents(message).join(''));
}

/**
 * Drops the connection after the opening event. That event claims no tokens: whether the CLI counts the usage of a cut
 * stream depends on timing, and a bill to compare with must not.
 */
export function streamAndCut(response: ServerResponse, model: string): void {
  const [opening] = serverSentEvents(composeMessage(model, { text: '', inputTokens: 0, outputTokens: 0 }));
  response.writeHead(200, EVENT_STREAM).write(opening, () => response.destroy());
}
