import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { childEnvironment, withheldVariables } from '../../action/credentials.js';
import { restoreMarkerPath } from '../../action/start.js';
import { findClaude } from '../../claude/install.js';
import type { Claude } from '../../claude/run/types.js';
import type { Session } from '../../claude/session.js';
import { checkCanExecute } from '../../claude/settings/preflight.js';
import { type CommandResult, runShellCommand } from '../../claude/shell-command.js';
import { credentialVariables } from '../../claude/sign-in/providers.js';
import { signInOf } from '../../claude/sign-in/sources.js';
import { bestEffort, type Environment, type Log } from '../../core/log.js';
import type { PullRequest } from '../../gate/facts.js';
import { findSkippedInstructions } from '../../git/base-instructions.js';
import { trustingWorkspace } from '../../git/environment.js';
import type { Revisions } from '../../git/remote/fetch.js';
import { Repository } from '../../git/repository.js';
import { adoptWorkspaceIndex, type EarlierFiles } from '../../git/workspace/checkout.js';
import { hideCheckoutCredentials } from '../../git/workspace/credentials.js';
import { restoreOriginalFiles } from '../../git/workspace/original-files.js';
import { Worktree } from '../../git/workspace/worktree.js';
import { commandAdvice, type TakenAway, takenAwayNote } from '../../render/workspace-notes.js';
import { without } from '../../system/environment.js';
import type { Launcher } from '../../system/launcher.js';
import { Secrets } from '../../text/secrets.js';
import { type Access, ClaudeAccess } from './claude-access.js';
import { readClaudeConfiguration } from './claude-configuration.js';
import type { StepConfig } from './config.js';
import { Confinement } from './confinement.js';
import { withBaseMarketplaces } from './marketplaces.js';

export type Branches = Pick<PullRequest, 'head' | 'base' | 'branch'>;

/** The machine's side of a step: git, the CLI and the workspace. Each is set up once, when an operation first needs it. */
export class Machine {
  #repository: Promise<Repository> | undefined;
  #executable: Promise<string> | undefined;
  #ahead: { head: string; base: string; revisions: Promise<Revisions> } | undefined;
  #adopted: Promise<EarlierFiles> | undefined;
  readonly #closing = new AbortController();
  #restoreCredentials: (() => void) | undefined;
  /** What later steps should find in the workspace, once Plangate has changed it. */
  #left: { commit: string; base: string; baseBranch: string } | undefined;
  readonly #takenAway: TakenAway;
  /** For every child process. */
  readonly #env: Environment;
  readonly #access: ClaudeAccess;
  #opened: { base: string; access: Promise<Access> } | undefined;
  readonly confinement: Confinement;

  constructor(
    private readonly config: StepConfig,
    private readonly services: { log: Log; secrets: Secrets; cancellation: AbortSignal },
  ) {
    const { runner, token, credential, inputs, workspace } = config;
    const withheld = new Secrets();
    withheld.add(token, credential?.value, inputs.stateKey, runner.env.ACTIONS_RUNTIME_TOKEN);
    const env = childEnvironment(runner.env, withheld);
    this.#takenAway = { variables: withheldVariables(runner.env, withheld) };
    this.#env = trustingWorkspace(env, workspace);
    this.#access = new ClaudeAccess(config, this.#env, services);
    this.confinement = new Confinement(config, env, services);
  }

  adviceFor(failed: CommandResult): string {
    return commandAdvice(failed, this.#takenAway);
  }

  repository(): Promise<Repository> {
    const { runner, token, directory } = this.config;
    const { log, cancellation } = this.services;
    return (this.#repository ??= Repository.open({
      directory: path.join(directory, 'git'),
      workspace: this.config.workspace,
      url: `${runner.serverUrl}/${runner.owner}/${runner.repo}.git`,
      token,
      env: this.#env,
      log,
      signal: AbortSignal.any([cancellation, this.#closing.signal]),
    }));
  }

  /** Starts a fetch that `fetch` will probably be asked for, once the operation has claimed the pull request. */
  fetchAhead({ head, base, branch }: Branches): void {
    const revisions = this.repository().then((repository) => repository.fetch(head, base, branch));
    revisions.catch(() => undefined);
    this.#ahead = { head, base, revisions };
    if (this.#left) return;
    this.#adopted ??= this.repository().then(adoptWorkspaceIndex);
    this.#adopted.catch(() => undefined);
  }

  async fetch({ head, base, branch }: Branches): Promise<Revisions> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    return ahead?.head === head && ahead.base === base
      ? ahead.revisions
      : (await this.repository()).fetch(head, base, branch);
  }

  executable(): Promise<string> {
    const { inputs, runner } = this.config;
    const { toolCache, tempDir } = runner;
    return (this.#executable ??= findClaude({
      path: inputs.claudePath,
      version: inputs.claudeVersion,
      toolCache,
      tempDir,
      env: this.#env,
      log: this.services.log,
    }));
  }

  launcher(): Promise<Launcher> {
    return this.confinement.launcher(() => this.executable());
  }

  #accessFor(base: string): Promise<Access> {
    const open = async (): Promise<Access> =>
      this.#access.open(await readClaudeConfiguration(await this.repository(), base, this.config.inputs));
    if (this.#opened?.base !== base) this.#opened = { base, access: open() };
    return this.#opened.access;
  }

  /** Claude as the base branch and the inputs configure it. Fails now if a plan could not be executed later. */
  async claude({ base, head }: Revisions): Promise<Claude> {
    const { inputs, workspace } = this.config;
    const access = await this.#accessFor(base);
    const configuration = await withBaseMarketplaces(await this.repository(), base, access.configuration, this.config);
    checkCanExecute(configuration, inputs.permissionMode, this.#env);
    const [executable, launch, skippedInstructions] = await Promise.all([
      this.executable(),
      this.launcher(),
      findSkippedInstructions(await this.repository(), base, head),
    ]);
    return { ...access, executable, launch, workspace, configuration, skippedInstructions, log: this.services.log };
  }

  newSession(id: string = randomUUID()): Session {
    return { id, directory: fs.mkdtempSync(path.join(this.config.directory, 'claude-')) };
  }

  /** Writes the objects of unpushed work into a file. */
  async pack(commit: string, parent: string): Promise<{ pack: string; lfsTree: string | undefined }> {
    const pack = path.join(this.config.directory, 'work.pack');
    return { pack, lfsTree: await (await this.repository()).pack(commit, parent, pack) };
  }

  /** Runs one of the workflow's two commands in the repository. */
  async runCommand(
    input: 'setup-command' | 'verify-command',
    command: string,
    signal: AbortSignal,
  ): Promise<CommandResult> {
    const { log } = this.services;
    if (!this.#left) throw new Error('A command is run before the checkout');
    const credentials = credentialVariables(signInOf(await this.#accessFor(this.#left.base)));
    const providerVariables = credentials.filter((name) => this.#env[name]);
    this.#takenAway.providerVariables = providerVariables;
    if (providerVariables.length > 0) log.info(takenAwayNote({ variables: [], providerVariables }));
    const options = {
      input,
      command,
      launch: await this.launcher(),
      workspace: this.config.workspace,
      env: without(this.#env, credentials),
      signal,
      log,
    };
    return log.group(input === 'setup-command' ? 'Set up' : 'Verify', () => runShellCommand(options));
  }

  async checkOut(options: Parameters<typeof Worktree.checkOut>[1]): ReturnType<typeof Worktree.checkOut> {
    const { runner, workspace, directory } = this.config;
    const { secrets, log } = this.services;
    if (!this.#restoreCredentials) {
      const hidden = hideCheckoutCredentials({
        workspace: runner.workspace,
        checkoutPath: path.relative(runner.workspace, workspace),
        tempDir: runner.tempDir,
        secrets: secrets.forms,
      });
      this.#restoreCredentials = hidden.restore;
      this.#takenAway.checkoutCredential = hidden.found.length > 0;
      secrets.add(...hidden.found);
    }
    const adopted = this.#left ? undefined : this.#adopted;
    this.#left = { commit: options.revisions.head, base: options.revisions.base, baseBranch: options.baseBranch };
    return Worktree.checkOut(await this.repository(), {
      ...options,
      adopted,
      onFirstCheckout: ({ edited, mayHaveLocalAction }) => {
        this.#takenAway.undoneEdits = edited;
        const note = takenAwayNote(this.#takenAway);
        if (note) log.info(note);
        if (mayHaveLocalAction) fs.writeFileSync(restoreMarkerPath(directory), '');
      },
    });
  }

  pushed(commit: string): void {
    if (this.#left) this.#left.commit = commit;
  }

  /** Later steps find the branch as it is on GitHub, and the credential that actions/checkout left. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#access.close();
    await Promise.allSettled([this.#ahead?.revisions, this.#adopted]);
    await this.confinement.close();
    if (this.#left) await bestEffort(this.services.log, Worktree.leave(await this.repository(), this.#left));
    this.#restoreCredentials?.();
  }

  /** For the post step: the post steps of local actions come next. */
  async restoreForLocalActions(): Promise<void> {
    const marker = restoreMarkerPath(this.config.directory);
    if (!fs.existsSync(marker)) return;
    await bestEffort(this.services.log, restoreOriginalFiles(await this.repository()));
    fs.rmSync(marker);
  }

  /** The folder holds the session in the clear, and a self-hosted runner outlives the job. */
  async discard(): Promise<void> {
    const { directory } = this.config;
    const marker = restoreMarkerPath(directory);
    const isForPostStep = (file: string): boolean => file === marker || file === path.join(directory, 'git');
    const inside = (): string[] => fs.readdirSync(directory).map((name) => path.join(directory, name));
    const files = fs.existsSync(marker) ? inside().filter((file) => !isForPostStep(file)) : [directory];
    for (const file of files) {
      await bestEffort(this.services.log, fs.promises.rm(file, { recursive: true, force: true }));
    }
  }
}
