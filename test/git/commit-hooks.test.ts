import { findCommitHooks } from '../../src/git/commit-hooks.js';
import { hooksNote } from '../../src/render/workspace-notes.js';

const find = (files, packageJson?) =>
  findCommitHooks({ listFiles: () => Promise.resolve(files), readFile: () => Promise.resolve(packageJson) }, 'HEAD');

test('hooks are found by their files, and their look-alikes are not', async () => {
  const hooks = [
    ...['.husky/pre-commit', 'web/.husky/commit-msg', '.githooks/pre-commit', 'scripts/git-hooks/pre-commit'],
    ...['.pre-commit-config.yaml', 'lefthook.yml', '.config/lefthook.toml', '.simple-git-hooks.json'],
  ];
  const others = [
    ...['.husky/pre-push', '.pre-commit-hooks.yaml', 'src/hooks/use-it.ts', 'bin/pre-commit'],
    ...['vendor/lib/.husky/pre-commit', 'test/.pre-commit-config.yaml'],
  ];
  expect(await find([...hooks, ...others])).toEqual(hooks);
});

test.each([
  ['{ "simple-git-hooks": { "pre-commit": "x" } }', ['package.json']],
  ['{ "devDependencies": { "husky": "9" } }', []],
  ['null', []],
  ['{', []],
])('package.json with %s', async (text, found) => {
  expect(await find([], text)).toEqual(found);
});

test('the note gives the fix, and does not vouch for `verify-command`', () => {
  expect(hooksNote(['lefthook.yml'], false)).toMatch(/`lefthook.yml`\) did not run.*run them in `verify-command`/);
  expect(hooksNote(['lefthook.yml'], true)).toMatch(/did not run.*only if `verify-command` makes them too/);
});
