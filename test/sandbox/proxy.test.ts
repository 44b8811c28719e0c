import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { createProxy } from '../../src/sandbox/proxy.js';
import { closeAfterTest } from '../support/world.js';

async function portOf(server: net.Server) {
  await once(closeAfterTest(server.listen(0, '127.0.0.1')), 'listening');
  return server.address().port;
}

test.each(['099 Odd', '200 OK\r\ntrailer: x\r\ncontent-length: 0'])(
  'the reply %j ends only its connection',
  async (head) => {
    const origin = await portOf(
      net.createServer((socket) => socket.once('data', () => socket.end(`HTTP/1.1 ${head}\r\n\r\n`))),
    );
    const port = await portOf(createProxy([`localhost:${origin}`], () => undefined));
    const request = http.get({ host: '127.0.0.1', port, path: `http://127.0.0.1:${origin}/`, agent: false });
    await expect(once(request, 'response')).rejects.toThrow('socket hang up');
  },
);
