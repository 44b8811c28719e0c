import { type Credentials, findCredentials, NO_CREDENTIAL, NO_STATE_KEY } from '../action/credentials.js';
import type { Occasion } from '../action/event.js';
import { type Inputs, parseInputs, readInput, type Routing } from '../action/inputs.js';
import type { Runner } from '../action/runner.js';
import { Failure } from '../core/failure.js';
import type { Log } from '../core/log.js';
import type { Secrets } from '../text/secrets.js';
import { FORK_RUN, NO_SECRETS } from '../render/refusals.js';
import type { Result } from './tally.js';

const WEAK_KEY_CHARS = 16;

/** An event that asks something of Plangate. */
export interface Call {
  runner: Runner;
  routing: Routing;
  occasion: Occasion & { kind: 'request' };
}

/** What a step is given, once it has been checked. */
export interface Setting {
  inputs: Inputs;
  runner: Runner;
  token: string;
  credentials: Credentials;
  pullNumber: number;
  /** This step's private folder. */
  directory: string;
  secrets: Secrets;
  log: Log;
  cancellation: AbortSignal;
}

type Basics = Pick<Setting, 'directory' | 'secrets' | 'log' | 'cancellation'>;

/** Checks every input. A result instead of a setting is a run that GitHub has left without the means to act. */
export function checkSetting({ runner, occasion }: Call, basics: Basics): Setting | Result {
  const inputs = parseInputs(readInput);
  const { restricted, pullNumber } = occasion;
  if (restricted === 'fork') return { outcome: { status: 'refused', reason: 'fork' }, text: FORK_RUN };
  const credentials = findCredentials(inputs, runner.env);
  if (restricted && !credentials?.stateSecret) {
    return { outcome: { status: 'refused', reason: 'no-secrets' }, text: NO_SECRETS };
  }
  if (!credentials) throw new Failure('invalid-input', NO_CREDENTIAL);
  const { claude, stateSecret } = credentials;
  if (!stateSecret) throw new Failure('invalid-input', NO_STATE_KEY);
  if (inputs.githubToken === undefined) {
    throw new Failure('invalid-input', 'The input `github-token` is empty. Pass a token, or leave the input out.');
  }
  if (stateSecret.length < WEAK_KEY_CHARS) {
    basics.log.warning(
      `\`state-key\` is short enough to guess. Use a random value of ${WEAK_KEY_CHARS} characters or more.`,
    );
  }
  return {
    ...basics,
    inputs,
    runner,
    credentials: { claude, stateSecret },
    pullNumber,
    token: inputs.githubToken,
  };
}
