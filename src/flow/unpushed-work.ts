import { gzipSync } from 'node:zlib';
import type { Failure } from '../core/failure.js';
import { LIMITS } from '../core/limits.js';
import { planOf } from '../gate/ledger/ledger.js';
import type { Diff } from '../render/parts/files.js';
import type { Patch } from '../render/saved-work.js';
import type { Context } from './operation/context.js';

/** Text packs to about a quarter, so more than this would not fit. */
const MOST_PATCH_BYTES = 20 * LIMITS.diffBytes;
const LFS_POINTER = /^\+oid sha256:/m;

/** The work as a diff, where `continue` may not be the way to get it, and as a patch too if no later run can get it. */
export async function showUnpushedWork(
  { machine, secrets, operation }: Context,
  { reason }: Failure,
  isLost: boolean,
): Promise<{ diff?: Diff; patch?: Patch }> {
  const { work, expectedHead } = planOf(operation.ledger);
  const isOutOfReach = reason === 'branch-moved' || reason === 'push-failed' || isLost;
  const mustStayHidden = reason === 'secret-in-changes' || reason === 'unsupported-filter' || work?.refusal?.isSecret;
  if (!work || !isOutOfReach || mustStayHidden) return {};

  const repository = await machine.workspace.repository();
  const from = await repository.startOf(expectedHead, work.merged);
  const { text, truncated } = await repository.diff(from, work.commit, LIMITS.diffBytes);
  const diff = { text: secrets.redact(text), truncated };
  if (!isLost) return { diff };

  // Conflict markers name their commits in a way of their own, so no patch fits a user's merge that has some.
  const hasWholeMerge =
    work.merged !== undefined && (await repository.automaticMerge(expectedHead, work.merged)).conflicted.length > 0;
  const start = hasWholeMerge ? expectedHead : from;
  // Packed text cannot be masked.
  const isClean = (await repository.pathsWithSecrets(start, work.commit, secrets.forms)).length === 0;
  const bytes = isClean ? await repository.patch(start, work.commit, MOST_PATCH_BYTES) : undefined;
  const packed = bytes && !secrets.appearIn(bytes.toString()) ? gzipSync(bytes).toString('base64') : undefined;
  const fits = packed !== undefined && packed.length <= LIMITS.diffBytes;
  return { diff, patch: { packed: fits ? packed : undefined, hasWholeMerge, lacksLfsContent: LFS_POINTER.test(text) } };
}
