import { Failure } from '../../core/failure.js';
import { cutAtWhitespace } from '../../system/excerpt.js';
import { runningAsRoot } from '../settings/preflight.js';
import { type CallEnd, TOO_MANY_REMINDERS } from './call.js';
import type { ResultEvent } from './events.js';
import { badCredential, budgetReached, noCredit, turnLimit, unknownModel } from './failures.js';
import type { Observation } from './observation.js';
import type { Claude } from './types.js';

/** What a call's ending means. With no failure, it succeeded. */
export interface Verdict {
  failure?: Failure;
  /** Another attempt may succeed. */
  transient?: true;
  sessionUnusable?: true;
}

const MAX_DETAIL = 2_000;

export function judge(claude: Claude, ending: CallEnd, resumed: boolean): Verdict {
  const { seen, stoppedBy } = ending;
  const { result } = seen;
  if (stoppedBy) return { failure: stoppedBy };
  if (seen.reminders >= TOO_MANY_REMINDERS) return {};
  if (!result) return judgeCrash(ending, resumed);

  const detail = cutAtWhitespace([result.result ?? '', ...result.errors].join('\n').trim(), MAX_DETAIL);
  // Old CLIs leave `is_error` false here, and all of them stop on a final reply as on any other.
  if (result.subtype === 'error_max_budget_usd') return seen.isFinished ? {} : { failure: budgetReached() };
  if (result.subtype === 'error_max_turns') return seen.isFinished ? {} : { failure: turnLimit(detail) };
  // Claude has ended its turn, with nothing that fits the schema.
  if (result.subtype === 'error_max_structured_output_retries') return {};
  if (result.subtype !== 'success') {
    if (seen.init) return crashed('stopped with an error', detail);
    if (resumed) return cannotResume(detail);
    // What keeps it from starting, such as a missing program, will do so again.
    return { failure: crashed('did not start', detail).failure };
  }
  if (result.is_error) return judgeApiError(claude, seen, result, detail, resumed);
  if (!seen.modelReplied || result.terminal_reason === 'hook_stopped') {
    const message = 'A hook stopped Claude before it had finished. Check the hooks in the settings.';
    return { failure: new Failure('invalid-settings', message, detail || undefined) };
  }
  return {};
}

function cannotResume(detail: string): Verdict {
  const message = 'Claude Code could not resume the saved session.';
  return { failure: new Failure('claude-crashed', message, detail), sessionUnusable: true };
}

function crashed(how: string, detail: string): Verdict {
  const advice = detail.trim() === '' ? " If it happens again, check the runner's memory and `claude-version`." : '';
  return {
    failure: new Failure('claude-crashed', `Claude Code ${how}.${advice}`, detail || undefined),
    transient: true,
  };
}

function judgeCrash({ exit, stderr, seen }: CallEnd, resumed: boolean): Verdict {
  if (exit.error) {
    const message = 'Claude Code could not be started. Check `claude-path`, and that it was built for this runner.';
    return { failure: new Failure('claude-crashed', message, exit.error.message) };
  }
  if (!seen.init) {
    if (stderr.includes('root/sudo privileges')) return { failure: runningAsRoot() };
    if (/^error: (unknown option|option .* is invalid)/m.test(stderr)) {
      const message = 'This Claude Code does not take the options that Plangate needs. Use a newer `claude-version`.';
      return { failure: new Failure('invalid-input', message, stderr) };
    }
    if (stderr.includes('Invalid MCP configuration')) {
      const message = "Claude Code rejected the MCP servers. Correct `mcp-config` or the base branch's `.mcp.json`.";
      return { failure: new Failure('invalid-settings', message, stderr) };
    }
    if (resumed && /No conversation found|resum/i.test(stderr)) return cannotResume(stderr);
  }
  return crashed(`ended with no result (${exit.signal ?? `exit code ${exit.code ?? 'unknown'}`})`, stderr);
}

function judgeApiError(
  claude: Claude,
  seen: Observation,
  result: ResultEvent,
  detail: string,
  resumed: boolean,
): Verdict {
  // Old CLIs give the status only in their text.
  const status = result.api_error_status ?? Number(/API Error\b[^:]*: (\d{3})\b/.exec(detail)?.[1] ?? 0);
  const kind = seen.errorKind;

  if (/claude_code_version_too_old|version [\d.]+ or (newer|later|higher) is required/i.test(detail)) {
    const message =
      'The model needs a newer Claude Code. Set `claude-version` to the version that it asks for, or choose another `model`.';
    return { failure: new Failure('api-error', message, detail) };
  }
  if (kind === 'billing_error' || status === 402 || /credit balance|usage limits?\b|hit your .*limit/i.test(detail)) {
    if (!detail.includes('not your usage limit')) return { failure: noCredit(claude, detail) };
  }
  if (
    kind === 'authentication_failed' ||
    status === 401 ||
    status === 403 ||
    /could not load .*credentials|token exchange failed with status 40[0-4]\b/i.test(detail)
  ) {
    return { failure: badCredential(claude, detail) };
  }
  if (status === 404 || /issue with the selected model|model identifier is invalid/i.test(detail)) {
    return { failure: unknownModel(seen.init?.model ?? undefined, detail) };
  }
  if (result.stop_reason === 'refusal' || seen.stopReason === 'refusal') {
    const message = 'The model declined the request. Reword the task, or choose another `model`.';
    return { failure: new Failure('model-refused', message, detail) };
  }
  if (kind === 'invalid_request' || (status >= 400 && status < 500 && ![408, 409, 429].includes(status))) {
    const historyRejected = /messages\.\d+|prompt is too long|tool use concurrency/i.test(detail);
    if (resumed && !seen.modelReplied && historyRejected) return cannotResume(detail);
    const message =
      `The API rejected the request${status ? ` (HTTP ${status})` : ''}. ` +
      'If that does not name the cause, check the model, any gateway settings and the size of the task.';
    return { failure: new Failure('api-error', message, detail) };
  }
  return { failure: new Failure('api-error', transientProblem(status, kind), detail), transient: true };
}

function transientProblem(status: number, kind: string | undefined): string {
  if (status === 429) return "The API's rate limit was reached (HTTP 429). Wait a while, or raise the account's limit.";
  if (status) return `The API is failing or overloaded (HTTP ${status}). Wait a while, or set \`fallback-model\`.`;
  if (kind === 'max_output_tokens') {
    return "Claude's reply kept passing the output limit. Ask for less, or raise `CLAUDE_CODE_MAX_OUTPUT_TOKENS`.";
  }
  return "The API could not be reached, or its reply broke off. Check the runner's network, proxy and base URL.";
}
