import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../core/log.js';
import { isInside, isWritable } from '../system/environment.js';

// pnpm looks for a place for its store from which it can make hard links into the workspace. In the sandbox the
// workspace is a mount of its own, so pnpm would put the store in there, and refuse what an earlier step installed.

/** pnpm reads `rc` up to version 10, and `config.yaml` from 11. Every other place for the setting counts over these. */
const SET_STORE = `
mkdir -p "$1" && cd "$1" && {
  grep -qs '^ *store-dir' rc || printf '\\nstore-dir=%s\\n' "$2" >> rc
  grep -qs -e storeDir -e '^{' config.yaml || printf '\\nstoreDir: %s\\n' "$2" >> config.yaml
}
true`;

function deviceOf(file: string): number {
  return fs.existsSync(file) ? fs.statSync(file).dev : deviceOf(path.dirname(file));
}

/** Where pnpm keeps its store outside the sandbox, unless it is told otherwise. */
export function pnpmStore({ HOME, PNPM_HOME, XDG_DATA_HOME }: Environment, workspace: string): string | undefined {
  if (!HOME) return undefined;
  const own = path.resolve(PNPM_HOME || path.join(XDG_DATA_HOME || path.join(HOME, '.local/share'), 'pnpm'), 'store');
  const device = deviceOf(workspace);
  if (deviceOf(own) === device) return own;
  const names = workspace.split('/');
  const outermost = names
    .map((_, index) => names.slice(0, index + 1).join('/') || '/')
    .find((folder) => deviceOf(folder) === device && isWritable(folder));
  return path.join(outermost ?? workspace, '.pnpm-store');
}

/** The arguments of a `bash` that, run in the sandbox, tells pnpm of that place. */
export function setPnpmStore(env: Environment, workspace: string): string[] {
  const store = pnpmStore(env, workspace);
  const settings = path.resolve(env.XDG_CONFIG_HOME || path.join(env.HOME ?? '/', '.config'), 'pnpm');
  const script = store === undefined || isInside(settings, workspace) ? 'true' : `exec 2>/dev/null${SET_STORE}`;
  return ['--noprofile', '--norc', '-c', script, 'pnpm', settings, JSON.stringify(store ?? '')];
}
