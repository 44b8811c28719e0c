import path from 'node:path';
import { copyWithTimes, type Folder } from '../folder.js';
import { branchName, objectId } from '../names.js';
import { joinRecords, type RawPath, toRaw } from '../paths.js';
import { readShallow, stillShallow } from '../remote/shallow.js';
import type { Repository } from '../repository.js';
import { baselineIndex } from './baseline.js';
import { withoutReftable } from './config-text.js';

// The workspace's .git is written with plain file operations: running git on it would obey its hooks and settings.

const NEW_CONFIG = '[core]\n\trepositoryformatversion = 0\n\tbare = false\n\tlogallrefupdates = true\n';
/** Locks, and states such as an unfinished merge, that do not belong to the new HEAD. */
const STALE = [
  ...['index.lock', 'HEAD.lock', 'shallow.lock', 'commondir', 'reftable', 'info/sparse-checkout'],
  ...['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'sequencer'],
];
const EXCLUDES_START = "# Plangate: the base branch's configuration\n";
const EXCLUDES_END = '# Plangate: end\n';

function prepare(workspace: Folder): void {
  for (const folder of ['objects/pack', 'refs/heads', 'refs/tags']) workspace.makeDirectory(`.git/${folder}`);
  for (const file of STALE) workspace.remove(`.git/${file}`);
  if (!/^\s*\[core\]/im.test(workspace.readText('.git/config'))) workspace.write('.git/config', NEW_CONFIG);
  for (const file of ['.git/config', '.git/config.worktree']) {
    const text = workspace.readText(file);
    // A sparse checkout would manage the skip-worktree flags itself.
    const plain = withoutReftable(text).replace(/^([ \t]*sparse(?:comparison)?[ \t]*=[ \t]*)true/gim, '$1false');
    if (plain !== text) workspace.write(file, plain);
  }
}

/** Copies, as Claude could damage the private objects through a hard link. */
function copyObjects(from: Folder, workspace: Folder): void {
  for (const folder of from.list('objects').filter((name) => name !== 'info')) {
    for (const name of from.list(`objects/${folder}`).filter((each) => !/^tmp_|\.keep$/.test(each))) {
      const file = `objects/${folder}/${name}`;
      if (workspace.stat(`.git/${file}`)?.size !== from.stat(file)?.size) {
        workspace.copyIn(from.locate(file), `.git/${file}`);
      }
    }
  }
}

/** Keeps whatever history either side has, so that a full clone stays one. */
async function writeShallow({ git, workspace }: Repository): Promise<void> {
  const ours = readShallow(git.files, 'shallow');
  const either = [...ours, ...readShallow(workspace, '.git/shallow')];
  // With damaged objects there, only Plangate's own history can be relied on.
  const shallow = await stillShallow(git, path.join(workspace.root, '.git/objects'), either).catch(() => ours);
  if (shallow.length === 0) workspace.remove('.git/shallow');
  else workspace.write('.git/shallow', `${shallow.join('\n')}\n`);
}

function writeExcludes(workspace: Folder, files: readonly RawPath[]): void {
  const text = workspace.readText('.git/info/exclude');
  const theirs = text.replace(new RegExp(`${EXCLUDES_START}[^]*?${EXCLUDES_END}`), '');
  const patterns = files.map((file) => `/${file.replace(/[\\*?[ ]/g, '\\$&').replace(/[\r\n]/g, '?')}\n`);
  const wanted = files.length === 0 ? theirs : [EXCLUDES_START, ...patterns, EXCLUDES_END, theirs].join('');
  if (wanted !== text) workspace.write('.git/info/exclude', wanted);
}

async function writeIndex(repository: Repository, { commit, disk, overlaid }: View): Promise<void> {
  const { git, trees, workspace } = repository;
  const files = overlaid.length > 0 ? await trees.list(commit) : undefined;
  const tracked = overlaid.filter((file) => files?.has(file));
  const untracked = overlaid.filter((file) => !files?.has(file));
  writeExcludes(workspace, untracked);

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
  base: string;
  baseBranch: string;
  /** What the baseline index holds. */
  disk: string;
  /** Paths that git should neither report nor restore. */
  overlaid: readonly RawPath[];
}

/** Gives the workspace an ordinary `.git` that needs nothing else, keeping what is usable of the one it has. */
export async function writeWorkspaceGit(repository: Repository, view: View): Promise<void> {
  const { git, workspace } = repository;
  prepare(workspace);
  copyObjects(git.files, workspace);
  workspace.write('.git/HEAD', `${objectId(view.commit)}\n`);
  workspace.write(`.git/refs/remotes/origin/${toRaw(branchName(view.baseBranch))}`, `${objectId(view.base)}\n`);
  await Promise.all([writeShallow(repository), writeIndex(repository, view)]);
}
