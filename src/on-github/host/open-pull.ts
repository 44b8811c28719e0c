import { asFailure } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import { pushedBranch } from '../../gate/issue.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { withPullNumber } from '../../gate/ledger/transitions.js';
import { describePull, findOrOpenPull } from '../../github/opened-pull.js';
import {
  CLOSED_PULL_NOTE,
  notOpenedNote,
  pullDescription,
  pullTitle,
  renewDescription,
  RESULT_CHARS,
} from '../../render/issue-pull.js';
import type { Files } from '../../render/parts/files.js';
import { landedComment } from '../../render/result-comment.js';
import { resultView } from '../../flow/operation/ending.js';
import type { Services } from '../services/services.js';
import type { Context } from '../../flow/operation/context.js';

/** For a plan on an issue that has pushed: opens its pull request, or brings that up to date. A fault is only a note. */
export async function openPull(
  context: Omit<Context, 'branch'>,
  { github }: Pick<Services, 'github'>,
  files: Files,
  notes: readonly string[],
): Promise<void> {
  const {
    operation,
    secrets,
    log,
    audience: { context: commentContext },
  } = context;
  const plan = planOf(operation.ledger);
  const branch = pushedBranch(plan);
  if (!branch) return;
  const ending = resultView(context);
  const view = { ...ending, notes: [...ending.notes, ...notes], room: RESULT_CHARS };
  const result = landedComment(commentContext, view, files, { isDescription: true });
  const body = secrets.redact(pullDescription(commentContext, plan, operation.state.planText ?? '', result));
  const title = pullTitle(commentContext, operation.plan.title);
  try {
    const pull = await findOrOpenPull(github, { head: branch.name, base: plan.base, title, body });
    const isOpen = pull.state === 'open';
    operation.change((ledger) => withPullNumber(ledger, isOpen ? pull.number : undefined));
    const current = pull.body ?? '';
    const renewed = renewDescription(current, body);
    if (!isOpen) operation.note(CLOSED_PULL_NOTE);
    else if (renewed !== current) await bestEffort(log, describePull(github, pull.number, renewed));
  } catch (error) {
    const failure = asFailure(error);
    log.warning(`${failure.message} ${failure.detail ?? ''}`);
    if (branch.pullNumber === undefined) operation.note(notOpenedNote(failure));
  }
}
