import type { FileChange } from '../../core/change.js';
import type { Git } from '../git.js';
import { objectId } from '../names.js';
import { fromRaw, splitRecords } from '../paths.js';

// These commands get no work tree and no index, so no .gitattributes can mark a text file as binary.

const STATUSES: Record<string, FileChange['status']> = { A: 'added', D: 'deleted' };

export async function listChanges(git: Git, from: string, to: string): Promise<FileChange[]> {
  const output = await git.run(['diff-tree', '-r', '-z', '--raw', '--numstat', objectId(from), objectId(to)]);
  // Two records for each file from --raw, then one for each from --numstat.
  const records = splitRecords(output);
  const count = records.length / 3;
  return records.slice(2 * count).map((counts, at) => {
    const [additions, deletions] = counts.split('\t');
    const binary = additions === '-';
    return {
      path: fromRaw(records[2 * at + 1] ?? ''),
      status: STATUSES[records[2 * at]?.at(-1) ?? ''] ?? 'modified',
      additions: binary ? 0 : Number(additions),
      deletions: binary ? 0 : Number(deletions),
      binary,
    };
  });
}

/** Stops once it has more than `maxBytes`. */
async function readUpTo(git: Git, args: string[], maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of git.stream(args)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) break;
  }
  return Buffer.concat(chunks);
}

export async function readDiff(
  git: Git,
  from: string,
  to: string,
  maxBytes: number,
): Promise<{ text: string; truncated: boolean }> {
  const bytes = await readUpTo(git, ['diff-tree', '-r', '--patch', objectId(from), objectId(to)], maxBytes);
  const kept = bytes.subarray(0, maxBytes);
  return { text: kept.toString('utf8', 0, kept.lastIndexOf('\n') + 1), truncated: bytes.length > maxBytes };
}

export async function readPatch(git: Git, from: string, to: string, maxBytes: number): Promise<Buffer | undefined> {
  const bytes = await readUpTo(git, ['diff-tree', '-r', '--binary', objectId(from), objectId(to)], maxBytes);
  return bytes.length > maxBytes ? undefined : bytes;
}
