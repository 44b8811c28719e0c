import { Folder } from '../folder.js';
import { isWithin, type RawPath, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { readObjects } from './objects.js';
import { Symlinks } from './symlinks.js';
import { EXECUTABLE, isRegular, type Listing, SYMLINK } from './trees.js';

/** A folder can be the whole repository, which need not fit into memory. */
const FILES_A_CALL = 500;

/** The files under these paths, and whatever their links lead to. A link that leaves the tree is left out. */
async function findFiles(symlinks: Symlinks, listing: Listing, paths: readonly RawPath[]): Promise<RawPath[]> {
  const files = new Set<RawPath>();
  // A set's loop also visits what is added on the way.
  const pending = new Set(paths);
  for (const path of pending) {
    const { target, visited } = await symlinks.follow(path);
    if (target === undefined) continue;
    for (const step of visited) if (listing.get(step)?.mode === SYMLINK) files.add(step);
    const root = new Set([target]);
    for (const [file, entry] of listing) {
      if (target !== '' && !(file.startsWith(target) && isWithin(file, root))) continue;
      if (entry.mode === SYMLINK) pending.add(file);
      else if (isRegular(entry)) files.add(file);
    }
  }
  return [...files];
}

/** Writes folders of a commit under `destination`, at the paths that they have in it, with no filter or conversion. */
export async function exportFolders(
  { git, trees }: Repository,
  commit: string,
  folders: readonly string[],
  destination: string,
): Promise<void> {
  const listing = await trees.list(commit);
  const files = await findFiles(new Symlinks(git, listing), listing, folders.map(toRaw));
  const copy = new Folder(destination);
  const idOf = (file: RawPath): string => listing.get(file)?.id ?? '';
  for (let at = 0; at < files.length; at += FILES_A_CALL) {
    const batch = files.slice(at, at + FILES_A_CALL);
    const blobs = await readObjects(git, batch.map(idOf));
    for (const file of batch) {
      const content = blobs.get(idOf(file)) ?? Buffer.alloc(0);
      const mode = listing.get(file)?.mode;
      if (mode === SYMLINK) copy.link(file, content);
      else copy.write(file, content, mode === EXECUTABLE ? 0o755 : 0o644);
    }
  }
}
