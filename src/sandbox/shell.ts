import fs from 'node:fs';
import path from 'node:path';
import { shellWord } from '../text/shell-word.js';

// The script at `CONFINED_SHELL`. It starts in the program's sandbox, and moves into one within it. The user namespace
// of that one keeps commands from the program's memory, variables and descriptors in /proc. They share its processes
// and its loopback, so that a server which one command starts is there for the next.

/** Where the program's sandbox has the files that the shell's commands see. */
export const SHELL_ROOT = '/run/plangate/root';

const ISOLATION = `--unshare-user --cap-drop ALL --dev-bind ${SHELL_ROOT} / --dev-bind /dev /dev --bind /proc /proc`;

/** Bubblewrap keeps the working directory if the commands have one of that name. */
export function writeShellScript(directory: string, bwrap: string, withheld: readonly string[]): string {
  const file = path.join(directory, 'shell');
  const unset = withheld.map((name) => `--unsetenv ${shellWord(name)}`).join(' ');
  const start = `exec ${shellWord(fs.realpathSync(bwrap))} ${ISOLATION} ${unset} -- bash "$@" 3<&-`;
  fs.writeFileSync(file, `#!/bin/sh\n${start}\n`, { mode: 0o700 });
  return file;
}
