import { findClaude } from '../claude/install/find.js';
import { trustingWorkspace } from '../git/environment.js';
import { childEnvironment, withheldVariables } from '../inputs/credentials.js';
import type { TakenAway } from '../render/workspace-notes.js';
import { Secrets } from '../text/secrets.js';
import { ClaudeAccess } from './claude-access.js';
import { ClaudeCode } from './claude-code.js';
import { Commands } from './commands.js';
import { Confinement } from './confinement.js';
import type { Basics, MachineSettings } from './settings.js';
import { Workspace, type WorkspaceGuard } from './workspace.js';

/** What a run does on the machine that it is on. Each part is set up when it is first needed. */
export interface Machine {
  workspace: Workspace;
  claude: ClaudeCode;
  commands: Commands;
  confinement: Confinement;
  /** Ends what is still going on, and removes the sandbox and Claude's tokens. */
  close(): Promise<void>;
}

/** `guardFor` may add to the list of what the job's earlier steps had, and the commands do not. */
export function openMachine(
  settings: MachineSettings,
  basics: Basics,
  guardFor?: (takenAway: TakenAway) => WorkspaceGuard,
): Machine {
  const { inputs, toolCache, tempDir } = settings;
  const { log } = basics;
  const withheld = new Secrets();
  withheld.add(...settings.withheld, settings.credential?.value, inputs.stateKey);
  const takenAway: TakenAway = { variables: withheldVariables(settings.env, withheld) };
  const jobEnv = childEnvironment(settings.env, withheld);
  const env = trustingWorkspace(jobEnv, settings.workspace);

  const closing = new AbortController();
  const install = { toolCache, tempDir, env, log, signal: AbortSignal.any([basics.cancellation, closing.signal]) };
  let found: Promise<string> | undefined;
  const executable = (): Promise<string> =>
    (found ??= findClaude({ path: inputs.claudePath, version: inputs.claudeVersion, ...install }));
  const workspace = new Workspace(settings, env, basics, guardFor?.(takenAway));
  const access = new ClaudeAccess(settings, env, basics);
  const confinement = new Confinement(settings, jobEnv, basics, executable);
  return {
    workspace,
    confinement,
    claude: new ClaudeCode(settings, { workspace, access, confinement, executable, log }),
    commands: new Commands({ workspace, access, confinement, log }, takenAway),
    async close() {
      closing.abort();
      await Promise.all([workspace.stopFetching(), access.close(), found?.catch(() => undefined)]);
      await confinement.close();
    },
  };
}
