export type Fault = 'moved' | 'token' | 'permission' | 'protected' | 'workflows' | 'missing' | 'other' | 'transient';

// The first match wins. Each phrase holds a space or a colon, so that no branch name in the output can imitate it.
const FAULTS: readonly (readonly [Fault, RegExp])[] = [
  ['workflows', /refusing to allow .* to create or update workflow/i],
  ['protected', /error: GH0(?:06|13):|protected branch|rule violations/i],
  ['token', /could not read Username|Authentication failed|(?:error:|HTTP) 401|Invalid username or/i],
  ['transient', /(?:error:|HTTP) (?:5\d\d|408|429)|rate limit|Internal Server Error|fatal error in commit_refs/i],
  ['permission', /(?:error:|HTTP) 40[34]|Permission to .* denied|access .*not granted|repository (?:'.*' )?not found/i],
  ['moved', /\(stale info\)|\(fetch first\)|is at \w+ but expected|reference already exists|incorrect old value/i],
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
