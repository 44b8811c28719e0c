import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { type ClaudeCredential, findCredentials, requireStateSecret } from '../../inputs/credentials.js';
import { type Inputs, parseInputs } from '../../inputs/inputs.js';
import { readInput, type Runner } from '../../action/runner.js';
import type { IssueEvent, Trigger } from '../../action/trigger.js';
import type { SignIn } from '../../claude/sign-in/providers.js';
import { Failure } from '../../core/failure.js';
import type { Log } from '../../core/log.js';
import type { Result } from '../../core/reasons.js';
import type { CommentContext } from '../../render/parts/format.js';
import { FORK_RUN, NO_SECRETS } from '../../render/refusals.js';
import { deriveKeys, type Keys } from '../../state/keys.js';
import { clip, code } from '../../text/escape.js';

/** What the step was given, once it has been checked. */
export interface StepConfig {
  inputs: Inputs;
  runner: Runner;
  token: string;
  credential?: ClaudeCredential;
  signIn: SignIn;
  keys: Keys;
  /** Those of any pull request or issue of the repository. */
  keysFor: (pullNumber: number) => Keys;
  /** The number of the pull request or the issue. */
  pullNumber: number;
  issue?: IssueEvent;
  commentContext: CommentContext;
  /** Where the repository is: the runner's workspace, or `checkout-path` in it. */
  workspace: string;
  /** This step's private folder. */
  directory: string;
  /** The start of the id of every operation of this step. */
  stepId: string;
}

export function commentContextOf(
  runner: Runner,
  words: Pick<Inputs, 'commandPrefix' | 'approveLabel'>,
  { pullNumber, issue }: Trigger,
): CommentContext {
  const repositoryUrl = `${runner.serverUrl}/${runner.owner}/${runner.repo}`;
  return {
    prefix: words.commandPrefix,
    label: words.approveLabel,
    repositoryUrl,
    pullNumber,
    subject: issue ? 'issue' : 'pull request',
    runId: runner.runId,
  };
}

function resolveCheckoutPath(root: string, given = ''): string {
  const folder = path.resolve(root, given);
  const parts = path.relative(root, folder).split(path.sep);
  if (!parts.some((part) => part === '..' || part.toLowerCase() === '.git')) return folder;
  throw new Failure(
    'invalid-input',
    `The input \`checkout-path\` is ${code(clip(given, 200))}. Use a folder inside the workspace, as given to \`path\` of actions/checkout.`,
  );
}

/** Checks every input. A result in place of a configuration is a run that GitHub has left without the means to act. */
export function readConfig(runner: Runner, trigger: Trigger, directory: string, log: Log): StepConfig | Result {
  const { restricted, pullNumber, issue } = trigger;
  const inputs = parseInputs(readInput);
  if (restricted === 'fork') return { outcome: { status: 'refused', reason: 'fork' }, text: FORK_RUN };
  const credentials = findCredentials(inputs, runner.env);
  if (restricted && !(credentials.hasProvider && credentials.stateSecret)) {
    return { outcome: { status: 'refused', reason: 'no-secrets' }, text: NO_SECRETS };
  }
  const stateSecret = requireStateSecret(credentials, log);
  if (inputs.githubToken === undefined) {
    throw new Failure('invalid-input', 'The input `github-token` is empty. Pass a token, or leave the input out.');
  }
  const keysFor = (number: number): Keys => deriveKeys(stateSecret, runner.repositoryId, number);
  return {
    inputs,
    runner,
    token: inputs.githubToken,
    credential: credentials.credential,
    signIn: credentials.signIn,
    keys: keysFor(pullNumber),
    keysFor,
    pullNumber,
    issue,
    commentContext: commentContextOf(runner, inputs, trigger),
    workspace: resolveCheckoutPath(runner.workspace, inputs.checkoutPath),
    directory,
    stepId: randomBytes(5).toString('hex'),
  };
}
