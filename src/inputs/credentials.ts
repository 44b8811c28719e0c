import { providerInUse, type SignIn } from '../claude/sign-in/providers.js';
import { signInFrom } from '../claude/sign-in/sources.js';
import { Failure } from '../core/failure.js';
import { parseJson } from '../system/lines.js';
import type { Environment, Log } from '../core/log.js';
import type { Secrets } from '../text/secrets.js';
import { type Inputs, type ReadInput, SECRET_INPUTS } from './inputs.js';

/** What the CLI gets on a descriptor. */
export interface ClaudeCredential {
  kind: 'api-key' | 'oauth-token';
  value: string;
}

export interface Credentials {
  credential?: ClaudeCredential;
  /** The job's variables, under the `settings` input if that is JSON. Settings in files may add to it. */
  signIn: SignIn;
  hasProvider: boolean;
  /** What the keys for records and archives are derived from. */
  stateSecret?: string;
}

/** Never passed on: the runner's own channels, GitHub's tokens, and the credential that Claude gets on a descriptor. */
const WITHHELD =
  /^(INPUT_|ACTIONS_|STATE_directory$|GITHUB_(ENV|PATH|OUTPUT|STATE|STEP_SUMMARY)$|(GITHUB|GH)(_ENTERPRISE)?_TOKEN$|ANTHROPIC_API_KEY$|CLAUDE_CODE_OAUTH_TOKEN$)/;

const GITHUB_SECRET = /^(ACTIONS_\w*TOKEN|(GITHUB|GH)(_ENTERPRISE)?_TOKEN)$/;

/** The secret inputs and GitHub's tokens. Those of a model's provider come from `providerSecrets`. */
export function knownSecrets(read: ReadInput, env: Environment): string[] {
  const variables = Object.entries(env).flatMap(([name, value]) => (GITHUB_SECRET.test(name) ? [value] : []));
  return [...SECRET_INPUTS.map(read), ...variables];
}

/** The user's own variables, less any that holds one of `withheld` under another name. */
export function childEnvironment(env: Environment, withheld: Secrets): Environment {
  // A gateway's token may be the API key too, and the CLI needs it. The Claude adapter keeps it from the shell.
  const passes = (name: string, value: string): boolean =>
    !WITHHELD.test(name) && (name.startsWith('ANTHROPIC_') || !withheld.appearIn(value));
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => passes(name, value)));
}

/** The user's variables that children do not get because they hold one of `withheld`. */
export function withheldVariables(env: Environment, withheld: Secrets): string[] {
  return Object.keys(env).filter(
    (name) => !/^(INPUT_|ACTIONS_|ANTHROPIC_|CLAUDE_)/.test(name) && withheld.appearIn(env[name] ?? ''),
  );
}

function claudeCredential(inputs: Inputs, env: Environment): ClaudeCredential | undefined {
  const candidates = [
    { kind: 'api-key', value: inputs.anthropicApiKey },
    { kind: 'oauth-token', value: inputs.claudeCodeOauthToken },
    { kind: 'api-key', value: env.ANTHROPIC_API_KEY },
    { kind: 'oauth-token', value: env.CLAUDE_CODE_OAUTH_TOKEN },
  ] as const;
  for (const { kind, value } of candidates) if (value?.trim()) return { kind, value: value.trim() };
  return undefined;
}

export function findCredentials(inputs: Inputs, env: Environment): Credentials {
  const credential = claudeCredential(inputs, env);
  const inline = signInFrom({ env: {} }, [parseJson(inputs.settings ?? '')]);
  const signIn = { ...inline, env: { ...env, ...inline.env }, given: credential?.kind };
  // A key in the `settings` input reaches the CLI by way of the settings.
  const { ANTHROPIC_API_KEY, CLAUDE_CODE_OAUTH_TOKEN, ANTHROPIC_AUTH_TOKEN } = inline.env;
  const others = [env.ANTHROPIC_AUTH_TOKEN, ANTHROPIC_API_KEY, CLAUDE_CODE_OAUTH_TOKEN, ANTHROPIC_AUTH_TOKEN];
  const stateSecret = inputs.stateKey ?? credential?.value ?? others.find((each) => each?.trim());
  return { credential, signIn, stateSecret, hasProvider: providerInUse(signIn) !== undefined };
}

const WEAK_KEY_CHARS = 16;

/** With a state key, whether there is a credential is left open until the base branch's settings have been read. */
export function requireStateSecret({ stateSecret, hasProvider }: Credentials, log: Log): string {
  if (!stateSecret) throw new Failure('invalid-input', hasProvider ? NO_STATE_KEY : NO_CREDENTIAL);
  if (stateSecret.length < WEAK_KEY_CHARS) {
    log.warning(`\`state-key\` is short enough to guess. Use a random value of ${WEAK_KEY_CHARS} characters or more.`);
  }
  return stateSecret;
}

const NO_STATE_KEY =
  'The input `state-key` is empty, and there is no Claude credential to derive it from. ' +
  'Store a random value, such as the output of `openssl rand -hex 32`, as a secret and pass it as `state-key`.';

export const NO_CREDENTIAL =
  'The input `anthropic-api-key` is empty, and so is `claude-code-oauth-token`. Check that the secret exists and that ' +
  "its name is spelled right. For workload identity, a cloud or a gateway, set the CLI's variables in the step's " +
  '`env`. Those, and a credential from a settings file, need `state-key` too.';
