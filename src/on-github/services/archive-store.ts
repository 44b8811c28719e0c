import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { untilAborted } from '../../core/abort.js';
import { timestamp } from '../../core/events.js';
import { Failure, messageOf } from '../../core/failure.js';
import type { Log } from '../../core/log.js';
import type { OperationRef, Saved } from '../../gate/ledger/ledger.js';
import { retentionDays } from '../../gate/retention.js';
import { Artifacts, type Unavailable } from '../../github/artifacts.js';
import type { Client } from '../../github/client.js';
import { listArtifacts } from '../../github/runs.js';
import { type Archive, type Manifest, readArchive, writeArchive } from '../../state/archive.js';
import { clip, code } from '../../text/escape.js';
import type { StepConfig } from './config.js';
import type { Clock } from '../../core/clock.js';

const FILE_NAME = 'session.bin';
const UPLOAD_ATTEMPTS = 2;
const UPLOAD_MS = 25_000;
const SLOWEST_BYTES_PER_MS = 250;
const DAY_MS = 86_400_000;

const NO_ARTIFACTS = 'This GitHub server has no artifacts.';
const QUOTA_FULL =
  "The account's storage quota for artifacts is full: delete some, or raise its budget for Actions. GitHub counts again every 6 to 12 hours.";

/** Why an archive cannot be opened. */
export type Unopened = Unavailable | 'not-uploaded';

export function unreachable(): Failure {
  return new Failure('github-error', 'GitHub kept failing while the saved work was being downloaded.');
}

/** Archives, as artifacts. Each one that this step wrote or downloaded also stays on disk, so a waiting job needs none. */
export class ArchiveStore {
  readonly #canUpload: boolean;
  readonly #artifacts: Artifacts;

  constructor(
    private readonly config: Pick<StepConfig, 'inputs' | 'runner' | 'pullNumber' | 'directory' | 'keys'>,
    private readonly github: Client,
    private readonly log: Log,
    private readonly clock: Clock,
  ) {
    this.#canUpload = config.runner.hasArtifacts;
    this.#artifacts = new Artifacts(github);
  }

  /** Loads the upload library ahead of time, so that it is ready when there are only seconds to save in. */
  preload(delayMs: number): void {
    if (this.#canUpload) setTimeout(() => void this.#artifacts.load().catch(() => undefined), delayMs).unref();
  }

  /** `problem` says why the archive is only on this machine. */
  async save(operation: OperationRef, archive: Archive): Promise<{ saved: Saved; problem?: string }> {
    const { inputs, runner } = this.config;
    const days = retentionDays(archive.manifest, inputs.planTtlHours, runner.retentionDays);
    const until = timestamp(this.clock.now() + days * DAY_MS).slice(0, 10);
    let deadline: AbortSignal | undefined;
    for (let attempt = 1; ; attempt++) {
      // A new name each time: an upload whose reply was lost has taken its name for the rest of the run.
      const name = this.#namePrefix(operation) + randomBytes(3).toString('hex');
      const saved = { name, runId: runner.runId };
      const file = this.#localFile(name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      await writeArchive(file, archive, this.config.keys, name);
      if (!this.#canUpload) return { saved, problem: NO_ARTIFACTS };
      // The library would retry for minutes, while people wait for a comment that does not depend on it.
      const allowedMs = UPLOAD_MS + Math.ceil(fs.statSync(file).size / SLOWEST_BYTES_PER_MS);
      const limit = (deadline ??= AbortSignal.timeout(allowedMs));
      try {
        const upload = (): Promise<number> => untilAborted(limit, this.#artifacts.upload(name, file, days));
        return { saved: { ...saved, id: await this.log.group('Save the session', upload), until } };
      } catch (error) {
        const said = messageOf(error);
        if (/quota/i.test(said)) return { saved, problem: QUOTA_FULL };
        if (limit.aborted) return { saved, problem: 'The upload failed: it took too long.' };
        if (attempt === UPLOAD_ATTEMPTS) return { saved, problem: `The upload failed: ${code(clip(said, 300))}.` };
      }
    }
  }

  async open(saved: Saved): Promise<Archive | Unopened> {
    const file = this.#localFile(saved.name);
    if (!fs.existsSync(file)) {
      if (saved.id === undefined || !this.#canUpload) return 'not-uploaded';
      const unavailable = await this.#artifacts.download(saved.id, file);
      if (unavailable) return unavailable;
    }
    return readArchive(file, this.config.keys, saved.name).catch(() => 'damaged' as const);
  }

  /** The newest archive that an operation uploaded, found by its name because it may never have said where that is. */
  async findLast(operation: OperationRef): Promise<{ saved: Saved; manifest: Manifest } | undefined> {
    if (!this.#canUpload) return undefined;
    const [newest] = (await listArtifacts(this.github, operation.runId))
      .filter(({ name }) => name.startsWith(this.#namePrefix(operation)) && /^[\w-]+$/.test(name))
      .sort((a, b) => b.id - a.id);
    if (!newest) return undefined;
    const saved = { ...newest, runId: operation.runId };
    const archive = await this.open(saved);
    if (archive === 'unreachable') throw unreachable();
    return typeof archive === 'string' ? undefined : { saved, manifest: archive.manifest };
  }

  #namePrefix(operation: OperationRef): string {
    return `plangate-${this.config.pullNumber}-${operation.id}-`;
  }

  #localFile(name: string): string {
    return path.join(this.config.directory, 'archives', name, FILE_NAME);
  }
}
