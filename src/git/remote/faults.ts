/** The rules of a repository that can refuse a push. `protected` is any that is not told apart. */
type Rule =
  | 'secret'
  | 'files'
  | 'workflows'
  | 'signature'
  | 'merge-commit'
  | 'metadata'
  | 'new-branch'
  | 'pull-request-only'
  | 'protected';

export type Fault = Rule | 'moved' | 'token' | 'permission' | 'missing' | 'other' | 'transient';

// The first match wins. Each phrase holds a space or a colon, so that no branch name in the output can imitate it.
// Rules on content come before `signature`, so that what they refuse is not sent again through the API.
const FAULTS: readonly (readonly [Fault, RegExp])[] = [
  ['secret', /cannot contain secrets|secrets? detected|following secrets|error: GH009:/i],
  ['transient', /timed out validating|due to timeout|failed to lock|unable to create '.*\.lock'|\] .*\(failure\)/i],
  ['workflows', /refusing to allow .* to create or update workflow/i],
  ['files', /PUSH PROTECTION|error: GH001:|file (?:path|extension|size).* (?:restricted|exceed|limit|too l)/i],
  ['signature', /must have (?:verified|valid) signatures/i],
  ['merge-commit', /must not contain merge commits/i],
  ['metadata', /(?:commit message|(?:author|committer) e-?mail).* must /i],
  ['new-branch', /creations being restricted|branch name must /i],
  ['pull-request-only', /through a pull request|required status check|through the merge queue|approving review/i],
  ['protected', /error: GH0(?:06|13):|protected (?:branch|ref)|locked branch|rule violations/i],
  ['token', /could not read Username|Authentication failed|(?:error:|HTTP) 401|Invalid username or/i],
  ['transient', /(?:error:|HTTP) (?:5\d\d|408|429)|rate limit|Internal Server Error|fatal error in commit_refs/i],
  ['permission', /(?:error:|HTTP) 40[34]|Permission to .* denied|access .*not granted|repository (?:'.*' )?not found/i],
  [
    'moved',
    /\(stale info\)|\(fetch first\)|is at \w+ but expected|reference already exists|incorrect old value|not a fast forward|reference does not exist/i,
  ],
  [
    'missing',
    /couldn't find remote ref|ambiguous deepen-not|no commits selected|error processing shallow info|not our ref|unadvertised object|does not appear to be a git repository/i,
  ],
  ['other', /\[(?:remote )?rejected\]|(?:error:|HTTP) 4\d\d|SSL certificate problem|certificate verification failed/i],
];

/** Why a fetch or push failed. A network can fail in too many ways to list, so an unknown fault is worth a retry. */
export function classifyFault(output: string): Fault {
  return FAULTS.find(([, pattern]) => pattern.test(output))?.[0] ?? 'transient';
}
