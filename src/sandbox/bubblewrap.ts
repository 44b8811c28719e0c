import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { type Command, CONFINED_SHELL, type Launched } from '../system/launcher.js';
import { findTagged, sendSignal } from '../system/processes.js';
import type { Mount } from './layout.js';
import { LISTEN, type Network } from './network.js';
import type { Overlays } from './overlays.js';
import { SHELL_ROOT } from './shell.js';

// Bubblewrap runs twice. The outer one confines nothing: it gives a namespace in which overlays can be mounted, as
// bubblewrap before 0.11 cannot, and a network to listen in. The inner one is the sandbox.

/** Starts the line that names a folder whose overlay could not be mounted. */
export const NO_OVERLAY = 'There can be no overlay of ';

/** Descriptor 4 has the inner options, which hold secrets. Descriptor 5 is Node's channel to Plangate. */
const OUTER_SCRIPT = `
while [ "$1" != -- ]; do
  cd "\${1%/*}"
  mount -n -t overlay -o "userxattr,volatile,lowerdir=lower,upperdir=upper,workdir=\${1##*/}" overlay view ||
    { echo "${NO_OVERLAY}$(readlink lower)" >&2; exit 1; }
  shift
done
[ -z "$PORTS" ] || "$NODE" -e "$LISTEN" </dev/null
exec "$BWRAP" --args 4 "$@" 5<&-`;

/**
 * Closes what descriptors the runner has let through. What outlives the program gets a moment to end, as it does
 * outside: behind a wrapper script, that is the CLI.
 */
const FIRST_SCRIPT = `
for open in /proc/self/fd/*; do open=\${open##*/}; [ $open -le 3 ] || exec {open}>&-; done
"$@"
code=$?
exec 2>/dev/null
[ $$ = 1 ] && kill -TERM -1 && for _ in {1..10}; do command -p sleep 0.02; kill -0 -1 || break; done
exit $code`;

/**
 * As the first process, it takes all others with it before the sandbox is seen to end. `-p` keeps it from `BASH_ENV`,
 * and `--norc` from `~/.bashrc`, which it reads when its input is a socket.
 */
const FIRST_PROCESS = ['bash', '--norc', '-p', '-c', FIRST_SCRIPT, 'sandbox'];

const ISOLATION = [
  ...['--unshare-user', '--unshare-pid', '--unshare-ipc', '--cap-drop', 'ALL'],
  ...['--as-pid-1', '--die-with-parent', '--new-session', '--proc', '/proc', '--dev', '/dev', '--clearenv'],
];

/** A whole tree of files, and the layers that take its writes. */
interface Files {
  mounts: readonly Mount[];
  overlays: Overlays;
}

interface SandboxSetup {
  bwrap: string;
  /** The sandbox's own folder, which it cannot see. */
  directory: string;
  files: Files;
  /** The script at `CONFINED_SHELL`, and the files that its commands see. */
  shell?: { script: string; files: Files };
  /** Absent while the network is open. */
  network?: Network;
}

function mountOptions(mount: Mount, overlays: Overlays, at: string): string[] {
  switch (mount.kind) {
    case 'read-only':
      return ['--ro-bind-try', mount.path, at];
    case 'writable':
      return ['--bind', mount.path, at];
    case 'overlay':
      return ['--bind', overlays.view(mount.path), at];
    case 'empty':
      return ['--tmpfs', at];
    case 'blank':
      // Any other bind could not be opened, and git stops at a configuration that it cannot read.
      return ['--dev-bind', '/dev/null', at];
    case 'link':
      return ['--symlink', mount.target, at];
  }
}

function filesOptions({ mounts, overlays }: Files, root = ''): string[] {
  const outermostFirst = mounts.toSorted((a, b) => a.path.length - b.path.length);
  return outermostFirst.flatMap((mount) => mountOptions(mount, overlays, root + mount.path));
}

function shellOptions({ script, files }: NonNullable<SandboxSetup['shell']>): string[] {
  return [
    ...['--ro-bind', script, CONFINED_SHELL, '--tmpfs', SHELL_ROOT, ...filesOptions(files, SHELL_ROOT)],
    // Without this, Linux does not let root into a further user namespace.
    ...(process.getuid?.() === 0 ? ['--cap-add', 'CAP_SETFCAP'] : []),
  ];
}

function openOptions({ directory, files, shell, network }: SandboxSetup, { cwd, env, tag }: Command): number {
  const options = [
    ...ISOLATION,
    ...['--uid', String(process.getuid?.()), '--gid', String(process.getgid?.()), '--chdir', cwd],
    ...filesOptions(files),
    ...(shell ? shellOptions(shell) : []),
    ...Object.entries({ ...env, ...network?.variables, [tag]: '1' }).flatMap((pair) => ['--setenv', ...pair]),
  ];
  if (options.some((option) => option.includes('\0'))) throw new Error('An option of the sandbox holds a null byte');
  const file = path.join(directory, 'options');
  fs.writeFileSync(file, options.map((option) => `${option}\0`).join(''), { mode: 0o600 });
  const descriptor = fs.openSync(file, 'r');
  fs.rmSync(file);
  return descriptor;
}

function isProgram(pid: number): boolean {
  try {
    // The first process starts it, so it is the second in its namespace.
    return /^NSpid:\t\d+\t2$/m.test(fs.readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false; // It has just ended.
  }
}

/** One for each overlay that root has not mounted. */
function workFolders({ mounts, overlays }: Files): string[] {
  const unmounted = mounts.filter((mount) => mount.kind === 'overlay' && !overlays.isMounted(mount.path));
  return unmounted.map((mount) => overlays.newWorkFolder(mount.path));
}

export function launchConfined(setup: SandboxSetup, command: Command): Launched {
  const { bwrap, files, shell, network } = setup;
  const outer = [
    ...['--unshare-user', '--uid', '0', '--gid', '0', '--cap-add', 'ALL', '--dev-bind', '/', '/'],
    ...(network ? ['--unshare-net'] : []),
    ...['--', '/bin/sh', '-e', '-c', OUTER_SCRIPT, 'sandbox'],
    ...workFolders(files),
    ...(shell ? workFolders(shell.files) : []),
  ];
  const options = openOptions(setup, command);
  const child = spawn(bwrap, [...outer, '--', ...FIRST_PROCESS, command.executable, ...command.args], {
    cwd: '/',
    // None of the job's variables: they can name programs and libraries in the workspace.
    env: {
      PATH: '/usr/bin:/bin:/usr/sbin:/sbin',
      BWRAP: bwrap,
      NODE: process.execPath,
      LISTEN,
      PORTS: network?.ports.join(),
    },
    stdio: ['pipe', 'pipe', 'pipe', command.descriptor ?? 'ignore', options, network ? 'ipc' : 'ignore'],
    detached: true,
  });
  fs.closeSync(options);
  network?.serve(child);

  // A signal to bubblewrap would kill the CLI before it has reported its cost.
  const signal = (name: NodeJS.Signals): void => {
    const targets = findTagged(command.tag).filter((pid) => name === 'SIGKILL' || isProgram(pid));
    for (const pid of targets) sendSignal(pid, name);
    if (targets.length === 0) child.kill(name);
  };
  return { process: child, signal };
}
