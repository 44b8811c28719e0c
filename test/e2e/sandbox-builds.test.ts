// Real package managers in the sandbox, against registries on loopback.
import fs from 'node:fs';
import { toolPath } from '../../src/rehearsal/runner/job.js';
import { lastRequest } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { startRegistry } from '../support/registry.js';
import { describeWithBubblewrap } from '../support/sandbox.js';
import { bash, scratchFolder, WRITE_CHANGELOG } from '../support/world.js';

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
      const registry = await startRegistry();
      const world = await openPlannedWorld();
      const tools = scratchFolder();
      fs.writeFileSync(`${tools}/tool`, '#!/bin/sh\necho from a step', { mode: 0o755 });
      const inputs = {
        sandbox: 'required',
        'allowed-hosts': network === 'closed' ? `localhost:${registry.port}` : '',
        'setup-command': 'npm install --no-save greeter',
        'verify-command': `test -d ~/.npm; tool; node -r greeter -e 0; python3 -c 'import greeter'; ${OWN_SERVERS}`,
      };
      const env = { PATH: `${tools}:${toolPath()}`, ...registry.env };
      const install = bash('python3 -m pip install --user greeter');
      const run = await world.approve([WRITE_CHANGELOG, install], { inputs, env });
      expect(lastRequest(world)).toContain('Successfully installed greeter');
      world.expectChangelogPushed(run);
      expect(run.log).toMatch(/from a step\nfrom npm\nfrom pip\n[^]*own server\nown socket/);
      expect(fs.readdirSync(world.rehearsal.runs.at(-1)!.machine.home)).toEqual(['work']);
    },
  );
});
