import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';

// A file is: "PLANGATE", a version byte, a nonce, gzip under AES-256-GCM, and the tag.

const MAGIC = Buffer.from('PLANGATE\x02', 'latin1');
/** Version 2 only adds to the index of version 1, so both are read alike. */
const READABLE = [Buffer.from('PLANGATE\x01', 'latin1'), MAGIC];
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const HEADER_BYTES = MAGIC.length + NONCE_BYTES;

/** `name` is authenticated too, so that one file cannot stand in for another. */
export async function encryptTo(file: string, plain: AsyncIterable<Buffer>, key: Buffer, name: string): Promise<void> {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.concat([MAGIC, Buffer.from(name)]));
  fs.writeFileSync(file, Buffer.concat([MAGIC, nonce]));
  // The fastest level: a cancelled run has seconds to save in.
  await pipeline(
    plain,
    createGzip({ level: 1, chunkSize: 1 << 16 }),
    cipher,
    fs.createWriteStream(file, { flags: 'a' }),
  );
  fs.appendFileSync(file, cipher.getAuthTag());
}

export function readRange(file: string, start: number, length: number): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, start));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Rejects unless the whole file is authentic. Until then, `target` must not be trusted. */
export async function decryptTo(target: string, file: string, key: Buffer, name: string): Promise<void> {
  const { size } = fs.statSync(file);
  const header = readRange(file, 0, HEADER_BYTES);
  const magic = header.subarray(0, MAGIC.length);
  if (size <= HEADER_BYTES + TAG_BYTES || !READABLE.some((known) => known.equals(magic))) {
    throw new Error('Not a session archive of a known version');
  }
  const decipher = createDecipheriv('aes-256-gcm', key, header.subarray(MAGIC.length))
    .setAAD(Buffer.concat([magic, Buffer.from(name)]))
    .setAuthTag(readRange(file, size - TAG_BYTES, TAG_BYTES));
  const body = fs.createReadStream(file, { start: HEADER_BYTES, end: size - TAG_BYTES - 1 });
  await pipeline(body, decipher, createGunzip({ chunkSize: 1 << 16 }), fs.createWriteStream(target));
}
