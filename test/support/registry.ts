import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { closeAfterTest, scratchFolder } from './world.js';

const WHEEL = 'greeter-1.0-py3-none-any.whl';
const MANIFEST = { name: 'greeter', version: '1.0.0', bin: { 'greet-js': 'index.js' } };
const FILES = {
  'package/package.json': JSON.stringify(MANIFEST),
  'package/index.js': '#!/usr/bin/env node\nconsole.log("from npm")',
  'greeter.py': 'print("from pip")\ndef main(): pass',
  'greeter-1.0.dist-info/METADATA': 'Metadata-Version: 2.1\nName: greeter\nVersion: 1.0\n',
  'greeter-1.0.dist-info/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
  'greeter-1.0.dist-info/entry_points.txt': '[console_scripts]\ngreet-py = greeter:main\n',
  'greeter-1.0.dist-info/RECORD': '',
};

/** Serves the package `greeter` for JavaScript and for Python. `env` sends the package managers there. */
export async function startRegistry() {
  const cwd = scratchFolder();
  for (const folder of ['package', 'greeter-1.0.dist-info']) fs.mkdirSync(`${cwd}/${folder}`);
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(`${cwd}/${name}`, text);
  execFileSync('tar', ['czf', 'greeter.tgz', 'package'], { cwd });
  execFileSync('python3', ['-m', 'zipfile', '-c', WHEEL, 'greeter.py', 'greeter-1.0.dist-info'], { cwd });
  const registry = await listen(async ({ url }, response) => {
    const version = { ...MANIFEST, dist: { tarball: `${registry.url}/greeter.tgz` } };
    if (url === '/greeter')
      sendJson(response, 200, { name: 'greeter', 'dist-tags': { latest: '1.0.0' }, versions: { '1.0.0': version } });
    else if (url === '/simple/greeter/')
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<a href="/${WHEEL}">${WHEEL}</a>`);
    else if (fs.existsSync(cwd + url)) response.end(fs.readFileSync(cwd + url));
    else sendJson(response, 404, {});
  });
  const env = {
    npm_config_registry: registry.url,
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    PIP_CONFIG_FILE: '/dev/null',
    PIP_INDEX_URL: `${registry.url}/simple`,
    PIP_DISABLE_PIP_VERSION_CHECK: '1',
    PIP_BREAK_SYSTEM_PACKAGES: '1',
    UV_DEFAULT_INDEX: `${registry.url}/simple`,
    UV_PYTHON_DOWNLOADS: 'never',
  };
  return { ...closeAfterTest(registry), env };
}
