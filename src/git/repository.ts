import fs from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { FileChange } from '../core/change.js';
import { Failure } from '../core/failure.js';
import type { Environment, Log } from '../core/log.js';
import { Queue } from '../system/queue.js';
import { lfsBlob, lfsChanges, readFilters, readPointers, restoreLfsObjects, whyNoFilter } from './filters.js';
import { Folder } from './folder.js';
import { Git } from './git.js';
import { objectId } from './names.js';
import { listChanges, readDiff, readPatch } from './objects/compare.js';
import { type AutomaticMerge, mergeCommits } from './objects/merge.js';
import { readObjects, writeBlob } from './objects/objects.js';
import { findNewSecrets } from './objects/secrets.js';
import { Symlinks } from './objects/symlinks.js';
import { type Difference, EMPTY_BLOB, EMPTY_TREE, type Entry, isRegular, REGULAR, Trees } from './objects/trees.js';
import { fromRaw, parentsOf, toRaw } from './paths.js';
import { fetchCommit, fetchPushed, fetchRevisions, type Revisions } from './remote/fetch.js';
import { isOnBranch, pushCommit, type PushResult } from './remote/push.js';
import { Remote } from './remote/remote.js';
import { reusingCheckout } from './remote/reuse.js';

export interface RepositoryOptions {
  /** Outside the workspace. */
  directory: string;
  workspace: string;
  url: string;
  token: string;
  sizeKb?: number;
  env: Environment;
  log: Log;
  /** Aborts fetches and retries, but no push: work must still be saved after a cancellation. */
  signal?: AbortSignal;
}

export interface Unfiltered {
  path: string;
  filter: string;
  why: NonNullable<ReturnType<typeof whyNoFilter>>;
}

const OIDS_A_CALL = 1_000;

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Plangate's private git directory. Nothing in it depends on the workspace's `.git`, which belongs to Claude. */
export class Repository {
  /** Only functions in git/ use these five. */
  readonly git: Git;
  readonly trees: Trees;
  readonly workspace: Folder;
  readonly log: Log;
  readonly remote: Remote;
  private readonly signal: AbortSignal | undefined;
  private readonly sizeKb: number | undefined;
  private readonly merges = new Map<string, Promise<AutomaticMerge>>();
  private readonly fetches = new Queue();

  private constructor(options: RepositoryOptions) {
    this.workspace = new Folder(resolve(options.workspace));
    this.git = new Git(resolve(options.directory), this.workspace.root, options.env);
    this.trees = new Trees(this.git);
    this.remote = new Remote(this.git, options.url, options.token, options.log, options.signal);
    this.log = options.log;
    this.signal = options.signal;
    this.sizeKb = options.sizeKb;
  }

  /** Creates the directory, or opens it again. */
  static async open(options: RepositoryOptions): Promise<Repository> {
    await fs.promises.mkdir(options.workspace, { recursive: true });
    return new Repository(options);
  }

  /** Fetches the exact head, the base branch's tip, and enough history to tell where they part. */
  fetch(head: string, baseBranch: string, headBranch?: string): Promise<Revisions> {
    const fetch = (): Promise<Revisions> =>
      fetchRevisions(this.git, this.remote, { head, baseBranch, headBranch, sizeKb: this.sizeKb }, this.signal);
    // In turns, so that none relies on objects that the first is still checking.
    return this.fetches.add(() => reusingCheckout(this.git, this.workspace, fetch));
  }

  /** Downloads a commit's LFS content: of the files that match `patterns`, or of all. A failure is only logged. */
  async fetchLfs(commit: string, patterns: readonly string[]): Promise<void> {
    const flags = patterns.length > 0 ? [`--include=${patterns.join(',')}`] : [];
    const problem = await this.remote.lfs('fetch', flags, [objectId(commit)], this.signal);
    if (problem !== undefined) this.log.warning(`Git LFS could not download every file: ${problem}`);
  }

  /** Tries to get a commit that may be on no branch any more. */
  fetchCommit(sha: string): Promise<boolean> {
    return fetchCommit(this.git, this.remote, sha, this.signal);
  }

  /** Gets a commit that Plangate has put on the branch, on top of one that is here. */
  fetchPushed(sha: string): Promise<void> {
    return fetchPushed(this.git, this.remote, sha);
  }

  async readFile(commit: string, path: string): Promise<string | undefined> {
    return (await this.readFiles(commit, [path]))[0];
  }

  /** Follows symlinks as long as they stay inside the tree. */
  async readFiles(commit: string, paths: readonly string[]): Promise<(string | undefined)[]> {
    if (paths.length === 0) return [];
    const listing = await this.trees.list(commit);
    const symlinks = new Symlinks(this.git, listing);
    const ids = await Promise.all(
      paths.map(async (path) => {
        const { target } = await symlinks.follow(toRaw(path));
        const entry = target === undefined || path.startsWith('/') ? undefined : listing.get(target);
        return isRegular(entry) ? entry.id : undefined;
      }),
    );
    const wanted = ids.filter((id) => id !== undefined);
    const blobs = await readObjects(this.git, wanted);
    return ids.map((id) => blobs.get(id ?? '')).map((bytes) => bytes && decode(bytes));
  }

  async listFiles(commit: string): Promise<string[]> {
    return [...(await this.trees.list(commit)).keys()].map(fromRaw);
  }

  automaticMerge(ours: string, theirs: string): Promise<AutomaticMerge> {
    const merge =
      this.merges.get(ours + theirs) ?? mergeCommits(this.git, this.trees, ours, theirs, this.workspace.root);
    this.merges.set(ours + theirs, merge);
    return merge;
  }

  /** What work on top of `parent` is compared with. What git merges by itself is not Claude's change. */
  async startOf(parent: string, merged: string | undefined): Promise<string> {
    return merged === undefined ? parent : (await this.automaticMerge(parent, merged)).tree;
  }

  changes(from: string, to: string): Promise<FileChange[]> {
    return listChanges(this.git, from, to);
  }

  diff(from: string, to: string, maxBytes: number): Promise<{ text: string; truncated: boolean }> {
    return readDiff(this.git, from, to, maxBytes);
  }

  /** All that `git apply` needs, or nothing if that is too much. */
  patch(from: string, to: string, maxBytes: number): Promise<Buffer | undefined> {
    return readPatch(this.git, from, to, maxBytes);
  }

  /** A tree with that file set. It never takes the place of a folder, nor its folders that of a file. */
  async withFile(treeish: string, path: string, text: string): Promise<string> {
    const file = toRaw(path);
    const [listing, id] = await Promise.all([this.trees.list(treeish), writeBlob(this.git, text)]);
    const malformed = file.split('/').some((name) => ['', '.', '..', '.git'].includes(name.toLowerCase()));
    const blocked =
      parentsOf(file).some((parent) => listing.has(parent)) ||
      [...listing.keys()].some((other) => other.startsWith(`${file}/`));
    if (malformed || blocked) {
      const message = 'A file cannot be committed at this path. Choose a plain folder inside the repository.';
      throw new Failure('invalid-input', message, path);
    }
    return this.trees.edit(treeish, new Map([[file, { mode: REGULAR, id }]]));
  }

  async commit(options: {
    tree: string;
    parents: string[];
    message: string;
    author: { name: string; email: string };
  }): Promise<string> {
    const { name, email } = options.author;
    const parents = options.parents.flatMap((parent) => ['-p', objectId(parent)]);
    return this.git.line(['commit-tree', objectId(options.tree), ...parents], {
      input: `${options.message.replaceAll('\0', '').trimEnd()}\n`,
      env: { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email },
    });
  }

  /** The changed files that hold a secret which their old version did not. */
  async pathsWithSecrets(from: string, to: string, secrets: readonly string[]): Promise<string[]> {
    const changes = await this.trees.differences(from, to);
    const contents: Difference[] = [];
    for (const change of await lfsChanges(this.git, changes)) {
      contents.push({ ...change, after: await lfsBlob(this.git, change.oid) });
    }
    return findNewSecrets(this.git, [...changes, ...contents], secrets);
  }

  /** The changed files that a filter should have converted. `to` must be in the workspace, for its attributes. */
  async unfilteredFiles(from: string, to: string): Promise<Unfiltered[]> {
    const [changes, files] = await Promise.all([this.trees.differences(from, to), this.trees.list(to)]);
    const written = changes.flatMap(({ path, before, after }) =>
      isRegular(after) && after.id !== before?.id ? { path, id: after.id } : [],
    );
    const filters = await readFilters(
      this,
      files.keys(),
      written.map(({ path }) => path),
    );
    const filtered = written.filter(({ path }) => filters.has(path));
    const pointers = await readPointers(
      this.git,
      filtered.map(({ id }) => id),
    );
    const known = new Set(filtered.length > 0 ? [...(await this.trees.list(from)).values()].map(({ id }) => id) : []);
    return filtered.flatMap(({ path, id }) => {
      const filter = filters.get(path) ?? '';
      const why = whyNoFilter(this, filter);
      // A pointer that has only moved needs no filter.
      const isFine = filter === 'lfs' && (id === EMPTY_BLOB || (pointers.has(id) && (!why || known.has(id))));
      return isFine ? [] : { path: fromRaw(path), filter: fromRaw(filter), why: why ?? 'no-git-lfs' };
    });
  }

  /** Uploads the LFS content that is new since `from`. Gives git's words if it fails. */
  async pushLfs(from: string, to: string): Promise<string | undefined> {
    const oids = (await lfsChanges(this.git, await this.trees.differences(from, to))).map(({ oid }) => oid);
    for (let at = 0; at < oids.length; at += OIDS_A_CALL) {
      const problem = await this.remote.lfs('push', ['--object-id'], oids.slice(at, at + OIDS_A_CALL));
      if (problem !== undefined) return problem;
    }
    return undefined;
  }

  /** Fast-forwards the branch from exactly `expected`, or creates it if that is `undefined`. */
  push(commit: string, branch: string, expected: string | undefined): Promise<PushResult> {
    return pushCommit(this.git, this.remote, { commit, branch, expected });
  }

  isOnBranch(commit: string, branch: string): Promise<boolean> {
    return isOnBranch(this.git, this.remote, commit, branch);
  }

  /** Writes the objects of `commit` that `parent` lacks. If that has LFS content, gives the tree that holds it. */
  async pack(commit: string, parent: string, file: string): Promise<string | undefined> {
    const contents = new Map<string, Entry>();
    for (const { oid } of await lfsChanges(this.git, await this.trees.differences(parent, commit))) {
      contents.set(oid, await lfsBlob(this.git, oid));
    }
    const lfsTree = contents.size > 0 ? await this.trees.edit(EMPTY_TREE, contents) : undefined;
    const input = `${objectId(commit)}\n^${objectId(parent)}\n${lfsTree ? `${lfsTree}\n` : ''}`;
    const objects = this.git.stream(['pack-objects', '--quiet', '--revs', '--stdout'], { input });
    await pipeline(objects, fs.createWriteStream(file, { mode: 0o600 }));
    return lfsTree;
  }

  async unpack(file: string, lfsTree?: string): Promise<void> {
    const { code, stderr } = await this.git.attempt(['index-pack', '--stdin'], { input: fs.createReadStream(file) });
    if (code !== 0) throw new Failure('work-lost', 'The saved work is damaged. Ask for a new plan.', stderr);
    if (lfsTree !== undefined) await restoreLfsObjects(this.git, await this.trees.list(lfsTree));
  }
}
