import fs from 'node:fs';
import path from 'node:path';
import type { Environment, Log } from '../../core/log.js';
import type { Secrets } from '../../text/secrets.js';
import type { Settings } from '../settings/schemas.js';
import { IdentityFile, type IdentitySource } from './identity-file.js';
import { collectIssuedTokens, reportingHelper } from './issued-tokens.js';

const CHECK_MS = 250;

/**
 * The step's short-lived credentials, in a folder that ends with it. The calls of a step share it, because a token file
 * that the workflow gives may be good for only one exchange.
 */
export class TokenFolder {
  /** Plangate writes here, and the CLI only reads. */
  readonly identityFolder: string;
  readonly issuedFolder: string;
  #identity: IdentityFile | undefined;
  #lastIssuedAt = 0;

  constructor(
    private readonly directory: string,
    private readonly services: { log: Log; secrets: Secrets },
  ) {
    this.identityFolder = path.join(directory, 'identity');
    this.issuedFolder = path.join(directory, 'issued');
  }

  get #identityPath(): string {
    return path.join(this.identityFolder, 'token');
  }

  open(source: IdentitySource | undefined): void {
    for (const folder of [this.identityFolder, this.issuedFolder]) {
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    }
    this.#identity = source && new IdentityFile(this.#identityPath, source, this.services);
  }

  /** Points the CLI at this folder. It is done in the settings, whose `env` outranks the job's. */
  appliedTo(settings: Settings): Settings {
    const env: Environment = {
      CLAUDE_CODE_FEDERATION_CACHE_DIR: this.issuedFolder,
      ...(this.#identity && { ANTHROPIC_IDENTITY_TOKEN_FILE: this.#identity.file }),
    };
    const apiKeyHelper = settings.apiKeyHelper && reportingHelper(settings.apiKeyHelper, this.issuedFolder);
    return { ...settings, apiKeyHelper, env: { ...settings.env, ...env } };
  }

  /** Before each call. Throws a Failure. */
  async prepare(): Promise<void> {
    await this.#identity?.renew();
  }

  /** Keeps the identity token fresh while a call runs. */
  async during<T>(call: Promise<T>): Promise<T> {
    const timer = setInterval(() => this.check(), CHECK_MS);
    try {
      return await call;
    } finally {
      clearInterval(timer);
      this.#identity?.remove();
      this.#learnIssued();
    }
  }

  /** `isRetrying`: an exchange that failed leaves no trace here, and may have used up the identity token. */
  check(isRetrying = false): void {
    const hasExchanged = this.#learnIssued();
    this.#identity?.keepFresh(hasExchanged || isRetrying);
  }

  /** For the post step, which reports on the work of a main step that was killed. */
  learnLeftovers(): void {
    if (fs.existsSync(this.#identityPath)) this.services.secrets.add(fs.readFileSync(this.#identityPath, 'utf8'));
    this.#learnIssued();
  }

  /** Tells whether any is new. */
  #learnIssued(): boolean {
    const tokens = collectIssuedTokens(this.issuedFolder);
    this.services.secrets.add(...tokens.map(({ value }) => value));
    const before = this.#lastIssuedAt;
    this.#lastIssuedAt = Math.max(0, ...tokens.map(({ writtenAt }) => writtenAt));
    return this.#lastIssuedAt > before;
  }

  async remove(): Promise<void> {
    this.#identity?.remove();
    await fs.promises.rm(this.directory, { recursive: true, force: true });
  }
}
