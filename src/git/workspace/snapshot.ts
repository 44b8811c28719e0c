import { type Doubt, doubtAbout } from '../../core/doubt.js';
import type { PlannedPaths } from '../../plan/scope.js';
import { pointersAmong, readFilters } from '../filters.js';
import { submoduleHead } from '../git-files.js';
import { findMarkers } from '../objects/merge.js';
import { blobId } from '../objects/objects.js';
import { type Difference, isSame, SUBMODULE } from '../objects/trees.js';
import { fromRaw, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import { findEdits } from './edits.js';
import { liftOverlay } from './overlay-merge.js';
import { findConflicts } from './recorded-merge.js';
import type { Comparison } from './scan.js';
import { readIndex } from './status.js';
import { storeFiles } from './store.js';
import { editedOrMoved } from './submodules.js';
import type { KeptFiles } from './undo.js';

// Makes a tree of Claude's work, as it would be committed.

const LARGEST_SEARCHED_BYTES = 8 * 1024 * 1024;

export interface Snapshot {
  tree: string;
  /** The work as it is on disk, where Claude's configuration is the base branch's. */
  onDisk: KeptFiles;
  /** The commit of the base branch that the work merges. */
  merged?: string;
  /** The files of that merge that are still in conflict. */
  unresolved: string[];
  doubts: Doubt[];
  /** Files and folders that changed and are not work. A folder ends in a slash. */
  leftOut: string[];
  /** What the merge brings in and the disk lacks: the content of LFS files, and the new commits of submodules. */
  notOnDisk: string[];
}

function readIfSmall({ workspace }: Repository, file: RawPath): Buffer | undefined {
  const isSmall = (workspace.stat(file)?.size ?? 0) <= LARGEST_SEARCHED_BYTES;
  return isSmall && workspace.isReadable(file) ? workspace.read(file) : undefined;
}

/** Reading a file can change its line endings, so one that is just as the merge wrote it is taken from the merge. */
async function asMerged(repository: Repository, tree: string, incoming: readonly Difference[]): Promise<string> {
  const files = incoming.length > 0 ? await repository.trees.list(tree) : undefined;
  const untouched = incoming.filter(({ path, after }) => {
    const stored = files?.get(path);
    const content = stored?.mode === after?.mode && !isSame(stored, after) ? readIfSmall(repository, path) : undefined;
    return content !== undefined && blobId(content) === after?.id;
  });
  if (untouched.length === 0) return tree;
  return repository.trees.edit(tree, new Map(untouched.map(({ path, after }) => [path, after])));
}

/** Carries the work over from the disk, which shows neither the pull request's configuration nor a submodule's pin. */
async function withUnseen(
  { repository, replaced, removed, start, disk }: Comparison,
  onDisk: string,
  { incoming, conflicted }: { incoming: readonly Difference[]; conflicted: readonly RawPath[] },
): Promise<{ tree: string; clashes: RawPath[] }> {
  const { trees } = repository;
  const overlaid = new Set([...replaced, ...removed]);
  const unseen = incoming.filter(
    ({ path, before, after }) => overlaid.has(path) || (after ?? before)?.mode === SUBMODULE,
  );
  if (disk === start && unseen.length + conflicted.length === 0) return { tree: onDisk, clashes: [] };

  const staged = conflicted.length > 0 ? await readIndex(repository) : undefined;
  const pins = staged?.filter(
    ({ mode, stage, path }) => mode === SUBMODULE && stage === '0' && conflicted.includes(path),
  );
  const undecided = conflicted.filter((path) => overlaid.has(path));
  const base = await trees.list(disk);
  const edits = new Map([
    ...unseen.map(({ path, after }) => [path, after] as const),
    ...undecided.map((path) => [path, base.get(path)] as const),
    ...(pins ?? []).map((pin) => [pin.path, pin] as const),
  ]);
  const target = await trees.edit(start, edits);
  const lifted = await liftOverlay(repository, { start: target, disk, edited: onDisk, removed });
  return { tree: lifted.tree, clashes: [...lifted.clashes, ...undecided] };
}

/** A rebase, a squash or a stash leaves markers too. */
async function findStrayMarkers(
  { repository, head }: Comparison,
  changed: RawPath[],
  tree: string,
): Promise<RawPath[]> {
  const { git, trees } = repository;
  const marked = changed.filter((file) => readIfSmall(repository, file)?.includes('<<<<<<< '));
  return marked.length > 0 ? findMarkers(git, marked, await trees.list(tree), [await trees.list(head)], []) : [];
}

/** The work, given that it merges `merged` of the base branch. */
export async function takeSnapshot(
  source: Comparison,
  plan: PlannedPaths,
  merged: string | undefined,
): Promise<Snapshot> {
  const { repository, leftovers, head, start, disk } = source;
  const { git, trees, workspace } = repository;
  const automatic = merged === undefined ? undefined : await repository.automaticMerge(start, merged);
  const incoming = automatic ? await trees.differences(start, automatic.tree) : [];
  const brought = new Map(incoming.map(({ path, after }) => [path, after]));
  const edits = await findEdits(source, plan, new Set(brought.keys()));

  // Work that was saved on a machine without Git LFS has plain blobs.
  const saved = git.hasLfs ? (await trees.differences(head, start)).map(({ path }) => path) : [];
  const tracked = await trees.list(disk);
  const filters = await readFilters(repository, tracked.keys(), saved);
  const renewed = [
    ...edits.converted,
    ...saved.filter((file) => filters.get(file) === 'lfs' && workspace.hasFile(file)),
  ];
  const onDisk = await storeFiles(repository, [...new Set([...edits.written, ...renewed])], edits.deleted, renewed);
  const stored = await asMerged(repository, onDisk.tree, incoming);
  const { tree, clashes } = await withUnseen(source, stored, { incoming, conflicted: automatic?.conflicted ?? [] });

  const conflicts = merged === undefined ? undefined : await findConflicts(repository, { head, merged, tree });
  const own = (await trees.differences(await repository.startOf(head, merged), tree)).map(({ path }) => path);
  const submodules = [...edits.submodules, ...(await editedOrMoved(repository, tracked, brought, source.submodules))];
  const odd: [Doubt['kind'], RawPath[]][] = [
    ['unmerged', conflicts?.unmerged ?? []],
    ['markers', conflicts ? [] : await findStrayMarkers(source, own, tree)],
    ['configuration', clashes],
    ['ignored', own.filter((file) => edits.ignored.has(file))],
    ['set-up', own.filter((file) => tracked.has(file) && leftovers.hasFile(file) && !plan.names(fromRaw(file)))],
    ['submodule', submodules],
  ];
  const stale = source.submodules.flatMap(({ path }) =>
    brought.get(path) && brought.get(path)?.id !== submoduleHead(workspace, path) ? path : [],
  );
  return {
    ...{ tree, onDisk, merged },
    unresolved: [...(conflicts?.marked ?? []), ...(conflicts?.unmerged ?? [])].map(fromRaw),
    doubts: odd.flatMap(([kind, files]) => doubtAbout(kind, files.map(fromRaw))),
    leftOut: [...edits.leftOut, ...submodules.map((path) => `${path}/`)].map(fromRaw),
    notOnDisk: [...pointersAmong(repository, [...brought.keys()]), ...stale].map(fromRaw),
  };
}
