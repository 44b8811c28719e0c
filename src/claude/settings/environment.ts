import type { Environment } from '../../core/log.js';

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
