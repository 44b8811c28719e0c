import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../core/failure.js';
import type { Environment } from '../core/log.js';
import { findOnPath, isInside } from '../system/environment.js';

const PASSED_ON =
  /^(?:PATH|TMPDIR|(?:LD|DYLD)_LIBRARY_PATH|(?:https?|all|no)_proxy|SSL_CERT_(?:FILE|DIR)|CURL_CA_BUNDLE|GIT_(?:PROXY_)?SSL_CA(?:INFO|PATH))$/i;

export function pathWithout({ PATH = '' }: Environment, workspace: string): string {
  const isSafe = (folder: string): boolean => path.isAbsolute(folder) && !isInside(folder, workspace);
  return PATH.split(path.delimiter).filter(isSafe).join(path.delimiter);
}

/** The variables for Plangate's git: the way to the network, and no way to anyone's configuration. */
export function isolatedEnvironment(env: Environment, workspace: string): Environment {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => PASSED_ON.test(name))),
    PATH: pathWithout(env, workspace),
    // Also hides ~/.netrc, and ~/.gitconfig from git 2.31, which has no GIT_CONFIG_GLOBAL.
    HOME: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ATTR_NOSYSTEM: '1',
    GIT_NO_REPLACE_OBJECTS: '1',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_TERMINAL_PROMPT: '0',
    // Faults are told apart by git's English messages.
    LC_ALL: 'C',
  };
}

/** `env` with one more git setting, after those that it already carries. */
export function withSetting(env: Environment, key: string, value: string): Environment {
  const count = Number.parseInt(env.GIT_CONFIG_COUNT ?? '', 10) || 0;
  return {
    ...env,
    GIT_CONFIG_COUNT: String(count + 1),
    [`GIT_CONFIG_KEY_${count}`]: key,
    [`GIT_CONFIG_VALUE_${count}`]: value,
  };
}

/** `env` for a child whose git must work in the workspace, which in a container job belongs to another user. */
export function trustingWorkspace(env: Environment, workspace: string): Environment {
  const owner = fs.statSync(workspace, { throwIfNoEntry: false })?.uid;
  if (owner === undefined || owner === process.getuid?.()) return env;
  return withSetting(env, 'safe.directory', fs.realpathSync(workspace));
}

/** Finds a program on PATH, passing over the workspace, whose content the pull request decides. */
export function findProgram(name: string, env: Environment, workspace: string): string | undefined {
  return findOnPath(name, { PATH: pathWithout(env, workspace) })[0];
}

export function findGit(env: Environment, workspace: string): string {
  const found = findProgram('git', env, workspace);
  if (found) return found;
  throw new Failure('unsupported-runner', 'There is no `git` on PATH. Install git 2.31 or later before this step.');
}
