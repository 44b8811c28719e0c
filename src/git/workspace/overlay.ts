import { readObjects } from '../objects/objects.js';
import { Symlinks } from '../objects/symlinks.js';
import { type Entry, isRegular, isSame, type Listing, SYMLINK } from '../objects/trees.js';
import { fromRaw, hasName, isWithin, parentsOf, type RawPath } from '../paths.js';
import type { Revisions } from '../remote/fetch.js';
import type { Repository } from '../repository.js';
import { isClaudeConfig, isInstructions } from './config-paths.js';

/** How the workspace differs from the pull request, so that Claude's configuration is the base branch's. */
export interface Overlay {
  /** The tree to put on disk. */
  disk: string;
  /** Paths that are on disk, but not as the pull request has them. */
  replaced: RawPath[];
  /** Paths of the pull request that are not on disk. */
  removed: RawPath[];
  /** The configuration that the pull request changes. Those changes do not take effect. */
  ignoredConfig: string[];
  /** Those of `replaced` and `removed` that the base branch has changed since the pull request left it. */
  behindBase: RawPath[];
  /** Configuration that the pull request's .gitattributes may convert as it is written. */
  convertible: RawPath[];
}

/** Configuration is what has such a name, and whatever the base branch's links lead to. `escaping` links lead outside. */
export async function findConfigPaths(
  { git }: Repository,
  base: Listing,
): Promise<{ isConfig: (path: RawPath) => boolean; escaping: RawPath[] }> {
  const symlinks = new Symlinks(git, base);
  const targets = new Set<RawPath>();
  const onTheWay = new Set<RawPath>();
  const escaping: RawPath[] = [];
  const isContent = (path: RawPath): boolean => isClaudeConfig(fromRaw(path)) || isWithin(path, targets);

  const unfollowed = new Set([...base].flatMap(([path, { mode }]) => (mode === SYMLINK ? path : [])));
  for (let due = [...unfollowed].filter(isContent); due.length > 0; due = [...unfollowed].filter(isContent)) {
    for (const link of due) {
      unfollowed.delete(link);
      const { target, visited } = await symlinks.follow(link);
      // A link to the root would make the whole pull request configuration.
      if (!target) escaping.push(link);
      // The target of instructions is an ordinary file: see base-instructions.ts.
      if (!target || isInstructions(link)) continue;
      targets.add(target);
      for (const step of visited) onTheWay.add(step);
    }
  }
  return { isConfig: (path) => isContent(path) || onTheWay.has(path), escaping };
}

/** `start` is the head, or saved work on top of it. */
export async function makeOverlay(repository: Repository, revisions: Revisions, start: string): Promise<Overlay> {
  const { trees } = repository;
  const { head, base, mergeBase } = revisions;
  const [baseFiles, fromBase, fromMergeBase] = await Promise.all([
    trees.list(base),
    trees.differences(base, head),
    mergeBase === base ? undefined : trees.differences(mergeBase, head),
  ]);
  const { isConfig, escaping } = await findConfigPaths(repository, baseFiles);

  const edits = new Map<RawPath, Entry | undefined>();
  for (const { path, before } of fromBase) if (isConfig(path)) edits.set(path, before);
  const ignoredConfig = (fromMergeBase ?? fromBase)
    .filter(({ path }) => edits.has(path))
    .map(({ path }) => fromRaw(path));
  for (const link of escaping) edits.set(link, undefined);
  const hasOwnAttributes = fromBase.some(({ path }) => hasName(path, '.gitattributes'));
  const convertible = hasOwnAttributes ? [...baseFiles.keys()].filter(isConfig) : [];
  if (edits.size === 0) return { disk: start, replaced: [], removed: [], behindBase: [], ignoredConfig, convertible };

  const [disk, startFiles] = await Promise.all([trees.edit(start, edits), trees.list(start)]);
  const replaced = [...edits].filter(([path, entry]) => entry && !isSame(entry, startFiles.get(path)));
  // A file of the base branch also pushes aside a folder of that name, and a file or link where it needs a folder.
  const placed = new Set(replaced.map(([path]) => path));
  const folders = new Set([...placed].flatMap(parentsOf));
  const removed = [...startFiles.keys()].filter(
    (path) => !edits.get(path) && (edits.has(path) || folders.has(path) || isWithin(path, placed)),
  );
  const sinceFork = await trees.differences(mergeBase, base);
  const behindBase = sinceFork.map(({ path }) => path).filter((path) => placed.has(path) || removed.includes(path));
  return { disk, replaced: [...placed], removed, behindBase, ignoredConfig, convertible };
}

/**
 * Another encoding or line ending is enough to break a settings file or a hook, and with it the rules that it holds.
 * Gives the files that had to be written again.
 */
export async function undoConversions(
  repository: Repository,
  disk: string,
  paths: readonly RawPath[],
): Promise<RawPath[]> {
  if (paths.length === 0) return [];
  const { git, trees, workspace } = repository;
  const listing = await trees.list(disk);
  const files = paths.flatMap((path) => {
    const entry = listing.get(path);
    return isRegular(entry) ? { path, id: entry.id } : [];
  });
  const ids = files.map(({ id }) => id);
  const blobs = await readObjects(git, ids);
  return files.flatMap(({ path, id }) => {
    const content = blobs.get(id);
    if (!content || workspace.read(path)?.equals(content)) return [];
    workspace.write(path, content, workspace.stat(path)?.mode);
    return path;
  });
}
