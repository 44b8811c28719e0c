import { Folder } from '../folder.js';
import { hasName, isWithin, type RawPath } from '../paths.js';
import { restoreFiles } from './checkout.js';
import { isReadable, stampOf } from './leftovers.js';
import { type Comparison, scanWorkspace, type WorkspaceScan } from './scan.js';

/** Puts back the files that existed. A tracked one that was clean needs no copy, as git has it. */
async function restoreKnown(
  comparison: Comparison,
  stamps: ReadonlyMap<RawPath, string>,
  copies: Folder,
): Promise<WorkspaceScan> {
  const { repository } = comparison;
  const { workspace } = repository;
  const touched = [...stamps].filter(([file, stamp]) => stampOf(workspace, file) !== stamp);
  for (const [file, stamp] of touched) if (stamp === '') workspace.prune(file);
  for (const [file] of touched) if (copies.hasFile(file)) workspace.copyIn(copies.locate(file), file);

  const now = await scanWorkspace(comparison);
  const changed = now.dirty.filter((file) => !stamps.has(file));
  if (changed.length === 0) return now;
  // Attributes first, as they decide how the others are written.
  const isAttributes = (file: RawPath): boolean => hasName(file, '.gitattributes');
  await restoreFiles(repository, [...changed.filter(isAttributes), ...changed.filter((file) => !isAttributes(file))]);
  return scanWorkspace(comparison);
}

async function removeNew(comparison: Comparison, before: WorkspaceScan, first: WorkspaceScan): Promise<void> {
  const { workspace } = comparison.repository;
  const known = new Set([...before.untracked, ...before.forced]);
  const ignored = new Set(before.ignored);
  const repositories = new Set(before.repositories);
  for (let now = first; ; now = await scanWorkspace(comparison)) {
    for (const folder of now.repositories) if (!repositories.has(folder)) workspace.prune(`${folder}/.git`);
    const newFiles = now.untracked.filter((file) => !known.has(file) && !isWithin(file, ignored));
    for (const file of newFiles) workspace.prune(file);
    // A new .gitignore may have been hiding more.
    if (!newFiles.some((file) => hasName(file, '.gitignore'))) return;
  }
}

/** Runs `work`, then makes every file that git does not ignore what it was before, even if `work` throws. */
export function undoingChanges<T>(comparison: Comparison, work: () => Promise<T>): Promise<T> {
  const { git, workspace } = comparison.repository;
  return git.withScratch(async (scratch) => {
    const copies = new Folder(scratch);
    const before = await scanWorkspace(comparison);
    const stamps = new Map<RawPath, string>();
    for (const file of [...before.dirty, ...before.untracked, ...before.forced]) {
      stamps.set(file, stampOf(workspace, file));
      if (workspace.hasFile(file) && isReadable(workspace, file)) copies.copyIn(workspace.locate(file), file);
    }
    try {
      return await work();
    } finally {
      await removeNew(comparison, before, await restoreKnown(comparison, stamps, copies));
    }
  });
}
