import fs from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import type { Artifact } from './artifact-store.js';
import { textReply, type HttpReply } from './reply.js';
import type { Store } from './store.js';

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

export const twirpError = (status: number, code: string, msg: string): HttpReply => ({ status, json: { code, msg } });

export function serveTwirp(store: Store, method: string, body: string): HttpReply {
  if (method !== 'CreateArtifact' && method !== 'FinalizeArtifact') return twirpError(404, 'bad_route', method);
  const { workflow_run_backend_id: runId, name, expires_at: expiresAt } = callSchema.parse(JSON.parse(body));
  if (method === 'CreateArtifact') {
    const created = store.artifacts.create({
      id: store.nextId(),
      runId,
      name,
      createdAt: store.clock.timestamp(),
      expiresAt,
    });
    return { status: 200, json: { ok: true, signed_upload_url: blobUrl(store, created) } };
  }
  const existing = store.artifacts.findNamed(runId, name);
  if (!existing?.digest) return twirpError(404, 'not_found', 'artifact not found');
  existing.finalised = true;
  return { status: 200, json: { ok: true, artifact_id: String(existing.id) } };
}

export async function serveBlob(store: Store, url: URL, request: IncomingMessage): Promise<HttpReply> {
  const artifact = store.artifacts.find(Number(url.pathname.split('/').at(-1)));
  if (!artifact) return textReply(404, 'The specified blob does not exist.');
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
