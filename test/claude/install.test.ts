import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findClaude } from '../../src/claude/install.js';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { onCleanUp, PATH, recordingLog, temporaryFolder, writeFiles } from './support.js';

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
const PACKAGES = [
  { manifest: { name: MAIN, version: '1.0.0', bin: { claude: 'cli.js' } }, files: { 'cli.js': prints('old') } },
  native('2.0.0'),
  { manifest: { name: NATIVE, version: '2.0.0' }, files: { claude: prints('native') } },
  native('3.0.0'), // Its package for the platform is missing.
];

async function openRunner() {
  const root = temporaryFolder();
  const registry = { latest: '1.0.0', requests: 0 };
  const server = await listen(async (request, response) => {
    registry.requests++;
    const wanted = decodeURIComponent(request.url ?? '').slice(1);
    const tarball = PACKAGES[Number.parseInt(wanted, 10)];
    if (tarball) {
      const folder = fs.mkdtempSync(path.join(root, 'pack-'));
      writeFiles(path.join(folder, 'package'), { 'package.json': tarball.manifest, ...tarball.files });
      response.end(execFileSync('tar', ['-czf', '-', 'package'], { cwd: folder }));
      return;
    }
    const versions = PACKAGES.flatMap(({ manifest }, index) =>
      manifest.name === wanted
        ? [[manifest.version, { ...manifest, dist: { tarball: `${server.url}/${index}.tgz` } }]]
        : [],
    );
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
  const env = { PATH, HOME: path.join(root, 'home') };
  const find = (version: string, more = {}) =>
    findClaude({ version, toolCache, tempDir, env, log: recordingLog().log, ...more });
  return {
    root,
    registry,
    toolCache,
    tempDir,
    find,
    cached: () => fs.readdirSync(path.join(toolCache, 'plangate-claude-code')),
  };
}

const output = (executable: string) => execFileSync(executable, { encoding: 'utf8' }).trim();

test('two jobs install a native version at once, and a third asks npm nothing', async () => {
  const { find, registry, toolCache, cached } = await openRunner();
  const [first, second] = await Promise.all([find('2.0.0'), find('2.0.0')]);
  expect(first).toBe(second);
  expect(first.startsWith(toolCache)).toBe(true);
  expect(output(first)).toBe('native');
  expect(cached()).toHaveLength(1);

  registry.requests = 0;
  expect(await find('v2.0.0', { env: { PATH: '' } })).toBe(first);
  expect(registry.requests).toBe(0);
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

test('a version that is too new for npm is not called missing', async () => {
  const { find, root } = await openRunner();
  // npm 11 turns `min-release-age` into this setting, which older ones know too.
  fs.appendFileSync(path.join(root, 'home/.npmrc'), 'before=2020-01-01\n');
  await expect(find('1.0.0')).rejects.toMatchObject({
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
