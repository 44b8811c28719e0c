import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Archive, type Manifest, readArchive, writeArchive } from './archive.js';
import { deriveKeys, type Keys } from './keys.js';
import type { PlanFileFacts } from './plan-file-facts.js';

// A plan file is one line of text, `plangate-plan <version> <key id>`, and then an archive that is sealed with that line.

const VERSION = 1;
const FIRST_LINE = /^plangate-plan (\d+) ([0-9a-f]{8})\n/;
const FIRST_LINE_BYTES = 64;

export interface PlanFile extends Archive {
  manifest: Manifest & { planFile: PlanFileFacts };
}

export type Unreadable = 'missing' | 'empty' | 'not-a-plan-file' | 'newer' | 'other-key' | 'damaged';

/** No pull request has these numbers, so nothing that is sealed for one opens as a plan file. */
export function planFileKeys(secret: string): Keys {
  return deriveKeys(secret, 0, 0);
}

/** Replaces the file in one step, so that a kill leaves either the old one or the new. */
export async function writePlanFile(file: string, content: PlanFile, keys: Keys): Promise<void> {
  const firstLine = `plangate-plan ${VERSION} ${keys.id}\n`;
  // The id keeps this name apart from any file of the user's.
  const next = `${file}.${content.manifest.planFile.id}.new`;
  try {
    await writeArchive(next, content, keys, firstLine, firstLine);
    fs.appendFileSync(next, '', { flush: true });
    fs.renameSync(next, file);
  } finally {
    fs.rmSync(next, { force: true });
  }
}

/** Unpacks the transcript and the pack into `folder`. */
export async function readPlanFile(file: string, keys: Keys, folder: string): Promise<PlanFile | Unreadable> {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) return 'missing';
  if (!stats.isFile()) return 'not-a-plan-file';
  if (stats.size === 0) return 'empty';
  const start = await fs.createReadStream(file, { end: FIRST_LINE_BYTES, encoding: 'latin1' }).toArray();
  const [firstLine, version, keyId] = FIRST_LINE.exec(start.join('')) ?? [];
  if (firstLine === undefined) return 'not-a-plan-file';
  if (Number(version) > VERSION) return 'newer';
  if (keyId !== keys.id) return 'other-key';

  const sealed = path.join(folder, 'sealed');
  await pipeline(fs.createReadStream(file, { start: firstLine.length }), fs.createWriteStream(sealed));
  const archive = await readArchive(sealed, keys, firstLine).catch(() => undefined);
  const planFile = archive?.manifest.planFile;
  return archive && planFile ? { ...archive, manifest: { ...archive.manifest, planFile } } : 'damaged';
}
