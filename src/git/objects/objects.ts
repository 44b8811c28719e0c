import { createHash } from 'node:crypto';
import type { CommandOptions, Git } from '../git.js';

export interface Piece {
  id: string;
  bytes: Buffer;
}

/** The content of many objects from one process, in pieces, each object once. A missing object yields nothing. */
export async function* streamObjects(git: Git, ids: Iterable<string>, options?: CommandOptions): AsyncGenerator<Piece> {
  const input = [...new Set(ids)].map((id) => `${id}\n`).join('');
  if (!input) return;
  let header = '';
  let id = '';
  /** Bytes still to come of the current object, counting the newline that git adds. */
  let remaining = 0;
  for await (let chunk of git.stream(['cat-file', '--batch', '--buffer'], { ...options, input })) {
    while (chunk.length > 0) {
      if (remaining > 0) {
        yield { id, bytes: chunk.subarray(0, remaining - 1) };
        const taken = Math.min(remaining, chunk.length);
        remaining -= taken;
        chunk = chunk.subarray(taken);
        continue;
      }
      const end = chunk.indexOf('\n');
      header += chunk.toString('latin1', 0, end === -1 ? chunk.length : end);
      if (end === -1) break;
      const [name = '', , size] = header.split(' ');
      id = name;
      remaining = size === undefined ? 0 : Number(size) + 1;
      header = '';
      chunk = chunk.subarray(end + 1);
    }
  }
}

export async function readObjects(
  git: Git,
  ids: Iterable<string>,
  options?: CommandOptions,
): Promise<Map<string, Buffer>> {
  const pieces = new Map<string, Buffer[]>();
  for await (const { id, bytes } of streamObjects(git, ids, options)) {
    const earlier = pieces.get(id);
    if (earlier) earlier.push(bytes);
    else pieces.set(id, [bytes]);
  }
  return new Map([...pieces].map(([id, parts]) => [id, Buffer.concat(parts)]));
}

export function blobId(content: Buffer): string {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex');
}

export function writeBlob(git: Git, content: Buffer | string): Promise<string> {
  return git.line(['hash-object', '-w', '--stdin'], { input: content });
}
