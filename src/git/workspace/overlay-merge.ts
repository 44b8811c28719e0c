import { replay } from '../objects/merge.js';
import { isWithin, parentsOf, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';

/**
 * Carries what changed between the trees `disk` and `edited` over to `start`, which has no overlay. At a clash Claude's
 * version is taken: the pull request's history keeps the other.
 */
export async function liftOverlay(
  { git, trees }: Repository,
  { start, disk, edited, removed }: { start: string; disk: string; edited: string; removed: readonly RawPath[] },
): Promise<{ tree: string; clashes: RawPath[] }> {
  const [startFiles, changes] = await Promise.all([trees.list(start), trees.differences(disk, edited)]);
  const { edits, clashes } = await replay(git, changes, startFiles);
  for (const { path, after } of clashes) edits.set(path, after);
  // A file also pushes aside a folder of that name, and the reverse.
  const [hidden, hiddenFolders] = [new Set(removed), new Set(removed.flatMap(parentsOf))];
  const inTheWay = [...edits.keys()].filter(
    (path) => hiddenFolders.has(path) || (!hidden.has(path) && isWithin(path, hidden)),
  );
  return { tree: await trees.edit(start, edits), clashes: [...clashes.map(({ path }) => path), ...inTheWay] };
}
