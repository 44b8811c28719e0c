import type { Environment } from '../../core/log.js';
import { isOn } from '../../system/environment.js';

/** Secrets that the CLI reads from its environment, and that are of use to nothing else in a job. */
const PROVIDER_SECRET_VARIABLES: readonly string[] = [
  'ANTHROPIC_API_KEY',
  'ANTHROPIC_AUTH_TOKEN',
  'ANTHROPIC_AWS_API_KEY',
  'ANTHROPIC_CUSTOM_HEADERS',
  'ANTHROPIC_FOUNDRY_API_KEY',
  'ANTHROPIC_FOUNDRY_AUTH_TOKEN',
  'AWS_BEARER_TOKEN_BEDROCK',
  'CLAUDE_CODE_CLIENT_KEY_PASSPHRASE',
  'CLAUDE_CODE_OAUTH_REFRESH_TOKEN',
  'CLAUDE_CODE_OAUTH_TOKEN',
];

/** What every call needs, whatever the workflow or the settings say. */
export const FIXED_VARIABLES: Environment = {
  // A call must not report a result while work is still going on.
  CLAUDE_CODE_DISABLE_BACKGROUND_TASKS: '1',
  // Memory would end with the run, and its path in the system prompt would spoil the prompt cache.
  CLAUDE_CODE_DISABLE_AUTO_MEMORY: '1',
  DISABLE_AUTOUPDATER: '1',
};

/** With these the CLI takes itself for part of another session, or keeps no transcript. */
export const HARMFUL_VARIABLES: readonly string[] = [
  'CLAUDECODE',
  'CLAUDE_CODE_CHILD_SESSION',
  'CLAUDE_CODE_SKIP_PROMPT_HISTORY',
  'CLAUDE_CODE_API_KEY_FILE_DESCRIPTOR',
  'CLAUDE_CODE_OAUTH_TOKEN_FILE_DESCRIPTOR',
];

/** What to keep from shells. A cloud's general keys are the user's own, unless they are what pays for Claude. */
export function credentialVariables(env: Environment): string[] {
  const names = [...PROVIDER_SECRET_VARIABLES];
  if (isOn(env.CLAUDE_CODE_USE_BEDROCK) && !env.AWS_BEARER_TOKEN_BEDROCK) {
    names.push('AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN');
  }
  if (isOn(env.CLAUDE_CODE_USE_FOUNDRY) && !env.ANTHROPIC_FOUNDRY_API_KEY) names.push('AZURE_CLIENT_SECRET');
  return names;
}
