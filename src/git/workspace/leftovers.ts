import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { Folder } from '../folder.js';
import { isWithin, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import type { Status } from './status.js';

const stampsSchema = z.array(z.tuple([z.string(), z.string()]));

export const leftoversSchema = z.object({
  /** Untracked files, and tracked ones that `setup-command` changed. */
  files: stampsSchema,
  /** Tracked files that git would write differently, as after a filter that Plangate does not run. */
  unconverted: stampsSchema,
  ignored: z.array(z.string()),
  repositories: z.array(z.string()),
  /** The outermost folders that hold no tracked file, also empty ones. */
  folders: z.array(z.string()),
  takenAt: z.number(),
});
export type LeftoversRecord = z.infer<typeof leftoversSchema>;

const COPIES = 'checkout/copies';
/** Set-up steps can leave gigabytes. Past this, size and time alone tell that a file has changed, and it stays so. */
const MOST_COPIED_BYTES = 256 * 1024 * 1024;

/** Changes whenever a file is written. Empty if there is none. */
function stampOf(workspace: Folder, file: RawPath): string {
  const stats = workspace.stat(file);
  return stats && !stats.isDirectory() ? `${stats.mode}:${stats.size}:${stats.mtime.getTime()}` : '';
}

/** Notes, and copies, all that differs from the checkout before Claude begins. */
export function recordLeftovers(
  { git, workspace }: Repository,
  found: Partial<Status & Record<'unconverted' | 'folders', RawPath[]>>,
): LeftoversRecord {
  const { dirty = [], untracked = [], unconverted = [], ignored = [], repositories = [], folders = [] } = found;
  git.files.remove(COPIES);
  let room = MOST_COPIED_BYTES;
  const record = (file: RawPath): [string, string] => {
    const size = workspace.stat(file)?.size ?? 0;
    if (size <= room && workspace.hasFile(file) && workspace.isReadable(file)) {
      git.files.copyIn(workspace.locate(file), `${COPIES}/${file}`);
      room -= size;
    }
    return [file, stampOf(workspace, file)];
  };
  const files = [...dirty, ...untracked].map(record);
  return { files, unconverted: unconverted.map(record), ignored, repositories, folders, takenAt: Date.now() };
}

/** What earlier steps and `setup-command` left in the workspace, which is not Claude's work. */
export class Leftovers {
  readonly repositories: ReadonlySet<RawPath>;
  readonly ignored: ReadonlySet<RawPath>;
  /** Every noted file. */
  readonly stamps: ReadonlyMap<RawPath, string>;
  private readonly files: ReadonlySet<RawPath>;
  private readonly folders: ReadonlySet<RawPath>;
  private readonly takenAt: number;
  private readonly workspace: Folder;
  private readonly copies: Folder;

  constructor({ git, workspace }: Repository, record: LeftoversRecord) {
    this.repositories = new Set(record.repositories);
    this.ignored = new Set(record.ignored);
    this.stamps = new Map([...record.unconverted, ...record.files]);
    this.files = new Set(record.files.map(([file]) => file));
    this.folders = new Set(record.folders);
    this.takenAt = record.takenAt;
    this.workspace = workspace;
    this.copies = new Folder(path.join(git.files.root, COPIES));
  }

  /** Of those that git did not ignore. */
  hasFile(file: RawPath): boolean {
    return this.files.has(file);
  }

  has(file: RawPath): boolean {
    return (
      this.files.has(file) || isWithin(file, this.repositories) || (isWithin(file, this.ignored) && this.isOld(file))
    );
  }

  hadFolder(folder: RawPath): boolean {
    return isWithin(folder, this.folders);
  }

  isUntouched(file: RawPath): boolean {
    const stamp = this.stamps.get(file);
    if (stamp === undefined) return this.has(file) && (isWithin(file, this.repositories) || this.isUnchanged(file));
    if (stamp === stampOf(this.workspace, file)) return true;
    const [was, is] = [this.copies.stat(file), this.workspace.stat(file)];
    if (!was || was.size !== is?.size || was.mode !== is.mode || !this.workspace.isReadable(file)) return false;
    const content = (folder: Folder): Buffer => folder.read(file) ?? fs.readlinkSync(folder.locate(file), 'buffer');
    return content(this.copies).equals(content(this.workspace));
  }

  /** Makes a noted file what it was. False if there is no copy of it. */
  putBack(file: RawPath): boolean {
    if (this.stamps.get(file) === '') this.workspace.prune(file);
    else if (this.copies.hasFile(file)) this.workspace.copyIn(this.copies.locate(file), file);
    else return false;
    return true;
  }

  // Ignored folders are too large to list, so a file's times tell whether it is new, or has been written since.

  private isOld(file: RawPath): boolean {
    return (this.workspace.stat(file)?.birthtimeMs ?? 0) < this.takenAt || this.ignored.has(file);
  }

  private isUnchanged(file: RawPath): boolean {
    return (this.workspace.stat(file)?.ctimeMs ?? 0) < this.takenAt;
  }
}
