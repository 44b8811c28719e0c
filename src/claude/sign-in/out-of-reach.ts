import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../system/environment.js';
import type { Claude } from '../run/types.js';
import { MANAGED_SETTINGS_FOLDER } from '../settings/managed.js';
import { cloudPlaces, credentialVariables, type SignIn } from './providers.js';
import { profilesFolder, signInOf } from './sources.js';

/** Where a machine keeps a sign-in to Claude or to GitHub. */
const IN_HOME = ['.claude', '.claude.json', '.config/gh', '.config/git/credentials', '.git-credentials', '.ssh'];
const NAMES_A_FILE = ['ANTHROPIC_IDENTITY_TOKEN_FILE', 'CLAUDE_CODE_CLIENT_KEY', 'CLAUDE_CONFIG_DIR', 'GH_CONFIG_DIR'];

/** Builds need these, and files such as `~/.npmrc`. So one is hidden only if an earlier step has put a secret in it. */
const TOOL_SETTINGS = ['.config/git/config', '.docker/config.json', '.m2/settings.xml', '.gradle/gradle.properties'];
/** Anything larger is a program or data, and no key or setting. */
const SMALL_FILE_BYTES = 65_536;

/** Nothing for a file that is large, missing or unreadable. */
function smallText(file: string): string | undefined {
  try {
    const stats = fs.statSync(file);
    return stats.isFile() && stats.size <= SMALL_FILE_BYTES ? fs.readFileSync(file, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}

function toolSettings({ env }: SignIn, home: string): string[] {
  const atTop = fs.existsSync(home) ? fs.readdirSync(home) : [];
  const named = [env.NPM_CONFIG_USERCONFIG, env.GIT_CONFIG_GLOBAL].filter((file) => file !== undefined);
  return [...atTop, ...TOOL_SETTINGS, ...named].map((file) => path.resolve(home, file));
}

/** The files of the home that `apiKeyHelper` names: its script, or the key that it prints. */
function helperFiles({ apiKeyHelper = '' }: SignIn, home: string): string[] {
  const words = apiKeyHelper.replace(/["']/g, '').split(/[\s;&|<>()=]+/);
  return words
    .map((word) => word.replace(/^(~|\$HOME|\$\{HOME\})(?=\/)/, () => home))
    .filter((file) => path.isAbsolute(file) && isInside(file, home) && smallText(file) !== undefined);
}

/** What code that nobody has approved must not get: the names of variables, and files. */
export function credentialPlaces(
  claude: Parameters<typeof signInOf>[0] & Pick<Claude, 'secrets'>,
  workspace: string,
): { withheld: string[]; hidden: string[] } {
  const signIn = signInOf(claude);
  const { env } = signIn;
  const holdsSecret = (text = ''): boolean => claude.secrets.appearIn(text);
  const cloud = cloudPlaces(env);
  const inHome = (home: string): string[] => [
    ...[...IN_HOME, ...cloud.inHome].map((name) => path.join(home, name)),
    ...toolSettings(signIn, home).filter((file) => holdsSecret(smallText(file))),
    ...helperFiles(signIn, home).filter((file) => !isInside(file, workspace)),
  ];
  const named = [...NAMES_A_FILE, ...cloud.fileVariables].flatMap((name) => env[name]?.trim() || []);
  const files = [...(env.HOME ? inHome(env.HOME) : []), ...named, profilesFolder(env), MANAGED_SETTINGS_FOLDER];
  return {
    withheld: [...credentialVariables(signIn), ...Object.keys(env).filter((name) => holdsSecret(env[name]))],
    hidden: files.map((file) => path.resolve(workspace, file)),
  };
}
