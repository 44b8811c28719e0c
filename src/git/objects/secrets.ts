import type { Git } from '../git.js';
import { fromRaw, toRaw } from '../paths.js';
import { streamObjects } from './objects.js';
import type { Difference, Entry } from './trees.js';

/** Which secrets each blob holds. Blobs with none are left out. */
async function search(
  git: Git,
  entries: readonly (Entry | undefined)[],
  secrets: readonly string[],
): Promise<Map<string, Set<string>>> {
  const needles = secrets.flatMap((secret) => [
    { secret, bytes: Buffer.from(secret) },
    { secret, bytes: Buffer.from(secret, 'utf16le') },
  ]);
  const overlap = Math.max(...needles.map(({ bytes }) => bytes.length));
  const ids = entries.flatMap((entry) => entry?.id ?? []);
  const found = new Map<string, Set<string>>();
  let last = { id: '', tail: Buffer.alloc(0) };
  for await (const { id, bytes } of streamObjects(git, ids)) {
    // A secret can straddle two pieces.
    const window = Buffer.concat(id === last.id ? [last.tail, bytes] : [bytes]);
    for (const needle of needles) {
      if (window.includes(needle.bytes)) found.set(id, (found.get(id) ?? new Set<string>()).add(needle.secret));
    }
    last = { id, tail: window.subarray(-overlap) };
  }
  return found;
}

/** The changed files whose content or name gained a secret. */
export async function findNewSecrets(
  git: Git,
  differences: readonly Difference[],
  candidates: readonly string[],
): Promise<string[]> {
  const secrets = candidates.filter((secret) => secret !== '');
  if (secrets.length === 0) return [];
  const newBlobs = differences.map(({ after }) => after);
  const now = await search(git, newBlobs, secrets);
  const oldBlobs = differences.filter(({ after }) => after && now.has(after.id)).map(({ before }) => before);
  const earlier = await search(git, oldBlobs, secrets);
  const names = secrets.map(toRaw);

  return differences
    .filter(({ path, before, after }) => {
      if (!after) return false;
      if (!before && names.some((secret) => path.includes(secret))) return true;
      const known = before && earlier.get(before.id);
      return [...(now.get(after.id) ?? [])].some((secret) => !known?.has(secret));
    })
    .map(({ path }) => fromRaw(path));
}
