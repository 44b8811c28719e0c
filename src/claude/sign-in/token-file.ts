import fs from 'node:fs';
import path from 'node:path';
import { Failure, messageOf } from '../../core/failure.js';
import { isInside } from '../../system/environment.js';
import type { Secrets } from '../../text/secrets.js';
import type { IdentitySource } from './identity-file.js';

const NO_TOKEN =
  'There is no token in the file that `ANTHROPIC_IDENTITY_TOKEN_FILE` names. Write it in an earlier step.';

async function readToken(file: string): Promise<string> {
  const text = await fs.promises.readFile(file, 'utf8').catch((error: unknown) => {
    throw new Failure('invalid-input', NO_TOKEN, messageOf(error));
  });
  if (!text.trim()) throw new Failure('invalid-input', NO_TOKEN);
  return text.trim();
}

/**
 * The workflow's own token file. The CLI gets a copy, which follows a file that is replaced as a mount would not.
 * One in the repository is left to the CLI, because Claude could put a link to any other file in its place.
 */
export function tokenFileSource(given: string, workspace: string, secrets: Secrets): IdentitySource | undefined {
  const file = path.resolve(workspace, given);
  const real = fs.existsSync(file) ? fs.realpathSync(file) : file;
  if (!isInside(file, workspace) && !isInside(real, fs.realpathSync(workspace))) {
    return { read: () => readToken(file), keepMs: 0 };
  }
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) secrets.add(fs.readFileSync(file, 'utf8'));
  return undefined;
}
