import { createHash } from 'node:crypto';
import fs from 'node:fs';
import * as z from 'zod/mini';
import type { Folder } from '../folder.js';
import { isWithin, type RawPath } from '../paths.js';
import type { Status } from './status.js';

export const leftoversSchema = z.object({
  files: z.array(z.object({ path: z.string(), stamp: z.string(), digest: z.optional(z.string()) })),
  ignored: z.array(z.string()),
  repositories: z.array(z.string()),
  takenAt: z.number(),
});
export type LeftoversRecord = z.infer<typeof leftoversSchema>;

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

export function recordLeftovers(workspace: Folder, status: Status): LeftoversRecord {
  const files = status.untracked.map((path, at) => ({
    path,
    stamp: stampOf(workspace, path),
    digest: at < MAX_DIGESTS ? digestOf(workspace, path) : undefined,
  }));
  return { files, ignored: status.ignored, repositories: status.repositories, takenAt: Date.now() };
}

/** What earlier steps left in the workspace, which is not Claude's work. */
export class Leftovers {
  readonly repositories: ReadonlySet<RawPath>;
  private readonly files: ReadonlyMap<RawPath, LeftoversRecord['files'][number]>;
  private readonly ignored: ReadonlySet<RawPath>;
  private readonly takenAt: number;

  constructor(
    private readonly workspace: Folder,
    record: LeftoversRecord,
  ) {
    this.files = new Map(record.files.map((file) => [file.path, file]));
    this.ignored = new Set(record.ignored);
    this.repositories = new Set(record.repositories);
    this.takenAt = record.takenAt;
  }

  /** The files that git did not ignore. */
  paths(): RawPath[] {
    return [...this.files.keys()];
  }

  has(path: RawPath): boolean {
    return this.files.has(path) || isWithin(path, this.repositories) || this.wasIgnored(path);
  }

  wasIgnored(path: RawPath): boolean {
    return isWithin(path, this.ignored);
  }

  isUntouched(path: RawPath): boolean {
    const file = this.files.get(path);
    if (!file) return isWithin(path, this.repositories);
    if (file.stamp === stampOf(this.workspace, path)) return true;
    return file.digest !== undefined && file.digest === digestOf(this.workspace, path);
  }

  /** Ignored folders are too large to list, so a file's age tells whether it was already in one. */
  isNewInIgnoredFolder(path: RawPath): boolean {
    const stats = this.workspace.stat(path);
    if (!stats || this.ignored.has(path) || !this.wasIgnored(path)) return false;
    return (stats.birthtimeMs || stats.mtimeMs) > this.takenAt;
  }
}
