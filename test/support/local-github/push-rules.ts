// What a repository refuses, for a push and for the API alike. The words are GitHub's.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../../../src/core/log.js';
import type { Origin } from '../../../src/rehearsal/origin.js';
import { plainGitEnvironment } from '../../../src/rehearsal/plain-git.js';
import type { TestStore } from './store.js';
import { grants } from './token.js';

const HOOK = 'hooks/pre-receive';

/** The rules arrive in the environment, so they can change between pushes. */
const PRE_RECEIVE = `#!/bin/sh
refuse() { printf '%s\\n' "$@" >&2; exit 1; }
violation() { refuse "error: GH013: Repository rule violations found for $ref." "" "$@"; }
while read -r old new ref; do
  [ -z "$REFUSAL" ] || violation "- $REFUSAL"
  case " $PROTECTED_REFS " in *" $ref "*)
    refuse "error: GH006: Protected branch update failed for $ref." "error: Changes must be made through a pull request."
  esac
  case $new in *[!0]*) ;; *) continue ;; esac
  if [ -n "$SECRET" ] && found=$(git grep -nF -e "$SECRET" "$new"); then
    violation "- GITHUB PUSH PROTECTION" "  - Push cannot contain secrets" "    locations:" \\
      "      - commit: $new" "        path: $(echo "$found" | head -n 1 | cut -d : -f 2,3)"
  fi
  if [ "$WORKFLOWS" = refused ]; then
    # A new branch is compared with the default branch.
    case $old:$ref in *[!0]*:refs/*) ;; *:refs/heads/*) old=HEAD ;; *) old=$new ;; esac
    file=$(git diff --name-only "$old" "$new" -- .github/workflows/ | head -n 1)
    [ -z "$file" ] || refuse "refusing to allow a GitHub App to create or update workflow \\\`$file\\\` without \\\`workflows\\\` permission"
  fi
  case $SIGNATURES:$ref in required:refs/heads/*)
    for commit in $(git rev-list "$new" --not --branches); do
      case " $SIGNED " in *" $commit "*) ;; *) violation "- Commits must have verified signatures." "  $commit" ;; esac
    done
  esac
done
`;

export function installPushRules(origin: Origin): void {
  fs.mkdirSync(path.join(origin.directory, 'hooks'), { recursive: true });
  fs.writeFileSync(path.join(origin.directory, HOOK), PRE_RECEIVE, { mode: 0o755 });
}

/** For one update of a ref. */
export function rulesEnvironment(store: TestStore): Environment {
  return {
    REFUSAL: store.nextRefusals.shift() ?? '',
    PROTECTED_REFS: [...store.protectedBranches].map((branch) => `refs/heads/${branch}`).join(' '),
    SECRET: store.protectedSecret ?? '',
    WORKFLOWS: grants(store.token, ['workflows', 'write']) ? 'allowed' : 'refused',
    SIGNATURES: store.requiresSignatures ? 'required' : '',
    SIGNED: [...store.signedCommits].join(' '),
  };
}

/** Why the rules refuse an update that comes through the API, if they do. */
export function whyRefused(store: TestStore, ref: string, from: string, to: string): string | undefined {
  const { directory } = store.origin;
  const { status, stderr } = spawnSync(path.join(directory, HOOK), {
    cwd: directory,
    env: { ...plainGitEnvironment(), ...rulesEnvironment(store) },
    input: `${from} ${to} ${ref}\n`,
    encoding: 'utf8',
  });
  return status === 0 ? undefined : stderr.replace(/^error: GH\d+: /, '');
}
