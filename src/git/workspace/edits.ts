import path from 'node:path';
import { Folder } from '../folder.js';
import { blobId } from '../objects/objects.js';
import type { Listing } from '../objects/trees.js';
import { fromRaw, hasName, isWithin, joinRecords, parentsOf, type RawPath, splitRecords, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { baselineIndex, PUSHED_INDEX } from './baseline.js';
import { isCache } from './caches.js';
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

/** What the plan says of a path: that an entry covers it, or that one is exactly that path. */
export interface PlannedPaths {
  covers: (path: string) => boolean;
  names: (path: string) => boolean;
  /** The folders that were foreign until this plan's own work put a file there. */
  foreignFolders?: readonly string[];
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
  /** Files that are changed and are not work. `folder` is the cache, clone or earlier step's folder that holds one. */
  leftOut: { file: RawPath; folder?: RawPath }[];
  /** The foreign folders from which a file is taken, because the plan names it. */
  entered: Set<RawPath>;
}

/** Finds, for an untracked file, the cache or the folder from before the checkout that it is part of. */
export function foreignFolders(
  { repository, leftovers }: Comparison,
  tracked: Listing,
  remembered: readonly string[] = [],
): (file: RawPath) => RawPath | undefined {
  let trackedFolders: Set<RawPath> | undefined;
  const known = new Map(remembered.map((folder) => [toRaw(folder), true]));
  const isForeign = (folder: RawPath): boolean => {
    trackedFolders ??= new Set([...tracked.keys()].flatMap(parentsOf));
    const answer =
      known.get(folder) ??
      (!trackedFolders.has(folder) && (leftovers.hadFolder(folder) || isCache(repository.workspace, folder)));
    known.set(folder, answer);
    return answer;
  };
  return (file) => parentsOf(file).find(isForeign) ?? (isCache(repository.workspace, file) ? file : undefined);
}

/** Tells Claude's work from caches, and from what earlier steps and `setup-command` left. In doubt, the plan decides. */
export async function findEdits(comparison: Comparison, plan: PlannedPaths): Promise<Edits> {
  const { repository, leftovers } = comparison;
  const { workspace } = repository;
  const found = await scanWorkspace(comparison);
  const [changed, untracked] = await Promise.all([
    reallyChanged(repository, found),
    untrackedOnPurpose(comparison, found, (file) => plan.covers(fromRaw(file))),
  ]);

  // A project generator runs `git init` on its work, while a clone is more often there to be read.
  const clones = found.repositories.filter((folder) => {
    const isLinked = workspace.stat(`${folder}/.git`)?.isFile() ?? false;
    return isLinked || /^\s*\[remote /m.test(workspace.readText(`${folder}/.git/config`));
  });
  const foreignFolderOf = foreignFolders(comparison, found.tracked, plan.foreignFolders);
  const edits: Edits = { written: [], deleted: untracked, created: [], leftOut: [], entered: new Set() };

  for (const file of changed.filter((each) => !untracked.includes(each))) {
    const isWork = !leftovers.isUntouched(file) && (!leftovers.hasFile(file) || plan.names(fromRaw(file)));
    if (isWork) (workspace.hasFile(file) ? edits.written : edits.deleted).push(file);
    else if (leftovers.hasFile(file)) edits.leftOut.push({ file });
  }
  for (const file of [...found.untracked, ...found.forced]) {
    // To take an ignored file into git is work, though its content stays.
    if (leftovers.isUntouched(file) && (leftovers.hasFile(file) || !plan.names(fromRaw(file)))) continue;
    const clone = plan.covers(fromRaw(file)) ? undefined : clones.find((folder) => file.startsWith(`${folder}/`));
    const folder = foreignFolderOf(file) ?? clone;
    if ((folder !== undefined || leftovers.has(file)) && !plan.names(fromRaw(file))) {
      edits.leftOut.push({ file, folder });
      continue;
    }
    if (folder !== undefined && folder !== file) edits.entered.add(folder);
    edits.written.push(file);
    if (!leftovers.has(file)) edits.created.push(file);
  }
  return edits;
}
