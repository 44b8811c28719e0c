import path from 'node:path';
import { objectId } from '../names.js';
import { editIndex, type Entry } from '../objects/trees.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';
import type { Repository } from '../repository.js';
import { BASELINE_INDEX, baselineIndex, loadCreated, PUSHED_INDEX, saveCreated } from './baseline.js';
import { readStatus, type Status } from './status.js';

/** Starts from the index that actions/checkout left: it tells which files must go, and which need no rewriting. */
async function adoptWorkspaceIndex({ git, workspace }: Repository): Promise<void> {
  git.files.makeDirectory(path.dirname(BASELINE_INDEX));
  if (!workspace.stat('.git/index')?.isFile()) return;
  const theirs = path.join(workspace.root, '.git/index');
  const { code, stdout } = await git.attempt(['ls-files', '-z', '-v', '--stage'], {
    index: theirs,
    workTree: workspace.root,
    // A sparse index refers to trees.
    env: { GIT_OBJECT_DIRECTORY: path.join(workspace.root, '.git/objects') },
  });
  if (code !== 0) return;
  const records = splitRecords(stdout);
  const isSplit = workspace.list('.git').some((name) => name.startsWith('sharedindex.'));
  const isSparse = workspace.stat('.git/info/sparse-checkout') !== undefined;
  const isPlain = !isSplit && !isSparse && records.every((record) => record.startsWith('H'));
  if (isPlain) {
    git.files.copyIn(theirs, BASELINE_INDEX);
    return;
  }

  // Flags such as skip-worktree would make git pass over files, so only the names are taken.
  const entries = records.map((record): [RawPath, Entry] => {
    const [, mode = '', id = ''] = record.split(' ', 3);
    return [record.slice(record.indexOf('\t') + 1), { mode, id }];
  });
  await editIndex(git, baselineIndex(git), new Map(entries));
}

/** Writes tracked files as they were checked out, into the workspace or another folder. */
export async function restoreFiles(repository: Repository, paths: readonly RawPath[], into?: string): Promise<void> {
  if (paths.length === 0) return;
  const { git, workspace } = repository;
  const options = { index: baselineIndex(git), workTree: into ?? workspace.root, input: joinRecords(paths) };
  await git.run(['checkout-index', '--force', '-z', '--stdin'], options);
}

/** Makes the tracked files those of `treeish`, and the baseline index their record. Gives what else is there. */
export async function putOnDisk(repository: Repository, treeish: string, cleared: readonly RawPath[]): Promise<Status> {
  const { git, workspace } = repository;
  const index = baselineIndex(git);
  if (!git.files.stat(BASELINE_INDEX)) await adoptWorkspaceIndex(repository);

  for (const file of loadCreated(git)) if (workspace.hasFile(file)) workspace.prune(file);
  for (const file of cleared) workspace.prune(file);
  saveCreated(git, []);
  for (const stale of [PUSHED_INDEX, `${BASELINE_INDEX}.lock`]) git.files.remove(stale);
  await git.run(['read-tree', '--reset', '-u', objectId(treeish)], { index, workTree: workspace.root });

  const status = await readStatus(repository, index);
  // read-tree takes a file for unchanged even when its folder has been swapped for a symlink.
  const missed = status.dirty.filter((file) => !workspace.hasFile(file));
  if (missed.length === 0) return status;
  await restoreFiles(repository, missed);
  return readStatus(repository, index);
}
