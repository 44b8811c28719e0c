import path from 'node:path';
import { copyWithTimes, type Folder } from '../folder.js';
import { LFS_FILTER } from '../git.js';
import { objectsOf, readIds } from '../git-files.js';
import { branchName, objectId } from '../names.js';
import { joinRecords, type RawPath, toRaw } from '../paths.js';
import { stillShallow, writeShallow } from '../remote/shallow.js';
import type { Repository } from '../repository.js';
import { baselineIndex } from './baseline.js';
import { withoutReftable } from './config-text.js';

// The workspace's .git is written with plain file operations: running git on it would obey its hooks and settings.

/** Claude works on a branch, so that git still has its commits if it checks out something else. */
export const CLAUDES_BRANCH = 'refs/heads/plangate-work';
/** For `verify-command` to compare with. HEAD will not do, as Claude may have committed. */
const PLANGATE_HEAD = 'PLANGATE_HEAD';
const NEW_CONFIG = '[core]\n\trepositoryformatversion = 0\n\tbare = false\n\tlogallrefupdates = true\n';
/** Locks, and states such as an unfinished merge, that do not belong to the new HEAD. */
const STALE = [
  ...['index.lock', 'HEAD.lock', 'shallow.lock', 'commondir', 'reftable', 'info/sparse-checkout', 'logs/HEAD'],
  ...['MERGE_HEAD', 'MERGE_AUTOSTASH', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'sequencer'],
  ...['BISECT_LOG', 'FETCH_HEAD', PLANGATE_HEAD, CLAUDES_BRANCH],
];
const BLOCK_START = '# Plangate: start\n';
const BLOCK_END = '# Plangate: end\n';
/** Git makes no merge without a name, or where it cannot download an LFS file. These commits are never pushed. */
const FOR_CLAUDE = '[user]\n\tname = Claude\n\temail = noreply@anthropic.com\n[lfs]\n\tskipdownloaderrors = true\n';

/** Sets Plangate's own part of a file. It goes first, so that the file's own lines count over it. */
function writeBlock(workspace: Folder, file: RawPath, content: string): void {
  const text = workspace.readText(file);
  const theirs = text.replace(new RegExp(`${BLOCK_START}[^]*?${BLOCK_END}`), '');
  const wanted = content === '' ? theirs : BLOCK_START + content + BLOCK_END + theirs;
  if (wanted !== text) workspace.write(file, wanted);
}

function prepare(workspace: Folder): void {
  for (const folder of ['objects/pack', 'refs/heads', 'refs/tags']) workspace.makeDirectory(`.git/${folder}`);
  for (const file of STALE) workspace.remove(`.git/${file}`);
  if (!/^\s*\[core\]/im.test(workspace.readText('.git/config'))) workspace.write('.git/config', NEW_CONFIG);
  for (const file of ['.git/config', '.git/config.worktree']) {
    const text = workspace.readText(file);
    // A sparse checkout would manage the skip-worktree flags itself.
    const plain = withoutReftable(text).replace(/^([ \t]*sparse(?:checkout)?[ \t]*=[ \t]*)true/gim, '$1false');
    if (plain !== text) workspace.write(file, plain);
  }
}

/** Copies, as Claude could damage the private objects through a hard link. */
function copyObjects(from: Folder, workspace: Folder, folder: RawPath): void {
  for (const name of from.list(folder).filter((each) => !/^info$|^tmp_|\.keep$/.test(each))) {
    const file = `${folder}/${name}`;
    const stats = from.stat(file);
    if (stats?.isDirectory()) copyObjects(from, workspace, file);
    else if (workspace.stat(`.git/${file}`)?.size !== stats?.size) workspace.copyIn(from.locate(file), `.git/${file}`);
  }
}

/** Keeps whatever history either side has, so that a full clone stays one. */
async function joinShallow({ git, workspace }: Repository): Promise<void> {
  const ours = readIds(git.files, 'shallow');
  const either = [...ours, ...readIds(workspace, '.git/shallow')];
  // With damaged objects there, only Plangate's own history can be relied on.
  const shallow = await stillShallow(git, objectsOf(workspace), either).catch(() => ours);
  writeShallow(workspace, '.git/shallow', shallow);
}

async function writeIndex(repository: Repository, { commit, disk, overlaid }: View): Promise<void> {
  const { git, trees, workspace } = repository;
  const files = overlaid.length > 0 ? await trees.list(commit) : undefined;
  const tracked = overlaid.filter((file) => files?.has(file));
  const untracked = overlaid.filter((file) => !files?.has(file));
  const patterns = untracked.map((file) => `/${file.replace(/[\\*?[ ]/g, '\\$&').replace(/[\r\n]/g, '?')}\n`);
  writeBlock(workspace, '.git/info/exclude', patterns.join(''));

  await git.withScratch(async (scratch) => {
    const options = { index: path.join(scratch, 'index'), workTree: workspace.root };
    // Starting from the baseline keeps the cached file times, which spares Claude's git from reading every file.
    copyWithTimes(baselineIndex(git), options.index);
    if (commit !== disk) await git.run(['read-tree', '--reset', objectId(commit)], options);
    if (tracked.length > 0) {
      await git.run(['update-index', '--skip-worktree', '-z', '--stdin'], { ...options, input: joinRecords(tracked) });
    }
    workspace.copyIn(options.index, '.git/index');
  });
}

export interface View {
  /** Where HEAD and the index go. */
  commit: string;
  /** The commit that Claude's work will be pushed on top of. */
  head?: string;
  base: string;
  baseBranch: string;
  /** What the baseline index holds. */
  disk: string;
  /** Paths that git should neither report nor restore. */
  overlaid: readonly RawPath[];
  isForClaude: boolean;
}

/** Gives the workspace an ordinary `.git` that needs nothing else, keeping what is usable of the one it has. */
export async function writeWorkspaceGit(repository: Repository, view: View): Promise<void> {
  const { git, workspace } = repository;
  prepare(workspace);
  for (const folder of ['objects', 'lfs/objects']) copyObjects(git.files, workspace, folder);
  const hasLfsContent = git.files.stat('lfs/objects') !== undefined;
  writeBlock(workspace, '.git/config', (view.isForClaude ? FOR_CLAUDE : '') + (hasLfsContent ? LFS_FILTER : ''));
  workspace.write(view.isForClaude ? `.git/${CLAUDES_BRANCH}` : '.git/HEAD', `${objectId(view.commit)}\n`);
  if (view.isForClaude) workspace.write('.git/HEAD', `ref: ${CLAUDES_BRANCH}\n`);
  if (view.head !== undefined) workspace.write(`.git/${PLANGATE_HEAD}`, `${objectId(view.head)}\n`);
  workspace.write(`.git/refs/remotes/origin/${toRaw(branchName(view.baseBranch))}`, `${objectId(view.base)}\n`);
  await Promise.all([joinShallow(repository), writeIndex(repository, view)]);
}
