import type { Doubt } from '../../core/doubt.js';
import { blocks } from '../../text/escape.js';
import { nameList } from './data.js';

/** Absent where nothing that Claude does could settle it. */
function requestFor(kind: Doubt['kind'], parent: string): string | undefined {
  const requests: Partial<Record<Doubt['kind'], string>> = {
    'other-commit': `HEAD is not on top of ${parent}. History is never rewritten, so bring your work back on top of that commit. To take in the base branch, merge it.`,
    'other-branch': 'These branches have commits that HEAD lacks. Bring over what is wanted, then delete them:',
    stash: 'You left changes in the stash. Pop what is wanted, and drop the rest.',
    markers: 'These files have new conflict markers. Resolve them, unless they are meant to be there:',
    configuration: `Your version of these files clashes with the committed one, in \`git show ${parent}:<path>\`, and would replace it. Make sure that yours keeps all of it that should stay:`,
    ignored:
      'The plan covers these files, but git ignores them. Add those that belong in the commit with `git add -f`, and delete the others:',
    submodule:
      'No change to a submodule can be pushed. Undo yours to these, and report any step that needs one as blocked:',
  };
  return requests[kind];
}

/** Empty if there is nothing to ask. */
export function doubtsPrompt(doubts: readonly Doubt[], parent: string): string {
  const requests = doubts.flatMap(({ kind, names }) => {
    const request = requestFor(kind, parent);
    return request === undefined ? [] : [names.length > 0 ? `${request}\n${nameList(names)}` : request];
  });
  return blocks(...requests, requests.length > 0 && 'What you leave as it is will be held for a person to look at.');
}

/** What an earlier attempt left that `git status` does not show. */
export function savedDoubtsPrompt(doubts: readonly Doubt[]): string {
  const namesOf = (kind: Doubt['kind']): string[] => doubts.find((doubt) => doubt.kind === kind)?.names ?? [];
  const [unmerged, clashes] = [namesOf('unmerged'), namesOf('clash')];
  return blocks(
    doubts.some(({ kind }) => ['other-commit', 'other-branch', 'stash'].includes(kind)) &&
      'What it left in the stash or on other commits is now among those changes.',
    unmerged.length > 0 &&
      `Its merge was still in conflict over these files, with no markers. Settle each:\n${nameList(unmerged)}`,
    clashes.length > 0 &&
      `These files had two versions. If the second is beside one, as NAME~COMMIT, take from it what is wanted and delete it:\n${nameList(clashes)}`,
  );
}

export function undoneNotice(leftOut: readonly string[]): string | undefined {
  return leftOut.length > 0
    ? `These are not committed: they are caches, were there before you began, or are ignored by git. Unless git ignores them, your changes to them were undone before the check. Add an ignored file that belongs in the commit with \`git add -f\`. If the work cannot do without another, report its step as blocked.\n${nameList(leftOut)}`
    : undefined;
}
