import type { PlanState } from '../gate/ledger/ledger.js';
import type { ThreadEntry } from '../gate/ledger/thread.js';

export const CI_NOTE =
  "After each of Plangate's pushes, CI waits until someone with write access selects **Approve workflows to run** on the pull request, " +
  'and workflows on `push` do not start. With an app token in place of `GITHUB_TOKEN`, all start at once.';

/** Whether the plan's pull request is still to get the note. An issue can lead to several, and each gets it once. */
export function needsCiNote({ issueBranch }: PlanState, posted: readonly ThreadEntry[]): boolean {
  const pullNumber = issueBranch?.pullNumber;
  if (issueBranch && pullNumber === undefined) return false;
  return !posted.some(
    ({ text, record }) => text.includes(CI_NOTE) && record.ledger?.plan?.issueBranch?.pullNumber === pullNumber,
  );
}
