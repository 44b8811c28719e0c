import { hasName, isWithin, parentsOf, type RawPath } from '../paths.js';
import { restoreFiles } from './checkout.js';
import { type Comparison, reallyChanged } from './scan.js';
import { listUntrackedFolders, readDeepStatus, type Status } from './status.js';

/** The files to keep, as a tree and as an index of it. */
export interface KeptFiles {
  tree: string;
  index: string;
}

/**
 * Leaves in the workspace only the kept files, and the leftovers as they were. What git ignores stays as it is, unless
 * it is new and `newIgnored` is set. `stuck` are changed, and there is no copy to put back.
 */
export async function undoAllBut(
  { repository, disk, leftovers }: Comparison,
  { tree, index }: KeptFiles,
  { newIgnored = false } = {},
): Promise<{ undone: RawPath[]; stuck: RawPath[] }> {
  const { trees, workspace } = repository;
  const work = new Set((await trees.differences(disk, tree)).map(({ path }) => path));
  const isLeftover = (file: RawPath): boolean => leftovers.stamps.has(file) && !work.has(file);
  const touched = [...leftovers.stamps.keys()].filter((file) => isLeftover(file) && !leftovers.isUntouched(file));
  const stuck = touched.filter((file) => !leftovers.putBack(file));
  const undone = new Set(touched);

  const readStatus = (): Promise<Status> => readDeepStatus(repository, index, leftovers.repositories);
  let status = await readStatus();
  const dirty = status.dirty.filter((file) => !isLeftover(file));
  const changed = await reallyChanged(repository, { ...status, dirty, tracked: await trees.list(tree) }, index);
  if (changed.length > 0) {
    // Attributes first, as they decide how the others are written.
    const isAttributes = (file: RawPath): boolean => hasName(file, '.gitattributes');
    await restoreFiles(repository, index, [
      ...changed.filter(isAttributes),
      ...changed.filter((file) => !isAttributes(file)),
    ]);
    for (const file of changed) undone.add(file);
    status = await readStatus();
  }

  const earlier = new Set([...leftovers.stamps.keys(), ...leftovers.ignored, ...leftovers.repositories]);
  // A new ignore rule can match a folder that holds something earlier.
  const holders = new Set(newIgnored ? [...earlier].flatMap(parentsOf) : []);
  for (; ; status = await readStatus()) {
    for (const folder of status.repositories) workspace.remove(`${folder}/.git`);
    const found = [...status.untracked, ...(newIgnored ? status.ignored : [])];
    const added = found.filter((file) => !isWithin(file, earlier) && !holders.has(file));
    for (const file of added) workspace.remove(file);
    for (const file of added) undone.add(file);
    // A new .gitignore may have been hiding more.
    if (!added.some((file) => hasName(file, '.gitignore'))) break;
  }
  // A commit has no empty folders, but a build may count on one that the set-up made.
  const isEmpty = (path: RawPath): boolean =>
    !workspace.hasFile(path) && workspace.list(path).every((name) => isEmpty(`${path}/${name}`));
  const folders = (await listUntrackedFolders(repository, index)).filter((folder) => !leftovers.hadFolder(folder));
  const empty = new Set(folders.filter(isEmpty));
  for (const folder of empty) workspace.remove(folder);
  return { undone: [...[...undone].filter((file) => !isWithin(file, empty)), ...empty].sort(), stuck };
}
