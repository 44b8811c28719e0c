import { gitDirectoryOf, submoduleHead } from '../git-files.js';
import { type Edits, type Listing, SUBMODULE } from '../objects/trees.js';
import type { RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import type { Baseline } from './baseline.js';

// What Claude has done to submodules. None of it is committed: a pin could name a commit that only this machine has.

export const GITMODULES = '.gitmodules';

/** Whether a submodule's tracked files differ from its index. Its own configuration is not read. */
async function hasEdits({ git, workspace }: Repository, submodule: RawPath): Promise<boolean> {
  const directory = gitDirectoryOf(workspace, submodule);
  if (directory === undefined || !workspace.stat(`${directory}/index`)?.isFile()) return false;
  const [index, workTree] = [`${directory}/index`, submodule].map((path) => workspace.locate(path).toString());
  const { stdout } = await git.attempt(['ls-files', '-z', '--modified'], { index, workTree });
  return stdout.length > 0;
}

export function pinsOf(tracked: Listing): { path: RawPath; pinned: string }[] {
  return [...tracked].flatMap(([path, { mode, id }]) => (mode === SUBMODULE ? { path, pinned: id } : []));
}

/** The submodules that `.gitmodules` has gained, among the nested `repositories`, or has lost with their folders. */
export function addedOrRemoved(
  { workspace }: Repository,
  { tracked, repositories }: { tracked: Listing; repositories: readonly RawPath[] },
): RawPath[] {
  const listed: string[] = workspace.readText(GITMODULES).match(/(?<=^\s*path\s*=\s*"?)[^\s"][^"\r\n]*/gm) ?? [];
  const gone = pinsOf(tracked).flatMap(({ path }) => (listed.includes(path) || workspace.stat(path) ? [] : [path]));
  return [...repositories.filter((folder) => listed.includes(folder)), ...gone];
}

/** The submodules that are edited, or at a commit that neither the job, the branch nor its merge `brought` has. */
export async function editedOrMoved(
  repository: Repository,
  tracked: Listing,
  brought: Edits,
  checkedOut: Baseline['submodules'],
): Promise<RawPath[]> {
  const changed: RawPath[] = [];
  for (const { path, pinned } of pinsOf(tracked)) {
    const was = checkedOut.find((each) => each.path === path)?.commit;
    const head = submoduleHead(repository.workspace, path);
    if ((head ?? was) === undefined) continue;
    const isMoved = head === undefined || ![was, pinned, brought.get(path)?.id].includes(head);
    if (isMoved || (await hasEdits(repository, path))) changed.push(path);
  }
  return changed;
}
