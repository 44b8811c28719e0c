import { Failure } from '../../core/failure.js';
import { oneLine } from '../../system/excerpt.js';
import { providerInUse } from '../sign-in/providers.js';
import { signInOf } from '../sign-in/sources.js';
import type { LoadedSettings, McpStatus } from './events.js';
import type { Claude } from './types.js';

/** A name from outside, made safe to stand in a message. */
function code(name: string): string {
  return `\`${oneLine(name, 100).replaceAll('`', "'")}\``;
}

function credentialInUse(claude: Claude): string | undefined {
  return providerInUse(signInOf(claude))?.credential;
}

export function badCredential(claude: Claude, detail: string): Failure {
  const credential = credentialInUse(claude);
  const message = credential
    ? `Claude could not sign in with ${credential}. Check that the secret is whole, has not expired or been revoked, ` +
      'and may use this model.'
    : 'Claude has no credential. Set `anthropic-api-key` or `claude-code-oauth-token`.';
  return new Failure('bad-credential', message, detail);
}

export function noCredit(claude: Claude, detail: string): Failure {
  const message =
    `The account behind ${credentialInUse(claude) ?? 'the credential'} is out of credit or at its usage limit. ` +
    'Add credit, raise the limit or wait for it to reset.';
  return new Failure('no-credit', message, detail);
}

export function unknownModel(model: string | undefined, detail: string): Failure {
  const message =
    `The ${model ? `model ${code(model)}` : 'default model'} does not exist, or this account may not use it. ` +
    'Check `model`, `plan-model` and `fallback-model`, and the base URL if you use a gateway.';
  return new Failure('unknown-model', message, detail);
}

export function budgetReached(): Failure {
  return new Failure('budget-reached', 'Claude reached its budget before it had finished.');
}

export function turnLimit(detail: string): Failure {
  const message =
    'Claude reached its limit of turns before it had finished. Going on gets as many again. ' +
    'To allow more, raise `CLAUDE_CODE_MAX_TURNS` or remove it.';
  return new Failure('turn-limit', message, detail || undefined);
}

export function modeDowngraded(wanted: string, actual: string): Failure {
  return new Failure(
    'permission-mode-downgraded',
    `Claude Code started in ${code(actual)} mode, not ${code(wanted)}, so it was stopped. Look for ` +
      '`disableBypassPermissionsMode` in project or managed settings and for `CLAUDE_CODE_SUBPROCESS_ENV_SCRUB`, or ' +
      'set the `permission-mode` input to a mode that is allowed.',
  );
}

export function settingsRejected(errors: LoadedSettings['errors']): Failure {
  const keys = [...new Set(errors.map(({ path }) => code(path)))].slice(0, 5).join(', ');
  return new Failure(
    'invalid-settings',
    `Claude Code would ignore all settings, deny rules included, because of ${keys || 'one value'}. Correct it in the ` +
      "`settings` input or the base branch's `.claude/settings.json`, or use a `claude-version` that knows it.",
    errors
      .map(({ path, message }) => oneLine(`${path}: ${message}`, 500))
      .slice(0, 10)
      .join('\n') || undefined,
  );
}

export function mcpServersFailed(servers: McpStatus[]): Failure {
  return new Failure(
    'mcp-server-failed',
    `From \`mcp-config\`, ${servers.map(({ name }) => code(name)).join(', ')} did not start. Check the server's command ` +
      'or address and its credentials, and that an earlier step installs it. `MCP_TIMEOUT` gives a slow one more time.',
    servers.map(({ name, status, error }) => oneLine(`${name}: ${error ?? status}`, 500)).join('\n'),
  );
}
