import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { listen, type Loopback, sendJson } from '../loopback.js';
import { serveBlob, serveTwirp } from './artifacts.js';
import { matchGit, serveGit } from './git-http.js';
import { NOT_FOUND, type HttpReply } from './reply.js';
import { answerOrRefuse, matchRoute } from './rest.js';
import { ROUTES } from './routes.js';
import { Store } from './store.js';

/** A GitHub with one pull request: REST, artifacts and git on one loopback port. */
export class LocalGitHub extends Store {
  #server?: Loopback;

  async start(): Promise<void> {
    this.#server = await listen((request, response) => this.handle(request, response));
    this.apiUrl = this.#server.url;
  }

  async close(): Promise<void> {
    await this.#server?.close();
  }

  protected async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    await this.send(await this.#serve(request), response);
  }

  protected async send(reply: HttpReply, response: ServerResponse): Promise<void> {
    const headers = { date: this.clock.now().toUTCString(), ...reply.headers };
    if (reply.json !== undefined) sendJson(response, reply.status, reply.json, headers);
    else await pipeline(reply.stream ?? [], response.writeHead(reply.status, headers));
  }

  async #serve(request: IncomingMessage): Promise<HttpReply> {
    const url = new URL(request.url ?? '/', this.apiUrl);
    const git = matchGit(url);
    if (git) return serveGit(this, git, url, request);
    if (url.pathname.startsWith('/blobs/')) return serveBlob(this, url, request);
    const body = await text(request);
    if (url.pathname.startsWith('/twirp/')) return serveTwirp(this, url.pathname.replace(/.*\//, ''), body);
    const match = matchRoute(ROUTES, request.method ?? 'GET', url.pathname);
    return match ? answerOrRefuse(match.route, { store: this, url, params: match.params }, body) : NOT_FOUND;
  }
}
