import { Failure } from '../../core/failure.js';
import type { Work } from '../../gate/ledger/ledger.js';
import { withUnfinishedWork } from '../../gate/ledger/transitions.js';
import type { Unfiltered } from '../../git/repository.js';
import { paths } from '../../render/parts/format.js';
import { clip, code } from '../../text/escape.js';
import type { CheckedOut } from '../operation/checkout.js';

function filterFailure(files: readonly Unfiltered[]): Failure {
  const { filter = '', why = 'unknown' } = files[0] ?? {};
  const where = paths(files.map(({ path }) => path));
  const messages = {
    'no-git-lfs': `Claude changed ${where}, which belongs in Git LFS, and \`git-lfs\` is not on this runner. Install it before this step.`,
    'other-server': `Claude changed ${where}, which belongs in Git LFS, and \`.lfsconfig\` names a server that Plangate cannot upload to. Change such files yourself.`,
    unknown: `Claude changed ${where}, which git must put through the filter ${code(clip(filter, 100))}. Plangate runs no filter but Git LFS, so change such files yourself.`,
  };
  return new Failure('unsupported-filter', messages[why]);
}

/** Throws if the changes since `from` hold a secret, or a file that a filter should have converted. */
export async function checkFitToPush(
  { secrets, operation, repository }: CheckedOut,
  from: string,
  work: Work,
): Promise<void> {
  const [tainted, unfiltered] = await Promise.all([
    repository.pathsWithSecrets(from, work.commit, secrets.forms),
    repository.unfilteredFiles(from, work.commit),
  ]);
  if (tainted.length + unfiltered.length === 0) return;
  // No longer finished: going on has Claude mend it.
  operation.change((ledger) => withUnfinishedWork(ledger, work));
  if (tainted.length === 0) throw filterFailure(unfiltered);
  const where = paths(tainted.map((file) => secrets.redact(file)));
  throw new Failure(
    'secret-in-changes',
    `The changes hold one of this job's secrets, in ${where}. Find out how Claude got it, and replace it.`,
  );
}
