import { Folder } from '../folder.js';
import { hasName, isWithin, parentsOf, type RawPath } from '../paths.js';
import { restoreFiles } from './checkout.js';
import { isReadable, stampOf } from './leftovers.js';
import { type Comparison, scanWorkspace, type WorkspaceScan } from './scan.js';

const COPIES = 'checkout/copies';

/** What was changed, and is now as it was before. */
type Undone = Set<RawPath>;

/** Puts back the files that existed. A tracked one that was clean needs no copy, as git has it. */
async function restoreKnown(
  comparison: Comparison,
  stamps: ReadonlyMap<RawPath, string>,
  copies: Folder,
  undone: Undone,
): Promise<WorkspaceScan> {
  const { repository } = comparison;
  const { workspace } = repository;
  const touched = [...stamps].filter(([file, stamp]) => stampOf(workspace, file) !== stamp);
  for (const [file, stamp] of touched) if (stamp === '') workspace.prune(file);
  for (const [file] of touched) if (copies.hasFile(file)) workspace.copyIn(copies.locate(file), file);

  const now = await scanWorkspace(comparison);
  const changed = now.dirty.filter((file) => !stamps.has(file));
  for (const file of [...touched.map(([each]) => each), ...changed]) undone.add(file);
  if (changed.length === 0) return now;
  // Attributes first, as they decide how the others are written.
  const isAttributes = (file: RawPath): boolean => hasName(file, '.gitattributes');
  await restoreFiles(repository, [...changed.filter(isAttributes), ...changed.filter((file) => !isAttributes(file))]);
  return scanWorkspace(comparison);
}

/** Gives what git ignores afterwards. */
async function removeNew(
  comparison: Comparison,
  before: WorkspaceScan,
  first: WorkspaceScan,
  undone: Undone,
): Promise<RawPath[]> {
  const { workspace } = comparison.repository;
  const known = new Set([...before.untracked, ...before.forced]);
  const ignored = new Set(before.ignored);
  const repositories = new Set(before.repositories);
  for (let now = first; ; now = await scanWorkspace(comparison)) {
    for (const folder of now.repositories) if (!repositories.has(folder)) workspace.prune(`${folder}/.git`);
    const newFiles = now.untracked.filter((file) => !known.has(file) && !isWithin(file, ignored));
    for (const file of newFiles) workspace.prune(file);
    for (const file of newFiles) undone.add(file);
    // A new .gitignore may have been hiding more.
    if (!newFiles.some((file) => hasName(file, '.gitignore'))) return now.ignored;
  }
}

/**
 * Notes the files, and gives a function that makes each one that git does not ignore what it is now. With
 * `newIgnored`, that also removes the ignored files and folders that are new. It gives the paths that it has changed.
 */
export async function noteFiles(
  comparison: Comparison,
): Promise<(options?: { newIgnored: boolean }) => Promise<RawPath[]>> {
  const { git, workspace } = comparison.repository;
  git.files.remove(COPIES);
  git.files.makeDirectory(COPIES);
  const copies = new Folder(`${git.files.root}/${COPIES}`);
  const before = await scanWorkspace(comparison);
  const stamps = new Map<RawPath, string>();
  for (const file of [...before.dirty, ...before.untracked, ...before.forced]) {
    stamps.set(file, stampOf(workspace, file));
    if (workspace.hasFile(file) && isReadable(workspace, file)) copies.copyIn(workspace.locate(file), file);
  }
  return async (options) => {
    const undone: Undone = new Set();
    const ignored = await removeNew(comparison, before, await restoreKnown(comparison, stamps, copies, undone), undone);
    const known = new Set([...before.ignored, ...stamps.keys()]);
    // A new ignore rule can match a folder that was there before.
    const holders = new Set([...known].flatMap(parentsOf));
    const isNew = (path: RawPath): boolean => !isWithin(path, known) && !holders.has(path);
    for (const path of options?.newIgnored ? ignored.filter(isNew) : []) {
      undone.add(path);
      workspace.prune(path);
    }
    git.files.remove(COPIES);
    return [...undone].sort();
  };
}
