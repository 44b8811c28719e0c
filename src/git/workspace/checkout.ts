import fs from 'node:fs';
import path from 'node:path';
import { objectsOf, readHead } from '../git-files.js';
import { objectId } from '../names.js';
import { editIndex, SUBMODULE } from '../objects/trees.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';
import type { Repository } from '../repository.js';
import { adoptWorkIndex, BASELINE_INDEX, baselineIndex } from './baseline.js';
import { readStatus, type Status } from './status.js';

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_TICK_MS = 20;

/** The tracked files that the job had before Plangate, and those of them that an earlier step has edited. */
export interface EarlierFiles {
  tracked: ReadonlySet<RawPath>;
  edited: RawPath[];
}

/** The tracked files whose edits are staged. */
async function listStaged({ git, workspace }: Repository, index: string): Promise<RawPath[]> {
  const head = readHead(workspace, '.git');
  // A checkout records its tree in the index, and staging voids that record. This spares most runs a process.
  if (head === undefined || /TREE[^]{4}\0\d/.test(workspace.readText('.git/index'))) return [];
  const flags = ['--cached', '-z', '--name-only', '--diff-filter=MDT', '--ignore-submodules'];
  const env = { GIT_OBJECT_DIRECTORY: objectsOf(workspace) };
  const { stdout } = await git.attempt(['diff-index', ...flags, head], { index, workTree: workspace.root, env });
  return splitRecords(stdout);
}

/** Starts from the index that actions/checkout left: it tells which files must go, and which need no rewriting. */
export async function adoptWorkspaceIndex(repository: Repository): Promise<EarlierFiles> {
  const { git, workspace } = repository;
  const none = { tracked: new Set<RawPath>(), edited: [] };
  git.files.makeDirectory(path.dirname(BASELINE_INDEX));
  if (!workspace.stat('.git/index')?.isFile()) return none;
  const theirs = path.join(workspace.root, '.git/index');
  const startedAt = new Date(Date.now() - CLOCK_TICK_MS);
  const { code, stdout } = await git.attempt(['ls-files', '-z', '-v', '--stage', '--cached', '--modified'], {
    index: theirs,
    workTree: workspace.root,
    // A sparse index refers to trees.
    env: { GIT_OBJECT_DIRECTORY: objectsOf(workspace) },
  });
  if (code !== 0) return none;
  const records = splitRecords(stdout).map((record) => {
    const [tag = '', mode = '', id = ''] = record.split(' ', 3);
    return { tag, mode, id, file: record.slice(record.indexOf('\t') + 1) };
  });
  const isSplit = workspace.list('.git').some((name) => name.startsWith('sharedindex.'));
  const isSparse = workspace.stat('.git/info/sparse-checkout') !== undefined;
  const isPlain = !isSplit && !isSparse && records.every(({ tag }) => tag === 'H' || tag === 'C');
  const present = isPlain ? records : records.filter(({ file }) => workspace.stat(file));
  // Flags such as skip-worktree would make git pass over files, so then only the names are taken.
  if (isPlain) git.files.copyIn(theirs, BASELINE_INDEX);
  else await editIndex(git, baselineIndex(git), new Map(present.map((entry) => [entry.file, entry])));
  const files = present.filter(({ mode }) => mode !== SUBMODULE);
  const flagged = new Set(files.filter(({ tag }) => /[Sa-z]/.test(tag)).map(({ file }) => file));
  // The flags hide edits, and the baseline index has none.
  const dirty = flagged.size > 0 ? (await readStatus(repository, baselineIndex(git))).dirty : [];
  const unstaged = files.filter(({ tag }) => tag === 'C').map(({ file }) => file);
  const hidden = dirty.filter((file) => flagged.has(file));
  const edited = [...new Set([...unstaged, ...hidden, ...(await listStaged(repository, theirs))])];
  // Git reads again every file that is as young as the index. All have just been read, and found unchanged.
  if (isPlain && edited.length === 0) fs.utimesSync(baselineIndex(git), startedAt, startedAt);
  return { tracked: new Set(present.map(({ file }) => file)), edited };
}

/** Writes files as an index has them, into the workspace or another folder. */
export async function restoreFiles(
  repository: Pick<Repository, 'git' | 'workspace'>,
  index: string,
  paths: readonly RawPath[],
  into?: string,
): Promise<void> {
  if (paths.length === 0) return;
  const { git, workspace } = repository;
  const options = { index, workTree: into ?? workspace.root, input: joinRecords(paths) };
  await git.run(['checkout-index', '--force', '-z', '--stdin'], options);
}

/** Makes the tracked files those of `treeish`, and the baseline index their record. Gives what else is there. */
export async function putOnDisk(
  repository: Pick<Repository, 'git' | 'workspace'>,
  treeish: string,
  cleared: readonly RawPath[],
): Promise<Status> {
  const { git, workspace } = repository;
  const index = baselineIndex(git);

  // So that git also removes the files that Claude made.
  adoptWorkIndex(git);
  for (const file of cleared) workspace.prune(file);
  await git.run(['read-tree', '--reset', '-u', objectId(treeish)], { index, workTree: workspace.root });

  const status = await readStatus(repository, index);
  // read-tree takes a file for unchanged even when its folder has been swapped for a symlink.
  const missed = status.dirty.filter((file) => !workspace.hasFile(file));
  if (missed.length === 0) return status;
  await restoreFiles(repository, index, missed);
  return readStatus(repository, index);
}

/** Puts these paths on disk as `treeish` has them. */
export async function writeFiles(
  { git, trees, workspace }: Pick<Repository, 'git' | 'trees' | 'workspace'>,
  treeish: string,
  paths: readonly RawPath[],
): Promise<void> {
  if (paths.length === 0) return;
  const listing = await trees.list(treeish);
  for (const file of paths) if (workspace.hasFile(file)) workspace.prune(file);
  const wanted = paths.filter((file) => listing.has(file));
  await git.withScratch(async (scratch) => {
    const index = path.join(scratch, 'index');
    await git.run(['read-tree', objectId(treeish)], { index });
    await restoreFiles({ git, workspace }, index, wanted);
  });
}
