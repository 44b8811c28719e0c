import { DEFAULTS, parseInputs } from '../../src/inputs/inputs.js';
import { compareScope } from '../../src/plan/scope.js';

const parse = (name, value) => parseInputs((each) => ({ sandbox: 'auto', [name]: value })[each] ?? '');
const held = (list, paths) => compareScope(paths, [], parse('sensitive-paths', list).sensitivePaths).unplannedSensitive;

/** Ways to type the two entries A and B. */
const FORMS = [
  ...[
    'A,B',
    'A, B,',
    'A B',
    'A\tB',
    'A\u00A0B',
    'A;B',
    'A; B;',
    'A，B',
    'A\nB',
    'A\r\n\r\nB',
    'A\rB',
    '\uFEFFA\u200B, B',
  ],
  ...['A # one, two\nB #three', '# one, two\nA\n  # three\nB', 'A, # one\nB', 'A, #one, B', "A # Ann's\nB"],
  ...['["A","B"]', '[\n  "A",\n  "B"\n]', "['A', 'B']", '[A, B] # both', '[ A, # one\n B, ]', '[A]\n[B]', '- [A, B]'],
  ...['- A\n- B', '- "A" # one\n- \'B\'', '- A - B', '* A\n* B', '1. A\n2. B'],
  ...['"A" "B"', '"A, B"', "'A B'", '“A”, ‘B’', '`A`, `B`', 'A "B"'],
];

describe.each(FORMS)('a list typed as %j', (form) => {
  const typed = (a, b) => form.replace(/A(?!nn)|B/g, (name) => (name === 'A' ? a : b));

  test('protects both paths, and no others', () => {
    const paths = ['db/a.sql', 'x/y.pem', 'src/a.ts', 'README.md'];
    expect(held(typed('db/**', '**/*.pem'), paths)).toEqual(['db/a.sql', 'x/y.pem']);
    expect(held(typed('db', 'x/'), paths)).toEqual(['db/a.sql', 'x/y.pem']);
  });

  test('names both hosts and both approvers', () => {
    expect(parse('allowed-hosts', typed('*.a.test', 'localhost:80')).allowedHosts).toEqual([
      '*.a.test',
      'localhost:80',
    ]);
    expect(parse('approvers', typed('@ann', 'role: admin')).approvers).toEqual([{ login: 'ann' }, { role: 'admin' }]);
  });
});

test.each([
  ['My Documents/**', 'My Documents/a'],
  ['My\\ Documents/**', 'My Documents/a'],
  ['db/**, "My Documents"', 'My Documents/a'],
  ['"a,b;c.txt"', 'a,b;c.txt'],
  ["bob's/**, ann's/**", "ann's/a"],
  ['issue #12/**', 'issue #12/a'],
  ['C# notes/**', 'C# notes/a'],
  ['old [do not use]/**', 'old [do not use]/a'],
  ['*.{pem,key}', 'a.key'],
  ['*.{pem, key}', 'a.key'],
  ['*.{pem}', 'a.pem'],
  ['{a,{b,c}}/**', 'c/x'],
  ['{{name}}/**', '{{name}}/x'],
  ['[Dd]ocs/**, *.[ch]', 'Docs/a'],
  ['[Dd]ocs/**, *.[ch]', 'a.c'],
  ['[id]', 'id/a'],
  ['infra\\**', 'infra/a/b'],
  ['.\\infra\\prod\\', 'infra/prod/a'],
  ['["infra\\\\prod\\\\*.tf"]', 'infra/prod/a.tf'],
  ['infra\\ db\\', 'infra/a'],
  ['*\\.pem', 'a.pem'],
  ['app/\\[id\\]/**', 'app/[id]/a'],
  ['app/(admin)/[...slug]/**', 'app/(admin)/[...slug]/a'],
  ['@(db|infra)/**', 'infra/a'],
  ['infra//prod', 'infra/prod/a'],
  ['./', 'a/b'],
  ['db/**:infra/**', 'db/a'],
  ['db|infra', 'db/a'],
  ['infra/**# cloud', 'infra/a'],
  ['cafe\u0301/**', 'caf\u00E9/a'],
])('%j protects %j', (list, path) => expect(held(list, [path])).toEqual([path]));

test('`*.pem` is about the root only, and `[]` protects nothing', () => {
  expect(held('*.pem', ['a.pem', 'x/a.pem'])).toEqual(['a.pem']);
  expect(held('[]', ['.github/a'])).toEqual([]);
});

test('the default has one reading', () => {
  expect(parse('sensitive-paths', '').sensitivePaths).toEqual(DEFAULTS['sensitive-paths'].split(', '));
});

test.each([
  ['sensitive-paths', 'db/** !db/a', '`!db/a` is an exception'],
  ['sensitive-paths', 'db/** # data infra/** # cloud', 'is a comment with a glob in it'],
  ['sensitive-paths', '# db/**', 'names no path'],
  ['sensitive-paths', 'C:\\repo\\db', 'is an absolute path'],
  ['sensitive-paths', '/home/runner/work/a/a/db/**', 'is an absolute path'],
  ['sensitive-paths', '../db', 'has `..`'],
  ['sensitive-paths', '$GITHUB_WORKSPACE/db', 'variable'],
  ['sensitive-paths', '^db/.*', 'regular expression'],
  ['sensitive-paths', '"db/**, infra/**', '`"db/**` has a quote'],
  ['sensitive-paths', '[db/**, infra/**', '`[db/**` has a bracket'],
  ['sensitive-paths', '*.{pem,key', '`*.{pem` has a bracket'],
  ['sensitive-paths', '{"paths": ["db"]}', 'has a quote'],
  ['approvers', 'ann, bob@a.test', '`bob@a.test` is none of these'],
  ['approvers', '[]', 'names nobody'],
  ['allowed-hosts', 'a.test https://b.test', '`https://b.test` is not one'],
])('`%s` refuses %j', (name, value, cause) => expect(() => parse(name, value)).toThrow(cause));
