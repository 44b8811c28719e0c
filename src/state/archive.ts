import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import * as z from 'zod/mini';
import { eventSchema } from '../core/events.js';
import { ledgerSchema } from '../gate/ledger/ledger.js';
import { proposalSchema } from '../plan/proposal.js';
import type { Keys } from './keys.js';
import { planFileFactsSchema } from './plan-file-facts.js';

// What a run leaves for the next. Decrypted, it is the transcript, a git pack, a JSON index and the index's length.
// The transcript comes first so that the largest part is never copied: the file is just cut short.

const LENGTH_BYTES = 4;

const manifestSchema = z.object({
  sessionId: z.string(),
  /** The operation's state at the time, for when its run can no longer write to the pull request. */
  ledger: ledgerSchema,
  events: z.array(eventSchema),
  /** The tree in the pack that holds the work's Git LFS content, each file under its SHA-256. */
  lfsTree: z.optional(z.string()),
  /** A finished plan that has not been posted. */
  proposal: z.optional(proposalSchema),
  /** The same in version 1, as Claude wrote it. */
  planText: z.optional(z.string()),
  planFile: z.optional(planFileFactsSchema),
});

const indexSchema = z.object({ transcriptBytes: z.number(), packBytes: z.number(), manifest: manifestSchema });

export type Manifest = z.infer<typeof manifestSchema>;

/** The transcript and the pack are paths. */
export interface Archive {
  manifest: Manifest;
  transcript?: string;
  pack?: string;
}

async function* contents({ manifest, transcript, pack }: Archive): AsyncGenerator<Buffer> {
  const sizes = { transcriptBytes: 0, packBytes: 0 };
  for (const [size, file] of [
    ['transcriptBytes', transcript],
    ['packBytes', pack],
  ] as const) {
    if (file === undefined) continue;
    for await (const chunk of fs.createReadStream(file) as AsyncIterable<Buffer>) {
      sizes[size] += chunk.length;
      yield chunk;
    }
  }
  const index = Buffer.from(JSON.stringify({ ...sizes, manifest }));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(index.length);
  yield Buffer.concat([index, length]);
}

/** `preamble` stands before the archive, in the clear. */
export function writeArchive(file: string, archive: Archive, keys: Keys, name: string, preamble = ''): Promise<void> {
  fs.writeFileSync(file, preamble);
  return appendEncrypted(file, contents(archive), keys.archive, name);
}

/** Unpacks beside `file`. Rejects if it is damaged, or was made for another name, pull request or key. */
export async function readArchive(file: string, keys: Keys, name: string): Promise<Archive> {
  const plain = path.join(path.dirname(file), 'transcript.jsonl');
  await decryptTo(plain, file, keys.archive, name);
  const indexEnd = fs.statSync(plain).size - LENGTH_BYTES;
  const indexBytes = readRange(plain, indexEnd, LENGTH_BYTES).readUInt32BE();
  const index: unknown = JSON.parse(readRange(plain, indexEnd - indexBytes, indexBytes).toString());
  const { transcriptBytes, packBytes, manifest } = indexSchema.parse(index);

  const pack = packBytes > 0 ? path.join(path.dirname(file), 'work.pack') : undefined;
  if (pack) {
    const range = { start: transcriptBytes, end: transcriptBytes + packBytes - 1 };
    await fs.promises.writeFile(pack, fs.createReadStream(plain, range));
  }
  fs.truncateSync(plain, transcriptBytes);
  return { manifest, transcript: transcriptBytes > 0 ? plain : undefined, pack };
}

// Encrypted, it is: "PLANGATE", a version byte, a nonce, gzip under AES-256-GCM, and the tag.

const MAGIC = Buffer.from('PLANGATE\x02', 'latin1');
/** Version 2 only adds to the index of version 1, so both are read alike. */
const READABLE = [Buffer.from('PLANGATE\x01', 'latin1'), MAGIC];
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const HEADER_BYTES = MAGIC.length + NONCE_BYTES;

/** `name` is authenticated too, so that one file cannot stand in for another. */
async function appendEncrypted(file: string, plain: AsyncIterable<Buffer>, key: Buffer, name: string): Promise<void> {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.concat([MAGIC, Buffer.from(name)]));
  fs.appendFileSync(file, Buffer.concat([MAGIC, nonce]));
  // The fastest level: a cancelled run has seconds to save in.
  await pipeline(
    plain,
    createGzip({ level: 1, chunkSize: 1 << 16 }),
    cipher,
    fs.createWriteStream(file, { flags: 'a' }),
  );
  fs.appendFileSync(file, cipher.getAuthTag());
}

function readRange(file: string, start: number, length: number): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, start));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Rejects unless the whole file is authentic. Until then, `target` must not be trusted. */
async function decryptTo(target: string, file: string, key: Buffer, name: string): Promise<void> {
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
