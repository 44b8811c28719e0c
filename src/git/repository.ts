import fs from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { FileChange } from '../core/change.js';
import { Failure } from '../core/failure.js';
import type { Environment, Log } from '../core/log.js';
import { Folder } from './folder.js';
import { Git } from './git.js';
import { objectId } from './names.js';
import { listChanges, readDiff } from './objects/compare.js';
import { readObjects, writeBlob } from './objects/objects.js';
import { findNewSecrets } from './objects/secrets.js';
import { Symlinks } from './objects/symlinks.js';
import { isRegular, REGULAR, Trees } from './objects/trees.js';
import { fromRaw, parentsOf, toRaw } from './paths.js';
import { fetchCommit, fetchRevisions, type Revisions } from './remote/fetch.js';
import { pushCommit, type PushResult } from './remote/push.js';
import { Remote } from './remote/remote.js';

export interface RepositoryOptions {
  /** Outside the workspace. */
  directory: string;
  workspace: string;
  url: string;
  token: string;
  env: Environment;
  log: Log;
  /** Aborts fetches only: work must still be saved and pushed after a cancellation. */
  signal?: AbortSignal;
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Plangate's private git directory. Nothing in it depends on the workspace's `.git`, which belongs to Claude. */
export class Repository {
  /** These four are for the rest of this folder, not for the flow. */
  readonly git: Git;
  readonly trees: Trees;
  readonly workspace: Folder;
  readonly log: Log;
  private readonly remote: Remote;
  private readonly signal: AbortSignal | undefined;

  private constructor(options: RepositoryOptions) {
    this.workspace = new Folder(resolve(options.workspace));
    this.git = new Git(resolve(options.directory), this.workspace.root, options.env);
    this.trees = new Trees(this.git);
    this.remote = new Remote(this.git, options.url, options.token, options.log);
    this.log = options.log;
    this.signal = options.signal;
  }

  /** Creates the directory, or opens it again. */
  static async open(options: RepositoryOptions): Promise<Repository> {
    await fs.promises.mkdir(options.workspace, { recursive: true });
    return new Repository(options);
  }

  /** Fetches the exact head, the base branch's tip, and enough history to tell where they part. */
  fetch(head: string, baseBranch: string): Promise<Revisions> {
    return fetchRevisions(this.git, this.remote, { head, baseBranch, signal: this.signal });
  }

  /** Tries to get a commit that may be on no branch any more. */
  fetchCommit(sha: string): Promise<boolean> {
    return fetchCommit(this.git, this.remote, sha, this.signal);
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

  changes(from: string, to: string): Promise<FileChange[]> {
    return listChanges(this.git, from, to);
  }

  diff(from: string, to: string, maxBytes: number): Promise<{ text: string; truncated: boolean }> {
    return readDiff(this.git, from, to, maxBytes);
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
    parent: string;
    message: string;
    author: { name: string; email: string };
  }): Promise<string> {
    const { name, email } = options.author;
    return this.git.line(['commit-tree', objectId(options.tree), '-p', objectId(options.parent)], {
      input: `${options.message.replaceAll('\0', '').trimEnd()}\n`,
      env: { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email },
    });
  }

  /** The changed files that hold a secret which their old version did not. */
  async pathsWithSecrets(from: string, to: string, secrets: readonly string[]): Promise<string[]> {
    return findNewSecrets(this.git, await this.trees.differences(from, to), secrets);
  }

  /** Fast-forwards the branch from exactly `expected`, or creates it if that is `undefined`. */
  push(commit: string, branch: string, expected: string | undefined): Promise<PushResult> {
    return pushCommit(this.git, this.remote, { commit, branch, expected });
  }

  /** Writes the objects of `commit` that `parent` lacks. */
  async pack(commit: string, parent: string, file: string): Promise<void> {
    const input = `${objectId(commit)}\n^${objectId(parent)}\n`;
    const objects = this.git.stream(['pack-objects', '--quiet', '--revs', '--stdout'], { input });
    await pipeline(objects, fs.createWriteStream(file, { mode: 0o600 }));
  }

  async unpack(file: string): Promise<void> {
    const { code, stderr } = await this.git.attempt(['index-pack', '--stdin'], { input: fs.createReadStream(file) });
    if (code !== 0) throw new Failure('work-lost', 'The saved work is damaged. Ask for a new plan.', stderr);
  }
}
