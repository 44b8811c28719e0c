import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { Duplex } from 'node:stream';
import { getProxyUrl } from '@actions/http-client';
import { allows, entryFor, portOf } from '../core/hosts.js';

// The one way out of a closed sandbox. It goes on through the runner's own proxy, if there is one.

const REFUSAL = 'This host is not in `allowed-hosts` of the Plangate step.\n';

export function join(one: Duplex, other: Duplex): void {
  one.on('error', () => other.destroy()).pipe(other);
  other.on('error', () => one.destroy()).pipe(one);
}

function runnersProxy(url: URL): URL | undefined {
  const proxy = getProxyUrl(url.href);
  return proxy === '' ? undefined : new URL(proxy);
}

/** `path` is a whole address, or a host and port to connect to. */
function askProxy(
  proxy: URL,
  method: string | undefined,
  path: string,
  headers: http.OutgoingHttpHeaders,
): http.ClientRequest {
  const login = `${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`;
  const signIn = proxy.username && { 'proxy-authorization': `Basic ${Buffer.from(login).toString('base64')}` };
  return (proxy.protocol === 'https:' ? https : http).request(proxy.origin, {
    method,
    path,
    headers: { ...headers, ...signIn },
    agent: false,
  });
}

async function connect(url: URL): Promise<Duplex> {
  const proxy = runnersProxy(url);
  if (!proxy) {
    const socket = net.connect({ host: url.hostname, port: portOf(url), autoSelectFamily: true, allowHalfOpen: true });
    await once(socket, 'connect');
    return socket;
  }
  const target = `${url.hostname}:${portOf(url)}`;
  const request = askProxy(proxy, 'CONNECT', target, { host: target }).end();
  const [reply, socket, head] = (await once(request, 'connect')) as [http.IncomingMessage, Duplex, Buffer];
  socket.unshift(head);
  if (reply.statusCode === 200) return socket;
  socket.destroy();
  throw new Error(`The runner's proxy answered ${reply.statusCode ?? 0}`);
}

function forward(url: URL, incoming: http.IncomingMessage, response: http.ServerResponse): void {
  const { method } = incoming;
  const own = Object.entries(incoming.headers).filter(([name]) => !name.startsWith('proxy-'));
  // With another `host`, a server that has many names would answer for one that is not allowed.
  const headers = { ...Object.fromEntries(own), host: url.host };
  const proxy = runnersProxy(url);
  const request = proxy
    ? askProxy(proxy, method, url.href, headers)
    : (url.protocol === 'https:' ? https : http).request(url, { method, headers, agent: false });
  request.on('error', () => (response.headersSent ? response.destroy() : response.writeHead(502).end()));
  request.on('response', (reply) => {
    try {
      reply.on('error', () => response.destroy()).pipe(response.writeHead(reply.statusCode ?? 502, reply.rawHeaders));
    } catch {
      response.destroy(); // Node refuses to send some replies that it accepts, and that must not end the step.
    }
  });
  response.on('close', () => request.destroy());
  incoming.pipe(request);
}

/** It listens nowhere: its connections are handed to it. */
export function createProxy(allowed: readonly string[], onRefused: (entry: string) => void): http.Server {
  const admit = (address: string): URL | undefined => {
    const url = /^https?:/.test(address) && URL.canParse(address) ? new URL(address) : undefined;
    if (!url || allows(allowed, url)) return url;
    onRefused(entryFor(url));
    return undefined;
  };
  const server = http.createServer({ requestTimeout: 0 }, (incoming, response) => {
    const url = admit(incoming.url ?? '');
    try {
      if (url) forward(url, incoming, response);
      else response.writeHead(403).end(REFUSAL);
    } catch {
      response.destroy(); // Node refuses to send some requests that it accepts, and that must not end the step.
    }
  });
  return server.on('connect', (incoming: http.IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on('error', () => socket.destroy()).unshift(head);
    const url = admit(`https://${incoming.url ?? ''}`);
    if (!url) return void socket.end(`HTTP/1.1 403 Forbidden\r\n\r\n${REFUSAL}`);
    connect(url).then(
      (outside) => {
        socket.write('HTTP/1.1 200 Connection established\r\n\r\n');
        join(socket, outside);
      },
      () => socket.end('HTTP/1.1 502 Bad Gateway\r\n\r\n'),
    );
  });
}
