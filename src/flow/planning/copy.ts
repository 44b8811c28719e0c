import type { SetUp } from '../../claude/prompts/commands.js';
import { Failure, messageOf } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import { paths } from '../../render/parts/format.js';
import { setUpFailedInCopyNote, undoneNote } from '../../render/workspace-notes.js';
import type { CheckedOut } from '../operation/checkout.js';

function notUndone(files: readonly string[], detail?: string): Failure {
  const which = files.length > 0 ? paths(files) : 'the workspace';
  const message =
    `Planning changed ${which}, and that could not be undone. Look for a hook, an MCP server or a service that ` +
    'writes there. With `sandbox: auto`, hooks and MCP servers write to a copy.';
  return new Failure('planning-changed-files', message, detail);
}

/** With `run-while-planning` and a sandbox for it, sets the copy up. A set-up that fails is for Claude to look into. */
export async function prepareCopy(context: CheckedOut): Promise<{ runsCommands: boolean; setUp?: SetUp }> {
  const { inputs, machine, operation, revisions, signal } = context;
  const command = inputs.setupCommand;
  const runsCommands = inputs.runWhilePlanning && (await machine.confinement.canConfineShell());
  if (command === undefined) return { runsCommands };
  if (!runsCommands) return { runsCommands, setUp: { command } };
  const result = await machine.commands.run('setup-command', command, { base: revisions.base, signal, inCopy: true });
  if (!result.passed) operation.note(setUpFailedInCopyNote(result.exitCode));
  return { runsCommands, setUp: { command, result } };
}

/** Throws away what is written to the workspace during `work`. A sandbox does that by itself, with an overlay. */
export async function inCopy<T>({ log, operation, worktree }: CheckedOut, work: () => Promise<T>): Promise<T> {
  const state = operation.state.sandbox?.state;
  if (state === 'open' || state === 'closed') return work();

  const result = await work().catch(async (error: unknown) => {
    await bestEffort(log, worktree.undoChanges());
    throw error;
  });
  const { undone, stuck } = await worktree.undoChanges().catch((error: unknown) => {
    throw notUndone([], messageOf(error));
  });
  if (stuck.length > 0) throw notUndone(stuck);
  if (undone.length === 0) return result;
  log.warning(undoneNote(undone));
  operation.note(undoneNote(undone));
  return result;
}
