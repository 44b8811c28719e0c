import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { textReply, type Reply } from './reply.js';
import type { Store } from './store.js';

export interface Artifact {
  readonly id: number;
  readonly runId: number;
  readonly name: string;
  readonly createdAt: string;
  /** Absent if the repository's own retention applies. */
  readonly expiresAt?: string;
  /** Where its bytes are. */
  readonly file: string;
  contentType: string;
  size: number;
  digest: string;
  /** Only a finalised artifact can be listed or downloaded. */
  finalised: boolean;
  expired: boolean;
}

/** Artifacts, with their bytes on disk so that their size does not matter. */
export class ArtifactStore {
  #artifacts: Artifact[] = [];

  constructor(private readonly directory: string) {
    fs.mkdirSync(directory, { recursive: true });
  }

  /** The finalised ones, oldest first. */
  get all(): Artifact[] {
    return this.#artifacts.filter((artifact) => artifact.finalised);
  }

  find(id: number): Artifact | undefined {
    return this.#artifacts.find((artifact) => artifact.id === id);
  }

  findNamed(runId: number, name: string): Artifact | undefined {
    return this.#artifacts.findLast((artifact) => artifact.runId === runId && artifact.name === name);
  }

  create(fields: Pick<Artifact, 'id' | 'runId' | 'name' | 'createdAt' | 'expiresAt'>): Artifact {
    const file = path.join(this.directory, String(fields.id));
    const artifact = { ...fields, file, contentType: '', size: 0, digest: '', finalised: false, expired: false };
    this.#artifacts.push(artifact);
    return artifact;
  }

  async stageBlock(artifact: Artifact, blockId: string, bytes: AsyncIterable<Buffer>): Promise<void> {
    await pipeline(bytes, fs.createWriteStream(blockFile(artifact, blockId)));
  }

  /** The blocks stay, so that a commit whose reply was lost can be repeated. */
  async commitBlocks(artifact: Artifact, blockIds: readonly string[]): Promise<void> {
    const hash = createHash('sha256');
    async function* joined(): AsyncGenerator<Buffer> {
      for (const id of blockIds) {
        for await (const chunk of fs.createReadStream(blockFile(artifact, id)) as AsyncIterable<Buffer>) {
          hash.update(chunk);
          yield chunk;
        }
      }
    }
    await pipeline(joined, fs.createWriteStream(artifact.file));
    artifact.size = fs.statSync(artifact.file).size;
    artifact.digest = `sha256:${hash.digest('hex')}`;
  }

  /** Retention ran out: they are still listed, and a download answers 410. */
  expire(): void {
    for (const artifact of this.all) artifact.expired = true;
  }

  delete(): void {
    this.#artifacts = this.#artifacts.filter((artifact) => !artifact.finalised);
  }

  /** Flips a byte in the middle of each, leaving its size and listed digest as they were. */
  corrupt(): void {
    for (const { file } of this.all) {
      const bytes = fs.readFileSync(file);
      const middle = bytes.length >> 1;
      bytes.writeUInt8(bytes.readUInt8(middle) ^ 0xff, middle);
      fs.writeFileSync(file, bytes);
    }
  }
}

function blockFile(artifact: Artifact, blockId: string): string {
  return `${artifact.file}.${Buffer.from(blockId).toString('hex')}`;
}

// What @actions/artifact talks to: a Twirp service that names artifacts, and Azure-style blob storage for their bytes.

const callSchema = z.object({
  workflow_run_backend_id: z.coerce.number(),
  name: z.string(),
  expires_at: z.string().optional(),
});

/** The job's `ACTIONS_RUNTIME_TOKEN`: a JWT from whose scope the client reads its run and job. */
export function runtimeToken(runId: number): string {
  const parts = [{ typ: 'JWT', alg: 'none' }, { scp: `Actions.Results:${runId}:plangate` }, 'rehearsal'];
  return parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
}

/** The blob client reads an account and a container from the path of a numeric address. */
export function blobUrl(store: Store, artifact: Artifact): string {
  return `${store.apiUrl}/blobs/artifacts/${artifact.id}?sig=rehearsal`;
}

const twirpError = (status: number, code: string, msg: string): Reply => ({ status, json: { code, msg } });

export function serveTwirp(store: Store, method: string, request: IncomingMessage, body: string): Reply {
  if (method !== 'CreateArtifact' && method !== 'FinalizeArtifact') return twirpError(404, 'bad_route', method);
  const { workflow_run_backend_id: runId, name, expires_at: expiresAt } = callSchema.parse(JSON.parse(body));
  if (request.headers.authorization !== `Bearer ${runtimeToken(runId)}`) {
    return twirpError(401, 'unauthenticated', 'invalid auth token');
  }

  const existing = store.artifacts.findNamed(runId, name);
  if (method === 'CreateArtifact') {
    if (store.isArtifactQuotaFull) return twirpError(403, 'permission_denied', 'insufficient usage to create artifact');
    if (existing) {
      return twirpError(409, 'already_exists', 'an artifact with this name already exists on the workflow run');
    }
    const created = store.artifacts.create({
      id: store.nextId(),
      runId,
      name,
      createdAt: store.clock.timestamp(),
      expiresAt,
    });
    return { status: 200, json: { ok: true, signed_upload_url: blobUrl(store, created) } };
  }
  if (!existing?.digest) return twirpError(404, 'not_found', 'artifact not found');
  existing.finalised = true;
  return { status: 200, json: { ok: true, artifact_id: String(existing.id) } };
}

export async function serveBlob(store: Store, url: URL, request: IncomingMessage): Promise<Reply> {
  const artifact = store.artifacts.find(Number(url.pathname.split('/').at(-1)));
  if (!artifact || artifact.expired) return textReply(404, 'The specified blob does not exist.');
  if (request.method === 'GET') {
    const headers = {
      'content-type': artifact.contentType,
      'content-length': String(artifact.size),
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(artifact.name)}`,
    };
    return { status: 200, headers, stream: fs.createReadStream(artifact.file) };
  }

  const blockId = url.searchParams.get('blockid');
  if (blockId === null) {
    artifact.contentType = z.string().default('application/zip').parse(request.headers['x-ms-blob-content-type']);
    await store.artifacts.commitBlocks(artifact, (await text(request)).match(/(?<=<Latest>)[^<]+/g) ?? []);
  } else {
    await store.artifacts.stageBlock(artifact, blockId, request);
  }
  return { status: 201 };
}
