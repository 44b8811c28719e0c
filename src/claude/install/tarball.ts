import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract, type Extract } from 'tar-stream';

const PROGRAM = 'package/claude';
/** Any other file may be one that the program needs beside it. */
const NOT_NEEDED = /^package\/(package\.json|[\w-]+\.md)$/;
/** Several times the program's size. The file is written before the hash is known. */
const MAX_BYTES = 2 ** 31;
/** Each chunk is a trip to another thread, and Node's default is a few kilobytes. */
export const CHUNK_BYTES = 2 ** 20;

export class WrongHash extends Error {
  constructor(
    readonly expected: string,
    actual: string,
  ) {
    super(`The tarball has the wrong hash: ${actual}, not ${expected}.`);
  }
}

/**
 * Writes the program in a platform package's tarball to `file`, in one pass, and not as an executable. Throws, and
 * leaves no file, unless the whole tarball has the SHA-512 `integrity`.
 */
export async function unpackProgram(
  tarball: AsyncIterable<Uint8Array>,
  integrity: string,
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const hash = createHash('sha512');
  async function* hashed(): AsyncGenerator<Uint8Array> {
    for await (const chunk of tarball) {
      hash.update(chunk);
      yield chunk;
    }
    const actual = `sha512-${hash.digest('base64')}`;
    if (actual !== integrity) throw new WrongHash(integrity, actual);
  }
  const entries = extract();
  // Its streams are those of `streamx`, which work with Node's but have types of their own.
  const untar = entries as unknown as NodeJS.WritableStream;
  const results = await Promise.allSettled([
    writeProgram(entries, file),
    pipeline(hashed, createGunzip({ chunkSize: CHUNK_BYTES }), untar, { signal }),
  ]);
  const failed = results.find((result) => result.status === 'rejected');
  if (!failed) return;
  fs.rmSync(file, { force: true });
  throw failed.reason;
}

/** No name in the tarball is used as a path. */
async function writeProgram(entries: Extract, file: string): Promise<void> {
  for await (const entry of entries) {
    const { name, type, size } = entry.header;
    if (type === 'directory' || NOT_NEEDED.test(name)) entry.resume();
    else if (name === PROGRAM && type === 'file' && size <= MAX_BYTES) {
      await pipeline(entry, fs.createWriteStream(file, { flags: 'wx', mode: 0o600, highWaterMark: 4 * CHUNK_BYTES }));
    } else throw new Error('The tarball holds more than the program.');
  }
  if (!fs.existsSync(file)) throw new Error('The tarball does not hold the program.');
}
