import { lfsBlob, lfsChanges, pointersAmong, readFilters } from '../filters.js';
import { submoduleHead } from '../git-files.js';
import { findMarkers } from '../objects/merge.js';
import { blobId } from '../objects/objects.js';
import { type Difference, isSame, SUBMODULE } from '../objects/trees.js';
import { fromRaw, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import { type Baseline, saveCreated } from './baseline.js';
import { findEdits, type PlannedPaths } from './edits.js';
import { listUnmerged, readPins } from './history.js';
import { isReadable } from './leftovers.js';
import { type Conflict, liftOverlay } from './overlay-merge.js';
import type { Comparison } from './scan.js';
import { storeFiles } from './store.js';
import { editedOrMoved } from './submodules.js';

// Makes a tree of Claude's work, as it would be committed.

const LARGEST_SEARCHED_BYTES = 8 * 1024 * 1024;

export interface Snapshot {
  tree: string;
  /** The commit of the base branch that the work merges. */
  merged?: string;
  /** Why a person must look at the merge, or at what may have been one, and the files that it brings in. */
  doubt?: { why: 'forgotten' | 'rewritten'; files: string[] };
  /** Files and folders that changed and are not work. A folder ends in a slash. */
  leftOut: string[];
  /** The caches and installed folders in which the work has a file. */
  entered: string[];
  /** What the merge brings in and the disk lacks: the content of LFS files, and the new commits of submodules. */
  notOnDisk: string[];
  /** Where Claude's version of its configuration clashed with the pull request's. */
  conflicts: Conflict[];
}

/** `start` is what was checked out: the head, or saved work on top of it. */
export interface SnapshotSource extends Comparison {
  start: string;
  base: string;
  baseline: Baseline;
}

function isSmallAndReadable({ workspace }: Repository, file: RawPath): boolean {
  return (workspace.stat(file)?.size ?? 0) <= LARGEST_SEARCHED_BYTES && isReadable(workspace, file);
}

/** The tree of the files on disk, without what is not work. */
export async function readDisk(
  source: SnapshotSource,
  plan: PlannedPaths,
  ofMerge: ReadonlySet<RawPath> = new Set(),
): Promise<Pick<Snapshot, 'tree' | 'leftOut' | 'entered'>> {
  const { repository, baseline, head, start } = source;
  const { git, trees, workspace } = repository;
  const { written, deleted, created, converted, leftOut, entered } = await findEdits(source, plan, ofMerge);
  const tracked = await trees.list(source.disk);
  // Work that was saved on a machine without Git LFS has plain blobs.
  const saved = git.hasLfs ? (await trees.differences(head, start)).map(({ path }) => path) : [];
  const filters = await readFilters(repository, tracked.keys(), saved);
  const unconverted = saved.filter((file) => filters.get(file) === 'lfs' && workspace.hasFile(file));
  const renewed = [...converted, ...unconverted];
  const tree = await storeFiles(repository, [...new Set([...written, ...renewed])], deleted, renewed);
  saveCreated(git, created);

  const changedSubmodules = (await editedOrMoved(repository, tracked, baseline.submodules)).map((path) => `${path}/`);
  const names = leftOut.map(({ file, folder = file }) => (folder === file ? file : `${folder}/`));
  return {
    tree,
    leftOut: [...new Set([...names, ...changedSubmodules])].map(fromRaw),
    entered: [...entered].map(fromRaw),
  };
}

/** The work, given that `merged` of the base branch is in it. */
export async function takeSnapshot(
  source: SnapshotSource,
  plan: PlannedPaths,
  merged: string | undefined,
): Promise<Omit<Snapshot, 'merged'>> {
  const { repository, baseline, leftovers, start, disk } = source;
  const { trees } = repository;
  const automatic = merged === undefined ? undefined : await repository.automaticMerge(start, merged);
  const incoming = automatic ? await trees.differences(start, automatic.tree) : [];
  const onDisk = await readDisk(source, plan, new Set(incoming.map(({ path }) => path)));
  // A file that the set-up has also changed gets the merge's change alone.
  const shared = incoming.filter(
    ({ path }) => leftovers.hasFile(path) && !plan.names(fromRaw(path)) && !automatic?.conflicted.includes(path),
  );
  const files = incoming.length > 0 ? await trees.list(onDisk.tree) : undefined;
  const differs = ({ path, after }: Difference): boolean => !isSame(files?.get(path), after);
  const mixed = shared.filter(differs);
  // Reading a file can change its line endings, though it is just as the merge wrote it.
  const untouched = incoming.filter(differs).filter(({ path, after }) => {
    const isComparable = files?.get(path)?.mode === after?.mode && isSmallAndReadable(repository, path);
    const content = isComparable ? repository.workspace.read(path) : undefined;
    return content !== undefined && blobId(content) === after?.id;
  });
  const asMerged = new Map([...mixed, ...untouched].map(({ path, after }) => [path, after]));
  const tree = asMerged.size > 0 ? await trees.edit(onDisk.tree, asMerged) : onDisk.tree;
  const brought = new Map(incoming.flatMap(({ path, after }) => (after ? [[path, after.id] as const] : [])));
  const stale = baseline.submodules
    .map(({ path }) => path)
    .filter((path) => brought.has(path) && brought.get(path) !== submoduleHead(repository.workspace, path));
  const found = {
    leftOut: [...onDisk.leftOut, ...mixed.map(({ path }) => fromRaw(path))],
    entered: onDisk.entered,
    notOnDisk: [...pointersAmong(repository, [...brought.keys()]), ...stale].map(fromRaw),
  };

  // The disk shows neither the merge of Claude's configuration nor that of a submodule.
  const overlaid = new Set([...baseline.replaced, ...baseline.removed]);
  const unseen = incoming.filter(
    ({ path, before, after }) => overlaid.has(path) || (after ?? before)?.mode === SUBMODULE,
  );
  const pins = await readPins(repository, automatic?.conflicted ?? []);
  if (disk === start && unseen.length + pins.size === 0) return { ...found, tree, conflicts: [] };
  const undecided = automatic?.conflicted.filter((path) => overlaid.has(path)) ?? [];
  const base = await trees.list(disk);
  const edits = new Map([
    ...unseen.map(({ path, after }) => [path, after] as const),
    ...undecided.map((path) => [path, base.get(path)] as const),
    ...pins,
  ]);
  const target = edits.size > 0 ? await trees.edit(start, edits) : start;
  const lifted = await liftOverlay(repository, { start: target, disk, edited: tree, removed: baseline.removed });
  const chosen = undecided.map((path) => ({ path: fromRaw(path), kept: 'claude' }) as const);
  return { ...found, tree: lifted.tree, conflicts: [...lifted.conflicts, ...chosen] };
}

/** A rebase, a squash or a stash leaves markers too. They may be quoted on purpose, so the file must have clashed. */
async function findMarkersWithoutMerge(
  { repository, base }: SnapshotSource,
  parent: string,
  tree: string,
): Promise<RawPath[]> {
  const { git, trees, workspace } = repository;
  const isMarked = (file: RawPath): boolean =>
    isSmallAndReadable(repository, file) && workspace.readText(file).includes('<<<<<<< ');
  const marked = (await trees.differences(parent, tree)).map(({ path }) => path).filter(isMarked);
  if (marked.length === 0) return [];
  const automatic = await repository.automaticMerge(parent, base).catch(() => undefined);
  const clashed = new Set([...(automatic?.conflicted ?? []), ...(await listUnmerged(repository))]);
  const files = marked.filter((file) => clashed.has(file));
  return findMarkers(git, files, await trees.list(tree), [await trees.list(parent)], []);
}

/** The files that still have conflict markers, or that git has in conflict and Claude has not touched. */
export async function findUnresolved(
  source: SnapshotSource,
  parent: string,
  { tree, merged }: Snapshot,
): Promise<string[]> {
  if (merged === undefined) return (await findMarkersWithoutMerge(source, parent, tree)).map(fromRaw);
  const { repository } = source;
  const { git, trees } = repository;
  const automatic = await repository.automaticMerge(parent, merged);
  const changes = await trees.differences(automatic.tree, tree);
  const changed = changes.map(({ path }) => path);
  // The markers in a pointer have been stored as the content of a new one.
  const files = new Map(await trees.list(tree));
  const inConflict = changes.filter(({ path }) => automatic.conflicted.includes(path));
  for (const { path, oid } of await lfsChanges(git, inConflict)) files.set(path, await lfsBlob(git, oid));
  const parents = [await trees.list(parent), await trees.list(merged)];
  const marked = await findMarkers(
    git,
    [...new Set([...automatic.conflicted, ...changed])],
    files,
    parents,
    automatic.conflicted,
  );
  const untouched = (await listUnmerged(repository)).filter((path) => !changed.includes(path));
  return [...new Set([...marked, ...untouched])].map(fromRaw);
}
