import { expandCommand, filesOfCommand, namedCommands } from '../../src/plan/project-commands.js';

test.each([
  ['/ticket SHOP-12\nand soon', [{ name: 'ticket', args: 'SHOP-12\nand soon' }]],
  ['Follow /ui:review for the cart\nand no more', [{ name: 'ui:review', args: 'for the cart' }]],
  ['Run `/ticket 12` first', [{ name: 'ticket', args: '12' }]],
  ['Then /tidy.', [{ name: 'tidy', args: '' }]],
  ['See /usr/bin, /notes.md, a/b and <!-- /hidden -->', []],
])('%j names %j', (request, named) => {
  expect(namedCommands(request)).toEqual(named);
});

test('a skill comes before a command, which may be in a folder', () => {
  expect(filesOfCommand('tidy', ['.claude/commands/ui/tidy.md', '.claude/commands/untidy.md'])).toEqual([
    '.claude/skills/tidy/SKILL.md',
    '.claude/commands/tidy.md',
    '.claude/commands/ui/tidy.md',
  ]);
  expect(filesOfCommand('ui:tidy', [])).toContain('.claude/commands/ui/tidy.md');
});

test('arguments are filled in once, and the front matter is dropped', () => {
  const content =
    '---\r\narguments: [key, note]\r\n---\r\n$ARGUMENTS|$ARGUMENTS[1]|$0|$note|$5|$HOME|${CLAUDE_SKILL_DIR}';
  const { text } = expandCommand({ name: 'a', args: '$1 "$& b"' }, '.claude/skills/a/SKILL.md', content);
  expect(text).toBe('$1 "$& b"|$& b|$1|$& b|$5|$HOME|.claude/skills/a');
});
