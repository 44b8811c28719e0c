import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { eventSchema } from '../core/events.js';
import { ledgerSchema } from '../gate/ledger/ledger.js';
import { proposalSchema } from '../plan/proposal.js';
import { decryptTo, encryptTo, readRange } from './cipher.js';
import type { Keys } from './keys.js';

// What a run leaves for the next. Decrypted, it is the transcript, a git pack, a JSON index and the index's length.
// The transcript comes first so that the largest part is never copied: the file is just cut short.

const LENGTH_BYTES = 4;

const manifestSchema = z.object({
  sessionId: z.string(),
  /** The operation's state at the time, for when its run can no longer write to the pull request. */
  ledger: ledgerSchema,
  events: z.array(eventSchema),
  /** A finished plan that has not been posted. */
  proposal: z.optional(proposalSchema),
  /** The same in version 1, as Claude wrote it. */
  planText: z.optional(z.string()),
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

export function writeArchive(file: string, archive: Archive, keys: Keys, name: string): Promise<void> {
  return encryptTo(file, contents(archive), keys.archive, name);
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
