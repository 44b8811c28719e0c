import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { enabledPlugins, redirectMarketplaces } from '../../../src/claude/settings/plugins.js';
import { source } from '../support.js';

test("only the workflow's rules for MCP servers and the web apply while planning", () => {
  const kept = ['mcp__docs', 'mcp__tracker__get', 'mcp__db__*', 'WebSearch', 'WebFetch(domain:localhost)'];
  const dropped = ['Bash(echo mcp__a)', 'Edit', 'Skill', 'Agent', '*', 'Web*', 'WebFetcher'];
  const { planningRules } = buildConfiguration({
    baseSettings: source({ permissions: { allow: ['mcp__base', 'WebFetch'] } }),
    baseLocalSettings: source({ permissions: { allow: ['mcp__local'] } }),
    inputSettings: source({ permissions: { allow: [...kept, ...dropped] } }),
  });
  expect(planningRules).toEqual(kept);
});

test.each([
  ['baseSettings', { disabledMcpjsonServers: ['of_base', 'input'], enabledMcpjsonServers: ['of.base'] }, ['input']],
  ['baseLocalSettings', { disabledMcpjsonServers: ['of.base'] }, ['input']],
  ['inputSettings', { disabledMcpjsonServers: ['of.base', 'input'] }, []],
  ['baseSettings', { deniedMcpServers: [{ serverName: 'input' }] }, ['of.base']],
  ['baseSettings', { allowedMcpServers: [{ serverName: 'input' }] }, ['input']],
  ['baseSettings', { allowedMcpServers: [] }, []],
  ['baseSettings', { allowedMcpServers: [{ serverCommand: ['a'] }] }, ['of.base', 'input']],
  ['baseSettings', { enabledMcpjsonServers: [], enableAllProjectMcpServers: false }, ['of.base', 'input']],
])('%s of %j leaves the servers %j', (name, settings, left) => {
  const { mcpServers, requiredMcpServers } = buildConfiguration({
    [name]: source(settings),
    baseMcp: source({ mcpServers: { 'of.base': { command: 'a' } } }),
    inputMcp: source({ mcpServers: { input: { command: 'b' } } }),
  });
  expect(Object.keys(mcpServers)).toEqual(left);
  expect(requiredMcpServers).toEqual(left.filter((server) => server === 'input'));
});

test('the workflow can turn a plugin off', () => {
  const { settings } = buildConfiguration({
    baseSettings: source({ enabledPlugins: { 'a@team': true, 'b@team': true, 'c@team': false } }),
    inputSettings: source({ enabledPlugins: { 'b@team': false } }),
  });
  expect(enabledPlugins(settings)).toEqual(['a@team']);
});

test('only marketplaces in the repository are redirected', () => {
  const marketplaces = (root: string) => ({
    folder: { source: { source: 'directory', path: `${root}a` }, autoUpdate: false },
    file: { source: { source: 'file', path: `${root}b/.claude-plugin/marketplace.json` } },
    runner: { source: { source: 'directory', path: '/opt/market' } },
    remote: { source: { source: 'github', repo: 'acme/market', path: 'c' } },
  });
  const inRepository = (location: string) => (location.startsWith('/') ? undefined : location);
  expect(redirectMarketplaces({ extraKnownMarketplaces: marketplaces('') }, '/copy', inRepository)).toEqual({
    settings: { extraKnownMarketplaces: marketplaces('/copy/') },
    folders: ['a', 'b'],
  });
});

test('a clone of the workspace is redirected too', () => {
  const settings = { extraKnownMarketplaces: { team: { source: { source: 'git', url: 'file:///my%20work/.git' } } } };
  expect(redirectMarketplaces(settings, '/copy', (location) => (location === '/my work' ? '' : undefined))).toEqual({
    settings: { extraKnownMarketplaces: { team: { source: { source: 'directory', path: '/copy' } } } },
    folders: [''],
  });
});
