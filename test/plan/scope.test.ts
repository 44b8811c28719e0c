import fc from 'fast-check';
import { compareScope, plannedPaths, sensitiveEntries } from '../../src/plan/scope.js';

const SENSITIVE = ['.github/**', '.claude/**', '.mcp.json', '**/.env*', '**/secrets/**', '**/CODEOWNERS'];

const isPlanned = (path, files) => plannedPaths(files).covers(path);

test('only an entry that is the exact path names it', () => {
  expect(['a.lock', 'deps/a', 'b.json'].filter(plannedPaths(['./a.lock', 'deps/', '*.json']).names)).toEqual([
    'a.lock',
  ]);
});

describe('an entry covers a path', () => {
  test.each([
    ['app/[id]/page.tsx', 'app/[id]/page.tsx', true],
    ['app/[...slug]/a/b.tsx', 'app/[...slug]/**', true],
    ['app/(shop)/+page.ts', 'app/(shop)/+*.ts', true],
    ['app/shop/a.ts', 'app/(shop)/*.ts', false],
    ['src/a/b.ts', 'src', true],
    ['src/a/b.ts', './src/', true],
    ['src2/a.ts', 'src', false],
    ['test/.keep', 'test/**', true],
    ['src/b.ts', 'src/{a,b}.ts', true],
    ['pkg/a/src/b.ts', 'pkg/*/src/', true],
    ['src/a/b.ts', 'src/*', false],
    ['src/A.ts', 'src/a.ts', false],
    ['a/b', '.', true],
    ['a.ts', '!b.ts', false],
    ['a.ts', '', false],
  ])('%s under %j: %s', (path, entry, planned) => {
    expect(isPlanned(path, [entry])).toBe(planned);
  });

  test('a negation narrows the plan', () => {
    expect(['src/a.ts', 'src/b.ts'].filter((path) => isPlanned(path, ['src/**', '!src/b.ts']))).toEqual(['src/a.ts']);
  });

  test.each([
    `${'*a'.repeat(40)}b`,
    `${'**/'.repeat(40)}b`,
    '+(+(a))*b',
    '(a+)+*b',
    '*\\\\\\\\',
    '{1..99999999}b',
    `${'{a,a}'.repeat(50)}b`,
    `{a,aa}{a,aa}*${'[a]+'.repeat(50)}b`,
    '*'.repeat(100_000) + 'b',
  ])('a wild glob matches nothing (%#)', (glob) => {
    expect(isPlanned('a'.repeat(200), [glob])).toBe(false);
    expect(isPlanned('a/'.repeat(100) + 'a', [glob])).toBe(false);
  });

  test('any entry covers its own name, and none crashes', () => {
    const entry = fc.string({ unit: fc.constantFrom(...'ab*?[]{}()!+@|\\,./^$"-:') });
    fc.assert(
      fc.property(entry, (text) => {
        expect(isPlanned(`a${text}`, [`a${text}`])).toBe(true);
        expect(sensitiveEntries([text], SENSITIVE, []).length).toBeLessThan(2);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('sensitiveEntries', () => {
  const existing = ['config/.env', 'src/a.ts', 'test/a.ts'];

  // prettier-ignore
  test.each([
    '.github/workflows/ci.yml', '.GitHub/x', '.github/', '.github', 'api/.env.local', 'docs/codeowners', 'ops/secrets/',
    '**', '*', '.', '**/*.yml', '*.json', '*/workflows/*.yml', '.git*/**', '{src,.github}/**', 'config/**', 'config',
  ])('%s flags the plan', (entry) => {
    expect(sensitiveEntries(['README.md', entry], SENSITIVE, existing)).toEqual([entry]);
  });

  test.each(['test/**', 'src/**', 'src/', 'src/**/*.ts', '*.md', 'config/*.json', '.gitignore', '!.github/**'])(
    '%s does not',
    (entry) => {
      expect(sensitiveEntries([entry], SENSITIVE, existing)).toEqual([]);
    },
  );

  test('honours folders, exceptions and an empty list', () => {
    const plan = ['infra/a.tf', '.env.example'];
    expect(sensitiveEntries(plan, ['infra/', '**/.env*', '!**/.env.example'], [])).toEqual(['infra/a.tf']);
    expect(sensitiveEntries(['**'], [], existing)).toEqual([]);
  });
});

describe('compareScope', () => {
  test('sorts changes and entries', () => {
    expect(compareScope(['src/a.ts', 'b.ts', 'CODEOWNERS'], ['src/**', 'c.ts', '!d.ts'], SENSITIVE)).toEqual({
      planned: ['src/a.ts'],
      unplanned: ['b.ts', 'CODEOWNERS'],
      untouched: ['c.ts'],
      unplannedSensitive: ['CODEOWNERS'],
    });
  });

  test.each([
    ['**', false],
    ['.', false],
    ['**/*.yml', false],
    ['.github/', true],
    ['.github/**', true],
    ['.github/ci.yml', true],
  ])('a sensitive change under %s is planned: %s', (entry, planned) => {
    expect(compareScope(['.github/ci.yml'], [entry], SENSITIVE).planned).toHaveLength(planned ? 1 : 0);
  });
});
