import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { git, gitBytes } from './plain-git.js';

/** A file's content, an executable, a symbolic link, or `null` to delete the path. */
type FileEntry = string | Buffer | { executable: string } | { symlink: string } | null;
export type Files = Readonly<Record<string, FileEntry>>;

export interface Branches {
  default: string;
  base: string;
  head: string;
}

export interface OriginSeed {
  /** A repository whose current commit becomes the base. It is only read. */
  cloneOf?: string;
  baseFiles?: Files;
  prFiles?: Files;
  /** The date of the first commits. With one, equal seeds give equal commit ids. */
  seededAt?: Date;
}

const CONFIG = `[uploadpack]
  allowAnySHA1InWant = true
  allowFilter = true
[receive]
  autoGC = false
`;

function importData(content: string | Buffer): Buffer {
  const bytes = Buffer.from(content);
  return Buffer.concat([Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from('\n')]);
}

function modeAndContent(entry: NonNullable<FileEntry>): [string, string | Buffer] {
  if (typeof entry === 'string' || Buffer.isBuffer(entry)) return ['100644', entry];
  return 'symlink' in entry ? ['120000', entry.symlink] : ['100755', entry.executable];
}

function importChange([name, entry]: [string, FileEntry]): Buffer[] {
  const quoted = `"${name.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  if (entry === null) return [Buffer.from(`D ${quoted}\n`)];
  const [mode, content] = modeAndContent(entry);
  return [Buffer.from(`M ${mode} inline ${quoted}\n`), importData(content)];
}

/** The bare repository that the local GitHub holds, with one pull request's branches and refs. */
export class Origin {
  #pullRefsAreFor = '';

  constructor(
    readonly directory: string,
    readonly branches: Branches,
    readonly pullNumber: number,
    { cloneOf, baseFiles = { 'README.md': '# Sample\n' }, prFiles = {}, seededAt }: OriginSeed,
  ) {
    fs.mkdirSync(directory, { recursive: true });
    this.git('init', '--bare', '--template=', `--initial-branch=${branches.default}`);
    fs.appendFileSync(path.join(directory, 'config'), CONFIG);
    if (cloneOf === undefined) this.#commit(branches.base, undefined, baseFiles, 'Start the project', seededAt);
    else this.git('fetch', '--depth=1', '--no-tags', pathToFileURL(cloneOf).href, `HEAD:refs/heads/${branches.base}`);
    if (branches.default !== branches.base) this.git('update-ref', `refs/heads/${branches.default}`, this.base);
    this.#commit(branches.head, this.base, prFiles, 'Open the pull request', seededAt);
  }

  git(...args: string[]): string {
    return git(this.directory, ...args);
  }

  /** The commit of a full ref, such as `refs/heads/main`. */
  resolve(ref: string): string {
    return this.#looseRef(ref) ?? this.git('rev-parse', ref);
  }

  get base(): string {
    return this.resolve(`refs/heads/${this.branches.base}`);
  }

  /** The pull request's commit. It outlives a deleted branch, as on GitHub. */
  get head(): string {
    const ref = `refs/heads/${this.branches.head}`;
    const branch = this.#looseRef(ref) ?? this.git('for-each-ref', '--format=%(objectname)', ref);
    return branch || this.resolve(`refs/pull/${this.pullNumber}/head`);
  }

  /** A person's push. Returns the new commit. */
  push(files: Files, { branch = this.branches.head, message = 'Change some files' } = {}): string {
    return this.#commit(branch, this.resolve(`refs/heads/${branch}`), files, message);
  }

  readBytes(file: string, commit = this.head): Buffer | undefined {
    const listed = this.git('--literal-pathspecs', 'ls-tree', commit, '--', file);
    return listed ? gitBytes(this.directory, ['cat-file', 'blob', `${commit}:${file}`]) : undefined;
  }

  /** A file's exact text, or `undefined` when the commit has no such file. */
  read(file: string, commit = this.head): string | undefined {
    return this.readBytes(file, commit)?.toString();
  }

  changedSince(commit: string): string[] {
    return this.git('diff', '--name-only', '--no-renames', '-z', commit, this.head).split('\0').slice(0, -1);
  }

  /** Brings `refs/pull/N/head` and `refs/pull/N/merge` up to date. Called before anyone fetches. */
  refreshPullRefs(): void {
    const { base, head } = this;
    if (this.#pullRefsAreFor === base + head) return;
    const merge = this.git('commit-tree', this.#mergedTree(base, head), '-p', base, '-p', head, '-m', 'Merge');
    const pull = `refs/pull/${this.pullNumber}`;
    const updates = `update ${pull}/head ${head}\nupdate ${pull}/merge ${merge}\n`;
    gitBytes(this.directory, ['update-ref', '--stdin'], Buffer.from(updates));
    this.#pullRefsAreFor = base + head;
  }

  /** Most requests ask for a branch, and a process for each would be most of what a benchmark measures. */
  #looseRef(ref: string): string | undefined {
    const file = path.join(this.directory, ref);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : undefined;
  }

  #mergedTree(base: string, head: string): string {
    try {
      return this.git('merge-tree', '--write-tree', base, head);
    } catch {
      // A conflict, or a git older than 2.38.
      return `${head}^{tree}`;
    }
  }

  /** `fast-import` needs no work tree, takes any file name, and writes thousands of files in one process. */
  #commit(branch: string, parent: string | undefined, files: Files, message: string, date = new Date()): string {
    const seconds = Math.floor(date.getTime() / 1000);
    const commands = [
      Buffer.from(`commit refs/heads/${branch}\ncommitter Author <author@example.com> ${seconds} +0000\n`),
      importData(message),
      Buffer.from(parent === undefined ? '' : `from ${parent}\n`),
      ...Object.entries(files).flatMap(importChange),
    ];
    gitBytes(this.directory, ['fast-import', '--quiet'], Buffer.concat(commands));
    return this.resolve(`refs/heads/${branch}`);
  }
}
