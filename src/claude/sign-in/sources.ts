import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import type { Environment } from '../../core/log.js';
import type { Claude } from '../run/types.js';
import { settingsSchema } from '../settings/schemas.js';
import type { SignIn } from './providers.js';

const signInSettings = z.pick(settingsSchema, { env: true, apiKeyHelper: true });

/** Puts settings over the job's variables as the CLI does, later ones on top. Those of the wrong shape say nothing. */
export function signInFrom(job: SignIn, settings: readonly unknown[]): SignIn {
  return settings.reduce<SignIn>((below, each) => {
    const { env, apiKeyHelper = below.apiKeyHelper } = signInSettings.safeParse(each).data ?? {};
    return { ...below, env: { ...below.env, ...env }, apiKeyHelper };
  }, job);
}

export function signInOf(claude: Pick<Claude, 'env' | 'credential' | 'configuration' | 'managedSettings'>): SignIn {
  const { env, credential, configuration, managedSettings = [] } = claude;
  return signInFrom({ env, given: credential?.kind }, [configuration.settings, ...managedSettings]);
}

export function profilesFolder(env: Environment): string {
  return (
    env.ANTHROPIC_CONFIG_DIR || path.join(env.XDG_CONFIG_HOME || path.join(env.HOME ?? '/', '.config'), 'anthropic')
  );
}

/** With nothing else to go by, the CLI takes the machine's active profile. */
export function hasProfiles(env: Environment): boolean {
  return fs.existsSync(path.join(profilesFolder(env), 'configs'));
}
