import fs from 'node:fs';
import { parentsOf, type RawPath } from './paths.js';

/** Copies with the modification time, by which git judges whether an index's cached file times can be trusted. */
export function copyWithTimes(from: fs.PathLike, to: fs.PathLike): void {
  const stats = fs.lstatSync(from);
  if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(from, 'buffer'), to);
  else fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  fs.lutimesSync(to, stats.atime, stats.mtime);
}

/** A folder that someone else may have filled with symlinks. Nothing is read, written or removed through one. */
export class Folder {
  constructor(readonly root: string) {}

  locate(path: RawPath): Buffer {
    return Buffer.concat([Buffer.from(`${this.root}/`), Buffer.from(path, 'latin1')]);
  }

  stat(path: RawPath): fs.Stats | undefined {
    return parentsOf(path).every((parent) => this.lstat(parent)?.isDirectory()) ? this.lstat(path) : undefined;
  }

  /** Whether there is something that git can store as a blob. */
  hasFile(path: RawPath): boolean {
    const stats = this.stat(path);
    return stats !== undefined && (stats.isFile() || stats.isSymbolicLink());
  }

  /** True also where there is no regular file to read. */
  isReadable(path: RawPath): boolean {
    try {
      if (this.stat(path)?.isFile()) fs.accessSync(this.locate(path), fs.constants.R_OK);
      return true;
    } catch {
      return false;
    }
  }

  /** The content of a regular file. */
  read(path: RawPath): Buffer | undefined {
    return this.stat(path)?.isFile() ? fs.readFileSync(this.locate(path)) : undefined;
  }

  /** The same, one character for each byte, and empty if there is no such file. */
  readText(path: RawPath): string {
    return this.read(path)?.toString('latin1') ?? '';
  }

  list(path: RawPath): RawPath[] {
    return this.stat(path)?.isDirectory() ? fs.readdirSync(this.locate(path), 'latin1') : [];
  }

  /** The file at this path, or all files below it. */
  filesAt(path: RawPath): RawPath[] {
    return this.hasFile(path) ? [path] : this.list(path).flatMap((name) => this.filesAt(`${path}/${name}`));
  }

  write(path: RawPath, content: string | Buffer, mode?: number): void {
    fs.writeFileSync(this.clear(path), content, { encoding: 'latin1', flag: 'wx', mode });
  }

  link(path: RawPath, target: Buffer): void {
    fs.symlinkSync(target, this.clear(path));
  }

  copyIn(from: fs.PathLike, path: RawPath): void {
    copyWithTimes(from, this.clear(path));
  }

  makeDirectory(path: RawPath): void {
    for (const each of [...parentsOf(path), path]) {
      const stats = this.lstat(each);
      if (stats?.isDirectory()) continue;
      if (stats) fs.unlinkSync(this.locate(each));
      fs.mkdirSync(this.locate(each));
    }
  }

  remove(path: RawPath): void {
    const stats = this.stat(path);
    if (stats?.isDirectory()) fs.rmSync(this.locate(path), { recursive: true, force: true });
    else if (stats) fs.unlinkSync(this.locate(path));
  }

  /** Removes a path and the folders that this leaves empty, as git does. */
  prune(path: RawPath): void {
    if (!this.stat(path)) return;
    this.remove(path);
    for (const parent of parentsOf(path).reverse()) {
      try {
        fs.rmdirSync(this.locate(parent));
      } catch {
        return; // Not empty.
      }
    }
  }

  private clear(path: RawPath): Buffer {
    const parent = parentsOf(path).at(-1);
    if (parent !== undefined) this.makeDirectory(parent);
    this.remove(path);
    return this.locate(path);
  }

  private lstat(path: RawPath): fs.Stats | undefined {
    try {
      return fs.lstatSync(this.locate(path), { throwIfNoEntry: false });
    } catch (error) {
      // A name that comes from a plan may be one that no file can have.
      if (path.includes('\0') || (error as NodeJS.ErrnoException).code === 'ENAMETOOLONG') return undefined;
      throw error;
    }
  }
}
