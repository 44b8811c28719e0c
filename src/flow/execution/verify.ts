import { conflictsPrompt, correctionPrompt } from '../../claude/prompts/execution.js';
import { Failure } from '../../core/failure.js';
import { paths } from '../../render/parts/format.js';
import { blocks } from '../../text/escape.js';
import type { CheckedOut } from '../operation/checkout.js';
import { saveArchive } from '../operation/save.js';
import type { Committed } from './commit.js';

export const MOST_CORRECTIONS = 2;

/** What keeps a commit from being pushed: what to tell Claude, and the failure if that does not help. */
interface Defect {
  prompt: string;
  failure: Failure;
}

export async function findDefect(
  context: CheckedOut,
  { work: { commit }, snapshot }: Committed,
): Promise<Defect | undefined> {
  const {
    inputs: { verifyCommand },
    machine,
    operation,
    worktree,
    revisions,
    signal,
  } = context;
  const { unresolved, leftOut } = snapshot;
  if (unresolved.length > 0) {
    const message = `The merge is still in conflict after ${MOST_CORRECTIONS} corrections, in ${paths(unresolved)}.`;
    return { prompt: conflictsPrompt(unresolved), failure: new Failure('conflicts-remain', message) };
  }
  if (verifyCommand === undefined) return undefined;

  // A test suite can take the machine down with it.
  await saveArchive(context);
  const result = await worktree.checking(snapshot, () =>
    machine.commands.run('verify-command', verifyCommand, { base: revisions.base, signal }),
  );
  signal.throwIfAborted();
  operation.record({ type: 'verification', commit, passed: result.passed });
  if (result.passed) return undefined;
  const message = `\`verify-command\` still fails after ${MOST_CORRECTIONS} corrections.`;
  const failure = new Failure('verify-failed', blocks(message, result.advice), result.brief);
  return { prompt: correctionPrompt(verifyCommand, result, leftOut), failure };
}
