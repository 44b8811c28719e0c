import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { listen, type Loopback, sendJson } from '../loopback.js';
import { serveBlob, serveTwirp } from './artifacts.js';
import { matchGit, serveGit } from './git-http.js';
import { isLfs, serveLfs } from './lfs.js';
import { installPushRules } from './push-rules.js';
import { type Reply, textReply } from './reply.js';
import { matchRoute, serveRest } from './rest.js';
import { Store } from './store.js';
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
export type FaultHook = (request: GitHubRequest) => Fault | undefined | Promise<Fault | undefined>;

type Exchange = Pick<GitHubRequest, 'kind' | 'route' | 'body'> & { serve: () => Reply | Promise<Reply> };

const UNKNOWN_ROUTE = 'unknown';

function faultReply(kind: GitHubRequest['kind'], fault: Extract<Fault, { status: number }>): Reply {
  const { status, headers, message = `Scripted ${status}` } = fault;
  if (kind === 'git' || kind === 'blob') return textReply(status, message, headers);
  return { status, headers, json: kind === 'rest' ? { message } : { code: 'internal', msg: message } };
}

/** A GitHub with one pull request: REST, artifacts and git on one loopback port. */
export class LocalGitHub extends Store {
  readonly requests: GitHubRequest[] = [];
  fault: FaultHook = () => undefined;
  #server?: Loopback;

  /** The requests that use up the rate limit: REST, except those answered 304. */
  get countedRequests(): GitHubRequest[] {
    return this.requests.filter(({ kind, status }) => kind === 'rest' && status !== 304);
  }

  /** Requests for routes that the real GitHub may have and this one lacks. */
  get unknownRequests(): GitHubRequest[] {
    return this.requests.filter(({ route }) => route.endsWith(UNKNOWN_ROUTE));
  }

  async start(): Promise<void> {
    installPushRules(this.origin);
    this.#server = await listen((request, response) => this.#handle(request, response));
    this.apiUrl = this.#server.url;
  }

  async close(): Promise<void> {
    await this.#server?.close();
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
        serve: () => serveGit(this, git, url, request),
      };
    }
    if (isLfs(url)) return { kind: 'git', route: `${method} lfs`, body: '', serve: () => serveLfs(this, url, request) };
    if (url.pathname.startsWith(LOG_PATH)) {
      return { kind: 'blob', route: `${method} log`, body: '', serve: () => serveLog(this.surroundings, url, request) };
    }
    if (url.pathname.startsWith('/blobs/')) {
      return { kind: 'blob', route: `${method} blob`, body: '', serve: () => serveBlob(this, url, request) };
    }
    const body = await text(request);
    if (url.pathname.startsWith('/twirp/')) {
      const route = url.pathname.replace(/.*\//, '');
      return { kind: 'twirp', route, body, serve: () => serveTwirp(this, route, request, body) };
    }
    const match = matchRoute(method, url.pathname);
    const route = match?.template ?? `${method} ${UNKNOWN_ROUTE}`;
    return { kind: 'rest', route, body, serve: () => serveRest(this, match, request, body) };
  }

  async #handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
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

  async #send(request: GitHubRequest, reply: Reply, response: ServerResponse): Promise<void> {
    request.status = reply.status;
    const headers = { date: this.clock.now().toUTCString(), ...reply.headers };
    const { socket } = response;
    const before = socket?.bytesWritten ?? 0;
    if (reply.json !== undefined) sendJson(response, reply.status, reply.json, headers);
    else await pipeline(reply.stream ?? [], response.writeHead(reply.status, headers));
    request.bytes = (socket?.bytesWritten ?? 0) - before;
  }
}
