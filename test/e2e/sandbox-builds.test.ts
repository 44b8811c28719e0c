// Real package managers in the sandbox, against registries on loopback.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { toolPath } from '../../src/rehearsal/runner/job.js';
import { lastRequest } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { describeWithBubblewrap } from '../support/sandbox.js';
import { bash, closeAfterTest, scratchFolder, WRITE_CHANGELOG } from '../support/world.js';

const WHEEL = 'greeter-1.0-py3-none-any.whl';
const FILES = {
  'package/package.json': '{"name":"greeter","version":"1.0.0"}',
  'package/index.js': 'console.log("from npm")',
  'greeter.py': 'print("from pip")',
  'greeter-1.0.dist-info/METADATA': 'Metadata-Version: 2.1\nName: greeter\nVersion: 1.0\n',
  'greeter-1.0.dist-info/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
  'greeter-1.0.dist-info/RECORD': '',
};

/** Serves the package `greeter` to both npm and pip. */
async function startRegistry() {
  const cwd = scratchFolder();
  for (const folder of ['package', 'greeter-1.0.dist-info']) fs.mkdirSync(`${cwd}/${folder}`);
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(`${cwd}/${name}`, text);
  execFileSync('tar', ['czf', 'greeter.tgz', 'package'], { cwd });
  execFileSync('python3', ['-m', 'zipfile', '-c', WHEEL, 'greeter.py', 'greeter-1.0.dist-info'], { cwd });
  const registry = await listen(async ({ url }, response) => {
    const version = { ...JSON.parse(FILES['package/package.json']), dist: { tarball: `${registry.url}/greeter.tgz` } };
    if (url === '/greeter')
      sendJson(response, 200, { name: 'greeter', 'dist-tags': { latest: '1.0.0' }, versions: { '1.0.0': version } });
    else if (url === '/simple/greeter/')
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<a href="/${WHEEL}">${WHEEL}</a>`);
    else response.end(fs.readFileSync(cwd + url));
  });
  return closeAfterTest(registry);
}

const OWN_SERVERS = `node -e '
  const server = http.createServer((_, response) => response.end("own server"));
  server.listen(0, async () => {
    console.log(await (await fetch("http://localhost:" + server.address().port)).text());
    net.createServer((socket) => socket.end("own socket")).listen(os.tmpdir() + "/s", () =>
      net.connect(os.tmpdir() + "/s").on("data", (text) => (console.log(String(text)), process.exit())));
  })'`;

describeWithBubblewrap('ordinary builds in the sandbox', () => {
  test.each(['open', 'closed'])(
    'npm and pip install, and it is still there to verify, with the network %s',
    async (network) => {
      const { url, port } = await startRegistry();
      const world = await openPlannedWorld();
      const tools = scratchFolder();
      fs.writeFileSync(`${tools}/tool`, '#!/bin/sh\necho from a step', { mode: 0o755 });
      const inputs = {
        sandbox: 'required',
        'allowed-hosts': network === 'closed' ? `localhost:${port}` : '',
        'setup-command': `npm install --no-save --no-audit --no-update-notifier --registry ${url} greeter`,
        'verify-command': `test -d ~/.npm; tool; node -r greeter -e 0; python3 -c 'import greeter'; ${OWN_SERVERS}`,
      };
      const env = { PATH: `${tools}:${toolPath()}`, PIP_CONFIG_FILE: '/dev/null', PIP_BREAK_SYSTEM_PACKAGES: '1' };
      const install = bash(
        `python3 -m pip install --user --disable-pip-version-check --index-url ${url}/simple greeter`,
      );
      const run = await world.approve([WRITE_CHANGELOG, install], { inputs, env });
      expect(lastRequest(world)).toContain('Successfully installed greeter');
      world.expectChangelogPushed(run);
      expect(run.log).toMatch(/from a step\nfrom npm\nfrom pip\n[^]*own server\nown socket/);
      expect(fs.readdirSync(world.rehearsal.runs.at(-1)!.machine.home)).toEqual([]);
    },
  );
});
