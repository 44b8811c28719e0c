import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../core/log.js';

/** Reads a switch as Claude Code does. */
export function isOn(value: string | undefined): boolean {
  return /^(1|true|yes|on)$/i.test(value?.trim() ?? '');
}

export function without(env: Environment, names: readonly string[]): Environment {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !names.includes(name)));
}

export function isInside(file: string, folder: string): boolean {
  return `${file}/`.startsWith(folder === '/' ? '/' : `${folder}/`);
}

export function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

export function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The programs of this name on PATH. A relative folder is passed over: the pull request would choose its files. */
export function findOnPath(name: string, env: Environment): string[] {
  return (env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .filter((file) => path.isAbsolute(file) && isExecutable(file));
}
