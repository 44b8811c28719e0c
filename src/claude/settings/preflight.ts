import * as z from 'zod/mini';
import { Failure } from '../../core/failure.js';
import type { Environment } from '../../core/log.js';
import { isOn } from '../../system/environment.js';
import type { Configuration, ExecutionMode } from './configuration.js';
import { MANAGED_SETTINGS_FOLDER, readManagedSettings } from './managed.js';

interface Host {
  isRoot: boolean;
  managedSettingsFolder: string;
}

const THIS_HOST: Host = {
  isRoot: process.getuid?.() === 0,
  managedSettingsFolder: MANAGED_SETTINGS_FOLDER,
};

const OTHER_MODES = 'set the `permission-mode` input to `acceptEdits` or `dontAsk`';
const disablesBypass = z.object({ permissions: z.object({ disableBypassPermissionsMode: z.literal('disable') }) });

export function runningAsRoot(): Failure {
  return new Failure(
    'running-as-root',
    'Claude Code refuses `bypassPermissions` as root. Run the job as another user, or set `IS_SANDBOX=1` in the ' +
      `job's environment if the container is disposable, or ${OTHER_MODES}.`,
  );
}

/** Throws when a plan could not be executed here, so that nobody pays for one. */
export function checkCanExecute(
  configuration: Configuration,
  mode: ExecutionMode,
  env: Environment,
  host: Host = THIS_HOST,
): void {
  if (isOn({ ...env, ...configuration.settings.env }.CLAUDE_CODE_SUBPROCESS_ENV_SCRUB)) {
    throw new Failure(
      'permission-mode-downgraded',
      `\`CLAUDE_CODE_SUBPROCESS_ENV_SCRUB\` makes Claude Code ignore the \`permission-mode\` input (\`${mode}\`) and ` +
        "deny every change. Remove the variable: Plangate already keeps credentials out of Claude's shell.",
    );
  }
  if (mode !== 'bypassPermissions') return;

  const disabledBy = configuration.bypassDisabledBy ?? managedFileThatDisablesBypass(host.managedSettingsFolder);
  if (disabledBy) {
    throw new Failure(
      'permission-mode-downgraded',
      `\`disableBypassPermissionsMode\` is set in ${disabledBy}, so Claude Code would deny every change. ` +
        `Remove it, or ${OTHER_MODES} and allow the commands that Claude needs in \`settings\`.`,
    );
  }
  if (host.isRoot && env.IS_SANDBOX !== '1' && !isOn(env.CLAUDE_CODE_BUBBLEWRAP)) throw runningAsRoot();
}

function managedFileThatDisablesBypass(folder: string): string | undefined {
  const found = readManagedSettings(folder).find(({ json }) => disablesBypass.safeParse(json).success);
  return found && `the runner's managed settings (\`${found.file}\`)`;
}
