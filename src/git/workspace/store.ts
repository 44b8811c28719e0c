import path from 'node:path';
import { writeBlob } from '../objects/objects.js';
import { editIndex, EXECUTABLE, REGULAR } from '../objects/trees.js';
import { fromRaw, joinRecords, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import { baselineIndex, WORK_INDEX } from './baseline.js';
import type { KeptFiles } from './undo.js';

const ADD = ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'];

/** One file that git refuses must not cost the rest of the work, so a refused list is halved until it stands alone. */
async function add(repository: Repository, index: string, files: readonly RawPath[]): Promise<void> {
  const { git, workspace } = repository;
  const [file] = files;
  if (file === undefined) return;
  const { code, stderr } = await git.attempt(ADD, { index, workTree: workspace.root, input: joinRecords(files) });
  if (code === 0) return;
  if (files.length > 1) {
    await add(repository, index, files.slice(0, files.length >> 1));
    return add(repository, index, files.slice(files.length >> 1));
  }
  // The file is not in the encoding that .gitattributes gives it. Any other cause fails again here.
  const content = workspace.read(file);
  if (!content) throw new Error(`git could not add ${fromRaw(file)}: ${stderr}`);
  const mode = (workspace.stat(file)?.mode ?? 0) & 0o100 ? EXECUTABLE : REGULAR;
  await editIndex(git, index, new Map([[file, { mode, id: await writeBlob(git, content) }]]), workspace.root);
}

/**
 * The tree that was put on disk, with these files as they are now. `renewed` are read again, changed or not.
 * Its index lasts until the next call.
 */
export async function storeFiles(
  repository: Repository,
  written: readonly RawPath[],
  deleted: readonly RawPath[],
  renewed: readonly RawPath[],
): Promise<KeptFiles> {
  const { git, workspace, log } = repository;
  const readable = written.filter((file) => {
    if (workspace.isReadable(file)) return true;
    log.warning(`${fromRaw(file)} cannot be read, so the change to it is left out.`);
    return false;
  });
  git.files.remove(`${WORK_INDEX}.lock`);
  git.files.copyIn(baselineIndex(git), WORK_INDEX);
  const index = path.join(git.files.root, WORK_INDEX);
  await editIndex(git, index, new Map([...deleted, ...renewed].map((file) => [file, undefined])), workspace.root);
  await add(repository, index, readable);
  return { tree: await git.line(['write-tree'], { index }), index };
}
