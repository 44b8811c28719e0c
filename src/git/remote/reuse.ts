import type { Folder } from '../folder.js';
import type { Git } from '../git.js';
import { objectsOf, readHead } from '../git-files.js';
import { writeShallow } from './shallow.js';

/** Copies one commit's objects out of the workspace. Gives their pack, or nothing if any is missing. */
async function copyCheckout(git: Git, workspace: Folder): Promise<string | undefined> {
  const commit = readHead(workspace, '.git');
  if (!commit || git.files.list('objects/pack').length > 0) return undefined;
  const flags = ['--quiet', '--revs', '--window=0', '--no-use-bitmap-index'];
  const { code, stdout } = await git
    .alsoReading(objectsOf(workspace))
    .attempt(['pack-objects', ...flags, 'objects/pack/pack'], { input: `--shallow ${commit}\n${commit}\n` });
  if (code !== 0) return undefined;
  writeShallow(git.files, 'shallow', [commit]);
  git.files.write('refs/plangate/checkout', `${commit}\n`);
  return `objects/pack/pack-${stdout.toString().trim()}.pack`;
}

/**
 * Fetches on top of what actions/checkout has, so that the server sends only what differs from it. Meanwhile every
 * copied object is hashed again. If one is damaged or forged, all is thrown away and fetched afresh.
 */
export async function reusingCheckout<T>(git: Git, workspace: Folder, fetch: () => Promise<T>): Promise<T> {
  const pack = await copyCheckout(git, workspace);
  if (pack === undefined) return fetch();
  const fetching = fetch();
  const [check] = await Promise.all([git.attempt(['index-pack', '--verify', pack]), Promise.allSettled([fetching])]);
  if (check.code === 0) return fetching;
  for (const name of ['shallow', 'refs/plangate', 'objects']) git.files.remove(name);
  git.files.makeDirectory('objects/pack');
  return fetch();
}
