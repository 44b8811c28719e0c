import { conflictsPrompt, correctionPrompt } from '../../claude/prompts/execution.js';
import { Failure } from '../../core/failure.js';
import { paths } from '../../render/parts/format.js';
import { blocks } from '../../text/escape.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import { saveArchive, type SavingServices } from '../operation/save.js';
import type { Committed } from './commit.js';

export const MOST_CORRECTIONS = 2;

/** What keeps a commit from being pushed: what to tell Claude, and the failure if that does not help. */
interface Defect {
  prompt: string;
  failure: Failure;
}

export async function findDefect(
  verifyCommand: string | undefined,
  services: SavingServices,
  operation: Operation,
  { worktree, signal }: Checkout,
  { work: { commit }, snapshot }: Committed,
): Promise<Defect | undefined> {
  const { machine } = services;
  const { unresolved, leftOut } = snapshot;
  if (unresolved.length > 0) {
    const message = `The merge is still in conflict after ${MOST_CORRECTIONS} corrections, in ${paths(unresolved)}.`;
    return { prompt: conflictsPrompt(unresolved), failure: new Failure('conflicts-remain', message) };
  }
  if (verifyCommand === undefined) return undefined;

  // A test suite can take the machine down with it.
  await saveArchive(services, operation);
  const result = await worktree.checking(snapshot, () => machine.runCommand('verify-command', verifyCommand, signal));
  signal.throwIfAborted();
  operation.record({ type: 'verification', commit, passed: result.passed });
  if (result.passed) return undefined;
  const message = `\`verify-command\` still fails after ${MOST_CORRECTIONS} corrections.`;
  const failure = new Failure('verify-failed', blocks(message, machine.adviceFor(result)), result.output.slice(-2_500));
  return { prompt: correctionPrompt(verifyCommand, result, leftOut), failure };
}
