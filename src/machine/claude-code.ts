import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { type CallMark, costSoFar } from '../claude/cost/call-cost.js';
import { runClaude } from '../claude/run/run.js';
import type { Claude, Request, Turn } from '../claude/run/types.js';
import { restoreTranscript, type Session, transcriptPath } from '../claude/session.js';
import { checkCanExecute } from '../claude/settings/preflight.js';
import { refusingRules } from '../claude/settings/refusing-rules.js';
import type { Cost } from '../core/cost.js';
import { checkSize, LIMITS } from '../core/limits.js';
import type { Log } from '../core/log.js';
import { findSkippedInstructions } from '../git/base-instructions.js';
import type { Revisions } from '../git/remote/fetch.js';
import type { ClaudeAccess } from './claude-access.js';
import type { Confinement } from './confinement.js';
import { withBaseMarketplaces } from './marketplaces.js';
import type { MachineSettings } from './settings.js';
import type { Workspace } from './workspace.js';

export type AskClaude = (request: Request) => Promise<Turn>;

/** The CLI and its sessions. */
export class ClaudeCode {
  constructor(
    private readonly settings: MachineSettings,
    private readonly parts: {
      workspace: Workspace;
      access: ClaudeAccess;
      confinement: Confinement;
      executable: () => Promise<string>;
      log: Log;
    },
  ) {}

  /** Installs the CLI and tries the sandbox, which takes about as long as the fetch. */
  async prepare(): Promise<void> {
    await Promise.all([this.parts.executable(), this.parts.confinement.launcher()]);
  }

  /** Claude as the base branch and the inputs configure it. Fails now if a plan could not be executed later. */
  async configure({ base, head }: Revisions): Promise<AskClaude> {
    const { inputs, workspace } = this.settings;
    const { confinement, log } = this.parts;
    const repository = await this.parts.workspace.repository();
    const access = await this.parts.access.open(repository, base);
    const configuration = await withBaseMarketplaces(repository, base, access.configuration, this.settings);
    checkCanExecute(configuration, inputs.permissionMode, access.env);
    const [executable, launch, skippedInstructions] = await Promise.all([
      this.parts.executable(),
      confinement.launcher(),
      findSkippedInstructions(repository, base, head),
    ]);
    const claude: Claude = { ...access, executable, launch, workspace, configuration, skippedInstructions, log };
    return (request) => runClaude(claude, request);
  }

  /** The `deny` and `ask` rules of the base branch, the workflow and the runner. */
  async refusingRules(base: string): Promise<string[]> {
    return refusingRules(await this.parts.access.open(await this.parts.workspace.repository(), base));
  }

  /** A fresh one, or the one that was saved. */
  openSession(saved?: { id: string; transcript: string }): Session {
    const session = {
      id: saved?.id ?? randomUUID(),
      directory: fs.mkdtempSync(path.join(this.settings.directory, 'claude-')),
    };
    if (saved) restoreTranscript(session, saved.transcript);
    return session;
  }

  hasBegun(session: Session): boolean {
    return transcriptPath(session) !== undefined;
  }

  /** The file to save, if the session has begun. Throws if that is too large. */
  transcriptOf(session: Session): string | undefined {
    const file = transcriptPath(session);
    if (file) checkSize('The session', fs.statSync(file).size, LIMITS.sessionBytes, 'bytes', 'Split the task.');
    return file;
  }

  /** What a call that has not ended has cost at least. */
  costSoFar(session: Session, call: CallMark): Promise<Cost> {
    return costSoFar(session, call);
  }
}
