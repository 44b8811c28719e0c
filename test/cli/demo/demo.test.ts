import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { networkEnvironment } from '../../../src/cli/user-environment.js';
import { listen } from '../../../src/rehearsal/loopback.js';
import { toolPath } from '../../../src/rehearsal/runner/job.js';
import { closeAfterTest, scratchFolder, until } from '../../support/world.js';
import { commitAll, freshClone, launch, plangate } from '../spawn.js';

function expectWholeDemo({ code, stdout, stderr, temp }: Awaited<ReturnType<typeof launch>['done']>) {
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const inOrder = [
    'the model is scripted',
    'FAIL +the median of 90',
    'Sort numerically',
    '/claude approve',
    String.raw`\+  const sorted = .*a - b`,
    'pass +the median of 90',
    'Execution +\\$',
    String.raw`counted (\$0\.\d+), .* bill is \1\.`,
  ];
  expect(stdout).toMatch(new RegExp(inOrder.join('[^]*')));
  // With --verbose, this shows a route that the action asks for and the demo's GitHub lacks.
  expect(stdout).not.toContain('GitHub found nothing there');
  expect(stdout).not.toContain('<!--');
  expect(stdout).not.toContain('\u001b');
  expect(fs.readdirSync(temp).filter((name) => name.startsWith('plangate'))).toEqual([]);
}

test("the demo runs a whole cycle, with no use for the user's `claude`, credential or proxy", async () => {
  const tools = scratchFolder();
  fs.writeFileSync(path.join(tools, 'claude'), `#!/bin/sh\ntouch ${tools}/ran\n`, { mode: 0o755 });
  let strayConnections = 0;
  const decoy = closeAfterTest(await listen(async (_, response) => void (strayConnections++, response.destroy())));
  const env = { PATH: `${tools}:${toolPath()}`, ANTHROPIC_BASE_URL: decoy.url, http_proxy: decoy.url };

  expectWholeDemo(await plangate(['demo'], { env }).done);
  expect([fs.readdirSync(tools), strayConnections]).toEqual([['claude'], 0]);
});

test('Ctrl-C ends the demo and leaves nothing behind', async () => {
  const { child, seen, done } = plangate(['demo']);
  await until(() => seen.stdout.includes('/claude plan'));
  child.kill('SIGINT');
  const { code, stderr, temp } = await done;

  expect([code, stderr, fs.readdirSync(temp)]).toEqual([130, '', []]);
});

test('installs from `npm pack` and from a git URL run the demo, and share one install of Claude Code', async () => {
  const cache = scratchFolder();
  const env = { ...networkEnvironment(), XDG_CACHE_HOME: cache };
  const npm = async (cwd: string, ...args: string[]) => {
    const { code, stdout, stderr } = await launch('npm', [...args, '--no-audit', '--no-fund'], { cwd, env }).done;
    if (code !== 0) throw new Error(stderr);
    return stdout.trim();
  };
  const demoFrom = async (source: string) => {
    const prefix = scratchFolder();
    await npm(prefix, 'install', '--prefix', prefix, '--prefer-offline', source);
    const result = await launch(path.join(prefix, 'node_modules/.bin/plangate'), ['demo', '--verbose'], { env }).done;
    expectWholeDemo(result);
    return result.stdout;
  };
  const clone = commitAll(freshClone());

  expect(await demoFrom(path.join(clone, await npm(clone, 'pack')))).toContain('Installing Claude Code');
  expect(await demoFrom(`git+${pathToFileURL(clone).href}`)).not.toContain('Installing Claude Code');
  expect(fs.readdirSync(cache)).toEqual(['plangate']);
}, 600_000);
