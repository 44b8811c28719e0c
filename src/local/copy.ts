import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../core/failure.js';
import type { Log } from '../core/log.js';
import { branchName } from '../git/names.js';
import { isInside } from '../system/environment.js';
import type { Base } from './base.js';
import type { Checkout } from './checkout.js';

// Claude works in a copy of the checkout, so that no stop or kill can leave the user's files half changed.

/** Makes a repository that has the checkout's commits and none of its settings, to fetch from. Gives its URL. */
export function makeSource({ gitFolder }: Checkout, base: Base, folder: string): string {
  const files = {
    HEAD: 'ref: refs/heads/unborn\n',
    config: '[core]\n\tbare = true\n[uploadpack]\n\tallowAnySHA1InWant = true\n',
    'objects/info/alternates': `${path.join(gitFolder, 'objects')}\n`,
    [`refs/heads/${branchName(base.name)}`]: `${base.commit}\n`,
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  const shallow = path.join(gitFolder, 'shallow');
  if (fs.existsSync(shallow)) fs.copyFileSync(shallow, path.join(folder, 'shallow'));
  fs.symlinkSync(path.join(gitFolder, 'lfs'), path.join(folder, 'lfs'));
  return pathToFileURL(folder).href;
}

/** What earlier steps of the job have installed or built is there for Claude and `verify-command` too. */
export async function copyIgnoredFiles({ git, root }: Checkout, workspace: string, log: Log): Promise<void> {
  const listed = await git.run(['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
  const filter = (file: string): boolean => {
    const stats = fs.lstatSync(file);
    return !isInside(workspace, file) && (stats.isFile() || stats.isDirectory() || stats.isSymbolicLink());
  };
  const options = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true, force: false, filter };
  for (const name of listed.split('\0').filter(Boolean)) {
    await fs.promises
      .cp(path.join(root, name), path.join(workspace, name), { ...options, mode: fs.constants.COPYFILE_FICLONE })
      .catch((error: unknown) => log.warning(`Claude works without the ignored ${name}. ${messageOf(error)}`));
  }
}
