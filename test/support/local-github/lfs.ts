// Git LFS's batch API, with the basic transfer.
import type { IncomingMessage } from 'node:http';
import { buffer, json } from 'node:stream/consumers';
import { z } from 'zod';
import { refusal } from './git-http.js';
import { errorReply, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import type { TestStore } from './store.js';

/** As on an Enterprise Server without subdomain isolation, storage is on the same host and has a key of its own. */
const STORAGE_KEY = 'RemoteAuth rehearsal';

const batchSchema = z.object({
  operation: z.enum(['download', 'upload']),
  objects: z.array(z.object({ oid: z.string(), size: z.number() })),
});

export function isLfs(url: URL): boolean {
  return url.pathname.endsWith('/info/lfs/objects/batch') || url.pathname.startsWith('/lfs-storage/');
}

async function serveBatch(store: TestStore, url: URL, request: IncomingMessage): Promise<HttpReply> {
  const { operation, objects } = batchSchema.parse(await json(request));
  const repository = /^\/(.+?)(?:\.git)?\/info/.exec(url.pathname)?.[1] ?? '';
  const service = operation === 'upload' ? 'git-receive-pack' : 'git-upload-pack';
  const refused = refusal(store, { repository, service }, request);
  if (refused) return refused;
  const answers = objects.map(({ oid, size }) => {
    const isStored = store.lfsObjects.has(oid);
    if (operation === 'download' && !isStored) {
      return { oid, size, error: { code: 404, message: 'Object does not exist' } };
    }
    const action = { href: `${store.serverUrl}/lfs-storage/${oid}`, header: { Authorization: STORAGE_KEY } };
    return {
      oid,
      size,
      authenticated: true,
      ...(isStored === (operation === 'download') && { actions: { [operation]: action } }),
    };
  });
  return { status: 200, json: { transfer: 'basic', objects: answers } };
}

export async function serveLfs(store: TestStore, url: URL, request: IncomingMessage): Promise<HttpReply> {
  const oid = /^\/lfs-storage\/(\w+)$/.exec(url.pathname)?.[1];
  if (oid === undefined) return serveBatch(store, url, request);
  if (request.headersDistinct.authorization?.join() !== STORAGE_KEY) return errorReply(400, 'Bad Request');
  if (request.method === 'PUT') store.lfsObjects.set(oid, await buffer(request));
  const content = store.lfsObjects.get(oid);
  return content ? { status: 200, stream: request.method === 'PUT' ? [] : [content] } : errorReply(404, 'Not Found');
}
