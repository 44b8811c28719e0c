import type { Doubt } from '../../core/doubt.js';
import { paths } from './format.js';

/** Why a person must look at the work, and what the held commit has of it. */
export function describeDoubt({ kind, names }: Doubt): string {
  const list = paths(names);
  switch (kind) {
    case 'other-commit':
      return 'Claude ended on a commit that is not on top of the one it started from. History is never rewritten, so only its changes to files are included.';
    case 'other-branch':
      return `Claude left commits on another branch: ${list}. Their changes are included, as plain changes.`;
    case 'stash':
      return 'Claude left changes in the stash. They are included.';
    case 'clash':
      return `Two versions of ${list} clashed. If the other one is not this branch's own, it is included as \`NAME~COMMIT\`.`;
    case 'markers':
      return `There are new conflict markers in ${list}.`;
    case 'unmerged':
      return `The merge was still in conflict over ${list} when a run stopped. Check what became of that.`;
    case 'base-rewritten':
      return 'The base branch was force-pushed after Claude merged it. The merge is of its old commit, and would bring back what the force-push removed.';
    case 'configuration':
      return `Claude had the base branch's copy of ${list}, and its version clashes with this branch's, which it would replace.`;
    case 'ignored':
      return `The plan covers ${list}, which git ignores and Claude did not add. It is included.`;
    case 'set-up':
      return `Both \`setup-command\` and Claude changed ${list}. The changes of both are included.`;
    case 'submodule':
      return `Claude changed the submodule ${list}. Neither a submodule's files nor its pin can be committed, so the work may be incomplete.`;
  }
}
