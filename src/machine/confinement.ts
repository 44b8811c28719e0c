import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../core/failure.js';
import { hostEntry } from '../core/hosts.js';
import { bestEffort, type Environment } from '../core/log.js';
import { pathWithout } from '../git/environment.js';
import { removeLinksFromObjects, restoreGitSettings, saveGitSettings } from '../git/workspace/git-settings.js';
import type { SandboxReport } from '../render/parts/sandbox.js';
import { endLastCommand, openSandbox, probeShell, removeSandbox, type SandboxOptions } from '../sandbox/sandbox.js';
import { endingWithPlangate, type Launcher, unconfined } from '../system/launcher.js';
import type { Basics, MachineSettings } from './settings.js';

const MOST_REFUSED_HOSTS = 50;

/** Applies the input `sandbox`: every program that runs untrusted code is started through `launcher`. */
export class Confinement {
  #launcher: Promise<Launcher> | undefined;
  #report: SandboxReport | undefined;
  readonly #options: SandboxOptions;
  readonly #savedGitSettings: string;

  constructor(
    private readonly settings: MachineSettings,
    env: Environment,
    { log, cancellation }: Basics,
    private readonly claudePath: () => Promise<string>,
  ) {
    const { workspace, jobFolder, toolCache, hidden, directory, inputs } = settings;
    this.#savedGitSettings = path.join(directory, 'git-settings');
    this.#options = {
      // The `settings` input can name files that the CLI needs, as the job's variables can.
      env: { ...settings.signIn.env, ...env },
      workspace,
      log,
      signal: cancellation,
      allowedHosts: inputs.allowedHosts,
      hasShell: inputs.runWhilePlanning,
      directory: path.join(directory, 'sandbox'),
      jobFolder,
      toolCache,
      hidden,
      code: settings.bundleFolder,
      isHostedRunner: settings.isHosted,
      trustedPath: pathWithout(env, jobFolder),
      onRefused: (entry) => this.#refused(entry),
    };
  }

  /** Absent until the launcher has been set up. */
  get report(): SandboxReport | undefined {
    return this.#report;
  }

  launcher(): Promise<Launcher> {
    const { hasPostStep } = this.settings;
    return (this.#launcher ??= this.#open().then((launch) => (hasPostStep ? launch : endingWithPlangate(launch))));
  }

  /** Whether the pull request's code can run before approval, kept apart from Claude Code. The report says why not. */
  async canConfineShell(): Promise<boolean> {
    const launch = await this.launcher();
    const report = this.#report;
    if (report?.state !== 'open' && report?.state !== 'closed') return false;
    report.detail = await probeShell(launch, this.#options);
    report.hasShell = report.detail === undefined;
    return report.hasShell;
  }

  async #open(): Promise<Launcher> {
    const { inputs, workspace } = this.settings;
    if (inputs.sandbox === 'off') {
      this.#report = { state: 'off', refused: [] };
      return unconfined;
    }
    // A CLI that cannot be installed is reported by whoever needs it.
    const programs = this.claudePath().then(
      (executable) => [executable],
      () => [],
    );
    const sandbox = await openSandbox(this.#options, programs);
    if ('why' in sandbox) {
      const demand = inputs.allowedHosts
        ? '`allowed-hosts` needs a sandbox'
        : inputs.sandbox === 'required' && '`sandbox` is `required`';
      if (demand) {
        throw new Failure('unsupported-runner', `${demand}, and none could be set up. ${sandbox.why}`, sandbox.detail);
      }
      this.#options.log.warning(`There is no sandbox. ${sandbox.detail ?? ''} ${sandbox.why}`);
      this.#report = { state: 'unavailable', why: sandbox.why, detail: sandbox.detail, refused: [] };
      return unconfined;
    }
    this.#report = { state: inputs.allowedHosts ? 'closed' : 'open', refused: [] };
    return (command) => {
      if (command.needs.workspace === 'copy') return sandbox(command);
      saveGitSettings(workspace, this.#savedGitSettings);
      return { ...sandbox(command), cleanUp: () => removeLinksFromObjects(workspace) };
    };
  }

  #refused(entry: string): void {
    const refused = this.#report?.refused ?? [];
    if (hostEntry(entry) !== entry || refused.includes(entry) || refused.length >= MOST_REFUSED_HOSTS) return;
    refused.push(entry);
    this.#options.log.info(`The sandbox refused a connection to ${entry}.`);
  }

  /** For the post step: a command outlives a main step that is killed, so that the CLI can still report its cost. */
  async endLastCommand(): Promise<void> {
    await endLastCommand(this.#options);
    if (fs.existsSync(this.#savedGitSettings)) removeLinksFromObjects(this.settings.workspace);
  }

  /** Undoes what confined code could leave behind, other than its work. A later command gets a new sandbox. */
  async close(): Promise<void> {
    await this.#launcher?.catch(() => undefined);
    this.#launcher = undefined;
    restoreGitSettings(this.settings.workspace, this.#savedGitSettings);
    await bestEffort(this.#options.log, removeSandbox(this.#options));
  }
}
