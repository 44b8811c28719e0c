import { classifyFault } from '../../../src/git/remote/faults.js';

const violations = (...rules: string[]) =>
  [
    'remote: error: GH013: Repository rule violations found for refs/heads/topic.',
    ...rules.map((rule) => `remote: - ${rule}`),
    '!\tabc:refs/heads/topic\t[remote rejected] (push declined due to repository rule violations)',
  ].join('\n');

const SIGNATURES = 'Commits must have verified signatures.';

test.each([
  [violations(SIGNATURES), 'signature'],
  [
    'remote: error: GH006: Protected branch update failed.\nremote: error: Commits must have valid signatures.',
    'signature',
  ],
  [violations('GITHUB PUSH PROTECTION', 'Push cannot contain secrets', SIGNATURES), 'secret'],
  ['Repository rule violations found\n\nSecret detected in content', 'secret'],
  [violations('GITHUB PUSH PROTECTION', 'File path is restricted', SIGNATURES), 'files'],
  ['Repository rule violations found\n\nFile extension is restricted', 'files'],
  ['remote: error: GH001: Large files detected.', 'files'],
  [violations('refusing to allow a GitHub App to create or update workflow `.github/workflows/a.yml`'), 'workflows'],
  [violations('This branch must not contain merge commits.'), 'merge-commit'],
  [violations('Commit message must match a given regex pattern: ^feat'), 'metadata'],
  [violations('Committer email must end with a matching pattern: @example.com'), 'metadata'],
  [violations('Cannot create ref due to creations being restricted.'), 'new-branch'],
  [violations('Changes must be made through a pull request.'), 'pull-request-only'],
  [violations('2 of 2 required status checks are expected.'), 'pull-request-only'],
  [violations('A rule that is yet to be invented.'), 'protected'],
  [violations('Timed out validating rule, please try again.'), 'transient'],
  ['[remote rejected] (Unable to determine if workflow can be created or updated due to timeout)', 'transient'],
  ['!\tabc:refs/heads/topic\t[remote rejected] (failure)', 'transient'],
  ["[remote rejected] (cannot lock ref 'refs/heads/topic': is at abc but expected def)", 'moved'],
  ['Update is not a fast forward', 'moved'],
])('%j is %s', (output, fault) => expect(classifyFault(output)).toBe(fault));
