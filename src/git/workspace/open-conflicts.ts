import { objectId } from '../names.js';
import { isSame } from '../objects/trees.js';
import { fromRaw } from '../paths.js';
import type { Repository } from '../repository.js';

// A conflict over a deleted or a binary file has no markers, and only git's index knows of it. So the message of saved
// work names the open conflicts. Such a commit is never pushed.

function lineFor(path: string): string {
  return `\nUnresolved: ${JSON.stringify(path)}`;
}

export function withOpenConflicts(message: string, unresolved: readonly string[]): string {
  return message + unresolved.map(lineFor).join('');
}

/** The input of `update-index --index-info` that opens again the conflicts without markers of a saved merge. */
export async function reopenedConflicts(repository: Repository, head: string, work: string): Promise<string[]> {
  const { git, trees } = repository;
  const [parents = '', ...lines] = (await git.line(['show', '-s', '--format=%P%n%B', objectId(work)])).split('\n');
  const message = lines.join('\n');
  const theirs = parents.slice(parents.indexOf(' ') + 1);
  const automatic = await repository.automaticMerge(head, theirs);
  const open = automatic.conflicted.filter((path) => message.includes(lineFor(fromRaw(path))));
  if (open.length === 0) return [];

  const [saved, untouched] = [await trees.list(work), await trees.list(automatic.tree)];
  const sides = [await trees.list(head), await trees.list(theirs)];
  return open
    .filter((path) => isSame(saved.get(path), untouched.get(path)))
    .flatMap((path) => [
      `0 ${'0'.repeat(40)}\t${path}`,
      ...sides.flatMap((side, at) => {
        const entry = side.get(path);
        return entry ? `${entry.mode} ${entry.id} ${at + 2}\t${path}` : [];
      }),
    ]);
}
