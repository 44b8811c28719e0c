import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { roundUsd } from '../core/cost.js';
import { listen, sendJson } from './loopback.js';
import { composeMessage, type Message, priceUsd, type ModelReply, streamAndCut, streamMessage } from './model-reply.js';
import type { RunOptions } from './runner/job.js';

const contentSchema = z.union([z.string(), z.array(z.looseObject({ type: z.string(), text: z.string().optional() }))]);

const requestSchema = z.looseObject({
  model: z.string(),
  stream: z.boolean().default(false),
  system: contentSchema.optional(),
  messages: z.array(z.looseObject({ role: z.string(), content: contentSchema })),
  tools: z.array(z.looseObject({ name: z.string() })).default([]),
});

const exchangeSchema = z.object({ assertion: z.string() });

/** The parsed body, with the text that it came from and the request's headers. */
export type ModelRequest = z.infer<typeof requestSchema> & { raw: string; headers: IncomingHttpHeaders };

type Answer =
  | ModelReply
  | { status: number; type?: string; message?: string; headers?: Record<string, string> }
  | { hang: true }
  | { cut: true };

export type Step = Answer | ((request: ModelRequest) => Answer | Promise<Answer>);

/** A Messages API that answers from a script. */
export interface ScriptedModel {
  /** The value for `ANTHROPIC_BASE_URL`. */
  readonly url: string;
  /** Each request takes the first step off this list. */
  script: Step[];
  /** The answer once the script has run out. */
  otherwise: Step;
  /** The answer when the CLI reminds the model of its answer tool. That takes no step off the script. */
  whenReminded: Step;
  /** Answers workload identity's offer of an identity token. Nothing is a refusal. */
  exchange: (identityToken: string) => { access_token: string; expires_in: number } | undefined;
  readonly requests: ModelRequest[];
  /** The price of every complete reply so far. Errors, hangs and cuts are free. */
  billedUsd: number;
  close(): Promise<void>;
}

const ERROR_TYPES: Partial<Record<number, string>> = {
  400: 'invalid_request_error',
  401: 'authentication_error',
  403: 'permission_error',
  404: 'not_found_error',
  429: 'rate_limit_error',
  529: 'overloaded_error',
};

function billed(model: ScriptedModel, request: ModelRequest, reply: ModelReply): Message {
  const message = composeMessage(request.model, reply);
  model.billedUsd = roundUsd(model.billedUsd + priceUsd(request.model, message.usage));
  return message;
}

function deliver(model: ScriptedModel, request: ModelRequest, answer: Answer, response: ServerResponse): void {
  if ('hang' in answer || response.destroyed) return;
  if ('status' in answer) {
    const { status, type = ERROR_TYPES[status] ?? 'api_error', message = `Scripted ${status}`, headers } = answer;
    sendJson(response, status, { type: 'error', error: { type, message } }, headers);
  } else if ('cut' in answer) {
    if (request.stream) streamAndCut(response, request.model);
    else response.destroy();
  } else if (request.stream) {
    streamMessage(response, billed(model, request, answer));
  } else {
    sendJson(response, 200, billed(model, request, answer));
  }
}

function isReminder({ messages }: ModelRequest): boolean {
  const sinceLastReply = messages.slice(messages.findLastIndex(({ role }) => role === 'assistant') + 1);
  return JSON.stringify(sinceLastReply).includes('You MUST call the StructuredOutput tool to complete this request');
}

async function serve(model: ScriptedModel, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const raw = await text(incoming);
  const { pathname } = new URL(incoming.url ?? '/', model.url);
  if (pathname === '/v1/messages') {
    const request = { ...requestSchema.parse(JSON.parse(raw)), raw, headers: incoming.headers };
    model.requests.push(request);
    const step = isReminder(request) ? model.whenReminded : (model.script.shift() ?? model.otherwise);
    deliver(model, request, typeof step === 'function' ? await step(request) : step, response);
  } else if (pathname === '/v1/messages/count_tokens') {
    sendJson(response, 200, { input_tokens: 1000 });
  } else if (pathname === '/v1/oauth/token') {
    const granted = model.exchange(exchangeSchema.parse(JSON.parse(raw)).assertion);
    sendJson(
      response,
      granted ? 200 : 401,
      granted ? { ...granted, token_type: 'Bearer' } : { error: 'invalid_grant' },
    );
  } else {
    sendJson(response, 404, { type: 'error', error: { type: ERROR_TYPES[404], message: 'Not found' } });
  }
}

export async function startModel(): Promise<ScriptedModel> {
  const server = await listen((request, response) => serve(model, request, response));
  const model: ScriptedModel = {
    url: server.url,
    script: [],
    otherwise: { text: 'Done.' },
    whenReminded: { text: 'I have nothing to add.' },
    exchange: () => undefined,
    requests: [],
    billedUsd: 0,
    close: () => server.close(),
  };
  return model;
}

export const MADE_UP_API_KEY = 'sk-ant-api03-made-up-for-rehearsals-0123456789';

/** Points the action's Claude Code at a scripted model. Without `claudePath`, the action installs the CLI. */
export function scriptedClaude(model: ScriptedModel, claudePath?: string): RunOptions {
  return {
    inputs: { 'anthropic-api-key': MADE_UP_API_KEY, 'claude-path': claudePath },
    env: {
      ANTHROPIC_BASE_URL: model.url,
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      // The CLI refuses `bypassPermissions` to root without this. Here it runs nothing but the script.
      IS_SANDBOX: process.getuid?.() === 0 ? '1' : undefined,
    },
  };
}
