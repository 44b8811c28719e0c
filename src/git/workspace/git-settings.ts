import fs from 'node:fs';
import { Folder } from '../folder.js';
import type { RawPath } from '../paths.js';

// Git runs what a git directory's hooks and configuration say. Confined code can write those, and later steps run git.

const SETTINGS = ['config', 'config.worktree', 'commondir', 'hooks', 'objects/info/alternates'];

function entriesOf(folder: Folder, directory: RawPath): fs.Dirent[] {
  try {
    // Git can use a folder that cannot be listed.
    const { mode = 0o700 } = folder.stat(directory) ?? {};
    if ((mode & 0o700) !== 0o700) fs.chmodSync(folder.locate(directory), mode | 0o700);
  } catch {
    // It is another user's, so confined code could not have closed it.
  }
  try {
    return fs.readdirSync(folder.locate(directory), { encoding: 'latin1', withFileTypes: true });
  } catch {
    return [];
  }
}

/** The settings of every git directory: `.git`, those of submodules and clones, and bare ones. */
function findSettings(folder: Folder, directory: RawPath = '.'): RawPath[] {
  const entries = entriesOf(folder, directory);
  const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  const isGitDirectory = directory.endsWith('/.git') || (has('HEAD') && (has('objects') || has('commondir')));
  const below = entries.flatMap((entry) =>
    entry.isDirectory() ? findSettings(folder, `${directory}/${entry.name}`) : [],
  );
  return isGitDirectory ? [...SETTINGS.map((name) => `${directory}/${name}`), ...below] : below;
}

function copy(from: Folder, to: Folder, path: RawPath): void {
  for (const file of from.filesAt(path)) to.copyIn(from.locate(file), file);
}

/** Keeps a copy in `store`, unless there is one. */
export function saveGitSettings(workspace: string, store: string): void {
  if (fs.existsSync(store)) return;
  const [from, to] = [new Folder(workspace), new Folder(`${store}.new`)];
  fs.mkdirSync(to.root, { recursive: true });
  for (const path of findSettings(from)) copy(from, to, path);
  fs.renameSync(to.root, store);
}

/** A git directory that is newer than the copy is left with no settings. */
export function restoreGitSettings(workspace: string, store: string): void {
  if (!fs.existsSync(store)) return;
  const [from, to] = [new Folder(store), new Folder(workspace)];
  for (const path of findSettings(to)) {
    to.remove(path);
    copy(from, to, path);
  }
  fs.rmSync(store, { recursive: true });
}

/** Plangate's git reads the objects in the workspace, and would follow a link or a list of alternates out of it. */
export function removeLinksFromObjects(workspace: string): void {
  const folder = new Folder(workspace);
  const sweep = (path: RawPath): void => {
    const stats = folder.stat(path);
    if (stats?.isDirectory()) for (const { name } of entriesOf(folder, path)) sweep(`${path}/${name}`);
    else if (!stats?.isFile()) folder.remove(path);
  };
  if (folder.stat('.git')?.isSymbolicLink()) folder.remove('.git');
  sweep('.git/objects');
  folder.remove('.git/objects/info/alternates');
}
