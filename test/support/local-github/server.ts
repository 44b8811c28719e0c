import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { serveBlob, serveTwirp } from '../../../src/rehearsal/local-github/artifacts.js';
import { matchGit } from '../../../src/rehearsal/local-github/git-http.js';
import { type HttpReply, textReply } from '../../../src/rehearsal/local-github/reply.js';
import { matchRoute } from '../../../src/rehearsal/local-github/rest.js';
import { twirpRefusal } from './artifacts.js';
import { serveCheckedGit } from './git-http.js';
import { isLfs, serveLfs } from './lfs.js';
import { installPushRules } from './push-rules.js';
import { ALL_ROUTES, serveRest } from './rest.js';
import { TestStore } from './store.js';
import { LOG_PATH, serveLog } from './surrounding-routes.js';

export interface GitHubRequest {
  kind: 'rest' | 'twirp' | 'blob' | 'git';
  /**
   * What it asks for: a route template (`GET /repos/{owner}/{repo}/pulls/{pull_number}`), a Twirp method
   * (`CreateArtifact`), `PUT blob`, `GET blob`, `GET log`, `POST lfs`, or a git service (`GET git-upload-pack`, `POST git-receive-pack`).
   */
  route: string;
  /** The path and query as sent. */
  url: string;
  /** The text of a REST or Twirp body. */
  body: string;
  /** Unset until it is answered, and for ever if the connection was dropped. */
  status?: number;
  /** The size of the answer on the wire. */
  bytes?: number;
}

export type Fault = ({ status: number; message?: string; headers?: Record<string, string> } | { drop: true }) & {
  /** The request takes effect first, and only its reply is lost. */
  after?: boolean;
};

/** Sees every request before it is served. It may also wait, or change the world, and return nothing. */
type FaultHook = (request: GitHubRequest) => Fault | undefined | Promise<Fault | undefined>;

type Exchange = Pick<GitHubRequest, 'kind' | 'route' | 'body'> & { serve: () => HttpReply | Promise<HttpReply> };

const UNKNOWN_ROUTE = 'unknown';

function faultReply(kind: GitHubRequest['kind'], fault: Extract<Fault, { status: number }>): HttpReply {
  const { status, headers, message = `Scripted ${status}` } = fault;
  if (kind === 'git' || kind === 'blob') return textReply(status, message, headers);
  return { status, headers, json: kind === 'rest' ? { message } : { code: 'internal', msg: message } };
}

/** The local GitHub with GitHub's checks, every route that Plangate uses, a log of requests, and faults. */
export class TestGitHub extends TestStore {
  readonly requests: GitHubRequest[] = [];
  fault: FaultHook = () => undefined;

  /** The requests that use up the rate limit: REST, except those answered 304. */
  get countedRequests(): GitHubRequest[] {
    return this.requests.filter(({ kind, status }) => kind === 'rest' && status !== 304);
  }

  /** Requests for routes that the real GitHub may have and this one lacks. */
  get unknownRequests(): GitHubRequest[] {
    return this.requests.filter(({ route }) => route.endsWith(UNKNOWN_ROUTE));
  }

  override start(): Promise<void> {
    installPushRules(this.origin);
    return super.start();
  }

  async #identify(request: IncomingMessage): Promise<Exchange> {
    const { method = 'GET' } = request;
    const url = new URL(request.url ?? '/', this.apiUrl);
    const git = matchGit(url);
    if (git) {
      return {
        kind: 'git',
        route: `${method} ${git.service}`,
        body: '',
        serve: () => serveCheckedGit(this, git, url, request),
      };
    }
    if (isLfs(url)) return { kind: 'git', route: `${method} lfs`, body: '', serve: () => serveLfs(this, url, request) };
    if (url.pathname.startsWith(LOG_PATH)) {
      return { kind: 'blob', route: `${method} log`, body: '', serve: () => serveLog(this.surroundings, url, request) };
    }
    if (url.pathname.startsWith('/blobs/')) {
      const serve = () =>
        this.artifacts.isExpired(Number(url.pathname.split('/').at(-1)))
          ? textReply(404, 'The specified blob does not exist.')
          : serveBlob(this, url, request);
      return { kind: 'blob', route: `${method} blob`, body: '', serve };
    }
    const body = await text(request);
    if (url.pathname.startsWith('/twirp/')) {
      const route = url.pathname.replace(/.*\//, '');
      return {
        kind: 'twirp',
        route,
        body,
        serve: () => twirpRefusal(this, route, request, body) ?? serveTwirp(this, route, body),
      };
    }
    const match = matchRoute(ALL_ROUTES, method, url.pathname);
    const route = match?.template ?? `${method} ${UNKNOWN_ROUTE}`;
    return { kind: 'rest', route, body, serve: () => serveRest(this, match, request, body) };
  }

  protected override async handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { serve, ...identity } = await this.#identify(incoming);
    const request: GitHubRequest = { ...identity, url: incoming.url ?? '/' };
    this.requests.push(request);

    const fault = await this.fault(request);
    if (!fault) return this.#send(request, await serve(), response);
    if (fault.after) {
      const { stream = [] } = await serve();
      await buffer(Readable.from(stream));
    }
    if ('drop' in fault) response.destroy();
    else await this.#send(request, faultReply(request.kind, fault), response);
  }

  async #send(request: GitHubRequest, reply: HttpReply, response: ServerResponse): Promise<void> {
    request.status = reply.status;
    const { socket } = response;
    const before = socket?.bytesWritten ?? 0;
    await this.send(reply, response);
    request.bytes = (socket?.bytesWritten ?? 0) - before;
  }
}
