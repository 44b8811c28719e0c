import fs from 'node:fs';
import { LOCKED_HASHES, LOCKED_VERSION } from '../../src/claude/install/locked.js';
import { plainRegistry } from '../../src/claude/install/plain-registry.js';
import { DEFAULTS } from '../../src/inputs/inputs.js';

/** As `npm config list --long` prints it. */
function listing(...settings: string[]) {
  const isOverridden = settings.some((line) => line.startsWith('registry = '));
  const registry = 'registry = "https://default.test/"';
  return [
    '; "default" config from default values\n',
    '_auth = (protected)\nbefore = null',
    isOverridden ? `; ${registry} ; overridden by user` : registry,
    '\n; "user" config from /home/runner/.npmrc\n',
    ...settings,
  ].join('\n');
}

test("the bundled hashes are the lock file's, for the default version", () => {
  const { packages } = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));
  expect(LOCKED_VERSION).toBe(DEFAULTS['claude-version']);
  expect(LOCKED_HASHES).toHaveProperty('linux-x64');
  for (const [platform, integrity] of Object.entries(LOCKED_HASHES)) {
    const locked = packages[`node_modules/@anthropic-ai/claude-code-${platform}`];
    expect(locked).toMatchObject({ version: LOCKED_VERSION, integrity });
  }
});

test.each([
  [['fund = false'], { NO_PROXY: 'x', GOPROXY: 'x', https_proxy: '' }, 'https://default.test/'],
  [['registry = "https://own.test/npm"'], {}, 'https://own.test/npm/'],
  [['@anthropic-ai:registry = "https://scoped.test"', 'registry = "https://own.test"'], {}, 'https://scoped.test/'],
  [['@org:registry = "https://org.test"', '//org.test/:_authToken = (protected)'], {}, 'https://default.test/'],
  [['registry = "http://own.test:81"', 'cafile = "/ca"'], { NODE_EXTRA_CA_CERTS: '/ca' }, 'http://own.test:81/'],
])('%j with %j is plain', (settings, env, address) => {
  expect(plainRegistry(listing(...settings), env).href).toBe(address);
});

test.each([
  ['//default.test/:_authToken = (protected)', 'credentials'],
  ['//DEFAULT.test:443/npm/:certfile = "/cert"', 'credentials'],
  ['_auth = (protected)', '_auth'],
  ['registry = "https://user:***@own.test/"', 'plain address'],
  ['registry = "https://own.test/***/"', 'plain address'],
  ['@anthropic-ai:registry = (protected)', 'plain address'],
  ['https-proxy = "http://proxy.test"', 'https-proxy'],
  ['cafile = "/ca"', 'cafile'],
  ['min-release-age = 7', 'min-release-age'],
  ['offline = true', 'offline'],
  ['next-years-policy = true', 'next-years-policy'],
  ['npm_Secret123 = true', 'an unusual setting'],
])('%s is left to npm', (setting, why) => {
  expect(() => plainRegistry(listing(setting), {})).toThrow(why);
});

test.each(['HTTPS_PROXY', 'http_proxy', 'proxy', 'NODE_EXTRA_CA_CERTS'])('%s is left to npm', (name) => {
  expect(() => plainRegistry(listing(), { [name]: 'x' })).toThrow(name);
});

test.each(['', '{"registry":"https://own.test"}'])('the listing %j is left to npm', (text) => {
  expect(() => plainRegistry(text, {})).toThrow('plain address');
});
