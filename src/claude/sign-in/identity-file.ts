import fs from 'node:fs';
import path from 'node:path';
import { asFailure } from '../../core/failure.js';
import type { Log } from '../../core/log.js';
import type { Secrets } from '../../text/secrets.js';

/** Where identity tokens come from. `read` throws a Failure. */
export interface IdentitySource {
  read(): Promise<string>;
  /** After this long, a token is replaced though it has not been used. */
  keepMs: number;
}

const RETRY_MS = 5_000;

/** The file from which the CLI takes an identity token for each exchange. A token is good for one. */
export class IdentityFile {
  #dueAt = 0;
  #isRenewing = false;
  #hasFailed = false;
  /** Changes when the file is removed, so that a token which arrives late is dropped. */
  #round = 0;

  constructor(
    readonly file: string,
    private readonly source: IdentitySource,
    private readonly services: { log: Log; secrets: Secrets },
  ) {}

  async renew(): Promise<void> {
    const round = this.#round;
    const token = await this.source.read();
    this.services.secrets.add(token);
    if (round !== this.#round) return;
    // The CLI may read at any moment, and must never find half a token.
    const draft = path.join(path.dirname(this.file), 'next');
    fs.writeFileSync(draft, token, { mode: 0o600 });
    fs.renameSync(draft, this.file);
    this.#dueAt = Date.now() + this.source.keepMs;
    this.#hasFailed = false;
  }

  /** While the CLI runs. A fault here ends nothing: the access token that it holds may well outlast the call. */
  keepFresh(isUsed: boolean): void {
    if (this.#isRenewing || (!isUsed && Date.now() < this.#dueAt)) return;
    this.#isRenewing = true;
    this.renew()
      .catch((error: unknown) => {
        if (!this.#hasFailed) this.services.log.warning(asFailure(error).message);
        this.#hasFailed = true;
        this.#dueAt = Date.now() + Math.min(RETRY_MS, this.source.keepMs);
      })
      .finally(() => (this.#isRenewing = false));
  }

  remove(): void {
    this.#round++;
    fs.rmSync(this.file, { force: true });
  }
}
