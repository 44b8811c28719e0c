import fs from 'node:fs';
import path from 'node:path';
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

/** The bare repository that the local GitHub holds, with one pull request's branches. */
export class Origin {
  constructor(
    readonly directory: string,
    readonly branches: Branches,
    readonly pullNumber: number,
    { baseFiles = { 'README.md': '# Sample\n' }, prFiles = {}, seededAt }: OriginSeed,
  ) {
    fs.mkdirSync(directory, { recursive: true });
    this.git('init', '--bare', '--template=', `--initial-branch=${branches.default}`);
    fs.appendFileSync(path.join(directory, 'config'), CONFIG);
    this.commit(branches.base, undefined, baseFiles, 'Start the project', seededAt);
    if (branches.default !== branches.base) this.git('update-ref', `refs/heads/${branches.default}`, this.base);
    this.commit(branches.head, this.base, prFiles, 'Open the pull request', seededAt);
  }

  git(...args: string[]): string {
    return git(this.directory, ...args);
  }

  /** The commit of a full ref, such as `refs/heads/main`. */
  resolve(ref: string): string {
    return this.looseRef(ref) ?? this.git('rev-parse', ref);
  }

  get base(): string {
    return this.resolve(`refs/heads/${this.branches.base}`);
  }

  get head(): string {
    return this.resolve(`refs/heads/${this.branches.head}`);
  }

  /** Most requests ask for a branch, and a process for each would be most of what a benchmark measures. */
  protected looseRef(ref: string): string | undefined {
    const file = path.join(this.directory, ref);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : undefined;
  }

  /** `fast-import` needs no work tree, takes any file name, and writes thousands of files in one process. */
  protected commit(
    branch: string,
    parent: string | undefined,
    files: Files,
    message: string,
    date = new Date(),
  ): string {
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
