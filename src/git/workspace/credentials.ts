import fs from 'node:fs';
import path from 'node:path';
import { Failure, messageOf } from '../../core/failure.js';
import { Folder } from '../folder.js';
import { type RawPath, toRaw } from '../paths.js';
import { CREDENTIALS_FILE, scrubConfig, withoutReftable } from './config-text.js';

interface Original {
  folder: Folder;
  file: RawPath;
  text: string;
  mode: number;
}

/** A git directory's configuration files and those of its submodules, whose names may hold slashes. */
function configsIn(workspace: Folder, directory: RawPath): RawPath[] {
  const inside = (folder: RawPath): RawPath[] =>
    workspace.list(folder).flatMap((name) => configsIn(workspace, `${folder}/${name}`));
  if (!workspace.stat(`${directory}/config`)?.isFile()) return directory.includes('/modules/') ? inside(directory) : [];
  return [`${directory}/config`, `${directory}/config.worktree`, ...inside(`${directory}/modules`)];
}

function findConfigs(workspace: Folder, checkoutPath: RawPath): RawPath[] {
  const subFolders = fs.existsSync(workspace.root) ? workspace.list('.') : [];
  const folders = new Set([...subFolders, checkoutPath].filter((name) => name !== ''));
  return ['.git', ...[...folders].map((name) => `${name}/.git`)].flatMap((directory) => {
    try {
      return configsIn(workspace, directory);
    } catch {
      return []; // What this user cannot open, Claude cannot either.
    }
  });
}

/** The whole file goes back, so that the credentials do not meet a proxy or URL that Claude has configured. */
function putBack({ folder, file, text, mode }: Original): void {
  const directory = path.dirname(file);
  if (directory !== '.' && directory !== '.git' && !folder.stat(directory)?.isDirectory()) return;
  fs.mkdirSync(folder.root, { recursive: true });
  const isConverted = file === '.git/config' && !folder.stat('.git/reftable');
  folder.write(file, isConverted ? withoutReftable(text) : text, mode);
}

/**
 * Takes the credentials that actions/checkout left off the disk and keeps them in memory until `restore`.
 * So after a SIGKILL, later steps find none.
 */
export function hideCheckoutCredentials(options: {
  workspace: string;
  /** Where in it the repository is. */
  checkoutPath?: string;
  tempDir: string;
  secrets: readonly string[];
}): { restore: () => void; found: string[] } {
  const workspace = new Folder(options.workspace);
  const temp = new Folder(options.tempDir);
  const originals: Original[] = [];
  const found = new Set<string>();
  const restore = (): void => originals.splice(0).forEach(putBack);

  const hide = (folder: Folder, file: RawPath, replacement?: string): void => {
    const stats = folder.stat(file);
    if (!stats?.isFile()) return;
    const original = { folder, file, text: folder.readText(file), mode: stats.mode & 0o777 };
    folder.remove(file);
    originals.push(original);
    if (replacement !== undefined) folder.write(file, replacement, original.mode);
  };
  const hideKey = (keyFile: string): void => {
    // A key anywhere else is the machine's own, and other jobs may be using it.
    const file = path.relative(toRaw(temp.root), keyFile.replace('$RUNNER_TEMP', toRaw(temp.root)));
    if (file.startsWith('..')) return;
    const key = temp.readText(file).trim();
    if (key) found.add(key);
    hide(temp, file);
  };
  const scrub = (text: string): string => {
    const scrubbed = scrubConfig(text, options.secrets);
    for (const secret of scrubbed.found) found.add(secret);
    scrubbed.keyFiles.forEach(hideKey);
    return scrubbed.text;
  };

  try {
    for (const file of findConfigs(workspace, toRaw(options.checkoutPath ?? ''))) {
      const text = workspace.readText(file);
      const scrubbed = scrub(text);
      if (scrubbed !== text) hide(workspace, file, scrubbed);
    }
    for (const file of temp.list('.').filter((name) => CREDENTIALS_FILE.test(name))) {
      scrub(temp.readText(file));
      hide(temp, file);
    }
    return { restore, found: [...found] };
  } catch (error) {
    restore();
    const message =
      'The credentials that actions/checkout left could not be hidden from Claude. Give that step ' +
      '`persist-credentials: false`.';
    throw new Failure('checkout-failed', message, messageOf(error));
  }
}
