import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Store } from '../local-github/store.js';
import { git } from '../plain-git.js';

export interface RunnerFolders {
  home: string;
  /** `RUNNER_TEMP` */
  temp: string;
  /** Stands for `/tmp`, which runs on one real machine must not share. */
  systemTemp: string;
  /** Where the runner puts the action that a step uses. */
  action: string;
  toolCache: string;
  workspace: string;
}

/** Where actions/checkout leaves the token: a file in the temp folder (v6 and later), `.git/config`, or nowhere. */
export type CredentialStyle = 'included-file' | 'git-config' | 'none';

/** Laid out as a hosted runner is: all but the tool cache is in the home folder. `repository` is `owner/name`. */
export function createMachine(
  directory: string,
  repository: string,
  toolCache = path.join(directory, 'hostedtoolcache'),
): RunnerFolders {
  const home = path.join(directory, 'home/runner');
  const name = path.basename(repository);
  const machine = {
    home,
    temp: path.join(home, 'work/_temp'),
    systemTemp: path.join(directory, 'tmp'),
    action: path.join(home, 'work/_actions/OWNER/plangate/v1'),
    workspace: path.join(home, 'work', name, name),
    toolCache,
  };
  for (const folder of Object.values(machine)) fs.mkdirSync(folder, { recursive: true });
  return machine;
}

/** A runner downloads the action's whole repository. This takes what runs of it. */
export function downloadAction(source: string, machine: RunnerFolders): void {
  for (const name of ['action.yml', 'package.json', 'dist'].filter((each) => fs.existsSync(path.join(source, each)))) {
    fs.cpSync(path.join(source, name), path.join(machine.action, name), { recursive: true });
  }
}

/** As `git config --file` would, without a process for each value. `section` is followed by `name` in quotes. */
function addConfig(file: string, section: string, name: string, values: Record<string, string>): void {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
  const lines = Object.entries(values).map(([key, value]) => `\t${key} = ${quoted(value)}\n`);
  fs.appendFileSync(file, `[${section} ${quoted(name)}]\n${lines.join('')}`);
}

function leaveCredentials({ workspace, temp }: RunnerFolders, github: Store, style: CredentialStyle): void {
  const config = path.join(workspace, '.git/config');
  const header = `AUTHORIZATION: basic ${Buffer.from(`x-access-token:${github.token.value}`).toString('base64')}`;
  if (style === 'git-config') addConfig(config, 'http', `${github.serverUrl}/`, { extraheader: header });
  if (style === 'included-file') {
    const file = path.join(temp, `git-credentials-${randomUUID()}.config`);
    addConfig(file, 'http', `${github.serverUrl}/`, { extraheader: header });
    addConfig(config, 'includeIf', `gitdir:${workspace}/.git`, { path: file });
  }
}

/** Leaves the workspace as actions/checkout does: a shallow clone of one ref, with the token at hand. */
export function checkOut(machine: RunnerFolders, github: Store, ref: string, credentials: CredentialStyle): void {
  const { workspace } = machine;
  const branch = /^refs\/heads\/(.+)/.exec(ref)?.[1];
  const tracking = branch === undefined ? ref.replace('refs/', 'refs/remotes/') : `refs/remotes/origin/${branch}`;
  git(workspace, 'init');
  addConfig(path.join(workspace, '.git/config'), 'remote', 'origin', {
    url: `${github.serverUrl}/${github.repository}`,
    fetch: '+refs/heads/*:refs/remotes/origin/*',
  });
  // From disk, so that the request log and the fault hook see the action's requests alone.
  const url = pathToFileURL(github.origin.directory).href;
  git(workspace, 'fetch', '--no-tags', '--no-auto-gc', '--depth=1', url, `${ref}:${tracking}`);
  git(workspace, 'checkout', ...(branch === undefined ? ['--detach'] : ['-B', branch]), tracking);
  leaveCredentials(machine, github, credentials);
}
