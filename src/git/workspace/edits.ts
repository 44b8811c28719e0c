import path from 'node:path';
import { Folder } from '../folder.js';
import { blobId } from '../objects/objects.js';
import type { Listing } from '../objects/trees.js';
import { fromRaw, hasName, isWithin, joinRecords, type RawPath, splitRecords } from '../paths.js';
import type { Repository } from '../repository.js';
import { baselineIndex, PUSHED_INDEX } from './baseline.js';
import { restoreFiles } from './checkout.js';
import { isReadable, type Leftovers } from './leftovers.js';
import { listIndex, readDeepStatus, type Status } from './status.js';

/** A larger file is not read into memory: git's word that it has changed is taken. */
const MAX_TEXT_BYTES = 32 * 1024 * 1024;

/** A workspace, and what it is compared with. */
export interface Comparison {
  repository: Repository;
  head: string;
  /** The tree that was put on disk. */
  disk: string;
  leftovers: Leftovers;
}

export interface WorkspaceScan extends Status {
  /** Ignored files that were added all the same. */
  forced: RawPath[];
  /** The paths in Claude's own index, if that can be read. */
  staged: RawPath[] | undefined;
  /** The files that were put on disk. */
  tracked: Listing;
}

/** Everything that may differ from the checkout, whoever made it so. */
export async function scanWorkspace({ repository, disk, leftovers }: Comparison): Promise<WorkspaceScan> {
  const { git, trees, workspace } = repository;
  const listIfThere = async (folder: Folder, file: string): Promise<RawPath[] | undefined> =>
    folder.stat(file)?.isFile() ? listIndex(repository, path.join(folder.root, file)) : undefined;
  const [status, tracked, staged, pushed] = await Promise.all([
    readDeepStatus(repository, baselineIndex(git), leftovers.repositories),
    trees.list(disk),
    listIfThere(workspace, '.git/index'),
    listIfThere(git.files, PUSHED_INDEX),
  ]);
  const ignored = new Set(status.ignored);
  const forced = [...new Set([...(staged ?? []), ...(pushed ?? [])])].filter(
    (file) => !tracked.has(file) && isWithin(file, ignored) && workspace.hasFile(file),
  );
  return { ...status, forced, staged, tracked };
}

/** Git calls a file changed when its line endings are not as .gitattributes wants them, though no one touched it. */
async function reallyChanged(repository: Repository, { dirty, untracked, tracked }: WorkspaceScan): Promise<RawPath[]> {
  if (dirty.length === 0) return dirty;
  if (![...tracked.keys(), ...untracked].some((file) => hasName(file, '.gitattributes'))) return dirty;
  const { git, workspace } = repository;
  const comparable = dirty.filter((file) => workspace.stat(file)?.isFile() && isReadable(workspace, file));
  return git.withScratch(async (scratch) => {
    await restoreFiles(repository, comparable, scratch);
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
async function untrackedOnPurpose(
  { repository, head }: Comparison,
  { staged, tracked }: WorkspaceScan,
  isPlanned: (file: RawPath) => boolean,
): Promise<RawPath[]> {
  if (!staged) return [];
  const { git, trees, workspace } = repository;
  const kept = new Set(staged);
  const dropped = [...tracked.keys()].filter((file) => !kept.has(file) && isPlanned(file) && workspace.hasFile(file));
  if (dropped.length === 0) return [];
  const [inHead, { stdout }] = await Promise.all([
    trees.list(head),
    git.attempt(['check-ignore', '--no-index', '-z', '--stdin'], {
      workTree: workspace.root,
      // The prefix keeps a name from being read as pathspec magic.
      input: joinRecords(dropped.map((file) => `./${file}`)),
    }),
  ]);
  // Saved work and the overlay were never in Claude's index.
  return splitRecords(stdout)
    .map((file) => file.slice(2))
    .filter((file) => inHead.has(file));
}

export interface Edits {
  /** Files and symlinks to take from the disk. */
  written: RawPath[];
  deleted: RawPath[];
  /** Those of `written` that were not there at the checkout. */
  created: RawPath[];
  /** Cloned repositories with files that are not among the above. */
  leftOut: RawPath[];
}

/** Tells Claude's work from what earlier steps left. In doubt, the plan decides. */
export async function findEdits(comparison: Comparison, isPlannedPath: (path: string) => boolean): Promise<Edits> {
  const { repository, leftovers } = comparison;
  const { workspace } = repository;
  const isPlanned = (file: RawPath): boolean => isPlannedPath(fromRaw(file));
  const found = await scanWorkspace(comparison);
  const [changed, untracked] = await Promise.all([
    reallyChanged(repository, found),
    untrackedOnPurpose(comparison, found, isPlanned),
  ]);

  // A project generator runs `git init` on its work, while a clone is more often there to be read.
  const clones = new Set(
    found.repositories.filter((folder) => {
      const isLinked = workspace.stat(`${folder}/.git`)?.isFile() ?? false;
      return isLinked || /^\s*\[remote /m.test(workspace.readText(`${folder}/.git/config`));
    }),
  );
  const isWork = (file: RawPath): boolean =>
    !leftovers.isUntouched(file) && ((!leftovers.has(file) && !isWithin(file, clones)) || isPlanned(file));
  const added = [
    ...found.untracked.filter(isWork),
    ...found.forced.filter((file) => leftovers.isNewInIgnoredFolder(file) || isWork(file)),
  ];

  const deleted = new Set([...changed.filter((file) => !workspace.hasFile(file)), ...untracked]);
  const skipped = found.untracked.filter((file) => isWithin(file, clones) && !isPlanned(file));
  return {
    written: [...changed.filter((file) => !deleted.has(file)), ...added],
    deleted: [...deleted],
    created: added.filter((file) => !leftovers.has(file)),
    leftOut: [...clones].filter((clone) => skipped.some((file) => file.startsWith(`${clone}/`))),
  };
}
