import { isSame, SUBMODULE } from '../objects/trees.js';
import { fromRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import type { SnapshotSource } from './snapshot.js';

// `git stash` and `git reset` make git forget a merge that is not committed. Only the files can then tell of it.

interface Sides {
  parent: string;
  base: string;
  /** Claude's work. */
  tree: string;
}

/** Those of these files in which the work has a line of words that the base branch has, and the head had not. */
async function withLinesOfBase(repository: Repository, sides: Sides, files: readonly string[]): Promise<string[]> {
  const linesIn = async (treeish: string): Promise<Set<string>[]> =>
    (await repository.readFiles(treeish, files)).map((text) => new Set(text?.split(/\r?\n/)));
  const [ours, theirs, result] = await Promise.all([linesIn(sides.parent), linesIn(sides.base), linesIn(sides.tree)]);
  return files.filter((_, index) =>
    [...(result[index] ?? [])].some(
      (line) => /[\p{L}\p{N}]/u.test(line) && theirs[index]?.has(line) && !ours[index]?.has(line),
    ),
  );
}

/**
 * The work may be a merge if it changes every file that a merge would. `alike` are the files that then look merged, and
 * `copied` those of them that are just as the base branch has them.
 */
export async function signsOfMerge(
  { repository, baseline }: SnapshotSource,
  sides: Sides,
): Promise<{ copied: string[]; alike: string[] }> {
  const { trees, workspace } = repository;
  const { parent, base, tree } = sides;
  const none = { copied: [], alike: [] };
  // Every merge leaves this file, and copying from the base branch does not.
  if (!workspace.stat('.git/ORIG_HEAD')) return none;
  const automatic = await repository.automaticMerge(parent, base).catch(() => undefined);
  if (!automatic) return none;
  const changes = new Map((await trees.differences(parent, tree)).map(({ path, after }) => [path, after]));
  const clean = (await trees.differences(parent, automatic.tree)).filter(
    ({ path, after }) =>
      !baseline.behindBase.includes(path) && !automatic.conflicted.includes(path) && after?.mode !== SUBMODULE,
  );
  if (!clean.every(({ path }) => changes.has(path))) return none;

  const ofBase = await trees.list(base);
  const asMerged = clean.filter(({ path, after }) => isSame(changes.get(path), after)).map(({ path }) => path);
  const resolved = automatic.conflicted.every((path) => changes.has(path)) ? automatic.conflicted : [];
  return {
    copied: asMerged.filter((path) => isSame(changes.get(path), ofBase.get(path))).map(fromRaw),
    alike: [...asMerged.map(fromRaw), ...(await withLinesOfBase(repository, sides, resolved.map(fromRaw)))],
  };
}
