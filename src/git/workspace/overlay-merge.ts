import { mergeFile } from '../objects/merge.js';
import { type Entry, isSame } from '../objects/trees.js';
import { fromRaw, isWithin, parentsOf, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';

export interface Conflict {
  path: string;
  kept: 'both' | 'claude';
}

const MARKDOWN = /\.(?:md|markdown|mdx)$/i;

/** Carries what changed between the trees `disk` and `edited` over to `start`, which has no overlay. */
export async function liftOverlay(
  repository: Repository,
  options: { start: string; disk: string; edited: string; removed: readonly RawPath[] },
): Promise<{ tree: string; conflicts: Conflict[] }> {
  const { git, trees } = repository;
  const [startFiles, changes] = await Promise.all([
    trees.list(options.start),
    trees.differences(options.disk, options.edited),
  ]);
  const hidden = new Set(options.removed);
  const hiddenFolders = new Set(options.removed.flatMap(parentsOf));

  const edits = new Map<RawPath, Entry | undefined>();
  const conflicts: Conflict[] = [];
  for (const change of changes) {
    const ours = startFiles.get(change.path);
    if (isSame(ours, change.after)) continue;
    const clashes = !isSame(ours, change.before) || isWithin(change.path, hidden) || hiddenFolders.has(change.path);
    let merged = clashes ? await mergeFile(git, change, ours) : undefined;
    if (clashes && !merged) {
      // Prose is still prose with both sides kept. JSON and scripts are not.
      if (MARKDOWN.test(change.path)) merged = await mergeFile(git, change, ours, ['--union']);
      conflicts.push({ path: fromRaw(change.path), kept: merged ? 'both' : 'claude' });
    }
    edits.set(change.path, merged ?? change.after);
  }
  return { tree: await trees.edit(options.start, edits), conflicts };
}
