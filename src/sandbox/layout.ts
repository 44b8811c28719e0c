import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../core/log.js';
import { isExecutable, isInside } from '../system/environment.js';

// What a sandbox sees of the machine's files. It is worked out once, before any untrusted code has run.

export type Mount =
  /** `overlay`: writes go to a layer that is thrown away. `empty`: a private folder in place of the machine's. */
  | { kind: 'read-only' | 'writable' | 'overlay' | 'empty'; path: string }
  | { kind: 'link'; path: string; target: string };

export interface Places {
  /** The repository, and the runner's workspace, which holds it. */
  workspace: string;
  jobFolder: string;
  toolCache: string;
  /** The runner's own folders. */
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
const TOOL_FOLDER = /^(\.?s?bin|shims)$/;
/** Set-up steps often keep these files in the runner's temp folder. */
const NAMES_A_FILE =
  /^(NPM_CONFIG_(USERCONFIG|GLOBALCONFIG|CAFILE)|PIP_(CONFIG_FILE|CERT)|NODE_EXTRA_CA_CERTS|SSL_CERT_(FILE|DIR)|(CURL|REQUESTS|AWS)_CA_BUNDLE|GIT_SSL_CAINFO|AWS_\w+_FILE|GOOGLE_APPLICATION_CREDENTIALS|AZURE_FEDERATED_TOKEN_FILE|ANTHROPIC_CONFIG_DIR|CLAUDE_CODE_CLIENT_(CERT|KEY))$/i;
const SHARED_FOLDER = /^(\/home)?\/[^/]*$/;
/** The sandbox has its own. A variable may well name `/dev/null`. */
const NEVER_MOUNTED = /^\/($|(dev|proc)(\/|$))/;
const MOST_LINKS = 40;
const LONGEST_WRAPPER = 65_536;
const WHOLE_PATH = /(?<=")\/[^"\n]+(?=")|(?<=')\/[^'\n]+(?=')|(?<=[\s=!])\/[^\s"';)]+/g;

interface Resolved {
  real: string;
  links: Mount[];
}

/** Nothing if the path is missing, or leads through `barred`, whose links the pull request chooses. */
function resolve(given: string | undefined, barred?: string): Resolved | undefined {
  if (given === undefined || !path.isAbsolute(given)) return undefined;
  const links: Mount[] = [];
  const names = given.split('/');
  let real = '/';
  try {
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      const next = path.join(real, name);
      if (next === barred || links.length > MOST_LINKS) return undefined;
      const target = fs.lstatSync(next).isSymbolicLink() ? fs.readlinkSync(next) : undefined;
      if (target === undefined) {
        real = next;
      } else {
        links.push({ kind: 'link', path: next, target });
        names.unshift(...target.split('/'));
        if (path.isAbsolute(target)) real = '/';
      }
    }
    return { real, links };
  } catch {
    return undefined;
  }
}

function entriesIn(folder: string, kind: 'isFile' | 'isSymbolicLink'): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry[kind]()).map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** The programs that a script names by their whole path, such as its interpreter and the one that it wraps. */
function programsIn(script: string): string[] {
  try {
    const text = fs.statSync(script).size > LONGEST_WRAPPER ? '' : fs.readFileSync(script, 'utf8');
    const paths = text.startsWith('#!') ? (text.match(WHOLE_PATH) ?? []) : [];
    return paths.filter(isExecutable);
  } catch {
    return []; // Whoever starts it reports that.
  }
}

/** A program needs the files around it. The widest that they are likely to be comes first. */
function surroundings(folder: string): string[] {
  const packages = /^.*?\/node_modules(?=\/|$)/.exec(folder)?.[0];
  const prefix = TOOL_FOLDER.test(path.basename(folder)) ? path.dirname(folder) : undefined;
  return [packages, prefix, folder].filter((each) => each !== undefined);
}

/** Set-up actions put folders in the runner's temp folder on PATH for a tool to install into. An overlay needs them made. */
export function makeInstallFolders({ PATH = '', RUNNER_TEMP }: Environment): void {
  for (const folder of PATH.split(path.delimiter)) {
    if (!RUNNER_TEMP || !path.isAbsolute(folder) || !isInside(folder, RUNNER_TEMP)) continue;
    try {
      fs.mkdirSync(folder, { recursive: true });
    } catch {
      // Then no tool could make it either.
    }
  }
}

/** Every mount but those of the repository and the session, which differ from one command to the next. */
export function layOut(places: Places): Mount[] {
  const { env } = places;
  const workspace = fs.realpathSync(places.workspace);
  const mounts = new Map<string, Mount>();
  const links: Mount[] = [...(resolve(places.workspace)?.links ?? [])];
  const locate = (given: string | undefined): string | undefined => {
    const found = resolve(given, workspace);
    if (!found || NEVER_MOUNTED.test(found.real)) return undefined;
    links.push(...found.links);
    return found.real;
  };
  const add = (kind: Exclude<Mount['kind'], 'link'>, given: string | undefined): void => {
    const real = locate(given);
    if (real !== undefined) mounts.set(real, { kind, path: real });
  };
  const isVisible = (file: string): boolean => {
    const mount = mounts.get(file);
    return mount ? mount.kind !== 'empty' : file !== '/' && isVisible(path.dirname(file));
  };
  /** Takes the first that is no shared folder, and has none of the runner's in it. */
  const show = (choices: readonly string[], kind: 'read-only' | 'overlay' = 'read-only'): void => {
    const empty = [...mounts.values()].filter(({ kind }) => kind === 'empty');
    const isOwn = (choice: string): boolean =>
      !SHARED_FOLDER.test(choice) && !empty.some((mount) => isInside(mount.path, choice));
    if (!isVisible(choices.at(-1) ?? '/')) add(kind, choices.find(isOwn));
  };
  const showProgram = (given: string): void => {
    const real = locate(given);
    if (real !== undefined) show([...surroundings(path.dirname(real)), real]);
  };

  for (const folder of SYSTEM) add('read-only', folder);
  add('read-only', places.jobFolder);
  for (const folder of [env.HOME, places.toolCache]) add('overlay', folder);
  for (const folder of [...PRIVATE, env.TMPDIR, env.XDG_RUNTIME_DIR, ...places.hidden]) add('empty', folder);

  const temp = resolve(env.RUNNER_TEMP)?.real;
  for (const folder of (env.PATH ?? '').split(path.delimiter).flatMap((each) => locate(each) ?? [])) {
    show(surroundings(folder), temp !== undefined && isInside(folder, temp) ? 'overlay' : 'read-only');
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
  for (const name of Object.keys(env).filter((each) => NAMES_A_FILE.test(each))) show([locate(env[name]) ?? []].flat());

  const missing = links.filter((link) => !isVisible(link.path));
  return [...mounts.values(), ...new Map(missing.map((link) => [link.path, link])).values()];
}

/**
 * The repository. Plangate's own code may be in it, and is loaded again by the post step. Each folder above that is a
 * mount of its own, because a mount cannot be renamed.
 */
export function workspaceMounts(given: string, isWritable: boolean, code: string): Mount[] {
  const workspace = fs.realpathSync(given);
  if (!isWritable) return [{ kind: 'read-only', path: workspace }];
  const mounts: Mount[] = [{ kind: 'writable', path: workspace }];
  if (!isInside(code, workspace) || resolve(code)?.real !== code) return mounts;
  for (let folder = code; folder !== workspace; folder = path.dirname(folder)) {
    mounts.push({ kind: folder === code ? 'read-only' : 'writable', path: folder });
  }
  return mounts;
}
