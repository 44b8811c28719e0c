import path from 'node:path';
import { Folder } from '../folder.js';
import type { Git } from '../git.js';
import { objectId } from '../names.js';
import { type RawPath, splitRecords } from '../paths.js';
import { readObjects, writeBlob } from './objects.js';
import { type Difference, type Entry, isRegular, isSame, type Listing, type Trees } from './trees.js';

const MARKER = /^[<>|]{7,}(?: .*)?\r?$/gm;
/** This marker is also how a heading of seven letters is underlined. */
const DIVIDER = /^={7}\r?$/gm;

/** An edit of one version of a file, made to another. `undefined` on a conflict. */
async function mergeFile(git: Git, edit: Difference, ours: Entry | undefined): Promise<Entry | undefined> {
  const { before, after } = edit;
  if (!isRegular(ours) || !isRegular(after) || (before && !isRegular(before))) return undefined;
  const blobs = await readObjects(git, [ours.id, after.id, ...(before ? [before.id] : [])]);
  const { code, stdout } = await git.withScratch((scratch) => {
    const files = Object.entries({ ours, before, after }).map(([name, entry]) => {
      new Folder(scratch).write(name, blobs.get(entry?.id ?? '') ?? '');
      return path.join(scratch, name);
    });
    return git.attempt(['merge-file', '--stdout', ...files]);
  });
  if (code !== 0) return undefined;
  return { mode: after.mode === (before ?? after).mode ? ours.mode : after.mode, id: await writeBlob(git, stdout) };
}

/** What to change in `onto` to make these changes there too. A path at which they clash gets no edit. */
export async function replay(
  git: Git,
  changes: readonly Difference[],
  onto: Listing,
): Promise<{ edits: Map<RawPath, Entry | undefined>; clashes: Difference[] }> {
  const edits = new Map<RawPath, Entry | undefined>();
  const clashes: Difference[] = [];
  for (const change of changes) {
    const ours = onto.get(change.path);
    if (isSame(ours, change.after)) continue;
    const isPlain = isSame(ours, change.before);
    const merged = isPlain ? change.after : await mergeFile(git, change, ours);
    if (isPlain || merged) edits.set(change.path, merged);
    else clashes.push(change);
  }
  return { edits, clashes };
}

/** What git makes of a merge by itself. Conflicts are in the tree as git would leave them on disk. */
export interface AutomaticMerge {
  tree: string;
  conflicted: RawPath[];
}

/** `workTree` is read for its attributes alone. */
export async function mergeCommits(
  git: Git,
  trees: Trees,
  ours: string,
  theirs: string,
  workTree: string,
): Promise<AutomaticMerge> {
  const flags = ['--write-tree', '-z', '--name-only', '--no-messages'];
  const { code, stdout } = await git.attempt(['merge-tree', ...flags, objectId(ours), objectId(theirs)], { workTree });
  const [tree, ...conflicted] = splitRecords(stdout);
  if (tree !== undefined && code <= 1) return { tree, conflicted };

  // Before 2.38 git cannot merge without a work tree. File by file is the same, but for renames.
  const common = await git.line(['merge-base', ours, theirs]);
  const { edits, clashes } = await replay(git, await trees.differences(common, theirs), await trees.list(ours));
  return { tree: await trees.edit(ours, edits), conflicted: clashes.map((clash) => clash.path) };
}

/** Those of `paths` that hold conflict markers in `tree` which its parents do not explain. */
export async function findMarkers(
  git: Git,
  paths: readonly RawPath[],
  tree: Listing,
  parents: readonly Listing[],
  conflicted: readonly RawPath[],
): Promise<RawPath[]> {
  const versions = [tree, ...parents];
  const ids = paths.flatMap((file) =>
    versions
      .map((version) => version.get(file))
      .filter(isRegular)
      .map(({ id }) => id),
  );
  const blobs = await readObjects(git, ids);
  const count = (version: Listing, file: RawPath, pattern: RegExp): number =>
    blobs
      .get(version.get(file)?.id ?? '')
      ?.toString('latin1')
      .match(pattern)?.length ?? 0;
  return paths.filter((file) => {
    const markers = Math.max(...parents.map((parent) => count(parent, file, MARKER)));
    const dividers = parents.reduce((sum, parent) => sum + count(parent, file, DIVIDER), 0);
    return count(tree, file, MARKER) > markers || (conflicted.includes(file) && count(tree, file, DIVIDER) > dividers);
  });
}
