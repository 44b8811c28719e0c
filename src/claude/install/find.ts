import fs from 'node:fs';
import path from 'node:path';
import { Failure, messageOf } from '../../core/failure.js';
import type { Environment, Log } from '../../core/log.js';
import { findOnPath, isExecutable, without } from '../../system/environment.js';
import { cutAtWhitespace } from '../../system/excerpt.js';
import { credentialVariables } from '../sign-in/providers.js';
import { EXACT_VERSION, PACKAGE, resolveVersion } from './npm.js';
import { inStaging } from './staging.js';

const CACHE_FOLDER = 'plangate-claude-code';
/** A dist-tag or a range. npm would also take a path, an address or an alias, which name other code. */
const VERSION_QUERY = /^[\w^~*<>=][\w.^~*<>=| -]*$/;

export interface InstallOptions {
  path?: string;
  version: string;
  toolCache: string;
  tempDir: string;
  env: Environment;
  log: Log;
  /** Ends an install, which then removes what it has written and rejects with the signal's reason. */
  signal: AbortSignal;
}

/** The Claude Code executable: the one that the user named, or the wanted version from the npm registry. */
export async function findClaude(options: InstallOptions): Promise<string> {
  const { toolCache, tempDir, log, signal } = options;
  if (options.path) return findGiven(options.path, options.env);
  const wanted = options.version.replace(/^v(?=\d)/, '');
  if (!VERSION_QUERY.test(wanted)) {
    throw new Failure('invalid-input', '`claude-version` must be a version or an npm tag, such as `latest`.', wanted);
  }
  const env = without(options.env, credentialVariables({ env: options.env }));
  const inCache = (root: string, version: string): string =>
    path.join(root, CACHE_FOLDER, `${version}-${process.platform}-${process.arch}`, 'claude');
  const findCached = (version: string): string | undefined =>
    [toolCache, tempDir].map((root) => inCache(root, version)).find(isExecutable);
  const isExact = EXACT_VERSION.test(wanted);
  const cached = isExact && findCached(wanted);
  if (cached) return cached;

  try {
    // Loaded before a tag is resolved: by then the pull request may be checked out over an action in the workspace.
    const { install } = await import('./install.js');
    const version = isExact
      ? wanted
      : await inStaging(tempDir, (folder) => resolveVersion(wanted, { folder, env, signal }));
    const resolved = findCached(version);
    if (resolved) return resolved;

    log.info(`Installing Claude Code ${version} from the npm registry`);
    const executable = inCache(canWriteTo(path.join(toolCache, CACHE_FOLDER)) ? toolCache : tempDir, version);
    await install(version, path.dirname(executable), { env, signal, log });
    return executable;
  } catch (error) {
    signal.throwIfAborted();
    throw explain(error, wanted);
  }
}

function findGiven(given: string, env: Environment): string {
  const [found] = given.includes('/')
    ? [given].filter((file) => path.isAbsolute(file) && isExecutable(file))
    : findOnPath(given, env);
  if (found) return found;
  throw new Failure(
    'invalid-input',
    '`claude-path` is not an executable file. Give an absolute path or the name of a command on `PATH`, or leave it ' +
      'empty to have Claude Code installed.',
    given,
  );
}

function canWriteTo(folder: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function explain(error: unknown, version: string): Failure {
  const detail = messageOf(error);
  const fixes: [RegExp, string][] = [
    [/spawn npm ENOENT/, '`npm` is not on `PATH`. Add `actions/setup-node` before this step'],
    [
      /with a date before/,
      "The runner's npm refuses a version this new. Lower its `min-release-age` or `before`, choose an older `claude-version`",
    ],
    [
      /has the wrong hash|EINTEGRITY/,
      'The registry served a package with the wrong hash, which was not run. Check the registry and any proxy or cache in front of it',
    ],
    [/ETARGET|E404|No match found/, 'The registry does not have that version. Correct `claude-version`'],
    [/ENOSPC/, 'The disk is full. Free about 650 MB'],
    [/does not run/, `Check that the registry serves \`${PACKAGE}-${process.platform}-${process.arch}\``],
  ];
  const fix =
    fixes.find(([pattern]) => pattern.test(detail))?.[1] ??
    "Check that the runner can reach its npm registry (the runner's own npm and proxy settings apply)";
  return new Failure(
    'install-failed',
    `Claude Code \`${version}\` could not be installed. ${fix}, or set \`claude-path\` to an installed copy.`,
    cutAtWhitespace(detail, 2_000),
  );
}
