import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { Answer } from '../plan/answer-schema.js';

interface Usage {
  input_tokens: number;
  output_tokens: number;
  cache_read_input_tokens: number;
  cache_creation_input_tokens: number;
}

interface Price {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
}

const OPUS: Price = { input: 4, output: 20, cacheRead: 0.2, cacheWrite: 5 };

/**
 * Dollars per million tokens, as the pinned CLI estimates them. It prices a model that it does not know as Opus.
 * Older CLIs know only the 4.x models, so a test that compares totals on one of those names `claude-sonnet-4-6`.
 */
export const PRICES: Readonly<Record<string, Price>> = {
  'claude-opus-5-5': OPUS,
  'claude-sonnet-5-5': { input: 2, output: 10, cacheRead: 0.1, cacheWrite: 2.5 },
  'claude-haiku-5-5': { input: 0.1, output: 0.5, cacheRead: 0.01, cacheWrite: 0.125 },
  'claude-sonnet-4-6': { input: 3, output: 15, cacheRead: 0.3, cacheWrite: 3.75 },
  'claude-haiku-4-5': { input: 1, output: 5, cacheRead: 0.1, cacheWrite: 1.25 },
};

export function priceUsd(model: string, usage: Usage): number {
  const price = PRICES[model.replace(/-\d{8}$/, '')] ?? OPUS;
  const perMillion =
    usage.input_tokens * price.input +
    usage.output_tokens * price.output +
    usage.cache_read_input_tokens * price.cacheRead +
    usage.cache_creation_input_tokens * price.cacheWrite;
  return perMillion / 1e6;
}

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
export type ModelReply = ({ text: string } | { text?: string; tool: string; input: unknown }) & {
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
export function stated(answer: Answer): ModelReply {
  return { tool: 'StructuredOutput', input: answer };
}

const newId = (kind: string): string => `${kind}_${randomUUID().replaceAll('-', '')}`;

export function composeMessage(model: string, reply: ModelReply): Message {
  const content: Block[] = reply.text === undefined ? [] : [{ type: 'text', text: reply.text }];
  if ('tool' in reply) content.push({ type: 'tool_use', id: newId('toolu'), name: reply.tool, input: reply.input });
  return {
    id: newId('msg'),
    type: 'message',
    role: 'assistant',
    model,
    content,
    stop_reason: reply.stop ?? ('tool' in reply ? 'tool_use' : 'end_turn'),
    stop_sequence: null,
    usage: {
      input_tokens: reply.inputTokens ?? 1000,
      output_tokens: reply.outputTokens ?? 100,
      cache_read_input_tokens: reply.cacheReadTokens ?? 0,
      cache_creation_input_tokens: reply.cacheWriteTokens ?? 0,
    },
  };
}

function blockEvents(block: Block, index: number): { type: string; [field: string]: unknown }[] {
  const [empty, delta] =
    block.type === 'text'
      ? [{ text: '' }, { type: 'text_delta', text: block.text }]
      : [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }];
  return [
    { type: 'content_block_start', index, content_block: { ...block, ...empty } },
    { type: 'content_block_delta', index, delta },
    { type: 'content_block_stop', index },
  ];
}

export function serverSentEvents(message: Message): string[] {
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

export const EVENT_STREAM = { 'content-type': 'text/event-stream' };

export function streamMessage(response: ServerResponse, message: Message): void {
  response.writeHead(200, EVENT_STREAM).end(serverSentEvents(message).join(''));
}
