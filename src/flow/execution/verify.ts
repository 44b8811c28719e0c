import { conflictsPrompt, correctionPrompt } from '../../claude/prompts/execution.js';
import { eventsOf } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { paths } from '../../render/parts/format.js';
import { setUpOutcomeNote } from '../../render/workspace-notes.js';
import { blocks } from '../../text/escape.js';
import { saveArchive } from '../operation/save.js';
import type { Committed } from './commit.js';
import type { Restored } from './restore.js';

/** What keeps a commit from being pushed: what to tell Claude, and the failure if that does not help. */
interface Defect {
  prompt: string;
  /** `after` completes the first sentence, and says what was tried. */
  failure(after: string): Failure;
}

type Check = { input: 'setup-command' | 'verify-command'; command: string };

/** A set-up that failed before Claude began has yet to pass. */
function checksOf({ setUp, inputs: { verifyCommand } }: Restored): Check[] {
  const checks: Check[] = [];
  if (setUp?.result?.passed === false) checks.push({ input: 'setup-command', command: setUp.command });
  if (verifyCommand !== undefined) checks.push({ input: 'verify-command', command: verifyCommand });
  return checks;
}

async function runCheck(context: Restored, check: Check, { work, snapshot }: Committed): Promise<Defect | undefined> {
  const { machine, operation, revisions, signal } = context;
  const { input, command } = check;
  const result = await machine.commands.run(input, command, { base: revisions.base, signal });
  signal.throwIfAborted();
  const isVerification = input === 'verify-command';
  if (isVerification) operation.record({ type: 'verification', commit: work.commit, passed: result.passed });
  if (result.passed) return undefined;
  const reason = isVerification ? 'verify-failed' : 'setup-failed';
  return {
    prompt: correctionPrompt(check, result, snapshot.leftOut),
    failure: (after) => new Failure(reason, blocks(`\`${input}\` still fails ${after}.`, result.advice), result.brief),
  };
}

export async function findDefect(context: Restored, committed: Committed): Promise<Defect | undefined> {
  const { snapshot } = committed;
  const { unresolved } = snapshot;
  if (unresolved.length > 0) {
    return {
      prompt: conflictsPrompt(unresolved),
      failure: (after) =>
        new Failure('conflicts-remain', `The merge is still in conflict ${after}, in ${paths(unresolved)}.`),
    };
  }
  const checks = checksOf(context);
  if (checks.length === 0) return undefined;

  // A test suite can take the machine down with it.
  await saveArchive(context);
  return context.worktree.checking(snapshot, async () => {
    for (const check of checks) {
      const defect = await runCheck(context, check, committed);
      if (defect) return defect;
    }
    return undefined;
  });
}

/** For steps that have ended with no defect. Without changes, nothing was checked. */
export function noteHowSetUpEnded({ setUp, operation }: Restored, hasChanges: boolean): void {
  const hasPassedBefore = eventsOf('commit', operation.state.events).length > 0;
  if (setUp?.result?.passed === false && !hasPassedBefore) operation.note(setUpOutcomeNote(hasChanges));
}
