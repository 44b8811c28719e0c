import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../core/log.js';
import { isInside } from '../system/environment.js';
import { tempDirectory } from './start.js';

/** What actions/runner unpacks and writes in its own folder, beside its work folder and `bin`. */
const OF_THE_RUNNER =
  /^(externals.*|bin\.[\d.]+|k8s.*|_diag|_update.*|\.(runner|credentials|service|proxy|certificates|options|setup_info).*|\.(env|path)|(config|env|run|run-helper|runsvc|safe_sleep|svc)\.sh.*)$/;

/** The runner's program, settings and keys. It runs actions with a Node of its own, which tells where it is. */
function installation(env: Environment): string[] {
  const root = /^(.+)\/externals[^/]*\/node\w*\/bin\/node$/.exec(process.execPath)?.[1];
  if (root === undefined) return [];
  const home = env.HOME && fs.existsSync(env.HOME) ? fs.realpathSync(env.HOME) : undefined;
  if (home === undefined || !isInside(home, root)) return [root];
  // Actions Runner Controller's image installs it in the home itself, among the job's own files.
  const ownsBin = fs.existsSync(path.join(root, 'bin/Runner.Listener'));
  const names = fs.readdirSync(root).filter((name) => OF_THE_RUNNER.test(name) || (ownsBin && name === 'bin'));
  return names.map((name) => path.join(root, name));
}

/** Where the runner keeps itself, its command files, actions and other repositories' workspaces. */
export function ownFiles(env: Environment, bundleFolder: string): string[] {
  const temp = tempDirectory();
  const commandFiles = ['ENV', 'PATH', 'OUTPUT', 'STATE', 'STEP_SUMMARY'].flatMap(
    (name) => env[`GITHUB_${name}`] ?? [],
  );
  return [
    temp,
    ...[...commandFiles, bundleFolder].map((file) => path.dirname(file)),
    // On a real runner, `_temp` and `_actions` share a folder with every workspace.
    ...(path.basename(temp) === '_temp' ? [path.dirname(temp)] : []),
    ...installation(env),
  ];
}
