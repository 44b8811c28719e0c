import path from 'node:path';
import type { Claude } from '../claude/run/types.js';
import type { Configuration } from '../claude/settings/configuration.js';
import { readManagedSettings } from '../claude/settings/managed.js';
import type { IdentitySource } from '../claude/sign-in/identity-file.js';
import { PROFILE, providerInUse, providerSecrets, WORKLOAD_IDENTITY } from '../claude/sign-in/providers.js';
import { hasProfiles, signInOf } from '../claude/sign-in/sources.js';
import { tokenFileSource } from '../claude/sign-in/token-file.js';
import { TokenFolder } from '../claude/sign-in/token-folder.js';
import { Failure } from '../core/failure.js';
import { bestEffort, type Environment, type Log } from '../core/log.js';
import type { Secrets } from '../text/secrets.js';
import type { Repository } from '../git/repository.js';
import { readClaudeConfiguration } from './claude-configuration.js';
import type { MachineSettings } from './settings.js';

const AUDIENCE = 'https://api.anthropic.com';
/** GitHub's tokens last five minutes. */
const KEEP_JOB_TOKEN_MS = 3 * 60_000;

type Access = Pick<Claude, 'env' | 'credential' | 'configuration' | 'managedSettings' | 'tokens' | 'secrets'>;

/** How Claude signs in, which is known for sure only once the base branch's settings have been read. */
export class ClaudeAccess {
  readonly #tokens: TokenFolder;
  #opened: { base: string; access: Promise<Access> } | undefined;

  constructor(
    private readonly settings: MachineSettings,
    private readonly env: Environment,
    private readonly services: { log: Log; secrets: Secrets },
  ) {
    this.#tokens = new TokenFolder(path.join(settings.directory, 'tokens'), services);
    this.#tokens.learnLeftovers();
    services.secrets.add(...providerSecrets(settings.signIn));
  }

  /** Throws if Claude would have no way to reach a model. */
  open(repository: Repository, base: string): Promise<Access> {
    const read = async (): Promise<Access> =>
      this.#signIn(await readClaudeConfiguration(repository, base, this.settings.inputs));
    if (this.#opened?.base !== base) this.#opened = { base, access: read() };
    return this.#opened.access;
  }

  #signIn(configuration: Configuration): Access {
    const managedSettings = readManagedSettings().map(({ json }) => json);
    const { secrets } = this.services;
    const access = { env: this.env, credential: this.settings.credential, configuration, managedSettings, secrets };
    const signIn = signInOf(access);
    secrets.add(...providerSecrets(signIn));
    const provider = providerInUse(signIn) ?? (hasProfiles(signIn.env) ? PROFILE : undefined);
    if (!provider) throw new Failure('invalid-input', this.settings.noCredential);

    const isExchanged = provider === WORKLOAD_IDENTITY || provider === PROFILE;
    if (!isExchanged && !signIn.apiKeyHelper) return access;
    this.#tokens.open(isExchanged ? this.#identitySource(signIn.env, provider === WORKLOAD_IDENTITY) : undefined);
    return { ...access, tokens: this.#tokens };
  }

  /** Nothing where the CLI finds the token by itself. */
  #identitySource(env: Environment, isNeeded: boolean): IdentitySource | undefined {
    const { idTokens, workspace } = this.settings;
    const given = env.ANTHROPIC_IDENTITY_TOKEN_FILE?.trim();
    if (given) return tokenFileSource(given, workspace, this.services.secrets);
    if (!isNeeded || env.ANTHROPIC_IDENTITY_TOKEN?.trim()) return undefined;
    return { read: idTokens(AUDIENCE), keepMs: KEEP_JOB_TOKEN_MS };
  }

  async close(): Promise<void> {
    await bestEffort(this.services.log, this.#tokens.remove());
  }
}
