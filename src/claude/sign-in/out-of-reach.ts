import path from 'node:path';
import { Secrets } from '../../text/secrets.js';
import { MANAGED_SETTINGS_FOLDER } from '../settings/managed.js';
import { cloudPlaces, credentialVariables, providerSecrets, type SignIn } from './providers.js';
import { profilesFolder } from './sources.js';

/** Where a machine keeps a sign-in to Claude or to GitHub. */
const IN_HOME = ['.claude', '.claude.json', '.config/gh', '.config/git/credentials', '.git-credentials', '.ssh'];
const NAMES_A_FILE = ['ANTHROPIC_IDENTITY_TOKEN_FILE', 'CLAUDE_CODE_CLIENT_KEY', 'CLAUDE_CONFIG_DIR', 'GH_CONFIG_DIR'];

/** What code that nobody has approved must not get: the names of variables, and files. */
export function credentialPlaces(signIn: SignIn, workspace: string): { withheld: string[]; hidden: string[] } {
  const { env } = signIn;
  const secrets = new Secrets();
  secrets.add(...providerSecrets(signIn));
  const cloud = cloudPlaces(env);
  const inHome = env.HOME ? [...IN_HOME, ...cloud.inHome].map((name) => path.join(env.HOME ?? '', name)) : [];
  const named = [...NAMES_A_FILE, ...cloud.fileVariables].flatMap((name) => env[name]?.trim() || []);
  return {
    withheld: [...credentialVariables(signIn), ...Object.keys(env).filter((name) => secrets.appearIn(env[name] ?? ''))],
    hidden: [...inHome, ...named, profilesFolder(env), MANAGED_SETTINGS_FOLDER].map((file) =>
      path.resolve(workspace, file),
    ),
  };
}
