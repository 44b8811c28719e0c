import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { childEnvironment } from '../../action/credentials.js';
import { findClaude } from '../../claude/install.js';
import type { Claude } from '../../claude/run/types.js';
import type { Session } from '../../claude/session.js';
import { checkCanExecute } from '../../claude/settings/preflight.js';
import { bestEffort, type Environment, type Log } from '../../core/log.js';
import { trustingWorkspace } from '../../git/environment.js';
import type { Revisions } from '../../git/remote/fetch.js';
import { Repository } from '../../git/repository.js';
import { hideCheckoutCredentials } from '../../git/workspace/credentials.js';
import { Worktree } from '../../git/workspace/worktree.js';
import { Secrets } from '../../text/secrets.js';
import { readClaudeConfiguration } from './claude-configuration.js';
import type { StepConfig } from './config.js';

/** The machine's side of a step: git, the CLI and the workspace. Each is set up once, when an operation first needs it. */
export class Machine {
  #repository: Promise<Repository> | undefined;
  #executable: Promise<string> | undefined;
  #ahead: { head: string; base: string; revisions: Promise<Revisions> } | undefined;
  readonly #closing = new AbortController();
  #restoreCredentials: (() => void) | undefined;
  #worktree: Worktree | undefined;
  #lastCommit: string | undefined;

  constructor(
    private readonly config: StepConfig,
    private readonly services: { log: Log; secrets: Secrets; cancellation: AbortSignal },
  ) {}

  /** For every child process. */
  get env(): Environment {
    const { runner, token, credentials, inputs } = this.config;
    const withheld = new Secrets();
    withheld.add(token, credentials.claude?.value, inputs.stateKey, runner.env.ACTIONS_RUNTIME_TOKEN);
    return trustingWorkspace(childEnvironment(runner.env, withheld), runner.workspace);
  }

  repository(): Promise<Repository> {
    const { runner, token, directory } = this.config;
    const { log, cancellation } = this.services;
    return (this.#repository ??= Repository.open({
      directory: path.join(directory, 'git'),
      workspace: runner.workspace,
      url: `${runner.serverUrl}/${runner.owner}/${runner.repo}.git`,
      token,
      env: this.env,
      log,
      signal: AbortSignal.any([cancellation, this.#closing.signal]),
    }));
  }

  /** Starts a fetch that `fetch` will probably be asked for, once the operation has claimed the pull request. */
  fetchAhead(head: string, base: string): void {
    const revisions = this.repository().then((repository) => repository.fetch(head, base));
    revisions.catch(() => undefined);
    this.#ahead = { head, base, revisions };
  }

  async fetch(head: string, base: string): Promise<Revisions> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    return ahead?.head === head && ahead.base === base ? ahead.revisions : (await this.repository()).fetch(head, base);
  }

  executable(): Promise<string> {
    const { inputs, runner } = this.config;
    const { toolCache, tempDir } = runner;
    return (this.#executable ??= findClaude({
      path: inputs.claudePath,
      version: inputs.claudeVersion,
      toolCache,
      tempDir,
      env: this.env,
      log: this.services.log,
    }));
  }

  /** Claude as the base branch and the inputs configure it. Fails now if a plan could not be executed later. */
  async claude(base: string): Promise<Claude> {
    const { inputs, runner, credentials } = this.config;
    const configuration = await readClaudeConfiguration(await this.repository(), base, inputs);
    const { env } = this;
    checkCanExecute(configuration, inputs.permissionMode, env);
    const executable = await this.executable();
    const { log } = this.services;
    return { executable, workspace: runner.workspace, env, credential: credentials.claude, configuration, log };
  }

  newSession(id: string = randomUUID()): Session {
    return { id, directory: fs.mkdtempSync(path.join(this.config.directory, 'claude-')) };
  }

  /** Writes the objects of unpushed work into a file, and gives its path. */
  async pack(commit: string, parent: string): Promise<string> {
    const file = path.join(this.config.directory, 'work.pack');
    await (await this.repository()).pack(commit, parent, file);
    return file;
  }

  async checkOut(options: { revisions: Revisions; baseBranch: string; work?: string }): Promise<Worktree> {
    const { runner } = this.config;
    const { secrets } = this.services;
    if (!this.#restoreCredentials) {
      const hidden = await hideCheckoutCredentials({
        workspace: runner.workspace,
        tempDir: runner.tempDir,
        secrets: secrets.forms,
      });
      this.#restoreCredentials = hidden.restore;
      secrets.add(...hidden.found);
    }
    this.#worktree = await Worktree.checkOut(await this.repository(), options);
    this.#lastCommit = options.revisions.head;
    return this.#worktree;
  }

  pushed(commit: string): void {
    this.#lastCommit = commit;
  }

  /** Later steps find the branch as it is on GitHub, and the credential that actions/checkout left. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#ahead?.revisions.catch(() => undefined);
    if (this.#worktree && this.#lastCommit) await bestEffort(this.services.log, this.#worktree.leave(this.#lastCommit));
    this.#restoreCredentials?.();
  }

  /** The folder holds the session in the clear, and a self-hosted runner outlives the operation. */
  async discard(): Promise<void> {
    await bestEffort(this.services.log, fs.promises.rm(this.config.directory, { recursive: true, force: true }));
  }
}
