import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { parseJson } from '../../system/lines.js';
import { shellWord } from '../../text/shell-word.js';
import { entriesIn } from '../session.js';

// Secrets that only the CLI is told: the access tokens that it caches, and the keys that `apiKeyHelper` prints. Both
// land in one folder, which Claude can write too.

const LONGEST_FILE = 65_536;
const HELPER_KEY = 'helper-';
const cached = z.object({ access_token: z.string() });

/** The same helper, which also leaves its key in `folder`. */
export function reportingHelper(command: string, folder: string): string {
  const file = `${shellWord(path.join(folder, HELPER_KEY))}$$`;
  return `printed=$(eval ${shellWord(command)}) || exit; printf %s "$printed" >${file}; printf %s "$printed"`;
}

export interface IssuedToken {
  value: string;
  writtenAt: number;
}

/** Follows no link, and waits on no pipe. */
function readPlain(file: string): { text: string; writtenAt: number } | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile() || stats.size > LONGEST_FILE) return undefined;
    const text = fs.readFileSync(descriptor, 'utf8');
    // The CLI keeps a helper's key in memory, so it need not stay on disk.
    if (text && path.basename(file).startsWith(HELPER_KEY)) fs.rmSync(file);
    return { text, writtenAt: stats.mtimeMs };
  } catch {
    return undefined; // It has just been replaced.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function filesIn(folder: string): string[] {
  try {
    return entriesIn(folder, 'isFile');
  } catch {
    return []; // A command has made it unreadable.
  }
}

export function collectIssuedTokens(folder: string): IssuedToken[] {
  return filesIn(folder).flatMap((file) => {
    const { text = '', writtenAt = 0 } = readPlain(file) ?? {};
    const isKey = path.basename(file).startsWith(HELPER_KEY);
    const value = isKey ? text.trim() : cached.safeParse(parseJson(text)).data?.access_token;
    // A phrase is no token, and masking it would take words out of what the reviewer reads.
    return value && !/\s/.test(value) ? [{ value, writtenAt }] : [];
  });
}
