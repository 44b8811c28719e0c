import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../core/failure.js';
import type { Log } from '../core/log.js';
import { removeFolder } from '../system/remove-folder.js';
import { lock } from './lock.js';

/** What a command takes on the machine, and gives back when it ends. */
export class Resources {
  readonly #releases: (() => void)[] = [];

  constructor(
    private readonly tempDir: string,
    private readonly log: Log,
  ) {}

  lock(target: string): void {
    this.#releases.push(lock(target));
  }

  scratchFolder(): string {
    const folder = fs.mkdtempSync(path.join(fs.realpathSync(this.tempDir), 'plangate-'));
    this.#releases.push(() => removeFolder(folder));
    return folder;
  }

  /** The same folder for every command on one plan file. What a killed one has left there is removed. */
  folderOf(id: string): string {
    const folder = path.join(fs.realpathSync(this.tempDir), `plangate-${id}`);
    this.lock(folder);
    removeFolder(folder);
    fs.mkdirSync(folder, { mode: 0o700 });
    this.#releases.push(() => removeFolder(folder));
    return folder;
  }

  release(): void {
    for (const release of this.#releases.splice(0).reverse()) {
      try {
        release();
      } catch (error) {
        this.log.warning(messageOf(error));
      }
    }
  }
}
