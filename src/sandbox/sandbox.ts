import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Environment, Log } from '../core/log.js';
import { startChild } from '../system/child.js';
import { findOnPath, isInside } from '../system/environment.js';
import type { Launcher } from '../system/launcher.js';
import { endTagged, newTag } from '../system/processes.js';
import { launchConfined } from './bubblewrap.js';
import { HostedRunner } from './hosted-runner.js';
import { layOut, makeInstallFolders, type Places, workspaceMounts } from './layout.js';
import { closedNetwork } from './network.js';
import { Overlays } from './overlays.js';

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

function launcher(options: SandboxOptions, bwrap: string, overlays: Overlays, programs: readonly string[]): Launcher {
  const { directory, allowedHosts, onRefused } = options;
  const fixed = layOut({ ...options, programs });
  return (command) => {
    const { writesWorkspace, writes = [], reads = [], hosts = [] } = command.needs;
    const mounts = [...fixed, ...workspaceMounts(command.cwd, writesWorkspace, options.code)];
    for (const folder of writes) mounts.push({ kind: 'writable', path: fs.realpathSync(folder) });
    for (const folder of reads) mounts.push({ kind: 'read-only', path: fs.realpathSync(folder) });
    const network = allowedHosts && closedNetwork([...allowedHosts, ...hosts], onRefused);
    fs.writeFileSync(path.join(directory, LAST_TAG), command.tag);
    return launchConfined({ bwrap, directory, mounts, overlays, network }, command);
  };
}

/** Runs nothing, in the very sandbox that commands will get. Gives bubblewrap's words if that fails. */
async function probe(launch: Launcher, { workspace, env }: SandboxOptions): Promise<string | undefined> {
  const lines: string[] = [];
  const onLine = (line: string): void => void lines.push(line);
  const command = { executable: 'true', args: [], cwd: workspace, env: { PATH: env.PATH ?? '' }, tag: newTag() };
  const child = startChild(launch, {
    ...command,
    needs: { writesWorkspace: false },
    maxLineBytes: 2_000,
    onStdout: onLine,
    onStderr: onLine,
  });
  child.escalate([[PROBE_TIMEOUT_MS, 'SIGKILL']]);
  const { code, error } = await child.done;
  return code === 0 ? undefined : (error?.message ?? lines.join('\n'));
}

function explain(detail: string): string {
  if (/^mount: |: mount: /.test(detail)) {
    return (
      'The home folder or the tool cache could not be covered with an overlay. That needs Linux 5.13 or later, ' +
      '`mount`, no other file system mounted inside those two, and `RUNNER_TEMP` on a local disk.'
    );
  }
  return (
    'Bubblewrap does not work on this runner. It needs Linux 5.13 or later, and leave to create user namespaces: ' +
    'on Ubuntu, an AppArmor profile that grants `userns` to `bwrap`. Most container jobs cannot have that.'
  );
}

/** Gives a way to start commands in a sandbox that has been tried. `programs` may still be being installed. */
export async function openSandbox(options: SandboxOptions, programs: Promise<string[]>): Promise<Launcher | NoSandbox> {
  const { directory, workspace, toolCache, trustedPath } = options;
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

  makeInstallFolders(options.env);
  const overlays = new Overlays(directory);
  const launch = launcher(options, bwrap, overlays, await programs);
  if (fs.existsSync(toolCache)) await hosted?.mountOverlay(overlays, fs.realpathSync(toolCache));
  let detail = await probe(launch, options);
  if (detail !== undefined && hosted) {
    await hosted.allowNamespaces(bwrap, directory);
    detail = await probe(launch, options);
  }
  return detail === undefined ? launch : { why: explain(detail), detail };
}

export async function endLastCommand({ directory }: SandboxOptions): Promise<void> {
  const file = path.join(directory, LAST_TAG);
  if (fs.existsSync(file)) await endTagged(fs.readFileSync(file, 'utf8'), 0);
}

/** Throws away what commands wrote outside the workspace. */
export async function removeSandbox(options: SandboxOptions): Promise<void> {
  const { directory, toolCache, trustedPath } = options;
  if (!fs.existsSync(directory)) return;
  if (fs.existsSync(toolCache)) {
    await hostedRunner(options)?.removeOverlay(new Overlays(directory), fs.realpathSync(toolCache));
  }
  // The kernel and some package managers leave folders that their owner may not write.
  spawnSync('chmod', ['-R', 'u+rwX', directory], { env: { PATH: trustedPath } });
  await fs.promises.rm(directory, { recursive: true, force: true });
}
