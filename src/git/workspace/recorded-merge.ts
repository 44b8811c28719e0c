import { lfsBlob, lfsChanges } from '../filters.js';
import { objectsOf, readHead, readIds } from '../git-files.js';
import { findMarkers } from '../objects/merge.js';
import { type RawPath, toRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import type { Comparison } from './scan.js';
import { readIndex } from './status.js';

// A merge is one that git records, in a commit or in MERGE_HEAD. Files that only look merged are plain changes.

/**
 * The newest commit of the base branch that HEAD merges and the pull request lacks. `saved` is the one that saved work merges,
 * which a force-push may have taken off the base branch.
 */
export async function findMerge(
  { repository, head: parent, base, baseBranch }: Comparison,
  saved: string | undefined,
): Promise<{ commit: string; isOnBase: boolean } | undefined> {
  const { git, workspace } = repository;
  const reader = git.alsoReading(objectsOf(workspace));
  const head = readHead(workspace, '.git') ?? parent;
  const pending = readIds(workspace, '.git/MERGE_HEAD');
  if (head === parent && pending.length === 0) return undefined;

  // Claude can fetch a public repository by itself, and so merge a newer tip than this run has seen.
  const hasFetched = readIds(workspace, `.git/refs/remotes/origin/${toRaw(baseBranch)}`)[0] !== base;
  const tip =
    (hasFetched ? await repository.fetch(parent, baseBranch).catch(() => undefined) : undefined)?.base ?? base;
  const commit = (await reader.attempt(['merge-base', tip, head, ...pending])).stdout.toString().trim();
  const isNew = commit !== '' && (await git.isAncestor(commit, tip)) && !(await git.isAncestor(commit, parent));
  if (saved !== undefined && commit !== saved && (await reader.isAncestor(saved, head))) {
    if (!isNew || (await git.isAncestor(commit, saved))) return { commit: saved, isOnBase: false };
  }
  return isNew ? { commit, isOnBase: true } : undefined;
}

/** The files of a merge that have conflict markers, and those without that git has in conflict and Claude has not touched. */
export async function findConflicts(
  repository: Repository,
  { head, merged, tree }: { head: string; merged: string; tree: string },
): Promise<{ marked: RawPath[]; unmerged: RawPath[] }> {
  const { git, trees } = repository;
  const { conflicted, ...automatic } = await repository.automaticMerge(head, merged);
  const changes = await trees.differences(automatic.tree, tree);
  const changed = changes.map(({ path }) => path);
  // The markers in a pointer have been stored as the content of a new one.
  const files = new Map(await trees.list(tree));
  const inConflict = changes.filter(({ path }) => conflicted.includes(path));
  for (const { path, oid } of await lfsChanges(git, inConflict)) files.set(path, await lfsBlob(git, oid));
  const parents = [await trees.list(head), await trees.list(merged)];
  const marked = await findMarkers(git, [...new Set([...conflicted, ...changed])], files, parents, conflicted);
  const open = (await readIndex(repository))?.filter(({ stage }) => stage !== '0') ?? [];
  const unmerged = [...new Set(open.map(({ path }) => path))];
  return { marked, unmerged: unmerged.filter((path) => !changed.includes(path) && !marked.includes(path)) };
}
