// Git's smart HTTP protocol: served by the real `git http-backend`.
import { spawn } from 'node:child_process';
import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream';
import type { Environment } from '../../core/log.js';
import { plainGitEnvironment } from '../plain-git.js';
import type { HttpReply } from './reply.js';
import type { Store } from './store.js';

export interface GitCall {
  repository: string;
  /** The part of the path that `http-backend` acts on. */
  endpoint: string;
  service: 'git-upload-pack' | 'git-receive-pack';
}

export function matchGit(url: URL): GitCall | undefined {
  const [, repository, endpoint] =
    /^\/([^/]+\/[^/]+?)(?:\.git)?\/(info\/refs|git-(?:upload|receive)-pack)$/.exec(url.pathname) ?? [];
  if (repository === undefined || endpoint === undefined) return undefined;
  const isPush = (url.searchParams.get('service') ?? endpoint) === 'git-receive-pack';
  return { repository, endpoint, service: isPush ? 'git-receive-pack' : 'git-upload-pack' };
}

/** Splits a CGI program's output into its headers and a body that is still streaming. */
async function readCgiReply(output: AsyncIterableIterator<Buffer>): Promise<HttpReply> {
  let start = Buffer.alloc(0);
  while (!start.includes('\r\n\r\n')) {
    const next = await output.next();
    if (next.done) throw new Error('git http-backend gave no reply');
    start = Buffer.concat([start, next.value]);
  }
  const end = start.indexOf('\r\n\r\n');
  const fields = start.toString('latin1', 0, end).matchAll(/^([\w-]+): (.*)$/gm);
  const { Status = '200', ...headers } = Object.fromEntries(
    [...fields].map(([, name = '', value = '']) => [name, value]),
  );
  async function* body(): AsyncGenerator<Buffer> {
    yield start.subarray(end + 4);
    yield* output;
  }
  return { status: parseInt(Status), headers, stream: body() };
}

/** `hookEnv` is for the origin's hooks. */
export async function serveGit(
  store: Store,
  call: GitCall,
  url: URL,
  request: IncomingMessage,
  hookEnv: Environment = {},
): Promise<HttpReply> {
  const backend = spawn('git', ['http-backend'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: {
      ...plainGitEnvironment(),
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROJECT_ROOT: store.origin.directory,
      PATH_INFO: `/${call.endpoint}`,
      QUERY_STRING: url.searchParams.toString(),
      REQUEST_METHOD: request.method,
      REMOTE_USER: store.token.login,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      GIT_PROTOCOL: request.headersDistinct['git-protocol']?.[0],
      ...hookEnv,
    },
  });
  // A client that hangs up must close the backend's input; a backend that stops reading must not hang up on the client.
  pipeline(request.iterator({ destroyOnReturn: false }), backend.stdin, () => request.resume());
  return readCgiReply(backend.stdout[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer>);
}
