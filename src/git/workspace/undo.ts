import { restoreFiles } from './checkout.js';
import { survey, type Checkout, type Survey } from './edits.js';
import { Folder } from '../folder.js';
import { isReadable, stampOf } from './leftovers.js';
import { hasName, isWithin, type RawPath } from '../paths.js';

/** Puts back the files that existed. A tracked one that was clean needs no copy, as git has it. */
async function restoreKnown(checkout: Checkout, stamps: ReadonlyMap<RawPath, string>, copies: Folder): Promise<Survey> {
  const { repository } = checkout;
  const { workspace } = repository;
  const touched = [...stamps].filter(([file, stamp]) => stampOf(workspace, file) !== stamp);
  for (const [file, stamp] of touched) if (stamp === '') workspace.prune(file);
  for (const [file] of touched) if (copies.hasFile(file)) workspace.copyIn(copies.locate(file), file);

  const now = await survey(checkout);
  const spoiled = now.dirty.filter((file) => !stamps.has(file));
  if (spoiled.length === 0) return now;
  // Attributes first, as they decide how the others are written.
  const isAttributes = (file: RawPath): boolean => hasName(file, '.gitattributes');
  await restoreFiles(repository, [...spoiled.filter(isAttributes), ...spoiled.filter((file) => !isAttributes(file))]);
  return survey(checkout);
}

async function removeNew(checkout: Checkout, before: Survey, first: Survey): Promise<void> {
  const { workspace } = checkout.repository;
  const known = new Set([...before.untracked, ...before.forced]);
  const ignored = new Set(before.ignored);
  const repositories = new Set(before.repositories);
  for (let now = first; ; now = await survey(checkout)) {
    for (const folder of now.repositories) if (!repositories.has(folder)) workspace.prune(`${folder}/.git`);
    const droppings = now.untracked.filter((file) => !known.has(file) && !isWithin(file, ignored));
    for (const file of droppings) workspace.prune(file);
    // A new .gitignore may have been hiding more.
    if (!droppings.some((file) => hasName(file, '.gitignore'))) return;
  }
}

/** Runs `work`, then makes every file that git does not ignore what it was before, even if `work` throws. */
export function undoingChanges<T>(checkout: Checkout, work: () => Promise<T>): Promise<T> {
  const { git, workspace } = checkout.repository;
  return git.withScratch(async (scratch) => {
    const copies = new Folder(scratch);
    const before = await survey(checkout);
    const stamps = new Map<RawPath, string>();
    for (const file of [...before.dirty, ...before.untracked, ...before.forced]) {
      stamps.set(file, stampOf(workspace, file));
      if (workspace.hasFile(file) && isReadable(workspace, file)) copies.copyIn(workspace.locate(file), file);
    }
    try {
      return await work();
    } finally {
      await removeNew(checkout, before, await restoreKnown(checkout, stamps, copies));
    }
  });
}
