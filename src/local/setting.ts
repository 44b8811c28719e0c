import fs from 'node:fs';
import path from 'node:path';
import { providerSecrets } from '../claude/sign-in/providers.js';
import { Failure } from '../core/failure.js';
import type { Environment } from '../core/log.js';
import { type Credentials, findCredentials, knownSecrets, requireStateSecret } from '../inputs/credentials.js';
import { type Inputs, parseInputs } from '../inputs/inputs.js';
import type { Basics } from '../machine/settings.js';
import type { CommentContext } from '../render/parts/format.js';
import type { Keys } from '../state/keys.js';
import { planFileKeys } from '../state/plan-file.js';
import { secretVariables } from './credentials.js';

/** What the command line gives every command. */
export interface Invocation extends Basics {
  /** The plan file, as the user named it. Absent for a question that has none. */
  file?: string;
  /** The folder in which the command was run. */
  folder: string;
  /** The action's inputs, by name. */
  given: Readonly<Record<string, string | undefined>>;
  env: Environment;
  tempDir: string;
  toolCache: string;
  bundleFolder: string;
  /** What people type to answer, and where they are told. */
  context: CommentContext;
}

/** An invocation that has been checked. */
export interface Setting extends Invocation, Credentials {
  inputs: Inputs;
  /** `file` is the plan file itself, if `name` is a link. */
  place?: { name: string; file: string; keys: Keys };
}

export const NO_CREDENTIAL =
  'There is no Claude credential. Set `ANTHROPIC_API_KEY` or `CLAUDE_CODE_OAUTH_TOKEN`. ' +
  "With Claude Code's variables for a cloud or a gateway, set `PLANGATE_STATE_KEY` too, to a random value.";

export function readSetting(invocation: Invocation): Setting {
  const { given, env, secrets, log } = invocation;
  const read = (name: string): string =>
    (given[name] ?? (name === 'state-key' ? env.PLANGATE_STATE_KEY : '') ?? '').trim();
  secrets.add(...knownSecrets(read, env), ...providerSecrets({ env }), ...secretVariables(env));
  const inputs = parseInputs(read);
  const credentials = findCredentials(inputs, env);
  const name = invocation.file;
  if (name === undefined) return { ...invocation, ...credentials, inputs };
  if (!credentials.stateSecret) throw new Failure('invalid-input', NO_CREDENTIAL);
  const keys = planFileKeys(requireStateSecret(credentials, log));
  const file = path.resolve(invocation.folder, name);
  const place = { name, file: fs.existsSync(file) ? fs.realpathSync(file) : file, keys };
  return { ...invocation, ...credentials, inputs, place };
}
