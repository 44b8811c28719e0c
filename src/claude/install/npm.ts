import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { parseJson } from '../../system/lines.js';
import { run, type Staging } from './staging.js';

export const PACKAGE = '@anthropic-ai/claude-code';
export const EXACT_VERSION = /^\d+\.\d+\.\d+(-[\w.-]+)?$/;

const versionSchema = z.string().check(z.regex(EXACT_VERSION));
const versionsSchema = z.union([versionSchema, z.array(versionSchema)]);
const manifestSchema = z.object({ bin: z.object({ claude: z.string() }) });

function npm(args: string[], staging: Staging): Promise<string> {
  return run('npm', [...args, '--global=false', '--workspaces=false', '--no-update-notifier'], staging);
}

/** Only npm knows where all of its configuration is. Its JSON form would leave out that there are credentials. */
export function listSettings(staging: Staging): Promise<string> {
  return npm(['config', 'list', '--long'], staging);
}

/** Asked on every run, so that a tag follows the registry. Only exact versions are cached. */
export async function resolveVersion(query: string, staging: Staging): Promise<string> {
  const answer = await npm(['view', `${PACKAGE}@${query}`, 'version', '--json'], staging);
  const versions = [versionsSchema.safeParse(parseJson(answer)).data ?? []].flat();
  const newest = versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
  if (!newest) throw new Error(`No match found for version ${query}`);
  return newest;
}

/** Downloads a package without unpacking it, and gives the tarball's path. The caller has to check its hash. */
export async function fetchTarball(spec: string, integrity: string, staging: Staging): Promise<string> {
  await npm(['cache', 'add', spec], staging);
  // npm's cache names a file by its hash. `npm pack` is the documented way to get at it, but takes seconds longer.
  const cache = await npm(['config', 'get', 'cache'], staging).catch(() => '');
  const hex = Buffer.from(integrity.replace('sha512-', ''), 'base64').toString('hex');
  const cached = path.join(cache.trim(), '_cacache/content-v2/sha512', hex.slice(0, 2), hex.slice(2, 4), hex.slice(4));
  if (path.isAbsolute(cached) && fs.existsSync(cached)) return cached;

  await npm(['pack', spec, '--ignore-scripts', '--pack-destination=.'], staging);
  const tarball = fs.readdirSync(staging.folder).find((file) => file.endsWith('.tgz'));
  if (!tarball) throw new Error('npm pack wrote no tarball.');
  return path.join(staging.folder, tarball);
}

/**
 * Installs the main package, and gives the relative paths at which the program may be. Native versions keep it in a
 * package for the platform, which their install script only links to. Old ones have a `cli.js`.
 */
export async function installPackage(version: string, staging: Staging): Promise<string[]> {
  const flags = ['--ignore-scripts', '--include=optional', '--install-strategy=hoisted', '--no-audit', '--no-fund'];
  await npm(['install', `${PACKAGE}@${version}`, ...flags], staging);
  const main = path.join('node_modules', PACKAGE);
  const scope = path.dirname(main);
  const manifest = fs.readFileSync(path.join(staging.folder, main, 'package.json'), 'utf8');
  const { bin } = manifestSchema.parse(parseJson(manifest));
  const native = fs.readdirSync(path.join(staging.folder, scope)).filter((name) => name.startsWith('claude-code-'));
  return [...native.map((name) => path.join(scope, name, 'claude')), path.join(main, bin.claude)];
}
