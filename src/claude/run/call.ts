import { whileWatching } from '../../core/abort.js';
import { asFailure, type Failure } from '../../core/failure.js';
import { type Exit, startChild } from '../../system/child.js';
import { Excerpt } from '../../system/excerpt.js';
import { MAX_JSON_LINE_BYTES } from '../../system/lines.js';
import type { CallMark } from '../cost/call-cost.js';
import { hideProjectAllowRules } from '../settings/call-settings.js';
import { modelHosts } from '../sign-in/providers.js';
import { signInOf } from '../sign-in/sources.js';
import { hookReply, registerHooks } from './hooks.js';
import { type CliEvent, type ControlResponse, parseEvent } from './events.js';
import { badCredential } from './failures.js';
import { type Invocation, prepareInvocation } from './invocation.js';
import { logLines } from './log-lines.js';
import { Observation } from './observation.js';
import { areStarting, checkInit, checkServers, checkSettings } from './start-checks.js';
import type { Claude, Request } from './types.js';
import { isAtLeast } from './version.js';

/** The CLI expands `@file` and slash commands in the last block of a message only, so that block is always this. */
const CLOSING_BLOCK = 'Proceed as the text above says.';

const SIGINT_REPORTS_COST = '2.1.353';
/** Old CLIs remind a Claude that ignores the answer tool until the budget is spent. New ones give up after once. */
export const TOO_MANY_REMINDERS = 2;
const MCP_POLL_MS = 50;
/** A `claude-path` wrapper that reads all its input before it starts the CLI can answer no question. */
const SILENCE_MS = 8_000;
/** After Claude's last word, and again after the result, the CLI only has hooks to run. */
const EXIT_WAIT_MS = 60_000;

export interface Call {
  mark: CallMark;
  resume: boolean;
  budgetUsd: number;
  /** Empty outside plan mode. */
  planningRules: string[];
  message: { uuid: string; text: string };
}

export interface CallEnd {
  seen: Observation;
  exit: Exit;
  stderr: string;
  /** Why Plangate stopped the CLI before it had a result. */
  stoppedBy?: Failure;
}

/** Starts the CLI once and follows it to its end. */
export async function callClaude(claude: Claude, request: Request, call: Call): Promise<CallEnd> {
  const invocation = prepareInvocation(claude, request, call);
  let restoreAllowRules: (() => void) | undefined;
  try {
    if (request.mode === 'plan') restoreAllowRules = hideProjectAllowRules(claude.workspace);
    const ending = followCall(claude, request, call, invocation);
    return await (claude.tokens?.during(ending) ?? ending);
  } finally {
    invocation.cleanUp();
    restoreAllowRules?.();
  }
}

/** A tool result can be too long to keep, but any other line that breaks off may have been the result. */
function isCutOff(line: string): boolean {
  return line.startsWith('{') && !line.startsWith('{"type":"user"') && !line.endsWith('}');
}

async function followCall(claude: Claude, request: Request, call: Call, invocation: Invocation): Promise<CallEnd> {
  const { configuration, tokens, log } = claude;
  const seen = new Observation();
  const stderr = new Excerpt(1_000, 2_000);
  let stoppedBy: Failure | undefined;
  let rejections = 0;
  let isPromptSent = false;
  let resultOverdue: NodeJS.Timeout | undefined;

  const child = startChild(claude.launch, {
    executable: claude.executable,
    args: invocation.args,
    cwd: claude.workspace,
    env: invocation.env,
    descriptor: invocation.descriptor,
    tag: call.mark.tag,
    needs: {
      workspace: request.mode === 'plan' ? 'copy' : 'itself',
      writes: [request.session.directory, tokens?.issuedFolder].filter((folder) => folder !== undefined),
      reads: [configuration.marketplaceCopy, tokens?.identityFolder].filter((folder) => folder !== undefined),
      hosts: modelHosts(signInOf(claude).env),
      shell: invocation.shell,
    },
    maxLineBytes: MAX_JSON_LINE_BYTES,
    onStderr: (line) => stderr.add(line),
    onStdout(line) {
      clearTimeout(silence);
      const event = parseEvent(line);
      if (isCutOff(line)) child.endInput();
      if (!event) return;
      seen.add(event);
      // Before the log, which must know a new token to mask it.
      if (event.type === 'assistant') tokens?.check();
      for (const text of logLines(event)) log.info(text);
      react(event);
      // While its input is open the CLI waits for more, so a result that got lost would hang the call.
      clearTimeout(resultOverdue);
      if (seen.isFinished) resultOverdue = setTimeout(() => child.endInput(), EXIT_WAIT_MS);
    },
  });
  const send = (message: object): void => child.write(`${JSON.stringify(message)}\n`);
  const control = (subtype: string): void =>
    send({ type: 'control_request', request_id: subtype, request: { subtype } });

  const silence = setTimeout(() => {
    if (!stoppedBy) sendPrompt();
    child.endInput();
  }, SILENCE_MS);

  function sendPrompt(): void {
    if (isPromptSent) return;
    isPromptSent = true;
    const content = [call.message.text, CLOSING_BLOCK].map((text) => ({ type: 'text', text }));
    send({ type: 'user', uuid: call.message.uuid, message: { role: 'user', content } });
  }

  function stop(failure: Failure): void {
    if (stoppedBy) return;
    if (!seen.result) stoppedBy = failure;
    interrupt();
  }

  function interrupt(): void {
    const needsTime = seen.init && !isAtLeast(seen.init.claude_code_version, SIGINT_REPORTS_COST);
    // Asked this way, every version reports its cost; on SIGINT only new ones do. One that has not begun owes none.
    control('interrupt');
    child.endInput();
    child.escalate([
      [needsTime ? 1_000 : 0, 'SIGINT'],
      [1_750, 'SIGTERM'],
      [2_500, 'SIGKILL'],
    ]);
  }

  /** The prompt is held back until the settings have loaded and the workflow's servers are up: a fault then is free. */
  function onAnswer({ request_id: question, response }: ControlResponse): void {
    if (question !== 'get_settings' && question !== 'mcp_status') return;
    const servers = response && 'mcpServers' in response ? response.mcpServers : undefined;
    const loaded = response && 'sources' in response ? response : undefined;
    const failure = (servers && checkServers(configuration, servers)) ?? (loaded && checkSettings(claude, loaded));
    if (failure) stop(failure);
    if (stoppedBy) return;

    if (question === 'get_settings' && configuration.requiredMcpServers.length > 0) control('mcp_status');
    else if (servers && areStarting(configuration, servers)) setTimeout(control, MCP_POLL_MS, 'mcp_status');
    else if (!isPromptSent) {
      send(registerHooks(request));
      sendPrompt();
    }
  }

  function react(event: CliEvent): void {
    if (event.type === 'control_response') {
      onAnswer(event.response);
    } else if (event.type === 'control_request') {
      void hookReply(event, request).then(send);
    } else if (event.type === 'result') {
      child.endInput();
      child.escalate([[EXIT_WAIT_MS, 'SIGKILL']]);
    } else if (event.type === 'reminder') {
      if (seen.reminders === TOO_MANY_REMINDERS) interrupt();
    } else if (event.type === 'assistant') {
      rejections = 0;
    } else if (event.type === 'system' && event.subtype === 'api_retry') {
      tokens?.check(true);
      // The CLI would try a wrong key ten times. One more try is enough for it to refresh an expired token.
      rejections = event.error_status === 401 || event.error_status === 403 ? rejections + 1 : 0;
      if (rejections > 1) stop(badCredential(claude, `The API answered ${event.error_status ?? ''}.`));
    } else if (event.type === 'system' && event.subtype === 'init') {
      invocation.forgetCredential();
      const failure = checkInit(claude, request.mode, event);
      if (failure) stop(failure);
    }
  }

  control('get_settings');
  const exit = await whileWatching(request.signal, () => stop(asFailure(request.signal.reason)), child.done);
  clearTimeout(silence);
  clearTimeout(resultOverdue);
  return { seen, exit, stderr: stderr.toString(), stoppedBy };
}
