import path from 'node:path';
import type { Folder } from './folder.js';
import { type RawPath, toRaw } from './paths.js';

// What someone else's git directory says, read as plain files: running git on it would obey its hooks and settings.

const ID = /^[0-9a-f]{40}$/gm;

export function objectsOf(workspace: Folder): string {
  return path.join(workspace.root, '.git/objects');
}

export function readIds(folder: Folder, file: RawPath): string[] {
  return folder.readText(file).match(ID) ?? [];
}

export function readHead(folder: Folder, directory: RawPath): string | undefined {
  const ref = /^ref: (refs\/\S+)/.exec(folder.readText(`${directory}/HEAD`))?.[1];
  if (ref?.includes('..')) return undefined;
  const packed = (): string | undefined =>
    folder
      .readText(`${directory}/packed-refs`)
      .split('\n')
      .find((line) => line.slice(41) === ref && /^[0-9a-f]{40} /.test(line))
      ?.slice(0, 40);
  return readIds(folder, `${directory}/${ref ?? 'HEAD'}`)[0] ?? packed();
}

/** Whether HEAD is on a branch that has no commit yet. */
export function isUnborn(workspace: Folder): boolean {
  return workspace.readText('.git/HEAD').startsWith('ref: ') && readHead(workspace, '.git') === undefined;
}

/** The commits that a ref has been at, oldest first. */
export function readLog(workspace: Folder, ref: string): string[] {
  return workspace.readText(`.git/logs/${ref}`).match(/(?<=^[0-9a-f]{40} )[0-9a-f]{40}(?= )/gm) ?? [];
}

/** The commit that HEAD's log starts from, and then those that it went to. */
export function readEveryHead(workspace: Folder): string[] {
  const first = workspace.readText('.git/logs/HEAD').match(/^[0-9a-f]{40}/) ?? [];
  return [...first, ...readLog(workspace, 'HEAD')];
}

/** The commits that HEAD first came to by being moved there, and not by their being made. */
export function readVisited(workspace: Folder): string[] {
  const entries = workspace.readText('.git/logs/HEAD').matchAll(/^[0-9a-f]{40} ([0-9a-f]{40}) [^\t\n]*\t(.*)$/gm);
  // Of equal keys, the last counts.
  const first = new Map([...entries].toReversed().map(([, commit = '', how = '']) => [commit, how]));
  return [...first].filter(([, how]) => /^(?:checkout|reset):|^[^:]*\(start\):/.test(how)).map(([commit]) => commit);
}

/** The commits that were made here, and that HEAD was then switched away from. A reset drops one on purpose. */
export function readSwitchedFrom(workspace: Folder): string[] {
  const log = workspace.readText('.git/logs/HEAD');
  const made = new Set(log.match(/(?<=^\w{40} )\w{40}(?= [^\t\n]*\t(?:commit|cherry-pick|revert|am)\b)/gm));
  return [...new Set(log.match(/^\w{40}(?= [^\t\n]*\tcheckout:)/gm))].filter((commit) => made.has(commit));
}

/** The git directory of a clone or a submodule in the workspace. Nothing if it is elsewhere, or there is none. */
export function gitDirectoryOf(workspace: Folder, folder: RawPath): RawPath | undefined {
  if (workspace.stat(`${folder}/.git`)?.isDirectory()) return `${folder}/.git`;
  const linked = /^gitdir: (.+)/.exec(workspace.readText(`${folder}/.git`))?.[1];
  const root = toRaw(workspace.root);
  const directory = linked && path.relative(root, path.resolve(root, folder, linked));
  return directory && !directory.startsWith('..') ? directory : undefined;
}

export function submoduleHead(workspace: Folder, folder: RawPath): string | undefined {
  const directory = gitDirectoryOf(workspace, folder);
  return directory && readHead(workspace, directory);
}
