import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** From a prefix, this reaches `lib/node_modules/@scope` and `lib/python3.12/site-packages`. */
const ADOPTED_LEVELS = 3;

/** The throwaway layers over folders that builds write to, such as the home. They last until the sandbox is removed. */
export class Overlays {
  /** Those of another `name` are separate layers over the same folders. */
  constructor(
    private readonly directory: string,
    private readonly name = '',
  ) {}

  /** Holds `lower`, `upper` and `view`. Mount options name them so, because a comma or colon in a path would split one. */
  folderFor(covered: string): string {
    const folder = path.join(
      this.directory,
      createHash('sha256')
        .update(this.name + covered)
        .digest('hex')
        .slice(0, 12),
    );
    if (fs.existsSync(folder)) return folder;
    for (const name of ['upper', 'view']) fs.mkdirSync(path.join(folder, name), { recursive: true });
    fs.symlinkSync(covered, path.join(folder, 'lower'));
    return folder;
  }

  view(covered: string): string {
    return path.join(this.folderFor(covered), 'view');
  }

  /** Whether root has mounted it. Any other is mounted anew for each command. */
  isMounted(covered: string): boolean {
    return this.#isMountPoint(this.view(covered));
  }

  /** The views that root has mounted, also for a step that has been killed since. */
  mountedViews(): string[] {
    const folders = fs.readdirSync(this.directory, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    return folders
      .map(({ name }) => path.join(this.directory, name, 'view'))
      .filter((view) => this.#isMountPoint(view));
  }

  #isMountPoint(view: string): boolean {
    return fs.existsSync(view) && fs.statSync(view).dev !== fs.statSync(this.directory).dev;
  }

  /** A volatile mount, which syncs nothing to disk, cannot use a work folder twice. */
  newWorkFolder(covered: string): string {
    return fs.mkdtempSync(path.join(this.folderFor(covered), 'work-'));
  }

  /**
   * To write in a folder, an overlay copies it with its owner, and one that a user has mounted cannot name another
   * owner. So other users' folders, such as those of a shared `/usr/local`, get a copy of the job's own beforehand.
   */
  adoptFolders(covered: string): void {
    const adopt = (relative: string, levels: number): void => {
      try {
        const folder = path.join(covered, relative);
        const { uid, gid } = fs.statSync(folder);
        if (uid === process.getuid?.() && gid === process.getgid?.()) return;
        const entries = fs.readdirSync(folder, { withFileTypes: true });
        fs.mkdirSync(path.join(this.folderFor(covered), 'upper', relative), { recursive: true });
        if (levels === 0) return;
        for (const entry of entries) if (entry.isDirectory()) adopt(path.join(relative, entry.name), levels - 1);
      } catch {
        // A folder that the job cannot read stays as it is.
      }
    };
    adopt('.', ADOPTED_LEVELS);
  }
}
