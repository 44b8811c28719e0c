import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** The throwaway layers over folders that builds write to, such as the home. They last for the step, and are mounted for each command. */
export class Overlays {
  constructor(private readonly directory: string) {}

  /** Holds `lower`, `upper` and `view`. Mount options name them so, because a comma or colon in a path would split one. */
  folderFor(covered: string): string {
    const folder = path.join(this.directory, createHash('sha256').update(covered).digest('hex').slice(0, 12));
    if (fs.existsSync(folder)) return folder;
    for (const name of ['upper', 'view']) fs.mkdirSync(path.join(folder, name), { recursive: true });
    fs.symlinkSync(covered, path.join(folder, 'lower'));
    return folder;
  }

  view(covered: string): string {
    return path.join(this.folderFor(covered), 'view');
  }

  /** Whether root has mounted it for the whole step. */
  isMounted(covered: string): boolean {
    return fs.statSync(this.view(covered)).dev !== fs.statSync(this.directory).dev;
  }

  /** A volatile mount, which syncs nothing to disk, cannot use a work folder twice. */
  newWorkFolder(covered: string): string {
    return fs.mkdtempSync(path.join(this.folderFor(covered), 'work-'));
  }
}
