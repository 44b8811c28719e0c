import path from 'node:path';
import { copyWithTimes } from '../folder.js';
import { editIndex, EMPTY_BLOB, type Entry, REGULAR } from '../objects/trees.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';
import type { Repository } from '../repository.js';

/** How the workspace differs from an index. */
export interface Status {
  /** Tracked files that are changed or gone. */
  dirty: RawPath[];
  untracked: RawPath[];
  /** What an ignore rule matches. A folder stands for all that it holds. */
  ignored: RawPath[];
  /** Untracked folders with a `.git` of their own. */
  repositories: RawPath[];
}

const PLACEHOLDER = '.plangate-placeholder';

/** Does not look into nested repositories. */
export async function readStatus(
  { git, workspace }: Pick<Repository, 'git' | 'workspace'>,
  index: string,
): Promise<Status> {
  // Looking at a submodule would run git under that submodule's configuration.
  const flags = ['--untracked-files=all', '--ignored=matching', '--ignore-submodules=all', '--no-renames'];
  const output = await git.run(['status', '--porcelain', '-z', ...flags], { index, workTree: workspace.root });
  const status: Status = { dirty: [], untracked: [], ignored: [], repositories: [] };
  for (const record of splitRecords(output)) {
    // The first column compares the index with HEAD, which means nothing here.
    const state = record[1];
    const isFolder = record.endsWith('/');
    const file = record.slice(3, isFolder ? -1 : undefined);
    if (state === '!') status.ignored.push(file);
    else if (state === '?') (isFolder ? status.repositories : status.untracked).push(file);
    else if (state !== ' ') status.dirty.push(file);
  }
  return status;
}

/** Also lists the files of nested repositories as plain untracked files, but for those of `closed`. */
export async function readDeepStatus(
  repository: Repository,
  index: string,
  closed: ReadonlySet<RawPath>,
): Promise<Status> {
  const outer = await readStatus(repository, index);
  // Git reports a repository that has taken a tracked file's place only as a change to that file.
  const inPlaceOfFile = outer.dirty.filter((file) => repository.workspace.stat(`${file}/.git`));
  let found = [...outer.repositories, ...inPlaceOfFile].filter((folder) => !closed.has(folder));
  if (found.length === 0) return { ...outer, repositories: [] };

  return repository.git.withScratch(async (scratch) => {
    const copy = path.join(scratch, 'index');
    copyWithTimes(index, copy);
    const opened = new Set<RawPath>();
    let inner = outer;
    while (found.length > 0) {
      for (const folder of found) opened.add(folder);
      // Git walks into any folder in which it tracks a file.
      const edits = found.map((folder) => [`${folder}/${PLACEHOLDER}`, { mode: REGULAR, id: EMPTY_BLOB }] as const);
      await editIndex(repository.git, copy, new Map(edits), repository.workspace.root);
      inner = await readStatus(repository, copy);
      found = inner.repositories.filter((folder) => !closed.has(folder) && !opened.has(folder));
    }
    return { ...inner, dirty: outer.dirty, repositories: [...opened] };
  });
}

export async function listUntrackedFolders({ git, workspace }: Repository, index: string): Promise<RawPath[]> {
  const output = await git.run(['ls-files', '-z', '--others', '--directory'], { index, workTree: workspace.root });
  return splitRecords(output).flatMap((record) => (record.endsWith('/') ? record.slice(0, -1) : []));
}

/** Those of these files and folders that an ignore rule matches, tracked or not. */
export async function ignoredAmong({ git, workspace }: Repository, paths: readonly RawPath[]): Promise<RawPath[]> {
  if (paths.length === 0) return [];
  // The prefix keeps a name from being read as pathspec magic.
  const options = { workTree: workspace.root, input: joinRecords(paths.map((path) => `./${path}`)) };
  const { stdout } = await git.attempt(['check-ignore', '--no-index', '-z', '--stdin'], options);
  return splitRecords(stdout).map((path) => path.slice(2));
}

type IndexEntry = Entry & { path: RawPath; stage: string };

/** The entries of Claude's index, which may be missing or damaged. */
export async function readIndex({ git, workspace }: Repository): Promise<IndexEntry[] | undefined> {
  if (!workspace.stat('.git/index')?.isFile()) return undefined;
  const options = { index: path.join(workspace.root, '.git/index'), workTree: workspace.root };
  const { code, stdout } = await git.attempt(['ls-files', '-z', '--stage'], options);
  if (code !== 0) return undefined;
  return splitRecords(stdout).map((record) => {
    const [mode = '', id = '', stage = ''] = record.split(/[ \t]/, 3);
    return { mode, id, stage, path: record.slice(record.indexOf('\t') + 1) };
  });
}
