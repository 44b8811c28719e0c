import path from 'node:path';
import { Folder } from '../folder.js';
import { blobId } from '../objects/objects.js';
import { isRegular, isSame, type Listing } from '../objects/trees.js';
import { fromRaw, hasName, isWithin, joinRecords, type RawPath, splitRecords, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { baselineIndex, PUSHED_INDEX } from './baseline.js';
import { restoreFiles } from './checkout.js';
import { isReadable, type Leftovers } from './leftovers.js';
import { readDeepStatus, readIndex, type Status } from './status.js';

// Finds how the workspace differs from the checkout. `edits.ts` decides what of that is work.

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
  /** Claude's own index, if that can be read. */
  staged: Listing | undefined;
  /** The paths of the last commit that was pushed since the checkout. */
  pushed: RawPath[];
  /** The files that were put on disk. */
  tracked: Listing;
}

/** Everything that may differ from the checkout, whoever made it so. */
export async function scanWorkspace({ repository, disk, leftovers }: Comparison): Promise<WorkspaceScan> {
  const { git, trees, workspace } = repository;
  const [status, tracked, ownIndex, pushedIndex = []] = await Promise.all([
    readDeepStatus(repository, baselineIndex(git), leftovers.repositories),
    trees.list(disk),
    readIndex(repository, workspace, '.git/index'),
    readIndex(repository, git.files, PUSHED_INDEX),
  ]);
  const ignored = new Set(status.ignored);
  const staged = ownIndex && new Map(ownIndex.map((entry) => [entry.path, entry]));
  const pushed = pushedIndex.map((entry) => entry.path);
  const forced = [...new Set([...(staged?.keys() ?? []), ...pushed])].filter(
    (file) => !tracked.has(file) && isWithin(file, ignored) && workspace.hasFile(file),
  );
  return { ...status, forced, staged, pushed, tracked };
}

/** Git calls a file changed when its line endings are not as .gitattributes wants them, though no one touched it. */
export async function reallyChanged(
  repository: Repository,
  { dirty, untracked, tracked }: Status & { tracked: Listing },
): Promise<RawPath[]> {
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

/** Those of these files that an ignore rule matches, and that `index`, if there is one, does not have. */
async function ignoredAmong(
  { git, workspace }: Repository,
  files: readonly RawPath[],
  index?: string,
): Promise<RawPath[]> {
  if (files.length === 0) return [];
  const { stdout } = await git.attempt(['check-ignore', ...(index ? [] : ['--no-index']), '-z', '--stdin'], {
    index,
    workTree: workspace.root,
    // The prefix keeps a name from being read as pathspec magic.
    input: joinRecords(files.map((file) => `./${file}`)),
  });
  return splitRecords(stdout).map((file) => file.slice(2));
}

export async function findIgnoredWork(
  { repository, disk, leftovers }: Comparison,
  entries: readonly string[],
): Promise<string[]> {
  const { trees, workspace } = repository;
  const tracked = await trees.list(disk);
  const written = entries
    .map((entry) => toRaw(path.posix.normalize(entry)))
    .filter(
      (file) =>
        !/^\.{0,2}\//.test(file) && !tracked.has(file) && workspace.hasFile(file) && !leftovers.isUntouched(file),
    );
  return (await ignoredAmong(repository, written, path.join(workspace.root, '.git/index'))).map(fromRaw);
}

/** Files that Claude took out of git and left on disk: `git rm --cached`, and an ignore rule. */
export async function untrackedOnPurpose(
  { repository, head }: Comparison,
  { staged, tracked }: WorkspaceScan,
  isPlanned: (file: RawPath) => boolean,
): Promise<RawPath[]> {
  if (!staged) return [];
  const { trees, workspace } = repository;
  const dropped = [...tracked.keys()].filter((file) => !staged.has(file) && isPlanned(file) && workspace.hasFile(file));
  if (dropped.length === 0) return [];
  const [inHead, ignored] = await Promise.all([trees.list(head), ignoredAmong(repository, dropped)]);
  // Saved work and the overlay were never in Claude's index.
  return ignored.filter((file) => inHead.has(file));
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
