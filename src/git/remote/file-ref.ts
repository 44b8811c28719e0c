import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { EMPTY_TREE, REGULAR } from '../objects/trees.js';
import type { Repository } from '../repository.js';
import { explainFetch } from './fetch.js';
import type { RemoteFault } from './remote.js';

// One file on the server, as the only file of a commit with no parent, under a ref that is no branch.

const FILE_NAME = 'content';
const FETCHED_REF = 'refs/plangate/file';
const AUTHOR = { name: 'Plangate', email: 'plangate@users.noreply.github.com' };

export async function pushFile(
  repository: Repository,
  ref: string,
  file: string,
  message: string,
): Promise<RemoteFault | undefined> {
  const { git, trees, remote } = repository;
  const id = await git.line(['hash-object', '-w', '--stdin'], { input: fs.createReadStream(file) });
  const tree = await trees.edit(EMPTY_TREE, new Map([[FILE_NAME, { mode: REGULAR, id }]]));
  return remote.replace(ref, await repository.commit({ tree, parents: [], message, author: AUTHOR }));
}

/** False if the ref is not there, or holds something else. Any other fault may pass, so it is thrown. */
export async function fetchFile(
  { git, remote }: Repository,
  ref: string,
  file: string,
  signal: AbortSignal,
): Promise<boolean> {
  const fault = await remote.fetch([`+${ref}:${FETCHED_REF}`], { depth: 1 }, signal);
  if (fault?.fault === 'missing') return false;
  if (fault) throw explainFetch(fault);
  const name = `${FETCHED_REF}:${FILE_NAME}`;
  if ((await git.attempt(['cat-file', '-e', name])).code !== 0) return false;
  await pipeline(git.stream(['cat-file', 'blob', name]), fs.createWriteStream(file));
  return true;
}

export function deleteFile({ remote }: Repository, ref: string): Promise<RemoteFault | undefined> {
  return remote.replace(ref);
}
