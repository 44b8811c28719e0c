import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendJson } from '../../src/rehearsal/loopback.js';
import { composeMessage, EVENT_STREAM, type ModelReply, serverSentEvents } from '../../src/rehearsal/model-reply.js';
import { type ModelRequest, ScriptedModel } from '../../src/rehearsal/model.js';

type Answer =
  | ModelReply
  | { status: number; type?: string; message?: string; headers?: Record<string, string> }
  | { hang: true }
  | { cut: true };

export type Step = Answer | ((request: ModelRequest) => Answer | Promise<Answer>);

const ERROR_TYPES: Partial<Record<number, string>> = {
  400: 'invalid_request_error',
  401: 'authentication_error',
  403: 'permission_error',
  404: 'not_found_error',
  429: 'rate_limit_error',
  529: 'overloaded_error',
};

/**
 * Drops the connection after the opening event. That event claims no tokens: whether the CLI counts the usage of a cut
 * stream depends on timing, and a bill to compare with must not.
 */
function streamAndCut(response: ServerResponse, model: string): void {
  const [opening] = serverSentEvents(composeMessage(model, { text: '', inputTokens: 0, outputTokens: 0 }));
  response.writeHead(200, EVENT_STREAM).write(opening, () => response.destroy());
}

function isReminder({ messages }: ModelRequest): boolean {
  const sinceLastReply = messages.slice(messages.findLastIndex(({ role }) => role === 'assistant') + 1);
  return JSON.stringify(sinceLastReply).includes('You MUST call the StructuredOutput tool to complete this request');
}

/** Adds errors, hangs and cuts, which are free, steps that look at the request, and workload identity. */
export class TestModel extends ScriptedModel {
  // @ts-expect-error It takes more kinds of step than the demo's, and `answer` handles them.
  declare script: Step[];
  /** The answer once the script has run out. */
  otherwise: Step = { text: 'Done.' };
  /** The answer when the CLI reminds the model of its answer tool. That takes no step off the script. */
  whenReminded: Step = { text: 'I have nothing to add.' };
  /** Answers workload identity's offer of an identity token. Nothing is a refusal. */
  exchange: (identityToken: string) => { access_token: string; expires_in: number } | undefined = () => undefined;
  readonly requests: ModelRequest[] = [];

  protected override async serve(incoming: IncomingMessage, raw: string, response: ServerResponse) {
    if (new URL(incoming.url ?? '/', this.url).pathname !== '/v1/oauth/token')
      return super.serve(incoming, raw, response);
    const granted = this.exchange(JSON.parse(raw).assertion);
    if (granted) sendJson(response, 200, { ...granted, token_type: 'Bearer' });
    else sendJson(response, 401, { error: 'invalid_grant' });
  }

  protected override async answer(request: ModelRequest, response: ServerResponse) {
    this.requests.push(request);
    const step = isReminder(request) ? this.whenReminded : (this.script.shift() ?? this.otherwise);
    const answer = typeof step === 'function' ? await step(request) : step;
    if ('hang' in answer || response.destroyed) return;
    if ('status' in answer) {
      const { status, type = ERROR_TYPES[status] ?? 'api_error', message = `Scripted ${status}`, headers } = answer;
      sendJson(response, status, { type: 'error', error: { type, message } }, headers);
    } else if ('cut' in answer) {
      if (request.stream) streamAndCut(response, request.model);
      else response.destroy();
    } else {
      this.reply(request, answer, response);
    }
  }
}

export function startModel(): Promise<TestModel> {
  return new TestModel().start();
}
