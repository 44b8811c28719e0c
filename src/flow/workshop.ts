import fs from 'node:fs';
import path from 'node:path';
import { childEnvironment } from '../action/credentials.js';
import { findClaude } from '../claude/install.js';
import type { Environment } from '../core/log.js';
import { Secrets } from '../text/secrets.js';
import { hideCheckoutCredentials } from '../git/workspace/credentials.js';
import { trustingWorkspace } from '../git/environment.js';
import { Repository, type Revisions } from '../git/repository.js';
import { Worktree } from '../git/workspace/worktree.js';
import { bestEffort } from './best-effort.js';
import type { Setting } from './setting.js';

/** The machine's side of a step: git, the CLI and the workspace. Each is set up once, when a job first needs it. */
export class Workshop {
  #repository: Promise<Repository> | undefined;
  #executable: Promise<string> | undefined;
  #ahead: { head: string; base: string; revisions: Promise<Revisions> } | undefined;
  readonly #closing = new AbortController();
  #restoreCredentials: (() => void) | undefined;
  #worktree: Worktree | undefined;
  #lastCommit: string | undefined;

  constructor(private readonly setting: Setting) {}

  /** For every child process. */
  get env(): Environment {
    const { runner, token, credentials, inputs } = this.setting;
    const withheld = new Secrets();
    withheld.add(token, credentials.claude?.value, inputs.stateKey, runner.env.ACTIONS_RUNTIME_TOKEN);
    return trustingWorkspace(childEnvironment(runner.env, withheld), runner.workspace);
  }

  repository(): Promise<Repository> {
    const { runner, token, directory, log, cancellation } = this.setting;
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

  /** Starts a fetch that `fetch` will probably be asked for, once the job has claimed the pull request. */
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
    const { inputs, runner, log } = this.setting;
    const { toolCache, tempDir } = runner;
    return (this.#executable ??= findClaude({
      path: inputs.claudePath,
      version: inputs.claudeVersion,
      toolCache,
      tempDir,
      env: this.env,
      log,
    }));
  }

  async checkOut(options: { revisions: Revisions; baseBranch: string; work?: string }): Promise<Worktree> {
    const { runner, secrets } = this.setting;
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
    if (this.#worktree && this.#lastCommit) await bestEffort(this.setting.log, this.#worktree.leave(this.#lastCommit));
    this.#restoreCredentials?.();
  }

  /** The folder holds the session in the clear, and a self-hosted runner outlives the job. */
  async discard(): Promise<void> {
    await bestEffort(this.setting.log, fs.promises.rm(this.setting.directory, { recursive: true, force: true }));
  }
}
