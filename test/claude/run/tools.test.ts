import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { bash, EXIT_PLAN, MCP_SERVER, openBench, source, VERSIONS, writeFiles } from '../support.js';

const READ_ONLY_SERVER = {
  ...MCP_SERVER,
  args: MCP_SERVER.args.map((arg) => arg.replace("name: 'ping',", '$& annotations: { readOnlyHint: true },')),
};
const ping = (server: string) => ({ tool: `mcp__${server}__ping`, input: {} });
const touch = (file: string) => ({ command: 'touch', args: [file] });

describe.each(VERSIONS)('on %s', (version) => {
  test('planning may use the read-only tools that the workflow allows, and no others', async () => {
    const baseSettings = { permissions: { allow: ['mcp__other'] } };
    const bench = await openBench(version, { '.claude/settings.json': baseSettings });
    bench.claude.configuration = buildConfiguration({
      baseSettings: source(baseSettings),
      inputSettings: source({ permissions: { allow: ['mcp__reader', 'mcp__writer', 'Bash(touch *)'] } }),
      inputMcp: source({ mcpServers: { reader: READ_ONLY_SERVER, writer: MCP_SERVER, other: READ_ONLY_SERVER } }),
    });
    const turn = await bench.run([ping('reader'), ping('writer'), ping('other'), bash('touch a')], { mode: 'plan' });
    const isTooOld = version === EXIT_PLAN;
    const denied = [...(isTooOld ? ['mcp__reader__ping'] : []), 'mcp__writer__ping', 'mcp__other__ping', 'Bash'];
    expect(turn.denials.map(({ tool }) => tool)).toEqual(denied);
    expect(bench.lastRequest().includes('pong from the server')).toBe(!isTooOld);
    expect(bench.warnings).toEqual(isTooOld ? [expect.stringContaining('2.1.240 or later')] : []);
  });

  test('a plugin brings its skills and servers, other servers stay off, and what fails to load is named', async () => {
    const baseMcp = { mcpServers: { off: touch('by-disabled'), on: READ_ONLY_SERVER } };
    const bench = await openBench(version, { '.mcp.json': baseMcp });
    const copy = `${bench.root}/copy`;
    const plugins = ['house', 'broken'].map((name) => ({ name, source: `./${name}` }));
    writeFiles(bench.home, { '.mcp.json': { mcpServers: { machine: touch('by-machine') } } });
    writeFiles(copy, {
      '.claude-plugin/marketplace.json': { name: 'team', owner: { name: 'Acme' }, plugins },
      'broken/.claude-plugin/plugin.json': '{',
      'house/.claude-plugin/plugin.json': { name: 'house' },
      'house/.mcp.json': { mcpServers: { own: MCP_SERVER } },
      'house/skills/rules/SKILL.md': '---\nname: rules\ndescription: House rules\n---\nskill-text',
      'house/skills/rules/more.md': 'file-of-the-skill',
    });
    const baseSettings = source({
      disabledMcpjsonServers: ['off'],
      extraKnownMarketplaces: { team: { source: { source: 'directory', path: copy } } },
      enabledPlugins: { 'house@team': true, 'broken@team': true, 'house@unknown': version !== EXIT_PLAN },
    });
    const configuration = buildConfiguration({ baseSettings, baseMcp: source(baseMcp) });
    bench.claude.configuration = { ...configuration, marketplaceCopy: copy };
    bench.setEnv({ CLAUDE_CODE_DISABLE_OFFICIAL_MARKETPLACE_AUTOINSTALL: '1' });

    const skill = { tool: 'Skill', input: { skill: 'house:rules' } };
    const read = { tool: 'Read', input: { file_path: `${copy}/house/skills/rules/more.md` } };
    const turn = await bench.run([skill, read, ping('plugin_house_own'), ping('on')], { mode: 'plan' });
    expect(turn.failedPlugins).toEqual(['broken@team', ...(version === EXIT_PLAN ? [] : ['house@unknown'])]);
    expect(bench.lastRequest()).toMatch(/skill-text[^]*file-of-the-skill/);
    // Only a tool that exists can be denied.
    expect(turn.denials.map(({ tool }) => tool)).toEqual(['mcp__plugin_house_own__ping', 'mcp__on__ping']);
    expect(['by-disabled', 'by-machine'].filter(bench.has)).toEqual([]);
  });
});

test("the web is open to planning as far as the workflow's rules say", async () => {
  const bench = await openBench();
  const allow = ['WebSearch', 'WebFetch(domain:127.0.0.1)'];
  const fetch = { tool: 'WebFetch', input: { url: bench.model.url, prompt: 'Sum it up' } };
  const search = { tool: 'WebSearch', input: { query: 'okapi' } };
  const denied = async (name: string) => {
    const settings = source({ permissions: { allow }, skipWebFetchPreflight: true });
    bench.claude.configuration = buildConfiguration({ [name]: settings });
    return (await bench.run([fetch, search], { mode: 'plan' })).denials.map(({ tool }) => tool);
  };
  expect(await denied('baseSettings')).toEqual(['WebFetch', 'WebSearch']);
  expect(await denied('inputSettings')).toEqual([]);
});

test.each(['deniedMcpServers', 'allowedMcpServers'])('a server that %s rules out is not waited for', async (key) => {
  const bench = await openBench();
  const entries =
    key === 'deniedMcpServers'
      ? [{ serverCommand: ['touch', 'started'] }, { serverUrl: 'http://127.0.0.1:*/*' }]
      : [{ serverCommand: [MCP_SERVER.command, ...MCP_SERVER.args] }];
  const mcpServers = {
    local: touch('started'),
    remote: { type: 'http', url: `${bench.model.url}/mcp` },
    live: MCP_SERVER,
  };
  bench.claude.configuration = buildConfiguration({
    baseSettings: source({ [key]: entries }),
    inputMcp: source({ mcpServers }),
  });
  const turn = await bench.run([ping('live')]);
  expect([turn.failure, bench.has('started'), bench.warnings]).toEqual([undefined, false, []]);
  expect(bench.lastRequest()).toContain('pong from the server');
  expect(bench.lines.filter((line) => line.includes('turn off'))).toHaveLength(2);
});
