import type { SignIn } from '../claude/sign-in/providers.js';
import type { Environment, Log } from '../core/log.js';
import type { ClaudeCredential } from '../inputs/credentials.js';
import type { Inputs } from '../inputs/inputs.js';
import type { Secrets } from '../text/secrets.js';

/** Where a run takes place, and with what. */
export interface MachineSettings {
  inputs: Inputs;
  /** The job's variables, with its secrets. */
  env: Environment;
  credential?: ClaudeCredential;
  /** The job's variables, under the `settings` input if that is JSON. Settings in files may add to it. */
  signIn: SignIn;
  /** Children get no variable that holds one of these. */
  withheld: readonly (string | undefined)[];
  /** Gives a way to ask the CI system for identity tokens, or throws if it has none. */
  idTokens: (audience: string) => () => Promise<string>;
  /** Where commits are fetched from, and how large that repository is. */
  remote: { url: string; token: string; sizeKb?: number };
  /** Where the repository is checked out, and the job's folder, which holds it. */
  workspace: string;
  jobFolder: string;
  /** The run's private folder. */
  directory: string;
  tempDir: string;
  toolCache: string;
  /** What a sandbox must not show. */
  hidden: readonly string[];
  bundleFolder: string;
  /** GitHub made the machine for this job, so Plangate may change it. */
  isHosted: boolean;
  /** A later process ends the commands of a run that was killed, and collects their cost. */
  hasPostStep: boolean;
  /** What to say if Claude has no way to sign in. */
  noCredential: string;
}

/** What a run has before its inputs are checked. */
export interface Basics {
  log: Log;
  secrets: Secrets;
  /** Aborts, with a Failure, when the run is cancelled. */
  cancellation: AbortSignal;
}
