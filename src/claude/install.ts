import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import * as z from 'zod/mini';
import { Failure, messageOf } from '../core/failure.js';
import type { Environment, Log } from '../core/log.js';
import { findOnPath, isExecutable, without } from '../system/environment.js';
import { cutAtWhitespace } from '../system/excerpt.js';
import { parseJson } from '../system/lines.js';
import { credentialVariables } from './sign-in/providers.js';

const PACKAGE = '@anthropic-ai/claude-code';
const CACHE_FOLDER = 'plangate-claude-code';
const EXACT_VERSION = /^\d+\.\d+\.\d+(-[\w.-]+)?$/;
/** A dist-tag or a range. npm would also take a path, an address or an alias, which name other code. */
const VERSION_QUERY = /^[\w^~*<>=][\w.^~*<>=| -]*$/;
const TIMEOUT_MS = 10 * 60_000;
const ABANDONED_AFTER_MS = 24 * 60 * 60_000;

const versionSchema = z.string().check(z.regex(EXACT_VERSION));
const versionsSchema = z.union([versionSchema, z.array(versionSchema)]);
const manifestSchema = z.object({ bin: z.object({ claude: z.string() }) });

export interface InstallOptions {
  path?: string;
  version: string;
  toolCache: string;
  tempDir: string;
  env: Environment;
  log: Log;
}

/** The Claude Code executable: the one that the user named, or the wanted version from npm. */
export async function findClaude(options: InstallOptions): Promise<string> {
  if (options.path) return findGiven(options.path, options.env);
  const wanted = options.version.replace(/^v(?=\d)/, '');
  if (!VERSION_QUERY.test(wanted)) {
    throw new Failure('invalid-input', '`claude-version` must be a version or an npm tag, such as `latest`.', wanted);
  }
  const env = without(options.env, credentialVariables({ env: options.env }));
  try {
    const version = EXACT_VERSION.test(wanted) ? wanted : await resolveVersion(wanted, options.tempDir, env);
    const inCache = (root: string): string =>
      path.join(root, CACHE_FOLDER, `${version}-${process.platform}-${process.arch}`, 'claude');
    const cached = [options.toolCache, options.tempDir].map(inCache).find(isExecutable);
    if (cached) return cached;

    options.log.info(`Installing Claude Code ${version} from npm`);
    const writable = canWriteTo(path.join(options.toolCache, CACHE_FOLDER));
    const executable = inCache(writable ? options.toolCache : options.tempDir);
    await install(version, path.dirname(executable), env);
    return executable;
  } catch (error) {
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

async function run(executable: string, args: string[], cwd: string, env: Environment): Promise<string> {
  return (await promisify(execFile)(executable, args, { cwd, env, timeout: TIMEOUT_MS })).stdout;
}

/** Runs `work` in an empty npm project, whose package.json keeps npm from reading an `.npmrc` further up. */
async function inEmptyProject<T>(parent: string, work: (project: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(parent, { recursive: true });
  const project = fs.mkdtempSync(path.join(parent, '.staging-'));
  try {
    fs.writeFileSync(path.join(project, 'package.json'), '{"private":true}\n');
    return await work(project);
  } finally {
    fs.rmSync(project, { recursive: true, force: true });
  }
}

function npm(args: string[], project: string, env: Environment): Promise<string> {
  return run('npm', [...args, '--global=false', '--workspaces=false', '--no-update-notifier'], project, env);
}

/** Asked on every run, so that a tag follows the registry. Only exact versions are cached. */
async function resolveVersion(query: string, tempDir: string, env: Environment): Promise<string> {
  const args = ['view', `${PACKAGE}@${query}`, 'version', '--json'];
  const answer = await inEmptyProject(tempDir, (project) => npm(args, project, env));
  const versions = [versionsSchema.safeParse(parseJson(answer)).data ?? []].flat();
  const newest = versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
  if (!newest) throw new Error(`No match found for version ${query}`);
  return newest;
}

/** Builds the folder beside its place and renames it there, so that other jobs see all of it or nothing. */
async function install(version: string, target: string, env: Environment): Promise<void> {
  await inEmptyProject(path.dirname(target), async (project) => {
    removeAbandoned(path.dirname(target));
    const flags = ['--ignore-scripts', '--include=optional', '--install-strategy=hoisted', '--no-audit', '--no-fund'];
    await npm(['install', `${PACKAGE}@${version}`, ...flags], project, env);
    fs.symlinkSync(await workingExecutable(project, env), path.join(project, 'claude'));
    fs.chmodSync(project, 0o755);

    const isInstalled = (): boolean => isExecutable(path.join(target, 'claude'));
    if (fs.existsSync(target) && !isInstalled()) fs.rmSync(target, { recursive: true, force: true });
    try {
      fs.renameSync(project, target);
    } catch (error) {
      if (!isInstalled()) throw error; // Otherwise another job was faster.
    }
  });
}

/** A job that was killed while installing leaves hundreds of megabytes on a runner that lives on. */
function removeAbandoned(cache: string): void {
  for (const name of fs.readdirSync(cache).filter((each) => each.startsWith('.staging-'))) {
    const folder = path.join(cache, name);
    const changedAt = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - changedAt > ABANDONED_AFTER_MS) fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Native versions keep the program in a package for the platform, which their install script only links to; old ones
 * have a `cli.js`. Taking the first that runs needs no install script, and picks between glibc and musl.
 */
async function workingExecutable(project: string, env: Environment): Promise<string> {
  const main = path.join('node_modules', PACKAGE);
  const scope = path.dirname(main);
  const manifest = manifestSchema.parse(parseJson(fs.readFileSync(path.join(project, main, 'package.json'), 'utf8')));
  const native = fs.readdirSync(path.join(project, scope)).filter((name) => name.startsWith('claude-code-'));
  const candidates = [...native.map((name) => path.join(scope, name, 'claude')), path.join(main, manifest.bin.claude)];

  const problems: string[] = [];
  for (const candidate of candidates) {
    try {
      fs.chmodSync(path.join(project, candidate), 0o755);
      await run(path.join(project, candidate), ['--version'], project, env);
      return candidate;
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  throw new Error(`The installed program does not run.\n${problems.join('\n')}`);
}

function explain(error: unknown, version: string): Failure {
  const detail = messageOf(error);
  const fixes: [RegExp, string][] = [
    [/spawn npm ENOENT/, '`npm` is not on `PATH`. Add `actions/setup-node` before this step'],
    [
      /with a date before/,
      "The runner's npm refuses a version this new. Lower its `min-release-age` or `before`, choose an older `claude-version`",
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
