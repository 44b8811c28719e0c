import { createHash } from 'node:crypto';
import fs from 'node:fs';
import * as z from 'zod/mini';
import type { Folder } from '../folder.js';
import { isWithin, type RawPath } from '../paths.js';
import type { Status } from './status.js';

const fileSchema = z.object({ path: z.string(), stamp: z.string(), digest: z.optional(z.string()) });

export const leftoversSchema = z.object({
  /** Untracked files, and tracked ones that `setup-command` changed. */
  files: z.array(fileSchema),
  /** Tracked files that a filter which Plangate does not run may have written. */
  filtered: z.array(fileSchema),
  ignored: z.array(z.string()),
  repositories: z.array(z.string()),
  /** The outermost folders that hold no tracked file, also empty ones. */
  folders: z.array(z.string()),
  takenAt: z.number(),
});
export type LeftoversRecord = z.infer<typeof leftoversSchema>;
type FileRecord = z.infer<typeof fileSchema>;

// Set-up steps can leave gigabytes. Past these limits, size and time alone tell whether a file has changed.
const MAX_DIGESTS = 500;
const MAX_DIGESTED_BYTES = 256 * 1024;

/** Changes whenever a file is written. */
export function stampOf(workspace: Folder, path: RawPath): string {
  const stats = workspace.stat(path);
  return stats && !stats.isDirectory() ? `${stats.mode}:${stats.size}:${stats.mtime.getTime()}` : '';
}

export function isReadable(workspace: Folder, path: RawPath): boolean {
  try {
    if (workspace.stat(path)?.isFile()) fs.accessSync(workspace.locate(path), fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

function digestOf(workspace: Folder, path: RawPath): string | undefined {
  const stats = workspace.stat(path);
  if (!stats?.isFile() || stats.size > MAX_DIGESTED_BYTES || !isReadable(workspace, path)) return undefined;
  const hash = createHash('sha256').update(fs.readFileSync(workspace.locate(path)));
  return `${stats.mode & 0o100}:${hash.digest('base64')}`;
}

export function recordLeftovers(
  workspace: Folder,
  status: Status,
  { filtered, folders }: { filtered: RawPath[]; folders: RawPath[] },
): LeftoversRecord {
  const record = (path: RawPath, at: number): FileRecord => ({
    path,
    stamp: stampOf(workspace, path),
    digest: at < MAX_DIGESTS ? digestOf(workspace, path) : undefined,
  });
  const { dirty, untracked, ignored, repositories } = status;
  const files = [...dirty, ...untracked].map(record);
  return { files, filtered: filtered.map(record), ignored, repositories, folders, takenAt: Date.now() };
}

/** What earlier steps and `setup-command` left in the workspace, which is not Claude's work. */
export class Leftovers {
  readonly repositories: ReadonlySet<RawPath>;
  private readonly files: ReadonlyMap<RawPath, FileRecord>;
  private readonly filtered: ReadonlyMap<RawPath, FileRecord>;
  private readonly ignored: ReadonlySet<RawPath>;
  private readonly folders: ReadonlySet<RawPath>;
  private readonly takenAt: number;

  constructor(
    private readonly workspace: Folder,
    record: LeftoversRecord,
  ) {
    this.files = new Map(record.files.map((file) => [file.path, file]));
    this.filtered = new Map(record.filtered.map((file) => [file.path, file]));
    this.ignored = new Set(record.ignored);
    this.repositories = new Set(record.repositories);
    this.folders = new Set(record.folders);
    this.takenAt = record.takenAt;
  }

  /** The files that git did not ignore. */
  paths(): RawPath[] {
    return [...this.files.keys()];
  }

  hasFile(path: RawPath): boolean {
    return this.files.has(path);
  }

  has(path: RawPath): boolean {
    return this.files.has(path) || isWithin(path, this.repositories) || isWithin(path, this.ignored);
  }

  hadFolder(path: RawPath): boolean {
    return isWithin(path, this.folders);
  }

  isUntouched(path: RawPath): boolean {
    const file = this.files.get(path) ?? this.filtered.get(path);
    if (!file) return isWithin(path, this.repositories) || (isWithin(path, this.ignored) && this.isOld(path));
    if (file.stamp === stampOf(this.workspace, path)) return true;
    return file.digest !== undefined && file.digest === digestOf(this.workspace, path);
  }

  /** Ignored folders are too large to list, so a file's age tells whether it has been written since. */
  private isOld(path: RawPath): boolean {
    return (this.workspace.stat(path)?.ctimeMs ?? 0) < this.takenAt;
  }
}
