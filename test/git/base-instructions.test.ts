import { baseInstructions } from '../../src/claude/prompts/instructions.js';
import { findSkippedInstructions } from '../../src/git/base-instructions.js';
import { setUp } from './fixture.js';

const LINKED = { 'CLAUDE.md': { symlink: 'docs/rules.md' }, 'docs/rules.md': 'base' };

test.each([
  ['a file that is not imported', { 'CLAUDE.md': 'Ask me@a.md or see @b.md', 'b.md': 'b' }, { 'a.md': 'pr' }, {}],
  ['configuration, which is replaced', { 'CLAUDE.md': '@AGENTS.md', 'AGENTS.md': 'a' }, { 'AGENTS.md': 'pr' }, {}],
  [
    'a manifest',
    { 'pkg/AGENTS.md': 'See **@../a\\ b.json**.', 'a b.json': 'base' },
    { 'a b.json': 'pr' },
    { 'a b.json': 'base' },
  ],
  [
    'an import that the base lacks',
    { '.claude/rules/x/a.md': '@../../../a.md#top' },
    { 'a.md': 'pr' },
    { 'a.md': undefined },
  ],
  [
    'a file in the middle of a circle of imports',
    { 'CLAUDE.md': '@a.md', 'a.md': '@b.md', 'b.md': '@c.md', 'c.md': '@a.md' },
    { 'b.md': null },
    { 'b.md': '@c.md', 'c.md': '@a.md' },
  ],
  [
    'an import of rules in a linked folder',
    { '.claude/rules': { symlink: '../rules' }, 'rules/a.md': '@../README.md', 'README.md': 'base' },
    { 'README.md': 'pr', 'rules/a.md': 'pr' },
    { 'README.md': 'base' },
  ],
  ['what a link leads to', LINKED, { 'docs/rules.md': 'pr' }, { 'docs/rules.md CLAUDE.md': 'base' }],
  ['a folder on the way there', LINKED, { docs: { symlink: '..' } }, { 'docs/rules.md CLAUDE.md': 'base' }],
])('when the pull request changes %s', async (_, base, pr, expected) => {
  const { repository, revisions } = await setUp(base, pr).checkOut();
  const skipped = await findSkippedInstructions(repository, revisions.base, revisions.head);
  expect(Object.fromEntries(skipped.map(({ paths, baseText }) => [paths.join(' '), baseText]))).toStrictEqual(expected);
});

test('an image that instructions name is not given as text', async () => {
  const base = { 'CLAUDE.md': 'See @logo.png', 'logo.png': 'PNG\0old' };
  const { repository, revisions } = await setUp(base, { 'logo.png': 'PNG\0new' }).checkOut();
  expect(baseInstructions(await findSkippedInstructions(repository, revisions.base, revisions.head))).toBe('');
});
