import type { Folder } from '../folder.js';
import type { Git } from '../git.js';
import {
  isUnborn,
  objectsOf,
  readEveryHead,
  readHead,
  readIds,
  readLog,
  readSwitchedFrom,
  readVisited,
} from '../git-files.js';
import { replay } from '../objects/merge.js';
import { type Difference, EMPTY_TREE, type Entry, SUBMODULE, Trees } from '../objects/trees.js';
import { type RawPath, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { writeFiles } from './checkout.js';
import { readIndex } from './status.js';

// What Claude has done with git in the workspace. Its commits are only read here: what gets pushed is made anew.

/** Work that is not in the workspace's files, or files that are not the pull request's. */
export interface StrayWork {
  /** HEAD, if it does not descend from the commit that the work belongs on. */
  elsewhere?: string;
  /** Oldest first. */
  stashes: string[];
  /** Claude's commits on a line that it has left, each as its id and subject. They are not gathered. */
  sideCommits: string[];
}

const UNBORN = 'a branch without commits';

/** Where git keeps what `--autostash` has put aside until the merge or the rebase is over. */
const AUTOSTASHES = ['.git/MERGE_AUTOSTASH', '.git/rebase-merge/autostash', '.git/rebase-apply/autostash'];

function readerOf({ git, workspace }: Repository): Git {
  return git.alsoReading(objectsOf(workspace));
}

async function findSideCommits(repository: Repository, parent: string, head: string): Promise<string[]> {
  const { workspace } = repository;
  const tips = readSwitchedFrom(workspace).filter((commit) => commit !== head);
  if (tips.length === 0) return [];
  const reader = readerOf(repository);
  const taken = [head, await lastOnBranch(reader, workspace, parent)];
  const args = ['log', '--first-parent', '--format=%H %h %s', ...tips, '--not', parent, ...taken];
  const lines = (await reader.attempt(args)).stdout.toString().split('\n');
  // The line may start from a branch of someone else's.
  const made = new Set(readLog(workspace, 'HEAD'));
  for (const commit of readVisited(workspace)) made.delete(commit);
  return lines.filter((line) => made.has(line.slice(0, 40))).map((line) => line.slice(41));
}

export async function findStrayWork(
  repository: Repository,
  parent: string,
  earlierStashes: readonly string[],
): Promise<StrayWork | undefined> {
  const { workspace } = repository;
  const head = readHead(workspace, '.git') ?? parent;
  const stashes = [
    ...readLog(workspace, 'refs/stash').filter((id) => !earlierStashes.includes(id)),
    ...AUTOSTASHES.flatMap((file) => readIds(workspace, file)),
  ];
  // Any other exit code means that HEAD cannot be read, which says nothing about the files.
  const isElsewhere =
    head !== parent && (await readerOf(repository).attempt(['merge-base', '--is-ancestor', parent, head])).code === 1;
  const elsewhere = isUnborn(workspace) ? UNBORN : isElsewhere ? head : undefined;
  const sideCommits = await findSideCommits(repository, parent, head);
  const isStray = elsewhere !== undefined || stashes.length + sideCommits.length > 0;
  return isStray ? { elsewhere, stashes, sideCommits } : undefined;
}

interface Branches {
  parent: string;
  base: string;
  baseBranch: string;
}

/** The newest commit of the base branch that Claude has merged, committed or not, and that `parent` lacks. */
export function findMerge(repository: Repository, branches: Branches): Promise<string | undefined> {
  const { workspace } = repository;
  const head = readHead(workspace, '.git') ?? branches.parent;
  return mergedInto(repository, branches, head, readIds(workspace, '.git/MERGE_HEAD'));
}

/** The same, for the commits that Claude left behind when it went elsewhere. */
export async function findLeftMerge(repository: Repository, branches: Branches): Promise<string | undefined> {
  const head = await lastOnBranch(readerOf(repository), repository.workspace, branches.parent);
  return mergedInto(repository, branches, head, []);
}

async function mergedInto(
  repository: Repository,
  { parent, base, baseBranch }: Branches,
  head: string,
  pending: readonly string[],
): Promise<string | undefined> {
  const { git, workspace } = repository;
  const reader = readerOf(repository);
  if (head === parent && pending.length === 0) return undefined;

  // Claude can fetch a public repository by itself, and so merge a newer tip than this run has seen.
  const hasFetched = readIds(workspace, `.git/refs/remotes/origin/${toRaw(baseBranch)}`)[0] !== base;
  const tip = hasFetched
    ? await repository.fetch(parent, baseBranch).then(
        (found) => found.base,
        () => base,
      )
    : base;
  const [merged] = (await reader.attempt(['merge-base', tip, head, ...pending])).stdout.toString().split('\n');
  if (!merged) return undefined;
  const [isOfBase, isOld] = await Promise.all([git.isAncestor(merged, tip), git.isAncestor(merged, parent)]);
  return isOfBase && !isOld ? merged : undefined;
}

export async function headHas(repository: Repository, commit: string): Promise<boolean> {
  const head = readHead(repository.workspace, '.git');
  return head !== undefined && (await readerOf(repository).isAncestor(commit, head));
}

/** The paths that Claude's index has in conflict. */
export async function listUnmerged(repository: Repository): Promise<RawPath[]> {
  const entries = await readIndex(repository, repository.workspace, '.git/index', '--unmerged');
  return [...new Set(entries?.map(({ path }) => path))];
}

/** The submodules among these paths that Claude's index has at one commit. */
export async function readPins(repository: Repository, paths: readonly RawPath[]): Promise<Map<RawPath, Entry>> {
  if (paths.length === 0) return new Map();
  const entries = (await readIndex(repository, repository.workspace, '.git/index')) ?? [];
  const pins = entries.filter(({ mode, stage, path }) => mode === SUBMODULE && stage === '0' && paths.includes(path));
  return new Map(pins.map(({ path, mode, id }) => [path, { mode, id }]));
}

/** Where Claude last was on top of `parent`, with any commits of its own. */
async function lastOnBranch(reader: Git, workspace: Folder, parent: string): Promise<string> {
  // The commit that Claude was given may be a saved merge.
  for (const commit of new Set(readEveryHead(workspace).toReversed())) {
    if (await reader.isAncestor(parent, commit)) return commit;
  }
  return parent;
}

/**
 * Puts stray work into the workspace's files, on top of the pull request's own. `onDisk` is the tree of those files
 * now. Gives the paths of which one version had to be chosen: the one on disk.
 */
export async function gatherStrayWork(
  repository: Repository,
  { elsewhere, stashes }: StrayWork,
  { parent, base, onDisk, overlaid }: { parent: string; base: string; onDisk: string; overlaid: ReadonlySet<RawPath> },
): Promise<RawPath[]> {
  const { workspace } = repository;
  const reader = readerOf(repository);
  const trees = new Trees(reader);
  const changes = async (from: string, to: string): Promise<Difference[]> =>
    (await trees.differences(from, to)).filter(({ path }) => !overlaid.has(path));
  const clashes: RawPath[] = [];
  let tree = onDisk;

  if (elsewhere !== undefined) {
    const head = await lastOnBranch(reader, workspace, parent);
    // Claude's changes are those since the last commit that it did not make itself.
    const others = [parent, base, ...readVisited(workspace)];
    const [known] = (await reader.attempt(['merge-base', elsewhere, ...others])).stdout.toString().split('\n');
    // A history of its own starts from nothing: a file that it lacks is not deleted, and one that differs is a clash.
    const since = known === undefined || known === '' ? EMPTY_TREE : known;
    const replayed = await replay(reader, await changes(since, onDisk), await trees.list(head));
    for (const { path, after } of replayed.clashes) replayed.edits.set(path, after);
    clashes.push(...replayed.clashes.map(({ path }) => path));
    tree = await trees.edit(head, replayed.edits);
  }
  for (const stash of stashes) {
    const [, below = stash, , untracked] = (await reader.line(['rev-list', '--parents', '-1', stash])).split(' ');
    const stashed = [...(await changes(below, stash)), ...(untracked ? await changes(EMPTY_TREE, untracked) : [])];
    const replayed = await replay(reader, stashed, await trees.list(tree));
    clashes.push(...replayed.clashes.map(({ path }) => path));
    tree = await trees.edit(tree, replayed.edits);
  }
  const paths = (await changes(onDisk, tree)).map(({ path }) => path);
  await writeFiles({ git: reader, trees, workspace }, tree, paths);
  return clashes;
}

/** Leaves the stash as earlier steps had it. */
export function dropStashes(workspace: Folder, dropped: readonly string[]): void {
  const lines = workspace.readText('.git/logs/refs/stash').split('\n');
  const kept = lines.filter((line) => line !== '' && !dropped.includes(line.slice(41, 81)));
  const newest = kept.at(-1)?.slice(41, 81);
  for (const file of ['.git/logs/refs/stash', '.git/refs/stash', ...AUTOSTASHES]) workspace.remove(file);
  if (newest === undefined) return;
  workspace.write('.git/logs/refs/stash', `${kept.join('\n')}\n`);
  workspace.write('.git/refs/stash', `${newest}\n`);
}
