// A hosted runner whose `sudo` really mounts. It does so in a mount namespace of the test's own, which ends with the test.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { listen } from '../../src/rehearsal/loopback.js';
import type { RunOptions } from '../../src/rehearsal/runner/job.js';
import type { RunnerFolders } from '../../src/rehearsal/runner/machine.js';
import { CLI, closeAfterTest, NODE, scratchFolder, type World } from './world.js';

/** Root runs the job as `nobody`. Any other user is root only in a user namespace, where no folder is someone else's. */
const IS_ROOT = process.getuid?.() === 0;

/** The job's user may be unable to reach the original. */
export function place(file: string, target: string) {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  execFileSync('sh', ['-c', 'ln "$0" "$1" 2>/dev/null || cp "$0" "$1"', fs.realpathSync(file), target]);
}

async function openNamespace() {
  const flags = ['--mount', '--propagation', 'private', ...(IS_ROOT ? [] : ['--map-root-user'])];
  const holder = spawn('unshare', [...flags, 'sh', '-c', 'echo ready; exec cat']);
  closeAfterTest({ close: () => holder.kill() });
  await once(holder.stdout, 'data');
  const enter = ['--target', `${holder.pid}`, '--mount', ...(IS_ROOT ? [] : ['--user', '--preserve-credentials'])];
  return { enter, mounts: () => fs.readFileSync(`/proc/${holder.pid}/mounts`, 'utf8') };
}

/** Runs `mount`, `umount` and `rm` as root, on the rehearsal's own folders, and refuses all else. */
async function startSudo(file: string, enter: string[], folder: string) {
  const server = await listen(async (request, response) => {
    const [cwd = '', , program = '', ...args] = (await text(request)).trim().split('\n');
    const places = args.filter((word, at) => !word.startsWith('-') && word !== 'overlay' && args[at - 1] !== '-o');
    const isAllowed =
      ['mount', 'umount', 'rm'].includes(program) &&
      places.every((word) => path.resolve(cwd, word).startsWith(`${folder}/`));
    response.end(`${isAllowed ? spawnSync('nsenter', [...enter, 'env', '-C', cwd, program, ...args]).status : 1}`);
  });
  const script = `#!/bin/sh\nexit $(printf '%s\\n' "$(pwd)" "$@" | curl -s --data-binary @- ${closeAfterTest(server).url})\n`;
  fs.writeFileSync(file, script, { mode: 0o755 });
}

/**
 * As in actions/runner-images, the tool cache, `/usr/local` and pipx's folders are root's and open to all, and the runner
 * is in the home. `runnerFolder` is where in it, and `earlierSteps` is a script that the job's user runs first.
 */
export async function hostedRunner(
  world: World,
  { runnerFolder = 'actions-runner/cached', environment = 'github-hosted', earlierSteps = 'true' } = {},
) {
  const root = scratchFolder();
  for (const folder of [root, world.rehearsal.directory]) fs.chmodSync(folder, 0o755);
  const open = ['hostedtoolcache/node', 'local/bin', 'local/lib/node_modules', 'pipx', 'pipx_bin'];
  execFileSync('sh', ['-ec', 'mkdir -p sbin tools "$@"; chmod 777 hostedtoolcache "$@"', 'sh', ...open], { cwd: root });
  place(CLI.pinned, `${root}/claude/claude`);
  const { enter, mounts } = await openNamespace();
  await startSudo(`${root}/sbin/sudo`, enter, world.rehearsal.directory);

  const node = `${runnerFolder}/externals/node24/bin/node`;
  const asUser = IS_ROOT ? '--setuid 65534 --setgid 65534' : 'unshare --map-user=1001 --map-group=1001';
  const asJob = `nsenter ${enter.join(' ')} ${asUser} env -C "$GITHUB_WORKSPACE"`;
  fs.writeFileSync(`${root}/earlier-steps`, earlierSteps);
  const step = [
    '#!/bin/bash -e',
    IS_ROOT
      ? `find "$HOME" "$TMPDIR" ! -name node -user root ! -path '*/sandbox/*' -exec chown -h 65534:65534 {} +`
      : '',
    `[ -n "$STATE_directory" ] || ${asJob} bash -e ${root}/earlier-steps`,
    `exec ${asJob} "$HOME/${node}" "$@"`,
  ];
  fs.writeFileSync(`${root}/step`, step.join('\n'), { mode: 0o755 });

  const options = {
    node: `${root}/step`,
    toolCache: `${root}/hostedtoolcache`,
    inputs: { 'claude-path': `${root}/claude/claude` },
    env: {
      RUNNER_ENVIRONMENT: environment,
      PATH: [
        `${root}/sbin`,
        `${root}/tools`,
        `${root}/pipx_bin`,
        `${root}/local/bin`,
        '/usr/bin',
        '/bin',
        path.dirname(process.execPath),
      ].join(':'),
      npm_config_prefix: `${root}/local`,
      PIPX_HOME: `${root}/pipx`,
      PIPX_BIN_DIR: `${root}/pipx_bin`,
    },
    setUp({ home }: RunnerFolders) {
      place(NODE, path.join(home, node));
      // A Node from a package manager finds its libraries beside its own folder.
      fs.symlinkSync(path.resolve(fs.realpathSync(NODE), '../../lib'), path.join(home, node, '../../lib'));
      fs.writeFileSync(path.join(home, runnerFolder, '.credentials'), 'canary');
      fs.writeFileSync(path.join(home, '.npmrc'), 'fund=false\n');
    },
  } satisfies RunOptions;
  return { options, root, mounts };
}
