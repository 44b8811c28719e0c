import { Folder } from '../folder.js';
import { blobId } from '../objects/objects.js';
import { isRegular, isSame, type Listing } from '../objects/trees.js';
import { hasName, isWithin, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import { type Baseline, baselineIndex } from './baseline.js';
import { restoreFiles } from './checkout.js';
import type { Leftovers } from './leftovers.js';
import { ignoredAmong, readDeepStatus, readIndex, type Status } from './status.js';

// Finds how the workspace differs from the checkout. `edits.ts` decides what of that is work.

/** A larger file is not read into memory: git's word that it has changed is taken. */
const MAX_TEXT_BYTES = 32 * 1024 * 1024;

/** A workspace, and what it is compared with. */
export interface Comparison extends Omit<Baseline, 'leftovers'> {
  repository: Repository;
  leftovers: Leftovers;
}

export interface WorkspaceScan extends Status {
  /** Ignored files that were added all the same. */
  forced: RawPath[];
  /** Claude's own index, if that can be read. */
  staged: Listing | undefined;
  /** The files that were put on disk. */
  tracked: Listing;
}

/** Everything that may differ from the checkout, whoever made it so. */
export async function scanWorkspace({ repository, disk, leftovers }: Comparison): Promise<WorkspaceScan> {
  const { git, trees, workspace } = repository;
  const [status, tracked, entries] = await Promise.all([
    readDeepStatus(repository, baselineIndex(git), leftovers.repositories),
    trees.list(disk),
    readIndex(repository),
  ]);
  const ignored = new Set(status.ignored);
  const staged = entries && new Map(entries.map((entry) => [entry.path, entry]));
  const forced = [...(staged?.keys() ?? [])].filter(
    (file) => !tracked.has(file) && isWithin(file, ignored) && workspace.hasFile(file),
  );
  return { ...status, forced, staged, tracked };
}

/** Git calls a file changed when its line endings are not as .gitattributes wants them, though no one touched it. */
export async function reallyChanged(
  repository: Repository,
  { dirty, untracked, tracked }: Status & { tracked: Listing },
  index = baselineIndex(repository.git),
): Promise<RawPath[]> {
  if (dirty.length === 0) return dirty;
  if (![...tracked.keys(), ...untracked].some((file) => hasName(file, '.gitattributes'))) return dirty;
  const { git, workspace } = repository;
  const comparable = dirty.filter((file) => workspace.stat(file)?.isFile() && workspace.isReadable(file));
  return git.withScratch(async (scratch) => {
    await restoreFiles(repository, index, comparable, scratch);
    const original = new Folder(scratch);
    return dirty.filter((file) => {
      const [was, is] = [original.stat(file), workspace.stat(file)];
      if (!was?.isFile() || !is || is.size > MAX_TEXT_BYTES || (was.mode & 0o100) !== (is.mode & 0o100)) return true;
      const content = workspace.read(file);
      return !content || !(blobId(content) === tracked.get(file)?.id || original.read(file)?.equals(content));
    });
  });
}

/** Files that Claude took out of git and left on disk: `git rm --cached`, and an ignore rule. */
export async function untrackedOnPurpose(
  { repository, head }: Comparison,
  { staged, tracked }: WorkspaceScan,
  isPlanned: (file: RawPath) => boolean,
): Promise<RawPath[]> {
  if (!staged) return [];
  const { trees, workspace } = repository;
  // Saved work and the overlay were never in Claude's index.
  const inHead = await trees.list(head);
  const dropped = [...tracked.keys()].filter((file) => !staged.has(file) && inHead.has(file) && isPlanned(file));
  const onDisk = dropped.filter((file) => workspace.hasFile(file));
  return ignoredAmong(repository, onDisk);
}

/** Files that only Claude's index has changed, as `git add --renormalize` does after a change of attributes. */
export async function convertedOnPurpose(
  { repository, head, leftovers }: Comparison,
  { staged, tracked, dirty, untracked }: WorkspaceScan,
): Promise<RawPath[]> {
  if (!staged || ![...dirty, ...untracked].some((file) => hasName(file, '.gitattributes'))) return [];
  const inHead = await repository.trees.list(head);
  return [...staged].flatMap(([file, entry]) => {
    const isNew = !isSame(entry, tracked.get(file)) && !isSame(entry, inHead.get(file));
    const isOwn = !leftovers.hasFile(file) && !leftovers.isUntouched(file);
    return isNew && isOwn && isRegular(tracked.get(file)) && repository.workspace.hasFile(file) ? [file] : [];
  });
}
