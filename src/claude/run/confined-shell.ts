import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../../core/log.js';
import { CONFINED_SHELL, type ShellNeeds } from '../../system/launcher.js';
import type { Session } from '../session.js';
import { credentialPlaces } from '../sign-in/out-of-reach.js';
import type { Claude } from './types.js';

/** Only the CLI's own sandbox has that file. So a CLI that passes over `CLAUDE_CODE_SHELL` runs no command. */
export const ONLY_IN_CONFINED_SHELL = `[ ! -e ${CONFINED_SHELL} ] || { echo 'The shell is not confined.'; exit 126; }`;

function made(...names: string[]): string {
  fs.mkdirSync(path.join(...names), { recursive: true, mode: 0o700 });
  return path.join(...names);
}

/** Has the Bash tool run its commands where Claude's credential and session are not. `folder` ends with the call. */
export function confineShell(
  claude: Claude,
  session: Session,
  folder: string,
): { variables: Environment; needs: ShellNeeds } {
  const { withheld, hidden } = credentialPlaces(claude, claude.workspace);
  // The shell leaves its working directory here for the CLI.
  const temp = made(folder, 'tmp');
  // The CLI reads each command's output from a file in there, which a command could swap for a link.
  const outputs = made(temp, `claude-${process.getuid?.() ?? 0}`);
  return {
    variables: { CLAUDE_CODE_SHELL: CONFINED_SHELL, CLAUDE_CODE_SHELL_PREFIX: '', CLAUDE_CODE_TMPDIR: temp },
    needs: {
      writes: [temp, made(session.directory, 'shell-snapshots')],
      reads: [claude.configuration.marketplaceCopy].filter((each) => each !== undefined),
      hidden: [...hidden, outputs],
      withheld,
    },
  };
}
