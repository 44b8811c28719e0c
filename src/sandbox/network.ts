import type { ChildProcess } from 'node:child_process';
import net from 'node:net';
import { localPorts } from '../core/hosts.js';
import type { Environment } from '../core/log.js';
import { createProxy, join } from './proxy.js';

// A closed sandbox has only a loopback of its own. Plangate listens there, for its proxy and for each `localhost:PORT`.

const FIRST_PROXY_PORT = 29_471;

/** Runs in the new network before the sandbox starts, and hands its listening sockets to Plangate. */
export const LISTEN = `
const handOver = (port, host) => new Promise((done, fail) => {
  const server = require('net').createServer().on('error', host === '::1' ? done : fail);
  server.listen(port, host, () => process.send(port, server, done));
});
const ports = process.env.PORTS.split(',').map(Number);
Promise.all(ports.flatMap((port) => [handOver(port, '127.0.0.1'), handOver(port, '::1')])).then(() => process.exit());`;

export interface Network {
  ports: number[];
  variables: Environment;
  /** Answers on the sockets that `LISTEN` hands over, until the child ends. */
  serve(child: ChildProcess): void;
}

function proxyVariables(port: number): Environment {
  const [proxy, direct] = [`http://127.0.0.1:${port}`, 'localhost,127.0.0.1,0.0.0.0,::1'];
  const common = { http_proxy: proxy, https_proxy: proxy, all_proxy: proxy, no_proxy: direct };
  return {
    ...common,
    ...Object.fromEntries(Object.entries(common).map(([name, value]) => [name.toUpperCase(), value])),
    // These count over a proxy in a tool's own configuration, which cannot be reached from here.
    npm_config_proxy: proxy,
    npm_config_https_proxy: proxy,
    YARN_HTTP_PROXY: proxy,
    YARN_HTTPS_PROXY: proxy,
    NODE_USE_ENV_PROXY: '1',
    // The CLI's telemetry would be listed as refused.
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
  };
}

export function closedNetwork(allowed: readonly string[], onRefused: (entry: string) => void): Network {
  const forwarded = localPorts(allowed);
  let proxyPort = FIRST_PROXY_PORT;
  while (forwarded.includes(proxyPort)) proxyPort++;

  const serve = (child: ChildProcess): void => {
    const proxy = createProxy(allowed, onRefused);
    const servers: net.Server[] = [];
    child.on('message', (port, server) => {
      if (typeof port !== 'number' || !(server instanceof net.Server)) return;
      servers.push(Object.assign(server, { allowHalfOpen: true }));
      server.on('connection', (socket) => {
        if (port === proxyPort) proxy.emit('connection', socket);
        else join(socket, net.connect({ host: 'localhost', port, autoSelectFamily: true, allowHalfOpen: true }));
      });
    });
    child.once('exit', () => servers.forEach((server) => server.close()));
  };
  return { ports: [proxyPort, ...forwarded], variables: proxyVariables(proxyPort), serve };
}
