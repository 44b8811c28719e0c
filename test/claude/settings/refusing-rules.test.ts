import { refusingRules, ruleFor } from '../../../src/claude/settings/refusing-rules.js';

const RULES = [
  ...['Bash(rm:*)', 'Bash(git push *)', 'Bash(npm * --force)', 'Edit(/db/**)', 'Read(.env)', 'Read(~/.ssh/**)'],
  ...['WebFetch(domain:*.example.com)', 'mcp__tracker', 'WebSearch'],
];

test.each([
  ['Bash', { command: 'cd a && X=1 rm -r b' }, 'Bash(rm:*)'],
  ['Bash', { command: 'git push' }, 'Bash(git push *)'],
  ['Bash', { command: 'npm install --force' }, 'Bash(npm * --force)'],
  ['Bash', { command: 'echo x >db/schema.sql' }, 'Edit(/db/**)'],
  ['Bash', { command: 'rmdir a; npm install' }, undefined],
  ['Write', { file_path: '/work/db/a/.b' }, 'Edit(/db/**)'],
  ['Write', { file_path: '/work/src/db/a' }, undefined],
  ['Read', { file_path: '/work/app/.env' }, 'Read(.env)'],
  ['Read', { file_path: '/home/.ssh/key' }, 'Read(~/.ssh/**)'],
  ['WebFetch', { url: 'https://docs.example.com/a' }, 'WebFetch(domain:*.example.com)'],
  ['WebFetch', { url: 'https://example.org' }, undefined],
  ['mcp__tracker__close', {}, 'mcp__tracker'],
  ['WebSearch', { query: 'a' }, 'WebSearch'],
])('%s with %j matches %s', (tool, input, rule) => {
  expect(ruleFor(RULES, { tool, input }, { workspace: '/work', home: '/home' })).toBe(rule);
});

test("the runner's rules count too, and `deny` comes first", () => {
  const settings = { permissions: { allow: ['Read'], ask: ['WebFetch'], deny: ['WebSearch'] } };
  const managedSettings = [{ permissions: { deny: ['Bash(curl:*)'] } }, 'broken'];
  expect(refusingRules({ configuration: { settings }, managedSettings })).toEqual([
    'WebSearch',
    'Bash(curl:*)',
    'WebFetch',
  ]);
});
