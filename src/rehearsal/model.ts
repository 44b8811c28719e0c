import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { roundUsd } from '../core/cost.js';
import { listen, type Loopback, sendJson } from './loopback.js';
import { composeMessage, priceUsd, type ModelReply, streamMessage } from './model-reply.js';
import type { RunOptions } from './runner/job.js';

const contentSchema = z.union([z.string(), z.array(z.looseObject({ type: z.string(), text: z.string().optional() }))]);

const requestSchema = z.looseObject({
  model: z.string(),
  stream: z.boolean().default(false),
  system: contentSchema.optional(),
  messages: z.array(z.looseObject({ role: z.string(), content: contentSchema })),
  tools: z.array(z.looseObject({ name: z.string() })).default([]),
});

/** The parsed body, with the text that it came from and the request's headers. */
export type ModelRequest = z.infer<typeof requestSchema> & { raw: string; headers: IncomingHttpHeaders };

export type Step = ModelReply;

/** A Messages API that answers from a script. */
export class ScriptedModel {
  /** The value for `ANTHROPIC_BASE_URL`. */
  url = '';
  /** Each request takes the first step off this list. */
  script: Step[] = [];
  /** The price of every complete reply so far. */
  billedUsd = 0;
  #server?: Loopback;

  async start(): Promise<this> {
    this.#server = await listen(async (incoming, response) => this.serve(incoming, await text(incoming), response));
    this.url = this.#server.url;
    return this;
  }

  async close(): Promise<void> {
    await this.#server?.close();
  }

  protected async serve(incoming: IncomingMessage, raw: string, response: ServerResponse): Promise<void> {
    const { pathname } = new URL(incoming.url ?? '/', this.url);
    if (pathname === '/v1/messages') {
      await this.answer({ ...requestSchema.parse(JSON.parse(raw)), raw, headers: incoming.headers }, response);
    } else if (pathname === '/v1/messages/count_tokens') {
      sendJson(response, 200, { input_tokens: 1000 });
    } else {
      sendJson(response, 404, { type: 'error', error: { type: 'not_found_error', message: 'Not found' } });
    }
  }

  protected answer(request: ModelRequest, response: ServerResponse): void | Promise<void> {
    this.reply(request, this.script.shift() ?? { text: 'Done.' }, response);
  }

  protected reply(request: ModelRequest, reply: ModelReply, response: ServerResponse): void {
    const message = composeMessage(request.model, reply);
    this.billedUsd = roundUsd(this.billedUsd + priceUsd(request.model, message.usage));
    if (request.stream) streamMessage(response, message);
    else sendJson(response, 200, message);
  }
}

export function startModel(): Promise<ScriptedModel> {
  return new ScriptedModel().start();
}

export const MADE_UP_API_KEY = 'sk-ant-api03-made-up-for-rehearsals-0123456789';

/** Points the action's Claude Code at a scripted model. Without `claudePath`, the action installs the CLI. */
export function scriptedClaude(model: { url: string }, claudePath?: string): RunOptions {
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
