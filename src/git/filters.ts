import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Folder } from './folder.js';
import type { Git } from './git.js';
import { streamObjects } from './objects/objects.js';
import { type Difference, type Entry, isRegular, type Listing, REGULAR } from './objects/trees.js';
import { fromRaw, hasName, joinRecords, type RawPath, splitRecords } from './paths.js';

// Paths with a `filter` attribute. Git LFS is the only filter that Plangate runs: any other is a program of the job's.

const POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\noid sha256:([0-9a-f]{64})\nsize \d+\n$/;
const LOCAL_ATTRIBUTES = '.git/info/attributes';
const LARGEST_POINTER_BYTES = 1024;
/** Beyond this many files, all of a commit's are fetched. */
const MOST_NAMED_FILES = 200;

/** The part of a Repository that says which filters apply. */
interface LfsCheckout {
  git: Git;
  workspace: Folder;
}

/** The filter of each of these paths that has one, by the attributes in the workspace. */
export async function readFilters(
  { git, workspace }: LfsCheckout,
  files: Iterable<RawPath>,
  paths: readonly RawPath[],
): Promise<Map<RawPath, string>> {
  const namesFilter = (file: RawPath): boolean =>
    hasName(file, '.gitattributes') && workspace.readText(file).includes('filter=');
  const filters = new Map<RawPath, string>();
  // Tools such as nbstripout set their filter for one clone alone.
  const local = workspace.readText(LOCAL_ATTRIBUTES).includes('filter=');
  if (paths.length === 0 || !(local || [...files].some(namesFilter))) return filters;
  const settings = local ? ['-c', `core.attributesFile=${workspace.root}/${LOCAL_ATTRIBUTES}`] : [];
  const options = { workTree: workspace.root, input: joinRecords(paths) };
  const records = splitRecords(await git.run([...settings, 'check-attr', '-z', '--stdin', 'filter'], options));
  for (let at = 0; at < records.length; at += 3) {
    const [file = '', , filter = ''] = records.slice(at, at + 3);
    if (!['unspecified', 'unset', 'set'].includes(filter)) filters.set(file, filter);
  }
  return filters;
}

/** Why Plangate cannot run this filter. Nothing if it can. */
export function whyNoFilter(
  { git, workspace }: LfsCheckout,
  filter: string,
): 'unknown' | 'no-git-lfs' | 'other-server' | undefined {
  if (filter !== 'lfs') return 'unknown';
  if (!git.hasLfs) return 'no-git-lfs';
  return /^\s*(?:push|lfs)?url\s*=/im.test(workspace.readText('.lfsconfig')) ? 'other-server' : undefined;
}

function objectPath(oid: string): RawPath {
  return `lfs/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
}

/** The LFS object that each of these blobs points to, if it is a pointer. */
export async function readPointers(git: Git, ids: readonly string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for await (const { id, bytes } of streamObjects(git, ids)) {
    const start = texts.get(id) ?? '';
    if (start.length <= LARGEST_POINTER_BYTES) {
      texts.set(id, start + bytes.toString('latin1', 0, LARGEST_POINTER_BYTES));
    }
  }
  const pointers = new Map<string, string>();
  for (const [id, text] of texts) {
    const oid = POINTER.exec(text)?.[1];
    if (oid !== undefined) pointers.set(id, oid);
  }
  return pointers;
}

/** The changed files whose LFS content is on this machine, each with the name of that content. */
export async function lfsChanges(git: Git, changes: readonly Difference[]): Promise<(Difference & { oid: string })[]> {
  if (!git.files.stat('lfs/objects')) return [];
  const pointers = await readPointers(
    git,
    changes.flatMap(({ after }) => (isRegular(after) ? after.id : [])),
  );
  return changes.flatMap((change) => {
    const oid = pointers.get(change.after?.id ?? '');
    return oid !== undefined && git.files.hasFile(objectPath(oid)) ? { ...change, oid } : [];
  });
}

/** Makes a blob of an LFS object, so that it can be searched and packed like any other. */
export async function lfsBlob(git: Git, oid: string): Promise<Entry> {
  return { mode: REGULAR, id: await git.line(['hash-object', '-w', '--no-filters', objectPath(oid)]) };
}

/** Puts blobs that `lfsBlob` made on another machine back among the LFS objects. `listing` has them by their names. */
export async function restoreLfsObjects(git: Git, listing: Listing): Promise<void> {
  for (const [oid, { id }] of listing) {
    git.files.write(objectPath(oid), '');
    await pipeline(git.stream(['cat-file', 'blob', id]), fs.createWriteStream(git.files.locate(objectPath(oid))));
  }
}

/** Those of these files that are LFS pointers in the workspace. */
export function pointersAmong({ workspace }: LfsCheckout, files: readonly RawPath[]): RawPath[] {
  const isSmall = (file: RawPath): boolean => (workspace.stat(file)?.size ?? Infinity) <= LARGEST_POINTER_BYTES;
  return files.filter((file) => isSmall(file) && POINTER.test(workspace.readText(file)));
}

/** Replaces the pointers among these files in the workspace with their content. Gives those that are still pointers. */
export async function fillInLfsFiles(
  repository: LfsCheckout & { fetchLfs(commit: string, patterns: readonly string[]): Promise<void> },
  files: readonly RawPath[],
  { commit, index }: { commit: string; index: string },
): Promise<RawPath[]> {
  const { git, workspace } = repository;
  const pointers = pointersAmong(repository, files);
  if (pointers.length === 0 || whyNoFilter(repository, 'lfs')) return pointers;

  const patterns = pointers.map((file) => fromRaw(file).replace(/[,*?[\]\\!\s]/g, '?'));
  await repository.fetchLfs(commit, pointers.length <= MOST_NAMED_FILES ? patterns : []);
  // Git would pass over a file that it takes for unchanged.
  for (const file of pointers) workspace.remove(file);
  await git.run(['checkout-index', '-u', '-z', '--stdin'], {
    index,
    workTree: workspace.root,
    input: joinRecords(pointers),
  });
  return pointersAmong(repository, pointers);
}
