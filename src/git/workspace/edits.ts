import type { PlannedPaths } from '../../plan/scope.js';
import { fromRaw, parentsOf, type RawPath } from '../paths.js';
import { isCache } from './caches.js';
import { type Comparison, convertedOnPurpose, reallyChanged, scanWorkspace, untrackedOnPurpose } from './scan.js';
import { ignoredAmong } from './status.js';
import { addedOrRemoved, GITMODULES } from './submodules.js';

export interface Edits {
  /** Files and symlinks to take from the disk. */
  written: RawPath[];
  deleted: RawPath[];
  /** Files to read again under new attributes, whether or not they are changed on disk. */
  converted: RawPath[];
  /** Those of `written` that git ignores, and that Claude has not added. */
  ignored: ReadonlySet<RawPath>;
  /** Submodules that Claude has added or removed. */
  submodules: RawPath[];
  /** Changed, and not work: files, and with a slash the caches, clones and other folders that hold such files. */
  leftOut: Set<RawPath>;
}

/**
 * Claude's work is what has changed since the set-up. Where that is mixed with what was there before, or is a cache,
 * the plan decides. What a merge wrote, `ofMerge`, is work wherever it is.
 */
export async function findEdits(
  comparison: Comparison,
  plan: PlannedPaths,
  ofMerge: ReadonlySet<RawPath>,
): Promise<Edits> {
  const { repository, leftovers } = comparison;
  const { workspace, trees } = repository;
  const isNamed = (file: RawPath): boolean => ofMerge.has(file) || plan.names(fromRaw(file));
  const isCovered = (file: RawPath): boolean => ofMerge.has(file) || plan.covers(fromRaw(file));
  const asksFor = (file: RawPath, part: RawPath): boolean => plan.asksFor(fromRaw(file), fromRaw(part));
  const found = await scanWorkspace(comparison);
  const [changed, deleted, converted] = await Promise.all([
    reallyChanged(repository, found),
    untrackedOnPurpose(comparison, found, isCovered),
    convertedOnPurpose(comparison, found),
  ]);
  const written: RawPath[] = [];
  const leftOut = new Set(converted.filter((file) => !isCovered(file) && !changed.includes(file)));
  for (const file of changed.filter((each) => !deleted.includes(each))) {
    const isWork = !leftovers.isUntouched(file) && (!leftovers.hasFile(file) || isCovered(file));
    if (isWork) (workspace.hasFile(file) ? written : deleted).push(file);
    else if (leftovers.hasFile(file)) leftOut.add(file);
  }

  // An entry such as `src/**` does not mean what a build leaves there, so it must spell out what git ignores.
  const isMentioned = (path: RawPath): boolean => plan.mentions(fromRaw(path));
  // Git does not report an ignored folder that has tracked files, only what is in it.
  const above = await ignoredAmong(repository, [...new Set(found.ignored.flatMap(parentsOf))].filter(isMentioned));
  const ignored = found.ignored.flatMap((path) => {
    const parts = [...parentsOf(path).filter((folder) => above.includes(folder)), path].filter(isMentioned);
    if (parts.length === 0 && (leftovers.ignored.has(path) || isCache(workspace, path))) return [];
    const files = workspace.filesAt(path).filter((file) => !found.staged?.has(file) && !leftovers.isUntouched(file));
    const asked = files.filter((file) => parts.some((part) => asksFor(file, part)));
    if (asked.length === 0 && files.some(isCovered)) leftOut.add(workspace.hasFile(path) ? path : `${path}/`);
    return asked;
  });
  const submodules = [...changed, ...found.untracked].includes(GITMODULES) ? addedOrRemoved(repository, found) : [];
  // A project generator runs `git init` on its work, while a clone is more often there to be read.
  const clones = found.repositories.filter(
    (folder) =>
      workspace.hasFile(`${folder}/.git`) || /^\s*\[remote /m.test(workspace.readText(`${folder}/.git/config`)),
  );
  const added = [...found.untracked, ...found.forced, ...ignored];
  const ownFolders = new Set([...(await trees.list(comparison.head)).keys(), ...ofMerge].flatMap(parentsOf));
  const otherFolders = [...new Set(added.flatMap(parentsOf))].filter((folder) => !ownFolders.has(folder));
  const caches = new Set(otherFolders.filter((folder) => isCache(workspace, folder)));

  // A cache, or an untracked file from before Claude, needs its exact path in the plan. A new file in a folder from
  // before Claude needs an entry that spells out a folder above it: `db/**`, not `**/*.sql`.
  for (const file of added) {
    if (submodules.some((folder) => file.startsWith(`${folder}/`))) continue;
    // To take an ignored file into git is work, though its content stays.
    if (leftovers.isUntouched(file) && (leftovers.hasFile(file) || !isNamed(file))) continue;
    const folders = parentsOf(file);
    const cache = folders.find((folder) => caches.has(folder));
    const earlier = folders.find((folder) => !ownFolders.has(folder) && leftovers.hadFolder(folder));
    const clone = folders.find((folder) => clones.includes(folder));
    if (isNamed(file)) written.push(file);
    else if (cache) leftOut.add(`${cache}/`);
    else if (leftovers.has(file) || isCache(workspace, file)) leftOut.add(file);
    else if (earlier && !folders.some((folder) => asksFor(file, folder))) leftOut.add(`${earlier}/`);
    else if (clone && !isCovered(file)) leftOut.add(`${clone}/`);
    else written.push(file);
  }
  return {
    ...{ written, deleted, leftOut, ignored: new Set(ignored) },
    converted: converted.filter((file) => isCovered(file) && !ofMerge.has(file)),
    submodules: submodules.filter((folder) => !ofMerge.has(folder)),
  };
}
