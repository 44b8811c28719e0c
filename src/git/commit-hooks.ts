import * as z from 'zod/mini';
import type { Repository } from './repository.js';

/** From the root: the configuration of pre-commit, prek, Lefthook, husky 4, simple-git-hooks, Overcommit and PHP's two. */
const CONFIGURATION =
  /^(\.pre-commit-config\.ya?ml|prek\.toml|(\.|\.config\/)?lefthook\.(ya?ml|toml|jsonc?)|\.huskyrc(\.\w+)?|husky\.config\.c?js|\.?simple-git-hooks\.([cm]?js|json)|\.overcommit\.yml|captainhook\.json|grumphp\.ya?ml(\.dist)?)$/;
/** A hook itself, in a folder such as `.husky` or `scripts/git-hooks`. Deeper ones are a dependency's or a test's. */
const HOOK = /^([^/]+\/){1,2}(pre-commit|prepare-commit-msg|commit-msg)$/;
const HOOK_FOLDER = /(hooks?|husky|git)\/[^/]+$/i;
/** The keys of husky 4, simple-git-hooks, yorkie and the npm package pre-commit. */
const PACKAGE_KEYS = ['husky', 'simple-git-hooks', 'gitHooks', 'pre-commit'];

function setsHooks(packageJson: string): boolean {
  try {
    const fields = z.record(z.string(), z.unknown()).parse(JSON.parse(packageJson));
    return PACKAGE_KEYS.some((key) => key in fields);
  } catch {
    return false; // Nor can a hook manager read it.
  }
}

/** The files of a commit that are commit hooks, or that set some up. */
export async function findCommitHooks(
  repository: Pick<Repository, 'listFiles' | 'readFile'>,
  commit: string,
): Promise<string[]> {
  const files = await repository.listFiles(commit);
  const found = files.filter((file) => CONFIGURATION.test(file) || (HOOK.test(file) && HOOK_FOLDER.test(file)));
  const packageJson = await repository.readFile(commit, 'package.json');
  return packageJson !== undefined && setsHooks(packageJson) ? [...found, 'package.json'] : found;
}
