import { isClaudeConfig } from '../../../src/git/workspace/config-paths.js';
import type { Files } from '../../../src/rehearsal/origin.js';
import { EVERYTHING, setUp } from '../fixture.js';

test('knows configuration by name, at any depth, and in any case where that is ignored', () => {
  const config = ['.claude', 'a/.Claude/b/c', '.mcp.json', 'a/claude.MD', 'CLAUDE.local.md', 'a\nb/AGENTS.md'];
  const other = ['.claudette/x', 'a.claude/x', 'MY-CLAUDE.md', 'CLAUDE.md.bak', 'mcp.json', 'AGENTS.md\n'];
  expect([...config, ...other].filter((path) => isClaudeConfig(path, true))).toEqual(config);
  expect(['docs/agents.md', 'docs/AGENTS.md'].filter((path) => isClaudeConfig(path, false))).toEqual([
    'docs/AGENTS.md',
  ]);
});

const SETTINGS = { '.claude/settings.json': 'base' };
const LINKED = { '.claude/hook': { symlink: '../docs/rules.md' }, 'docs/rules.md': 'base' };

/** The base's files, the pull request's changes, and the disk if that is not just the base. */
const CASES: Record<string, [Files, Files, Files?]> = {
  'edits, adds and deletes configuration': [
    { ...SETTINGS, 'a [1]/CLAUDE.md': 'base', code: 'base' },
    { '.claude/settings.json': 'pr', '.claude/hook': 'pr', 'a [1]/CLAUDE.md': null, 'b/AGENTS.md': 'pr', code: 'pr' },
    { ...SETTINGS, 'a [1]/CLAUDE.md': 'base', code: 'pr' },
  ],
  'makes .claude a symlink': [
    SETTINGS,
    { '.claude': { symlink: 'own' }, 'own/settings.json': 'pr' },
    { ...SETTINGS, 'own/settings.json': 'pr' },
  ],
  'makes .claude a file': [SETTINGS, { '.claude': 'pr' }],
  'makes a linked .claude a folder': [{ '.claude': { symlink: 'own' }, 'own/a': 'base' }, { '.claude/a': 'pr' }],
  'makes CLAUDE.md a folder': [{ 'CLAUDE.md': 'base' }, { 'CLAUDE.md/a': 'pr' }],
  'links the folder of a CLAUDE.md elsewhere': [{ 'pkg/CLAUDE.md': 'base' }, { pkg: { symlink: '..' } }],
  'edits what a link points to': [LINKED, { 'docs/rules.md': 'pr' }],
  'swaps a folder on the way to it': [LINKED, { docs: { symlink: '..' } }],
  'supplies the target of a dangling link': [{ '.mcp.json': { symlink: 'docs/a.json' } }, { 'docs/a.json': 'pr' }],
  'edits ordinary files that instructions lead to': [
    { 'CLAUDE.md': '@README.md', 'README.md': 'base', 'AGENTS.md': { symlink: 'docs.md' }, 'docs.md': 'base' },
    { 'README.md': 'pr', 'docs.md': 'pr' },
    { 'CLAUDE.md': '@README.md', 'README.md': 'pr', 'AGENTS.md': { symlink: 'docs.md' }, 'docs.md': 'pr' },
  ],
  'changes a linked folder, and what is linked from there': [
    { '.claude': { symlink: 'own' }, 'own/hook': { symlink: '../hook.sh' }, 'hook.sh': 'base' },
    { 'own/settings.json': 'pr', 'hook.sh': 'pr' },
  ],
  'converts configuration with .gitattributes': [
    { ...SETTINGS, '.claude/hook': 'base\n' },
    { '.gitattributes': '*.json working-tree-encoding=UTF-16\nhook text eol=crlf\n' },
    { ...SETTINGS, '.claude/hook': 'base\n', '.gitattributes': expect.any(String) },
  ],
  'inherits links that leave the checkout': [
    { 'CLAUDE.md': { symlink: '../x' }, 'AGENTS.md': { symlink: '.git/config' }, '.claude': { symlink: '/x' } },
    { code: 'pr' },
    { code: 'pr' },
  ],
};

test.each(Object.keys(CASES))("uses the base's configuration when the pull request %s", async (name) => {
  const [base, pr, disk = base] = CASES[name]!;
  const machine = setUp(base, pr);
  machine.actionsCheckout('refs/pull/7/merge');
  const merged = machine.disk();
  const { revisions, changes, leave } = await machine.checkOut();
  expect(machine.disk()).toEqual(disk);
  expect(machine.sh('git status --porcelain')).toBe('');

  machine.sh('touch x; git add -A; git stash; git reset --hard; git checkout . || true; git clean -fd');
  expect(machine.disk()).toEqual(disk);
  machine.sh('printf n > new');
  expect(await changes(EVERYTHING)).toEqual({ new: 'n' });

  await leave(revisions.head);
  expect(machine.disk()).toEqual(merged);
});

test("uses the base's newest configuration, and reports only what the pull request changed", async () => {
  const machine = setUp({ ...LINKED, 'AGENTS.md': 'old' }, { 'docs/rules.md': 'pr', '.mcp.json': 'pr' });
  machine.origin.push({ 'AGENTS.md': 'new', ...SETTINGS }, { branch: 'main' });
  const { worktree, changes } = await machine.checkOut();
  expect(machine.disk()).toEqual({ ...LINKED, ...SETTINGS, 'AGENTS.md': 'new' });
  expect(worktree.ignoredConfig).toEqual(['.mcp.json', 'docs/rules.md']);
  expect(await changes()).toEqual({});
});

describe("Claude's edit of an overlaid file", () => {
  test.each([
    ['merges', '.mcp.json', 'pr\n2\n3\n', '1\n2\nclaude\n', 'pr\n2\nclaude\n', []],
    ['wins a conflict, in doubt', 'CLAUDE.md', '1\n2\npr\n', '1\n2\nclaude\n', '1\n2\nclaude\n', ['CLAUDE.md']],
    ['brings back a deleted file', 'CLAUDE.md', null, 'claude\n', 'claude\n', ['CLAUDE.md']],
  ])('%s', async (_, file, pr, claude, result, inDoubt) => {
    const machine = setUp({ [file]: '1\n2\n3\n' }, { [file]: pr });
    const { changes, snapshot } = await machine.checkOut();
    machine.sh(`printf '${claude}' > ${file}`);
    expect(await changes()).toEqual({ [file]: result });
    expect((await snapshot()).doubts.flatMap(({ names }) => names)).toEqual(inDoubt);
  });

  test('survives a pushed step and a new checkout of the saved work', async () => {
    const machine = setUp({ 'CLAUDE.md': '1\n2\n3\n4\n5\n' }, { 'CLAUDE.md': 'pr\n2\n3\n4\n5\n' });
    const first = await machine.checkOut();
    machine.sh('printf "1\\n2\\nfirst\\n4\\n5\\n" > CLAUDE.md');
    const work = await first.commit(await first.treeOf());
    await first.worktree.advance(work);
    expect(machine.sh('git status --porcelain; git reset -q --hard; head -1 CLAUDE.md')).toBe('1');

    const { changes } = await machine.checkOut({ work });
    machine.sh('echo second >> CLAUDE.md');
    expect(await changes()).toEqual({ 'CLAUDE.md': 'pr\n2\nfirst\n4\n5\nsecond\n' });
  });
});
