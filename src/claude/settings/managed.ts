import fs from 'node:fs';
import path from 'node:path';
import { parseJson } from '../../system/lines.js';

export const MANAGED_SETTINGS_FOLDER =
  process.platform === 'darwin' ? '/Library/Application Support/ClaudeCode' : '/etc/claude-code';

/** The settings that the runner's administrator has made. They outrank all others, and a later file an earlier one. */
export function readManagedSettings(folder: string = MANAGED_SETTINGS_FOLDER): { file: string; json: unknown }[] {
  const dropIns = path.join(folder, 'managed-settings.d');
  const names = (ifReadable(() => fs.readdirSync(dropIns)) ?? []).filter((name) => /^[^.].*\.json$/.test(name));
  const files = [path.join(folder, 'managed-settings.json'), ...names.sort().map((name) => path.join(dropIns, name))];
  return files.map((file) => ({ file, json: ifReadable(() => parseJson(fs.readFileSync(file, 'utf8').trim())) }));
}

/** What this user cannot read, the CLI cannot either. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
