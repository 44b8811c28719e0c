import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import type { PushRefusal } from '../../git/remote/push.js';
import { missingPermission } from '../../github/errors.js';
import { paths } from '../../render/parts/format.js';

/** `unsignable`: the API cannot take some file. `unsigned`: GitHub does not sign for this token. */
export interface RefusedPush {
  cause: PushRefusal['cause'] | 'unsignable' | 'unsigned';
  detail: string;
}

const BYPASS =
  'Take this branch out of the rule, or give `github-token` the token of an app that may bypass it. `GITHUB_TOKEN` cannot be given a bypass.';
const UNSIGNED =
  'It signs for `GITHUB_TOKEN` and app tokens, so give `github-token` one of those. On GitHub Enterprise Server, web commit signing must be on too.';

const ADVICE: Record<Exclude<RefusedPush['cause'], 'permission' | 'secret'>, string> = {
  token: 'GitHub did not accept `github-token`. An app token expires after an hour, and the next run gets a new one.',
  workflows:
    "`GITHUB_TOKEN` may not change `.github/workflows/`. Give `github-token` an app token with the Workflows permission. A new branch also counts as such a change if the default branch's workflows have changed since the plan: then ask for a new plan.",
  files: "GitHub refused a file for its path, type or size. If it must stay, change the repository's push rules.",
  unsignable: `GitHub's API, which signs the commit, takes no file over ${LIMITS.signedFileBytes / 2 ** 20} MiB and no name that is not UTF-8. The files are named above.`,
  unsigned: `The commit must be signed, and GitHub did not sign it. ${UNSIGNED}`,
  signature: `The branch requires signed commits, and refused one that GitHub had signed. A merge can bring in unsigned ones. ${BYPASS}`,
  'merge-commit': `The branch takes no merge commits, and Plangate never rebases. Rebase it yourself and reject the plan, or allow the merge. ${BYPASS}`,
  metadata: `A rule on commit messages or e-mail addresses refused it. The subject is the plan's title, so a revision can change that. ${BYPASS}`,
  'new-branch': 'A rule keeps the token from creating this branch. Take `plangate/**` out of that rule.',
  'pull-request-only': `The branch takes changes only through a pull request, or after its checks. ${BYPASS}`,
  protected: `A branch protection rule or ruleset refused it. ${BYPASS}`,
  moved: '',
  other: '',
};

/** Whether a change to the files could get them through. */
export function isAboutContent({ cause }: RefusedPush): boolean {
  return cause === 'secret' || cause === 'files' || cause === 'unsignable';
}

/** Where push protection says that it found secrets. */
export function secretLocations(detail: string): { path: string; line: number }[] {
  return [...detail.matchAll(/\bpath: (.+):(\d+)/g)].map(([, path = '', line]) => ({ path, line: Number(line) }));
}

export function pushFailure({ cause, detail }: RefusedPush): Failure {
  if (cause === 'permission') return missingPermission('push to the branch', 'contents: write', detail);
  if (cause !== 'secret') return new Failure('push-failed', `The push failed. ${ADVICE[cause]}`.trim(), detail);
  const files = [...new Set(secretLocations(detail).map(({ path }) => path))];
  const where = files.length > 0 ? `, in ${paths(files)}` : '';
  const message = `GitHub's push protection found a secret in the changes${where}. If it is a real one, replace it.`;
  return new Failure('secret-in-changes', message, detail);
}
