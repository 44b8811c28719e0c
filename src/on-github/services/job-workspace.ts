import fs from 'node:fs';
import path from 'node:path';
import { restoreMarkerPath } from '../../action/start.js';
import { bestEffort } from '../../core/log.js';
import { hideCheckoutCredentials } from '../../git/workspace/credentials.js';
import { restoreOriginalFiles } from '../../git/workspace/original-files.js';
import type { Machine } from '../../machine/machine.js';
import type { Basics } from '../../machine/settings.js';
import type { WorkspaceGuard } from '../../machine/workspace.js';
import { type TakenAway, takenAwayNote } from '../../render/workspace-notes.js';
import type { StepConfig } from './config.js';

/** The workspace as the job's other steps have it: what Plangate takes from it, and gives back. */
export class JobWorkspace {
  #restoreCredentials: (() => void) | undefined;

  constructor(
    private readonly config: Pick<StepConfig, 'runner' | 'workspace' | 'directory'>,
    private readonly basics: Basics,
  ) {}

  guard(takenAway: TakenAway): WorkspaceGuard {
    const { runner, workspace, directory } = this.config;
    const { secrets, log } = this.basics;
    return {
      beforeCheckout: () => {
        if (this.#restoreCredentials) return;
        const checkoutPath = path.relative(runner.workspace, workspace);
        const hidden = hideCheckoutCredentials({ ...runner, checkoutPath, secrets: secrets.forms });
        this.#restoreCredentials = hidden.restore;
        takenAway.checkoutCredential = hidden.found.length > 0;
        secrets.add(...hidden.found);
      },
      onFirstCheckout: ({ edited, mayHaveLocalAction }) => {
        takenAway.undoneEdits = edited;
        const note = takenAwayNote(takenAway);
        if (note) log.info(note);
        if (mayHaveLocalAction) fs.writeFileSync(restoreMarkerPath(directory), '');
      },
    };
  }

  /** Later steps find the branch as it is on GitHub, and the credential that actions/checkout left. */
  async handBack(machine: Machine): Promise<void> {
    await machine.close();
    await machine.workspace.leave();
    this.#restoreCredentials?.();
  }

  /** For the post step: the post steps of local actions come next. */
  async restoreForLocalActions({ workspace }: Machine): Promise<void> {
    const marker = restoreMarkerPath(this.config.directory);
    if (!fs.existsSync(marker)) return;
    await bestEffort(this.basics.log, restoreOriginalFiles(await workspace.repository()));
    fs.rmSync(marker);
  }

  /** The step's private folder holds the session in the clear, and a self-hosted runner outlives the job. */
  async removePrivateFolder(): Promise<void> {
    const { directory } = this.config;
    const marker = restoreMarkerPath(directory);
    const isForPostStep = (file: string): boolean => file === marker || file === path.join(directory, 'git');
    const inside = (): string[] => fs.readdirSync(directory).map((name) => path.join(directory, name));
    const files = fs.existsSync(marker) ? inside().filter((file) => !isForPostStep(file)) : [directory];
    for (const file of files) await bestEffort(this.basics.log, fs.promises.rm(file, { recursive: true, force: true }));
  }
}
