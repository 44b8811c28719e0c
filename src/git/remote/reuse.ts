import { Readable } from 'node:stream';
import { Folder } from '../folder.js';
import { Git } from '../git.js';
import { readHead } from '../git-files.js';
import { writeShallow } from './shallow.js';

/**
 * Takes over the files of the commit that actions/checkout fetched, so that the server sends only what differs from
 * them. Every object is hashed again on its way in, so a damaged or forged one cannot pass for another. If any is
 * missing, as in a blobless clone, nothing is claimed and the fetch brings all.
 */
export async function reuseCheckout(git: Git, workspace: Folder): Promise<void> {
  const commit = readHead(workspace, '.git');
  if (!commit || git.files.list('objects/pack').length > 0 || !workspace.stat('.git/objects')?.isDirectory()) return;
  const env = { GIT_OBJECT_DIRECTORY: `${workspace.root}/.git/objects` };
  // No search for deltas, and no compression of loose objects: the pack only crosses a pipe.
  const flags = ['--quiet', '--revs', '--stdout', '--window=0', '--compression=0', '--no-use-bitmap-index'];
  const pack = git.stream(['pack-objects', ...flags], { env, input: `--shallow ${commit}\n${commit}\n` });
  if ((await git.attempt(['index-pack', '--stdin'], { input: Readable.from(pack) })).code !== 0) return;

  writeShallow(git.files, 'shallow', [commit]);
  const isWhole = (await git.attempt(['rev-list', '--objects', '--quiet', commit])).code === 0;
  if (isWhole) return git.files.write('refs/plangate/checkout', `${commit}\n`);
  git.files.remove('shallow');
  for (const name of git.files.list('objects/pack')) git.files.remove(`objects/pack/${name}`);
}
