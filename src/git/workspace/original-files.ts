import path from 'node:path';
import { objectsOf } from '../git-files.js';
import type { Listing } from '../objects/trees.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';
import type { Repository } from '../repository.js';
import { BASELINE_INDEX, baselineIndex } from './baseline.js';
import { type EarlierFiles, putOnDisk } from './checkout.js';

// The runner loads a local action from the workspace again for its post step. Plangate's own post step comes before
// those of earlier steps, and puts back the files that they started with.

const INDEX = 'original/index';
const COPIES = 'original/files';

/** Call it before the first checkout. Git has the tracked files, so only edited and overwritten ones are copied. */
export function keepOriginalFiles({ git, workspace }: Repository, earlier: EarlierFiles, incoming: Listing): RawPath[] {
  const overwritten = [...incoming.keys()].filter((file) => !earlier.tracked.has(file) && workspace.hasFile(file));
  const copied = [...earlier.edited, ...overwritten].filter(
    (file) => workspace.hasFile(file) && workspace.isReadable(file),
  );
  git.files.makeDirectory(COPIES);
  if (git.files.stat(BASELINE_INDEX)) git.files.copyIn(baselineIndex(git), INDEX);
  for (const file of copied) git.files.copyIn(workspace.locate(file), `${COPIES}/${file}`);
  git.files.write('original/copied', joinRecords(copied));
  return overwritten;
}

export async function restoreOriginalFiles(repository: Repository): Promise<void> {
  const { git, workspace } = repository;
  const tree = await git.line(['write-tree', '--missing-ok'], { index: path.join(git.files.root, INDEX) });
  // No fetch brings a file that a step staged, or that only the checkout's own commit has.
  await putOnDisk({ git: git.alsoReading(objectsOf(workspace)), workspace }, tree, []);
  for (const file of splitRecords(git.files.read('original/copied') ?? Buffer.alloc(0))) {
    workspace.copyIn(git.files.locate(`${COPIES}/${file}`), file);
  }
}
