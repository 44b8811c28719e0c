import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { findClaude } from '../../src/claude/install/find.js';
import { fetchTarball } from '../../src/claude/install/npm.js';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { until } from '../support/world.js';
import { onCleanUp, PATH, PINNED, recordingLog, temporaryFolder, writeFiles } from './support.js';

const MAIN = '@anthropic-ai/claude-code';
const NATIVE = `${MAIN}-${process.platform}-${process.arch}`;
const prints = (text: string) => `#!/bin/sh\necho ${text}\n`;
const native = (version: string) => ({
  manifest: {
    name: MAIN,
    version,
    bin: { claude: 'bin/claude.exe' },
    optionalDependencies: { [NATIVE]: version },
    scripts: { postinstall: 'exit 1' },
  },
  files: { 'bin/claude.exe': '#!/bin/sh\nexit 1\n' },
});
const program = (version: string, more = {}) => ({
  manifest: { name: NATIVE, version },
  files: { claude: `${prints('native')}touch "$HOME/ran"\n`, 'README.md': 'Read me', ...more },
});
const PACKAGES = [
  { manifest: { name: MAIN, version: '1.0.0', bin: { claude: 'cli.js' } }, files: { 'cli.js': prints('old') } },
  native('2.0.0'),
  program('2.0.0'),
  native('3.0.0'), // Its package for the platform is missing.
  native('4.0.0'),
  program('4.0.0', { 'library.so': 'needed' }),
  native(PINNED),
  program(PINNED), // Not what the lock file names.
];
const hashOf = (bytes: Buffer | string) => `sha512-${createHash('sha512').update(bytes).digest('base64')}`;

async function openRunner() {
  const root = temporaryFolder();
  const tarballs = PACKAGES.map(({ manifest, files }) => {
    const folder = fs.mkdtempSync(path.join(root, 'pack-'));
    writeFiles(path.join(folder, 'package'), { 'package.json': manifest, ...files });
    return execFileSync('tar', ['-czf', '-', 'package'], { cwd: folder });
  });
  const registry = {
    latest: '1.0.0',
    requests: [] as { isNpm: boolean; authorization?: string }[],
    /** Replaces parts of what is listed for the platform's package. */
    dist: {},
    /** Sends a tarball to any client but npm. */
    send: (response: ServerResponse, tarball: Buffer): unknown => response.end(tarball),
  };
  const server = await listen(async ({ url = '', headers }, response) => {
    const isNpm = headers['user-agent']?.startsWith('npm/') ?? false;
    registry.requests.push({ isNpm, authorization: headers.authorization });
    const wanted = decodeURIComponent(url).slice(1);
    const tarball = tarballs[Number.parseInt(wanted, 10)];
    if (tarball) return void (isNpm ? response.end(tarball) : registry.send(response, tarball));
    const versions = PACKAGES.flatMap(({ manifest }, index) => {
      const dist = { tarball: `${server.url}/${index}.tgz`, integrity: hashOf(tarballs[index]!) };
      if (wanted === NATIVE) Object.assign(dist, registry.dist);
      return manifest.name === wanted ? [[manifest.version, { ...manifest, dist }]] : [];
    });
    sendJson(response, 200, {
      name: wanted,
      'dist-tags': { latest: registry.latest },
      versions: Object.fromEntries(versions),
      time: Object.fromEntries(versions.map(([version]) => [version, new Date().toISOString()])),
    });
  });
  onCleanUp(() => server.close());
  writeFiles(root, {
    'home/.npmrc': `registry=${server.url}\nignore-scripts=true\nomit=optional\n`,
    // A project around the tool cache, whose configuration must not count.
    'package.json': { workspaces: ['**'] },
    '.npmrc': `@anthropic-ai:registry=${server.url}/wrong\n`,
  });
  const [toolCache, tempDir] = [path.join(root, 'tools'), path.join(root, 'temp')];
  const env = { PATH, HOME: path.join(root, 'home'), npm_config_globalconfig: path.join(root, 'global-npmrc') };
  const cancel = new AbortController();
  const find = (version: string, more = {}) =>
    findClaude({ version, toolCache, tempDir, env, log: recordingLog().log, signal: cancel.signal, ...more });
  return {
    root,
    url: server.url,
    env,
    cancel,
    tarballs,
    registry,
    toolCache,
    tempDir,
    find,
    hasRun: () => fs.existsSync(path.join(root, 'home/ran')),
    cached: () => (fs.existsSync(toolCache) ? fs.readdirSync(path.join(toolCache, 'plangate-claude-code')) : []),
  };
}

const output = (executable: string) =>
  execFileSync(executable, { encoding: 'utf8', env: { PATH, HOME: temporaryFolder() } }).trim();

test('two jobs install a native version at once without npm, and a third asks nothing', async () => {
  const { find, registry, toolCache, cached } = await openRunner();
  const [first, second] = await Promise.all([find('2.0.0'), find('2.0.0')]);
  expect(first).toBe(second);
  expect(first.startsWith(toolCache)).toBe(true);
  expect(output(first)).toBe('native');
  expect(cached()).toHaveLength(1);

  expect(fs.readdirSync(path.dirname(first))).toEqual(['claude', 'package.json']);
  expect(registry.requests.splice(0).map(({ isNpm }) => isNpm)).toEqual([false, false, false, false]);
  expect(await find('v2.0.0', { env: { PATH: '' } })).toBe(first);
  expect(registry.requests).toEqual([]);
});

test("a scope's registry in the global configuration outranks a variable, and a variable the user's file", async () => {
  const { find, registry, root, url, env } = await openRunner();
  writeFiles(root, { 'home/.npmrc': `registry=${url}/wrong\n` });
  await find('2.0.0', { env: { ...env, NPM_CONFIG_Registry: url }, toolCache: path.join(root, 'other') });
  writeFiles(root, { 'global-npmrc': `@anthropic-ai:registry=${url}\n` });
  await find('2.0.0', { env: { ...env, npm_config_registry: `${url}/wrong` } });
  expect(registry.requests.map(({ isNpm }) => isNpm)).toEqual([false, false, false, false]);
});

test('with credentials, every request is made by npm', async () => {
  const { find, registry, root, url } = await openRunner();
  fs.appendFileSync(path.join(root, 'home/.npmrc'), `${url.slice('http:'.length)}/:_authToken=made-up\n`);
  expect(output(await find('2.0.0'))).toBe('native');
  expect(registry.requests[0]).toEqual({ isNpm: true, authorization: 'Bearer made-up' });
  expect(registry.requests.filter(({ isNpm }) => !isNpm)).toEqual([]);
});

test.each<[string, string, object]>([
  ['an error', '2.0.0', { send: (response: ServerResponse) => response.writeHead(503).end() }],
  ['a page', '2.0.0', { send: (response: ServerResponse) => response.end('<html>') }],
  [
    'a broken connection',
    '2.0.0',
    {
      send: (response: ServerResponse, bytes: Buffer) =>
        response.write(bytes.subarray(0, 99), () => response.destroy()),
    },
  ],
  ['no hash', '2.0.0', { dist: { integrity: undefined } }],
  ['a package with more files', '4.0.0', {}],
])('after %s, npm installs', async (_, version, fault) => {
  const { find, registry, cached } = await openRunner();
  Object.assign(registry, fault);
  const executable = await find(version);
  expect([output(executable), cached().length]).toEqual(['native', 1]);
  expect(registry.requests.at(-1)?.isNpm).toBe(true);
});

test.each([
  ['the lock file', PINNED, {}, ''],
  ['the lock file, when npm downloads', PINNED, {}, 'prefer-offline=true\n'],
  ['the registry', '2.0.0', { integrity: hashOf('other') }, 'fetch-retries=0\n'],
])('a program without the hash from %s never runs', async (_, version, dist, setting) => {
  const { find, registry, root, cached, hasRun } = await openRunner();
  registry.dist = dist;
  fs.appendFileSync(path.join(root, 'home/.npmrc'), setting);
  await expect(find(version)).rejects.toMatchObject({
    reason: 'install-failed',
    message: expect.stringContaining('wrong hash'),
  });
  expect([hasRun(), cached()]).toEqual([false, []]);
});

test('after a download with the wrong hash, npm fetches the right one', async () => {
  const { find, registry, tarballs } = await openRunner();
  registry.send = (response) => response.end(tarballs.at(-1));
  const executable = await find('2.0.0');
  expect([output(executable), fs.readdirSync(path.dirname(executable))]).toEqual([
    'native',
    ['claude', 'package.json'],
  ]);
  expect(registry.requests.at(-1)?.isNpm).toBe(true);
});

test("a tarball is taken from npm's cache by its hash, or else packed", async () => {
  const { root, env, cancel, tarballs } = await openRunner();
  const staging = { folder: temporaryFolder(), env, signal: cancel.signal };
  writeFiles(staging.folder, { 'package.json': {} });
  for (const [integrity, place] of [
    [hashOf(tarballs[2]!), path.join(root, 'home/.npm')],
    [hashOf('other'), staging.folder],
  ] as const) {
    const file = await fetchTarball(`${NATIVE}@2.0.0`, integrity, staging);
    expect([file.startsWith(place), fs.readFileSync(file).equals(tarballs[2]!)]).toEqual([true, true]);
  }
});

test('a program is not executable while it downloads, and cancelling leaves nothing', async () => {
  const { find, registry, toolCache, cancel, cached } = await openRunner();
  // More than one chunk, so that the program is written while the response is still open.
  registry.send = (response, tarball) => response.write(Buffer.concat([tarball, Buffer.alloc(2 ** 21)]));
  const installing = find('2.0.0');
  const file = await until(() =>
    cached()
      .map((name) => path.join(toolCache, 'plangate-claude-code', name, 'claude'))
      .find(fs.existsSync),
  );
  expect(fs.statSync(file).mode & 0o111).toBe(0);
  cancel.abort(new Error('Cancelled'));
  await expect(installing).rejects.toThrow('Cancelled');
  expect([cached(), registry.requests.some(({ isNpm }) => isNpm)]).toEqual([[], false]);
});

test('cancelling ends npm', async () => {
  const { find, root, env, cancel, cached } = await openRunner();
  writeFiles(root, {
    'bin/npm': `#!/bin/sh\necho $$ > ${root}/pid.new; mv ${root}/pid.new ${root}/pid; exec sleep 600\n`,
  });
  const installing = find('2.0.0', { env: { ...env, PATH: `${root}/bin:${PATH}` } });
  await until(() => fs.existsSync(`${root}/pid`));
  cancel.abort(new Error('Cancelled'));
  await expect(installing).rejects.toThrow('Cancelled');
  expect(() => process.kill(Number(fs.readFileSync(`${root}/pid`, 'utf8')), 0)).toThrow('ESRCH');
  expect(cached()).toEqual([]);
});

test('a tag follows the registry, and a damaged install is replaced', async () => {
  const { find, registry, toolCache } = await openRunner();
  expect(output(await find('latest'))).toBe('old');
  writeFiles(toolCache, { [`plangate-claude-code/2.0.0-${process.platform}-${process.arch}/package.json`]: {} });
  registry.latest = '2.0.0';
  expect(output(await find('latest'))).toBe('native');
});

test('a tool cache that cannot be written gives way to the temporary folder', async () => {
  const { find, root, tempDir } = await openRunner();
  expect((await find('1.0.0', { toolCache: path.join(root, 'package.json') })).startsWith(tempDir)).toBe(true);
});

test.each([
  ['9.9.9', {}, 'Correct `claude-version`'],
  ['3.0.0', {}, NATIVE],
  ['1.0.0', { env: { PATH: '/nowhere' } }, 'actions/setup-node'],
])('a failed install of %s names the fix and leaves nothing', async (version, more, fix) => {
  const { find, cached } = await openRunner();
  await expect(find(version, more)).rejects.toMatchObject({
    reason: 'install-failed',
    message: expect.stringContaining(fix),
  });
  expect(cached()).toEqual([]);
});

test.each(['1.0.0', '2.0.0', PINNED])('%s, if too new for npm, is refused and not called missing', async (version) => {
  const { find, root } = await openRunner();
  // npm 11 turns `min-release-age` into this setting, which older ones know too.
  fs.appendFileSync(path.join(root, 'home/.npmrc'), 'before=2020-01-01\n');
  await expect(find(version)).rejects.toMatchObject({
    message: expect.stringContaining('`min-release-age`'),
    detail: expect.stringContaining('with a date before'),
  });
});

test.each(['../folder', 'npm:other@1', 'owner/repo', '--flag'])('%s is not a version', async (version) => {
  const { find } = await openRunner();
  await expect(find(version)).rejects.toMatchObject({ reason: 'invalid-input' });
});

test('claude-path is an absolute path or a name on PATH, and executable', async () => {
  const { find, root } = await openRunner();
  writeFiles(root, { 'bin/own': prints('own'), 'bin/plain': 'text' });
  const own = path.join(root, 'bin/own');
  expect(await find('1.0.0', { path: own })).toBe(own);
  expect(await find('1.0.0', { path: 'own', env: { PATH: `/nowhere:${root}/bin` } })).toBe(own);

  const env = { PATH: path.relative('.', `${root}/bin`) };
  for (const given of ['own', path.relative('.', own), `${root}/bin`, `${root}/bin/plain`]) {
    await expect(find('1.0.0', { path: given, env })).rejects.toMatchObject({
      reason: 'invalid-input',
      message: expect.stringContaining('`claude-path`'),
    });
  }
});
