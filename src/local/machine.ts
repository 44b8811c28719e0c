import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../core/failure.js';
import { type Machine, openMachine } from '../machine/machine.js';
import type { Base } from './base.js';
import type { Checkout } from './checkout.js';
import { makeSource } from './copy.js';
import { placesOfCredentials, secretVariables, withoutPushAccess } from './credentials.js';
import { NO_CREDENTIAL, type Setting } from './setting.js';

const NO_IDENTITY =
  'Workload identity needs a token from the CI system. Put it in `ANTHROPIC_IDENTITY_TOKEN`, ' +
  'or name its file in `ANTHROPIC_IDENTITY_TOKEN_FILE`.';

interface Places {
  checkout: Checkout;
  base: Base;
  /** The command's private folder. */
  folder: string;
  checkoutSecrets: readonly string[];
}

/** A machine whose workspace is a copy of the checkout. */
export function openLocalMachine(setting: Setting, { checkout, base, folder, checkoutSecrets }: Places): Machine {
  const { inputs, credential, signIn, env, toolCache, bundleFolder } = setting;
  const [workspace, directory] = [path.join(folder, 'repository'), path.join(folder, 'private')];
  for (const each of [workspace, directory]) fs.mkdirSync(each, { recursive: true });
  return openMachine(
    {
      ...{ inputs, credential, signIn, workspace, directory, toolCache, bundleFolder },
      env: withoutPushAccess(env),
      withheld: [...checkoutSecrets, ...secretVariables(env)],
      idTokens: () => {
        throw new Failure('invalid-input', NO_IDENTITY);
      },
      remote: {
        url: makeSource(checkout, base, path.join(directory, 'source.git')),
        token: '',
        sizeKb: checkout.sizeKb,
      },
      jobFolder: workspace,
      tempDir: directory,
      hidden: [folder, ...placesOfCredentials(checkout, env)],
      isHosted: false,
      hasPostStep: false,
      noCredential: NO_CREDENTIAL,
    },
    setting,
  );
}
