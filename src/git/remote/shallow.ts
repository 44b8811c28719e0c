import type { Folder } from '../folder.js';
import type { Git } from '../git.js';
import { readIds } from '../git-files.js';
import { readObjects } from '../objects/objects.js';

/** Those of `commits` that lack a parent in an object directory: where two histories, once joined, still end. */
export async function stillShallow(git: Git, objects: string, commits: readonly string[]): Promise<string[]> {
  const options = { env: { GIT_OBJECT_DIRECTORY: objects } };
  const parents = [...(await readObjects(git, commits, options))].map(([commit, text]) => {
    const headers = text.toString('latin1').split('\n\n', 1).join('');
    return { commit, ids: headers.match(/(?<=^parent )[0-9a-f]{40}$/gm) ?? [] };
  });
  const wanted = parents.flatMap(({ ids }) => ids);
  const present = await readObjects(git, wanted, options);
  return parents.filter(({ ids }) => ids.some((id) => !present.has(id))).map(({ commit }) => commit);
}

export function writeShallow(folder: Folder, file: string, commits: readonly string[]): void {
  if (commits.length === 0) folder.remove(file);
  else folder.write(file, `${commits.join('\n')}\n`);
}

/** Lifts the cuts behind which another fetch has brought the parents. */
export async function joinHistories(git: Git): Promise<void> {
  const cuts = readIds(git.files, 'shallow');
  writeShallow(git.files, 'shallow', await stillShallow(git, `${git.files.root}/objects`, cuts));
}
