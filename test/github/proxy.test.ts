import { jest } from '@jest/globals';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { rehearse } from '../rehearsal/open.js';
import { closeAfterTest, expectOutcome, openWorld } from '../support/world.js';

const cancellation = new AbortController().signal;

/** Whatever it is asked for, it connects to that one loopback port. */
async function startProxy(port) {
  const [asked, sockets] = [[], []];
  const server = http.createServer().on('connect', (request, socket) => {
    asked.push(request.url);
    const onward = net.connect(port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    sockets.push(socket, onward);
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return closeAfterTest({ asked, url: `http://127.0.0.1:${server.address().port}`, close });
}

async function loadClient(variables) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, variables);
  jest.resetModules();
  return (await import('../../src/github/client.js')).Client;
}

test.each(['http_proxy', 'HTTP_PROXY'])("requests go through the runner's %s", async (variable) => {
  const { github } = await rehearse();
  const { port } = new URL(github.apiUrl);
  const proxy = await startProxy(Number(port));
  // A numeric loopback address is never sent to a proxy.
  const apiUrl = `http://github.localhost:${port}`;
  const Client = await loadClient({ [variable]: proxy.url, GITHUB_API_URL: apiUrl });

  const { octokit, repository } = new Client({
    token: github.token.value,
    apiUrl,
    owner: 'example',
    repo: 'sample',
    cancellation,
  });
  expect((await octokit.pulls.get({ ...repository, pull_number: 12 })).data.state).toBe('open');
  expect(proxy.asked).toEqual([`github.localhost:${port}`]);
});

test('`no_proxy` is honoured', async () => {
  const { github } = await rehearse();
  const proxy = await startProxy(Number(new URL(github.apiUrl).port));
  const variables = { http_proxy: proxy.url, no_proxy: 'github.localhost', GITHUB_API_URL: 'http://github.localhost' };
  const Client = await loadClient(variables);

  // Node may not resolve that name, so the request itself uses the number.
  const { octokit } = new Client({ token: github.token.value, apiUrl: github.apiUrl, cancellation });
  await octokit.pulls.get({ owner: 'example', repo: 'sample', pull_number: 12 });
  expect([github.requests.length, proxy.asked]).toEqual([1, []]);
});

test('the bundle works behind a proxy', async () => {
  const world = await openWorld();
  const proxy = await startProxy(Number(new URL(world.github.apiUrl).port));
  const env = { http_proxy: proxy.url, GITHUB_API_URL: world.github.serverUrl };
  expectOutcome(await world.say('writer', '/claude help', [], { env }), 'ignored', 'help');
  expect(proxy.asked.length).toBeGreaterThan(0);
});
