import fs from 'node:fs';
import { lastComment, lastRequest } from '../support/e2e.js';
import { openWorld, PLAN, scratchFolder, WRITE_CHANGELOG } from '../support/world.js';

const SKILL = { tool: 'Skill', input: { skill: 'house:rules' } };

test.each([
  ['a folder', { source: 'directory', path: './tools/market' }, 'tools/market/'],
  ['the whole repository', { source: 'file', path: '.claude-plugin/marketplace.json' }, ''],
])("plugins load in both phases from the base branch's marketplace, which is %s", async (_, source, folder) => {
  const evidence = scratchFolder();
  // The hook also writes into its plugin, which must be no change to the workspace.
  const command = (branch: string) => `echo ${branch} >> ${evidence}/hook; touch "$CLAUDE_PLUGIN_ROOT/state"`;
  const plugin = (name: string, branch: string) => ({
    [`${folder}${name}/.claude-plugin/plugin.json`]: JSON.stringify({ name }),
    [`${folder}${name}/skills/rules/SKILL.md`]: `---\nname: rules\ndescription: Rules\n---\nRule of the ${branch}.`,
    [`${folder}${name}/hooks/hooks.json`]: JSON.stringify({
      hooks: { SessionStart: [{ hooks: [{ type: 'command', command: command(branch) }] }] },
    }),
  });
  const plugins = ['house', 'new'].map((name) => ({ name, source: `./${name}` }));
  const world = await openWorld({
    env: { CLAUDE_CODE_DISABLE_OFFICIAL_MARKETPLACE_AUTOINSTALL: '1' },
    baseFiles: {
      '.claude/settings.json': JSON.stringify({
        extraKnownMarketplaces: { team: { source } },
        enabledPlugins: { 'house@team': true, 'new@team': true },
      }),
      [`${folder}.claude-plugin/marketplace.json`]: JSON.stringify({ name: 'team', owner: { name: 'Acme' }, plugins }),
      ...plugin('house', 'base'),
    },
    prFiles: { ...plugin('house', 'branch'), ...plugin('new', 'branch') },
  });
  await world.plan([SKILL, PLAN]);
  expect(lastComment(world)).toContain('The plugin `new@team` did not load');

  world.expectChangelogPushed(await world.approve([SKILL, WRITE_CHANGELOG]));
  expect(lastRequest(world).match(/Rule of the \w+/g)).toEqual(['Rule of the base', 'Rule of the base']);
  expect(fs.readFileSync(`${evidence}/hook`, 'utf8')).toBe('base\nbase\n');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
});
