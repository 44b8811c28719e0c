import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Environment, Log } from '../core/log.js';
import { startChild } from '../system/child.js';
import { findOnPath, isInside } from '../system/environment.js';
import type { Launcher } from '../system/launcher.js';
import { endTagged, newTag } from '../system/processes.js';
import { launchConfined, NO_OVERLAY } from './bubblewrap.js';
import { HostedRunner } from './hosted-runner.js';
import { layOut, makeInstallFolders, type Mount, type Places, workspaceMounts } from './layout.js';
import { closedNetwork } from './network.js';
import { Overlays } from './overlays.js';
import { setPnpmStore } from './pnpm.js';
import { resolve } from './programs.js';

const PROBE_TIMEOUT_MS = 30_000;
const LAST_TAG = 'last-tag';

export interface SandboxOptions extends Omit<Places, 'programs'> {
  /** A folder of its own, inside one that is hidden. */
  directory: string;
  /** The folder of Plangate's bundle. */
  code: string;
  /** PATH without the workspace, for the programs that run outside. */
  trustedPath: string;
  isHostedRunner: boolean;
  /** Absent for an open network. */
  allowedHosts?: readonly string[];
  onRefused: (entry: string) => void;
  log: Log;
  signal: AbortSignal;
}

/** Why there can be no sandbox here, and what to do about it. */
export interface NoSandbox {
  why: string;
  detail?: string;
}

function hostedRunner(
  { isHostedRunner, trustedPath, log }: SandboxOptions,
  signal?: AbortSignal,
): HostedRunner | undefined {
  const env: Environment = { PATH: trustedPath };
  return isHostedRunner ? new HostedRunner(env, log, signal) : undefined;
}

/** `readOnly` are the folders that turned out to take no overlay. */
function launcher(
  options: SandboxOptions,
  setup: { bwrap: string; overlays: Overlays; fixed: readonly Mount[]; readOnly: ReadonlySet<string> },
): Launcher {
  const { directory, allowedHosts, onRefused } = options;
  const { bwrap, overlays, fixed, readOnly } = setup;
  return (command) => {
    const { workspace, writes = [], reads = [], hosts = [] } = command.needs;
    const mounts = [...fixed, ...workspaceMounts(command.cwd, workspace, options.code)].map((mount): Mount =>
      mount.kind === 'overlay' && readOnly.has(mount.path) ? { kind: 'read-only', path: mount.path } : mount,
    );
    for (const folder of writes) mounts.push({ kind: 'writable', path: fs.realpathSync(folder) });
    for (const folder of reads) mounts.push({ kind: 'read-only', path: fs.realpathSync(folder) });
    const network = allowedHosts && closedNetwork([...allowedHosts, ...hosts], onRefused);
    fs.writeFileSync(path.join(directory, LAST_TAG), command.tag);
    return launchConfined({ bwrap, directory, mounts, overlays, network }, command);
  };
}

/** Runs Plangate's own first command, in the very sandbox that others will get. Gives bubblewrap's words if that fails. */
async function probe(launch: Launcher, { workspace, env, trustedPath }: SandboxOptions): Promise<string | undefined> {
  const lines: string[] = [];
  const onLine = (line: string): void => void lines.push(line);
  const child = startChild(launch, {
    executable: 'bash',
    args: setPnpmStore(env, fs.realpathSync(workspace)),
    cwd: workspace,
    env: { PATH: trustedPath },
    tag: newTag(),
    needs: { workspace: 'copy' },
    maxLineBytes: 2_000,
    onStdout: onLine,
    onStderr: onLine,
  });
  child.endInput();
  child.escalate([[PROBE_TIMEOUT_MS, 'SIGKILL']]);
  const { code, error } = await child.done;
  return code === 0 ? undefined : (error?.message ?? lines.join('\n'));
}

function folderWithoutOverlay(detail: string | undefined): string | undefined {
  return detail
    ?.split('\n')
    .find((line) => line.startsWith(NO_OVERLAY))
    ?.slice(NO_OVERLAY.length);
}

function adviceFor(detail: string): string {
  if (folderWithoutOverlay(detail) === undefined) {
    return (
      'Bubblewrap needs Linux 5.13 or later, and leave to create user namespaces: on Ubuntu, an AppArmor profile ' +
      'that grants `userns` to `bwrap`. Most container jobs cannot have that.'
    );
  }
  if (/permission denied|not permitted|must be superuser/i.test(detail)) {
    return (
      "Bubblewrap may not mount here. On Ubuntu, that is AppArmor's own profile for it, `bwrap-userns-restrict`: " +
      "replace it with the one in Plangate's `docs/sandbox.md`."
    );
  }
  return (
    'The home folder could not be covered with an overlay. That needs Linux 5.13 or later, `mount`, no other file ' +
    'system mounted inside it, and `RUNNER_TEMP` on a local disk.'
  );
}

/** Gives a way to start commands in a sandbox that has been tried. `programs` may still be being installed. */
export async function openSandbox(options: SandboxOptions, programs: Promise<string[]>): Promise<Launcher | NoSandbox> {
  const { directory, workspace, trustedPath, env, log } = options;
  if (process.platform !== 'linux') return { why: 'It needs a Linux runner.' };
  fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
  fs.mkdirSync(workspace, { recursive: true });
  if (isInside(fs.realpathSync(directory), fs.realpathSync(workspace))) {
    return { why: "The runner's temp folder is inside the workspace. Move it out." };
  }

  const hosted = hostedRunner(options, options.signal);
  const find = (): string | undefined => findOnPath('bwrap', { PATH: trustedPath })[0];
  if (!find()) await hosted?.installBubblewrap();
  const bwrap = find();
  if (!bwrap) return { why: 'There is no `bwrap` on PATH. Install the package `bubblewrap` on the runner.' };

  makeInstallFolders(env);
  const overlays = new Overlays(directory);
  const fixed = layOut({ ...options, programs: await programs });
  const covered = fixed.flatMap((mount) => (mount.kind === 'overlay' ? mount.path : []));
  await hosted?.mountOverlays(overlays, covered);
  for (const folder of covered) if (!overlays.isMounted(folder)) overlays.adoptFolders(folder);

  const readOnly = new Set<string>();
  const launch = launcher(options, { bwrap, overlays, fixed, readOnly });
  let detail = await probe(launch, options);
  if (detail !== undefined && hosted) {
    await hosted.allowNamespaces(bwrap, directory);
    detail = await probe(launch, options);
  }
  // Most builds can do without writing to any one folder, but for the home.
  const home = resolve(env.HOME)?.real;
  while (detail !== undefined) {
    const folder = folderWithoutOverlay(detail);
    if (folder === undefined || folder === home || readOnly.has(folder)) return { why: adviceFor(detail), detail };
    log.warning(`${detail}, so it is read-only in the sandbox.`);
    readOnly.add(folder);
    detail = await probe(launch, options);
  }
  return launch;
}

export async function endLastCommand({ directory }: SandboxOptions): Promise<void> {
  const file = path.join(directory, LAST_TAG);
  if (fs.existsSync(file)) await endTagged(fs.readFileSync(file, 'utf8'), 0);
}

/** Throws away all that commands wrote, but for what they wrote to the workspace itself. */
export async function removeSandbox(options: SandboxOptions): Promise<void> {
  const { directory, trustedPath } = options;
  if (!fs.existsSync(directory)) return;
  await hostedRunner(options)?.removeOverlays(new Overlays(directory));
  // The kernel and some package managers leave folders that their owner may not write.
  spawnSync('chmod', ['-R', 'u+rwX', directory], { env: { PATH: trustedPath } });
  await fs.promises.rm(directory, { recursive: true, force: true });
}
