import { createHmac, timingSafeEqual } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod/mini';
import { sha256 } from '../core/digest.js';
import { asRead, MARKER_START, splitMarker } from '../gate/ledger/marker.js';
import { type Comment, type CommentRecord, recordSchema, type Seal } from '../gate/ledger/record.js';
import type { Keys } from './keys.js';

const VERSION = 2;
/** Version 2 only adds to version 1, so one schema reads both. */
const READABLE_VERSIONS = ['1', '2'];
const MARKER = /^<!-- plangate:(\d+):([0-9a-f]{8}):([A-Za-z0-9+/=]+):([0-9a-f]{64}) -->$/;
const LARGEST_PAYLOAD_BYTES = 2_000_000;

/** The part that every version keeps, because it is read without the key. */
const envelopeSchema = z.object({
  repositoryId: z.number(),
  pullNumber: z.number(),
  commentId: z.optional(z.number()),
  textHash: z.string(),
  record: z.looseObject({
    ledger: z.optional(z.looseObject({ spentUsd: z.number() })),
    layout: z.optional(z.unknown()),
  }),
});

function sign(keys: Keys, version: string | number, payload: string): Buffer {
  return createHmac('sha256', keys.record).update(`${version}:${payload}`).digest();
}

/** The body of a comment. A new comment has no id yet, so it is bound by the edit that follows. */
export function seal(keys: Keys, text: string, record: CommentRecord, commentId?: number): string {
  const { repositoryId, pullNumber } = keys;
  const envelope = { repositoryId, pullNumber, commentId, textHash: sha256(asRead(text)), record };
  const payload = deflateRawSync(JSON.stringify(envelope)).toString('base64');
  const signature = sign(keys, VERSION, payload).toString('hex');
  return `${text.trimEnd()}\n\n${MARKER_START}:${VERSION}:${keys.id}:${payload}:${signature} -->`;
}

function readEnvelope(payload: string): z.infer<typeof envelopeSchema> | undefined {
  try {
    const json = inflateRawSync(Buffer.from(payload, 'base64'), { maxOutputLength: LARGEST_PAYLOAD_BYTES });
    return envelopeSchema.parse(JSON.parse(json.toString()));
  } catch {
    return undefined;
  }
}

function claimsKeys(keys: Keys, version: string, keyId: string | undefined): boolean {
  return READABLE_VERSIONS.includes(version) && keyId === keys.id;
}

/** Nothing for a comment with no record. */
export function unseal(keys: Keys, comment: Pick<Comment, 'id' | 'body'>): Seal | undefined {
  const parts = splitMarker(comment.body);
  if (!parts?.marker.startsWith(`${MARKER_START}:`)) return undefined;
  const [, version = '', keyId, payload, signature] = MARKER.exec(parts.marker) ?? [];
  if (payload === undefined || signature === undefined) return { kind: 'broken' };

  const isOurs = claimsKeys(keys, version, keyId);
  if (isOurs && !timingSafeEqual(Buffer.from(signature, 'hex'), sign(keys, version, payload))) {
    return { kind: 'broken' };
  }
  const envelope = readEnvelope(payload);
  if (envelope?.repositoryId !== keys.repositoryId || envelope.pullNumber !== keys.pullNumber) {
    return { kind: 'broken' };
  }
  const bound = envelope.commentId !== undefined;
  if (bound && envelope.commentId !== comment.id) return { kind: 'broken' };

  if (!isOurs) {
    const { ledger, layout } = bound ? envelope.record : { ledger: undefined, layout: undefined };
    return { kind: 'foreign', spentUsd: ledger?.spentUsd ?? 0, hasPlan: layout !== undefined };
  }
  const record = recordSchema.safeParse(envelope.record);
  if (!record.success) return { kind: 'broken' };
  const textIntact = sha256(parts.text) === envelope.textHash;
  return { kind: 'valid', record: record.data, bound, text: parts.text, textIntact };
}

/** The record, if these keys signed it for this very comment. Nothing that fails the signature is unpacked. */
export function provenRecord(keys: Keys, comment: Pick<Comment, 'id' | 'body'>): CommentRecord | undefined {
  const [, version = '', keyId] = MARKER.exec(splitMarker(comment.body)?.marker ?? '') ?? [];
  const opened = claimsKeys(keys, version, keyId) ? unseal(keys, comment) : undefined;
  return opened?.kind === 'valid' && opened.bound ? opened.record : undefined;
}
