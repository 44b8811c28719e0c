import { type Doubt, doubtAbout } from '../../core/doubt.js';
import type { Folder } from '../folder.js';
import { objectsOf, readHead, readIds, readRefs } from '../git-files.js';
import { replay } from '../objects/merge.js';
import { type Difference, EMPTY_TREE, Trees } from '../objects/trees.js';
import { fromRaw, type RawPath } from '../paths.js';
import { writeFiles } from './checkout.js';
import type { Comparison } from './scan.js';
import { CLAUDES_BRANCH } from './workspace-git.js';

// Work that is not simply in the files, on top of the pull request. It is gathered so that none is lost, and then held.

export interface StrayWork {
  /** HEAD, if it is not on top of the commit that the work belongs on. The empty tree stands for an unborn branch. */
  elsewhere?: string;
  /** The branches with commits that HEAD lacks, by name. */
  branches: Map<RawPath, string>;
  /** Oldest first. */
  stashes: string[];
}

/** Where git keeps what `--autostash` has put aside until the merge or the rebase is over. */
const AUTOSTASHES = ['.git/MERGE_AUTOSTASH', '.git/rebase-merge/autostash', '.git/rebase-apply/autostash'];

function readStashes(workspace: Folder): string[] {
  const listed = workspace.readText('.git/logs/refs/stash').match(/(?<=^[0-9a-f]{40} )[0-9a-f]{40}(?= )/gm) ?? [];
  return [...listed, ...AUTOSTASHES.flatMap((file) => readIds(workspace, file))];
}

/** The commits of the workspace's branches and stashes. */
export function readTips(workspace: Folder): string[] {
  return [...readRefs(workspace, 'refs/heads').values(), ...readStashes(workspace)];
}

/** Commits that Claude did not make. */
function givenCommits({ repository: { workspace }, head, base }: Comparison): string[] {
  const fetched = workspace.readText('.git/FETCH_HEAD').match(/^[0-9a-f]{40}/gm) ?? [];
  return [...new Set([head, base, ...readRefs(workspace, 'refs/remotes').values(), ...fetched])];
}

export async function findStrayWork(source: Comparison): Promise<StrayWork | undefined> {
  const { git, workspace } = source.repository;
  const reader = git.alsoReading(objectsOf(workspace));
  const { head: parent, knownTips } = source;
  const isUnborn = workspace.readText('.git/HEAD').startsWith('ref: ');
  const head = readHead(workspace, '.git') ?? (isUnborn ? EMPTY_TREE : parent);
  const elsewhere = head !== EMPTY_TREE && (await reader.isAncestor(parent, head)) ? undefined : head;
  const stashes = readStashes(workspace).filter((commit) => !knownTips.includes(commit));

  const seen = [head, ...knownTips, ...givenCommits(source)];
  const unseen = [...readRefs(workspace, 'refs/heads')].filter(([, commit]) => !seen.includes(commit));
  const input = [...unseen.map(([, commit]) => commit), ...seen.map((commit) => `^${commit}`), ''].join('\n');
  const own = unseen.length > 0 ? await reader.line(['rev-list', '--ignore-missing', '--stdin'], { input }) : '';
  const branches = new Map(unseen.filter(([, commit]) => own.includes(commit)));
  return elsewhere !== undefined || stashes.length + branches.size > 0 ? { elsewhere, branches, stashes } : undefined;
}

export function doubtsAbout({ elsewhere, branches, stashes }: StrayWork): Doubt[] {
  return [
    ...(elsewhere === undefined ? [] : [{ kind: 'other-commit' as const, names: [] }]),
    ...doubtAbout('other-branch', [...branches.keys()].map(fromRaw)),
    ...(stashes.length === 0 ? [] : [{ kind: 'stash' as const, names: [] }]),
  ];
}

/**
 * Puts the changes of stray work into the files, on top of the pull request's own. `onDisk` is the tree of the files
 * now. A version that clashes with another goes beside it, as `NAME~COMMIT`. Gives the paths of those clashes.
 */
export async function gatherStrayWork(
  source: Comparison,
  { elsewhere, branches, stashes }: StrayWork,
  onDisk: string,
): Promise<RawPath[]> {
  const { git, workspace } = source.repository;
  const overlaid = new Set([...source.replaced, ...source.removed]);
  const reader = git.alsoReading(objectsOf(workspace));
  const trees = new Trees(reader);
  const changes = async (from: string, to: string): Promise<Difference[]> =>
    (await trees.differences(from, to)).filter(({ path }) => !overlaid.has(path));
  // A history of its own starts from nothing, so a file that it lacks is not deleted.
  const forkPoint = async (tip: string): Promise<string> => {
    if (await reader.isAncestor(source.head, tip)) return source.head;
    const { stdout } = await reader.attempt(['merge-base', tip, ...givenCommits(source)]);
    return stdout.toString().trim() || EMPTY_TREE;
  };

  const clashes: RawPath[] = [];
  let tree = elsewhere === undefined ? onDisk : source.head;
  const apply = async (differences: Difference[], suffix: string): Promise<void> => {
    const replayed = await replay(reader, differences, await trees.list(tree));
    for (const { path, after } of replayed.clashes) replayed.edits.set(path + suffix, after);
    clashes.push(...replayed.clashes.map(({ path }) => path));
    tree = await trees.edit(tree, replayed.edits);
  };
  if (elsewhere !== undefined) {
    const fork = await forkPoint(elsewhere);
    // After an amend or a squash, what the files lack of the pull request is Claude's change too.
    const isOwn = fork !== elsewhere && readRefs(workspace, CLAUDES_BRANCH).get('') === elsewhere;
    const from = isOwn && (await reader.isAncestor(fork, source.head)) ? source.head : fork;
    // These clash only with the pull request's own version, which its history keeps.
    await apply(await changes(from, onDisk), '');
  }
  for (const tip of new Set(branches.values())) {
    await apply(await changes(await forkPoint(tip), tip), `~${tip.slice(0, 7)}`);
  }
  for (const stash of stashes) {
    const [, below = stash, , untracked] = (await reader.line(['rev-list', '--parents', '-1', stash])).split(' ');
    const stashed = [...(await changes(below, stash)), ...(untracked ? await changes(EMPTY_TREE, untracked) : [])];
    await apply(stashed, `~${stash.slice(0, 7)}`);
  }
  const paths = (await changes(onDisk, tree)).map(({ path }) => path);
  await writeFiles({ git: reader, trees, workspace }, tree, paths);
  return clashes;
}
