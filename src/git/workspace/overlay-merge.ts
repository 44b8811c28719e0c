import path from 'node:path';
import { Folder } from '../folder.js';
import type { Git } from '../git.js';
import { readObjects, writeBlob } from '../objects/objects.js';
import { type Difference, type Entry, isRegular, isSame } from '../objects/trees.js';
import { fromRaw, isWithin, parentsOf, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';

export interface Conflict {
  path: string;
  kept: 'both' | 'claude';
}

const MARKDOWN = /\.(?:md|markdown|mdx)$/i;

/** Claude's edit of the base branch's file, made to the pull request's version. `undefined` on a conflict. */
async function mergeFile(
  git: Git,
  edit: Difference,
  ours: Entry | undefined,
  flags: string[] = [],
): Promise<Entry | undefined> {
  const { before, after } = edit;
  if (!isRegular(ours) || !isRegular(after) || (before && !isRegular(before))) return undefined;
  const blobs = await readObjects(git, [ours.id, after.id, ...(before ? [before.id] : [])]);
  const { code, stdout } = await git.withScratch((scratch) => {
    const files = Object.entries({ ours, before, after }).map(([name, entry]) => {
      new Folder(scratch).write(name, blobs.get(entry?.id ?? '') ?? '');
      return path.join(scratch, name);
    });
    return git.attempt(['merge-file', '--stdout', ...flags, ...files]);
  });
  if (code !== 0) return undefined;
  return { mode: after.mode === (before ?? after).mode ? ours.mode : after.mode, id: await writeBlob(git, stdout) };
}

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
