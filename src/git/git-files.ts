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

/** The refs at or below `prefix`, by the rest of their names. */
export function readRefs(folder: Folder, prefix: RawPath, directory: RawPath = '.git'): Map<RawPath, string> {
  const refs = new Map<RawPath, string>();
  const add = (ref: RawPath, id: string | undefined): void => {
    if (id && `${ref}/`.startsWith(`${prefix}/`)) refs.set(ref.slice(prefix.length + 1), id);
  };
  for (const line of folder.readText(`${directory}/packed-refs`).split('\n')) {
    add(line.slice(41), /^[0-9a-f]{40}/.exec(line)?.[0]);
  }
  for (const file of folder.filesAt(`${directory}/${prefix}`)) {
    add(file.slice(directory.length + 1), readIds(folder, file)[0]);
  }
  return refs;
}

export function readHead(folder: Folder, directory: RawPath): string | undefined {
  const ref = /^ref: (refs\/[^ \n]+)/.exec(folder.readText(`${directory}/HEAD`))?.[1];
  if (ref === undefined) return readIds(folder, `${directory}/HEAD`)[0];
  return ref.includes('..') ? undefined : readRefs(folder, ref, directory).get('');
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
