import { type CommandResult, runShellCommand } from '../claude/shell-command.js';
import { credentialPlaces } from '../claude/sign-in/out-of-reach.js';
import { credentialVariables } from '../claude/sign-in/providers.js';
import { signInOf } from '../claude/sign-in/sources.js';
import type { Log } from '../core/log.js';
import { commandAdvice, type TakenAway, takenAwayNote } from '../render/workspace-notes.js';
import { without } from '../system/environment.js';
import type { ClaudeAccess } from './claude-access.js';
import type { Confinement } from './confinement.js';
import type { Workspace } from './workspace.js';

/** Runs `setup-command` and `verify-command` in the repository, without what Claude signs in with. */
export class Commands {
  constructor(
    private readonly parts: { workspace: Workspace; access: ClaudeAccess; confinement: Confinement; log: Log },
    private readonly takenAway: TakenAway,
  ) {}

  /**
   * `base` is the commit whose settings say how Claude signs in. `inCopy` is for before the approval, and needs a
   * sandbox. `advice` is for a failure.
   */
  async run(
    input: 'setup-command' | 'verify-command',
    command: string,
    { base, signal, inCopy }: { base: string; signal: AbortSignal; inCopy?: boolean },
  ): Promise<CommandResult & { advice: string }> {
    const { workspace, confinement, log } = this.parts;
    const access = await this.parts.access.open(await workspace.repository(), base);
    const places = inCopy ? credentialPlaces(access, workspace.root) : undefined;
    const credentials = places?.withheld ?? credentialVariables(signInOf(access));
    const providerVariables = [...new Set(credentials)].filter((name) => access.env[name]);
    if (providerVariables.length > 0) log.info(takenAwayNote({ variables: [], providerVariables }));
    const launch = await confinement.launcher();
    const options = {
      input,
      command,
      launch,
      needs: places && ({ workspace: 'copy', hidden: places.hidden } as const),
      workspace: workspace.root,
      env: without(access.env, credentials),
      signal,
      log,
    };
    const result = await log.group(input === 'setup-command' ? 'Set up' : 'Verify', () => runShellCommand(options));
    return { ...result, advice: commandAdvice(result, { ...this.takenAway, providerVariables }) };
  }
}
