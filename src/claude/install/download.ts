import http from 'node:http';
import https from 'node:https';
import * as z from 'zod/mini';
import { parseJson } from '../../system/lines.js';
import { TIMEOUT_MS } from './staging.js';
import { CHUNK_BYTES, unpackProgram } from './tarball.js';

const SILENCE_MS = 30_000;
const MAX_LISTING_BYTES = 2 ** 25;

const listingSchema = z.object({ versions: z.record(z.string(), z.unknown()) });
const releaseSchema = z.object({ dist: z.object({ tarball: z.string(), integrity: z.optional(z.string()) }) });

export interface Release {
  name: string;
  version: string;
  /** Without one, the registry's own counts. */
  integrity?: string;
}

/** Writes a platform package's program to `file`. Retries and redirects are left to npm. */
export async function download(registry: URL, release: Release, file: string, cancel: AbortSignal): Promise<void> {
  const stop = new AbortController();
  const signal = AbortSignal.any([cancel, stop.signal]);
  const deadline = setTimeout(() => stop.abort(), TIMEOUT_MS);
  try {
    const address = new URL(release.name.replace('/', '%2f'), registry);
    const listing = await readJson(get(address, 'application/vnd.npm.install-v1+json, */*; q=0.8', signal));
    const dist = releaseSchema.safeParse(listingSchema.safeParse(listing).data?.versions[release.version]).data?.dist;
    if (!dist) throw new Error(`The registry does not list ${release.name}@${release.version}.`);
    const integrity = release.integrity ?? dist.integrity;
    if (!integrity?.startsWith('sha512-')) throw new Error('The registry gives no SHA-512 hash.');
    // npm may rewrite such an address, or have credentials for it.
    if (!dist.tarball.startsWith(`${registry.origin}/`)) throw new Error('The tarball is on another host.');
    await unpackProgram(get(new URL(dist.tarball), '*/*', signal), integrity, file, signal);
  } finally {
    clearTimeout(deadline);
    stop.abort(); // Closes a response that was not read to its end.
  }
}

/** The body, in large chunks. With `fetch` or with the socket's small chunks, an install takes a third more work. */
async function* get(url: URL, accept: string, signal: AbortSignal): AsyncGenerator<Buffer> {
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    const options = { headers: { accept }, signal, timeout: SILENCE_MS, agent: false };
    const request = (url.protocol === 'https:' ? https : http).get(url, options, resolve).on('error', reject);
    request.on('timeout', () => request.destroy(new Error('The registry stopped answering.')));
  });
  if (response.statusCode !== 200) throw new Error(`The registry answered with status ${String(response.statusCode)}.`);
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes < CHUNK_BYTES) continue;
    bytes = 0;
    yield Buffer.concat(chunks.splice(0));
  }
  yield Buffer.concat(chunks);
}

async function readJson(body: AsyncIterable<Buffer>): Promise<unknown> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_LISTING_BYTES) throw new Error("The registry's list of versions is too long.");
  }
  return parseJson(bytes.toString());
}
