import fs from 'node:fs';
import path from 'node:path';
import type { Environment, Log } from '../core/log.js';
import { startChild } from '../system/child.js';
import { findOnPath, isInside } from '../system/environment.js';
import { type Command, CONFINED_SHELL, type Launcher, type ShellNeeds } from '../system/launcher.js';
import { endTagged, newTag } from '../system/processes.js';
import { removeFolder } from '../system/remove-folder.js';
import { launchConfined, NO_OVERLAY } from './bubblewrap.js';
import { HostedRunner } from './hosted-runner.js';
import { hiding, layOut, makeInstallFolders, type Mount, type Places, workspaceMounts } from './layout.js';
import { closedNetwork } from './network.js';
import { Overlays } from './overlays.js';
import { setPnpmStore } from './pnpm.js';
import { resolve } from './programs.js';
import { writeShellScript } from './shell.js';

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
  /** A command may ask for a confined shell. */
  hasShell: boolean;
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

interface Setup {
  bwrap: string;
  overlays: Overlays;
  /** For a program that has a confined shell. */
  ownOverlays: Overlays;
  fixed: readonly Mount[];
  /** The folders that turned out to take no overlay. */
  readOnly: ReadonlySet<string>;
}

function launcher(options: SandboxOptions, { bwrap, overlays, ownOverlays, fixed, readOnly }: Setup): Launcher {
  const { directory, allowedHosts, onRefused } = options;
  return (command) => {
    const { needs } = command;
    const common = [...fixed, ...workspaceMounts(command.cwd, needs.workspace, options.code)].map((mount): Mount =>
      mount.kind === 'overlay' && readOnly.has(mount.path) ? { kind: 'read-only', path: mount.path } : mount,
    );
    const mountsFor = ({ writes = [], reads = [], hidden = [] }: Partial<ShellNeeds>): Mount[] => {
      const covers = hidden.flatMap((file) => resolve(file)?.real ?? []).map(hiding);
      return [
        ...common.filter((mount) => !covers.some((cover) => isInside(mount.path, cover.path))),
        ...writes.map((folder): Mount => ({ kind: 'writable', path: fs.realpathSync(folder) })),
        ...reads.map((folder): Mount => ({ kind: 'read-only', path: fs.realpathSync(folder) })),
        ...covers,
      ];
    };
    const files = { mounts: mountsFor(needs), overlays: needs.shell ? ownOverlays : overlays };
    const shell = needs.shell && {
      script: writeShellScript(directory, bwrap, needs.shell.withheld),
      files: { mounts: mountsFor(needs.shell), overlays },
    };
    const isClosed = allowedHosts !== undefined || shell !== undefined;
    const network = isClosed ? closedNetwork([...(allowedHosts ?? []), ...(needs.hosts ?? [])], onRefused) : undefined;
    fs.writeFileSync(path.join(directory, LAST_TAG), command.tag);
    return launchConfined({ bwrap, directory, files, shell, network }, command);
  };
}

/** Runs a command of Plangate's own, in the very sandbox that others will get. Gives bubblewrap's words if that fails. */
async function probe(
  launch: Launcher,
  { workspace, trustedPath }: SandboxOptions,
  command: Pick<Command, 'executable' | 'args' | 'needs'>,
): Promise<string | undefined> {
  const lines: string[] = [];
  const onLine = (line: string): void => void lines.push(line);
  const child = startChild(launch, {
    ...command,
    cwd: workspace,
    env: { PATH: trustedPath },
    tag: newTag(),
    maxLineBytes: 2_000,
    onStdout: onLine,
    onStderr: onLine,
  });
  child.endInput();
  child.escalate([[PROBE_TIMEOUT_MS, 'SIGKILL']]);
  const { code, error } = await child.done;
  return code === 0 ? undefined : (error?.message ?? lines.join('\n'));
}

function probeSandbox(launch: Launcher, options: SandboxOptions): Promise<string | undefined> {
  const args = setPnpmStore(options.env, fs.realpathSync(options.workspace));
  return probe(launch, options, { executable: 'bash', args, needs: { workspace: 'copy' } });
}

/** Gives bubblewrap's words if there can be no sandbox within this one. */
export function probeShell(launch: Launcher, options: SandboxOptions): Promise<string | undefined> {
  const shell = { writes: [], reads: [], hidden: [], withheld: [] };
  return probe(launch, options, { executable: CONFINED_SHELL, args: ['-c', ':'], needs: { workspace: 'copy', shell } });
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
  const [overlays, ownOverlays] = [new Overlays(directory), new Overlays(directory, 'own')];
  const fixed = layOut({ ...options, programs: await programs });
  const covered = fixed.flatMap((mount) => (mount.kind === 'overlay' ? mount.path : []));
  for (const layers of options.hasShell ? [overlays, ownOverlays] : [overlays]) {
    await hosted?.mountOverlays(layers, covered);
    for (const folder of covered) if (!layers.isMounted(folder)) layers.adoptFolders(folder);
  }

  const readOnly = new Set<string>();
  const launch = launcher(options, { bwrap, overlays, ownOverlays, fixed, readOnly });
  let detail = await probeSandbox(launch, options);
  if (detail !== undefined && hosted) {
    await hosted.allowNamespaces(bwrap, directory);
    detail = await probeSandbox(launch, options);
  }
  // Most builds can do without writing to any one folder, but for the home.
  const home = resolve(env.HOME)?.real;
  while (detail !== undefined) {
    const folder = folderWithoutOverlay(detail);
    if (folder === undefined || folder === home || readOnly.has(folder)) return { why: adviceFor(detail), detail };
    log.warning(`${detail}, so it is read-only in the sandbox.`);
    readOnly.add(folder);
    detail = await probeSandbox(launch, options);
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
  removeFolder(directory, trustedPath);
}
