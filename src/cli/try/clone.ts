import fs from 'node:fs';
import path from 'node:path';
import type { Checkout } from '../../local/checkout.js';
import { UserGit } from '../../local/user-git.js';

/** A clone of the checkout's commit, in which a trial can commit. It borrows the checkout's objects, and only reads them. */
export async function cloneForTrial({ git: { env }, gitFolder, head }: Checkout, folder: string): Promise<UserGit> {
  fs.mkdirSync(folder);
  // None of the user's settings, so that no filter changes a file and the patch has git's usual form.
  const git = new UserGit(folder, { PATH: env.PATH ?? '', HOME: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' });
  await git.run(['init', '--quiet', '--template=']);
  const own = path.join(folder, '.git');
  fs.writeFileSync(path.join(own, 'objects/info/alternates'), `${path.join(gitFolder, 'objects')}\n`);
  fs.writeFileSync(path.join(own, 'shallow'), `${head}\n`);
  await git.run(['checkout', '--quiet', '--detach', head]);
  return git;
}
