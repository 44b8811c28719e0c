import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../core/log.js';
import { isExecutable, isInside, isWritable } from '../system/environment.js';
import type { Command } from '../system/launcher.js';
import { pnpmStore } from './pnpm.js';
import { entriesIn, type Link, programsIn, resolve, surroundings } from './programs.js';

// What a sandbox sees of the machine's files. It is worked out once, before any untrusted code has run.

export type Mount =
  /** `overlay`: writes go to a layer that is thrown away. `empty`: a private folder in place of the machine's. `blank`: a file that reads as empty. */
  { kind: 'read-only' | 'writable' | 'overlay' | 'empty' | 'blank'; path: string } | Link;

export interface Places {
  /** The repository, and the runner's workspace, which holds it. */
  workspace: string;
  jobFolder: string;
  toolCache: string;
  /** The runner's own files and folders. */
  hidden: readonly string[];
  /** Programs that may be anywhere. */
  programs: readonly string[];
  env: Environment;
}

/** Not all of `/`: a unix socket can be connected to through a read-only mount. */
const SYSTEM = [
  ...['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/libx32', '/etc', '/etc/resolv.conf', '/opt', '/sys'],
  ...['/nix/store', '/snap', '/var/lib/dpkg', '/var/cache/fontconfig', '/home/linuxbrew'],
];
const PRIVATE = ['/tmp', '/var/tmp', '/run'];
/** Their links lead nowhere new, and there are thousands. */
const SYSTEM_PROGRAMS = /^(\/usr)?\/s?bin$/;
/** Set-up steps often keep these files in the runner's temp folder. */
const NAMES_A_FILE =
  /^(NPM_CONFIG_(USERCONFIG|GLOBALCONFIG|CAFILE)|PIP_(CONFIG_FILE|CERT)|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR)|(CURL|REQUESTS|AWS)_CA_BUNDLE|GIT_SSL_CAINFO|AWS_\w+_FILE|GOOGLE_APPLICATION_CREDENTIALS|AZURE_FEDERATED_TOKEN_FILE|ANTHROPIC_CONFIG_DIR|CLAUDE_CODE_CLIENT_(CERT|KEY))$/i;
/** Package managers install into these, or keep their downloads there. */
const NAMES_A_TOOL_FOLDER =
  /^(P?NPM_CONFIG_(PREFIX|CACHE|STORE_DIR)|(PNPM|COREPACK|PIPX|CARGO|RUSTUP|GRADLE_USER|XDG_CACHE|XDG_DATA)_HOME|(PIPX|PIP_CACHE|UV)_(\w+_)?DIR|YARN_CACHE_FOLDER|GO(PATH|CACHE|MODCACHE))$/i;
const SHARED_FOLDER = /^(\/home)?\/[^/]*$/;
/** The sandbox has its own. A variable may well name `/dev/null`. */
const NEVER_MOUNTED = /^\/($|(dev|proc)(\/|$))/;

function foldersOnPath({ PATH = '' }: Environment): string[] {
  return PATH.split(path.delimiter);
}

function namedBy(variables: RegExp, env: Environment): string[] {
  return Object.entries(env).flatMap(([name, value]) => (variables.test(name) ? value : []));
}

/** Set-up actions name folders in the runner's temp folder for a tool to install into. An overlay needs them made. */
export function makeInstallFolders(env: Environment): void {
  for (const folder of [...foldersOnPath(env), ...namedBy(NAMES_A_TOOL_FOLDER, env)]) {
    if (!env.RUNNER_TEMP || !path.isAbsolute(folder) || !isInside(folder, env.RUNNER_TEMP)) continue;
    try {
      fs.mkdirSync(folder, { recursive: true });
    } catch {
      // Then no tool could make it either.
    }
  }
}

export function hiding(real: string): Mount {
  return { kind: fs.statSync(real).isDirectory() ? 'empty' : 'blank', path: real };
}

/** Every mount but those of the repository and the session, which differ between commands. The first overlay is the home's. */
export function layOut(places: Places): Mount[] {
  const { env } = places;
  const workspace = fs.realpathSync(places.workspace);
  const mounts = new Map<string, Mount>();
  const links: Link[] = [...(resolve(places.workspace)?.links ?? [])];
  const locate = (given: string | undefined): string | undefined => {
    const found = resolve(given, workspace);
    if (!found || NEVER_MOUNTED.test(found.real)) return undefined;
    links.push(...found.links);
    return found.real;
  };
  const add = (kind: Exclude<Mount['kind'], 'link'>, given: string | undefined): void => {
    const real = locate(given);
    if (real !== undefined) mounts.set(real, kind === 'empty' ? hiding(real) : { kind, path: real });
  };
  const kindAt = (file: string): Mount['kind'] =>
    mounts.get(file)?.kind ?? (file === '/' ? 'empty' : kindAt(path.dirname(file)));
  const isVisible = (file: string): boolean => kindAt(file) !== 'empty';
  const holdsHidden = (folder: string): boolean =>
    [...mounts.values()].some((mount) => mount.kind === 'empty' && isInside(mount.path, folder));
  /** The first that is no shared folder, unless that is in sight anyway, and has nothing hidden in it. */
  const widest = (choices: readonly string[]): string | undefined =>
    choices.find((choice) => (isVisible(choice) || !SHARED_FOLDER.test(choice)) && !holdsHidden(choice));
  const show = (choices: readonly string[]): void => {
    if (!isVisible(choices.at(-1) ?? '/')) add('read-only', widest(choices));
  };
  const showProgram = (given: string): void => {
    const real = locate(given);
    if (real !== undefined) show([...surroundings(path.dirname(real)), real]);
  };

  for (const folder of SYSTEM) add('read-only', folder);
  add('read-only', places.jobFolder);
  for (const folder of [env.HOME, places.toolCache]) add('overlay', folder);
  for (const folder of [...PRIVATE, env.TMPDIR, env.XDG_RUNTIME_DIR, ...places.hidden]) add('empty', folder);

  const onPath = foldersOnPath(env).flatMap((each) => locate(each) ?? []);
  const named = [...namedBy(NAMES_A_TOOL_FOLDER, env), pnpmStore(env, workspace)].flatMap((each) => locate(each) ?? []);
  const toolFolders = [
    ...onPath.filter(isWritable).flatMap((folder) => widest(surroundings(folder)) ?? []),
    ...named.filter((folder) => isWritable(folder) && !holdsHidden(folder)),
  ];
  // The outermost first, so that one overlay serves all that is in it.
  for (const folder of toolFolders.sort()) if (kindAt(folder) !== 'overlay') add('overlay', folder);

  for (const folder of onPath) {
    show(surroundings(folder));
    if (!SYSTEM_PROGRAMS.test(folder)) entriesIn(folder, 'isSymbolicLink').forEach(showProgram);
    // A folder such as the runner's temp folder stays hidden, but for its programs.
    if (!isVisible(folder)) entriesIn(folder, 'isFile').filter(isExecutable).forEach(showProgram);
  }
  for (const program of places.programs) {
    showProgram(program);
    if (locate(program) !== undefined) programsIn(program).forEach(showProgram);
    // Otherwise one call could swap it for the next, through an overlay.
    add('read-only', program);
  }
  for (const file of namedBy(NAMES_A_FILE, env).flatMap((each) => locate(each) ?? [])) show([file]);

  const missing = links.filter((link) => !isVisible(link.path));
  return [...mounts.values(), ...new Map(missing.map((link) => [link.path, link])).values()];
}

/**
 * The repository. Plangate's own code may be in it, and is loaded again by the post step. Each folder above that is a
 * mount of its own, because a mount cannot be renamed.
 */
export function workspaceMounts(given: string, access: Command['needs']['workspace'], code: string): Mount[] {
  const workspace = fs.realpathSync(given);
  if (access === 'copy') return [{ kind: 'overlay', path: workspace }];
  const mounts: Mount[] = [{ kind: 'writable', path: workspace }];
  if (!isInside(code, workspace) || resolve(code)?.real !== code) return mounts;
  for (let folder = code; folder !== workspace; folder = path.dirname(folder)) {
    mounts.push({ kind: folder === code ? 'read-only' : 'writable', path: folder });
  }
  return mounts;
}
