import fs from 'node:fs';
import path from 'node:path';
import { checkSize, LIMITS } from '../../core/limits.js';
import { deleteFile, fetchFile, pushFile } from '../../git/remote/file-ref.js';
import { type Archive, readArchive, writeArchive } from '../../state/archive.js';
import type { StepConfig } from './config.js';
import type { Workspace } from '../../machine/workspace.js';

const MESSAGE = 'Unpushed work, encrypted by Plangate';

/**
 * Keeps unpushed work where no artifact can: as an archive with no session, in a git ref of the pull request's own.
 * The ref is no branch, so it starts no workflow and no clone fetches it.
 */
export class WorkRef {
  readonly name: string;

  constructor(
    private readonly config: Pick<StepConfig, 'pullNumber' | 'directory' | 'keys'>,
    private readonly workspace: Workspace,
    private readonly cancellation: AbortSignal,
  ) {
    this.name = `refs/plangate/work/${config.pullNumber}`;
  }

  async save({ manifest, pack }: Archive): Promise<void> {
    const file = this.#newFile();
    await writeArchive(file, { manifest, pack }, this.config.keys, this.name);
    checkSize('The unpushed work', fs.statSync(file).size, LIMITS.workInGitBytes, 'bytes', 'Split the task.');
    const fault = await pushFile(await this.workspace.repository(), this.name, file, MESSAGE);
    if (fault) throw new Error(`The work could not be pushed to ${this.name}: ${fault.detail}`);
  }

  /** Nothing if there is none, or it is not this pull request's own. */
  async open(): Promise<Archive | undefined> {
    const file = this.#newFile();
    const isThere = await fetchFile(await this.workspace.repository(), this.name, file, this.cancellation);
    return isThere ? readArchive(file, this.config.keys, this.name).catch(() => undefined) : undefined;
  }

  async remove(): Promise<void> {
    const fault = await deleteFile(await this.workspace.repository(), this.name);
    if (fault) throw new Error(`${this.name} is no longer needed, and could not be deleted: ${fault.detail}`);
  }

  #newFile(): string {
    fs.mkdirSync(this.config.directory, { recursive: true });
    return path.join(fs.mkdtempSync(path.join(this.config.directory, 'work-ref-')), 'work.bin');
  }
}
