import type { WorkspaceFacts } from '../../claude/prompts/data.js';
import { untilAborted } from '../../core/abort.js';
import { Failure } from '../../core/failure.js';
import type { Saved, Work } from '../../gate/ledger/ledger.js';
import type { Revisions } from '../../git/remote/fetch.js';
import type { Repository } from '../../git/repository.js';
import type { Worktree } from '../../git/workspace/worktree.js';
import type { AskClaude } from '../../machine/claude-code.js';
import type { Branches } from '../../machine/workspace.js';
import { otherCopyNote, workspaceNotes } from '../../render/workspace-notes.js';
import type { Opened } from '../host.js';
import type { Context } from './context.js';

/** What an operation has fetched, before it touches the workspace. */
export interface Downloads extends Opened {
  repository: Repository;
  revisions: Revisions;
}

/** The context once the workspace is ready for Claude. */
export interface CheckedOut extends Context, Downloads {
  worktree: Worktree;
  facts: WorkspaceFacts;
  claude: () => Promise<AskClaude>;
  /** Aborts, with a Failure, on cancellation or when the phase's time is up. */
  signal: AbortSignal;
}

/** The install, the fetch and the download run side by side. */
export function download(
  { machine, store, log, cancellation }: Context,
  wanted: Branches & { saved?: Saved; work?: Work; needsModel: boolean },
): Promise<Downloads> {
  return log.group('Prepare', async () => {
    // In a job that waits, what one operation wrote in its sandbox must not reach the next.
    await machine.confinement.close();
    const repository = await machine.workspace.repository();
    const all = Promise.all([
      machine.workspace.fetch(wanted),
      store.open(wanted),
      wanted.needsModel && machine.claude.prepare(),
    ]);
    const [revisions, opened] = await untilAborted(cancellation, all);
    return { repository, revisions, ...opened };
  });
}

/** Checks the branch out, with `work` on top of it, and puts the saved session in place. `setUp` runs before the work is there. */
export async function checkOut(
  context: Context,
  downloads: Downloads,
  { baseBranch, work, setUp }: { baseBranch: string; work?: Work; setUp?: (signal: AbortSignal) => Promise<void> },
): Promise<CheckedOut> {
  const { inputs, machine, operation, audience, clock, cancellation, log } = context;
  const { revisions, archive } = downloads;
  if (setUp) await machine.confinement.launcher();
  const ofSavedWork = work?.sandbox && { state: work.sandbox, refused: [] };
  // The report is not copied, so that hosts which are refused later are in it.
  const noteSandbox = (): void => operation.update({ sandbox: machine.confinement.report ?? ofSavedWork });
  noteSandbox();
  const minutes = inputs.phaseTimeoutMinutes;
  const timedOut = new Failure('timed-out', `The time ran out: \`phase-timeout-minutes\` is ${minutes}.`);
  const signal = AbortSignal.any([cancellation, clock.timeLimit(minutes * 60_000, timedOut)]);
  const { worktree, findings } = await machine.workspace.checkOut({
    revisions,
    baseBranch,
    work: work?.commit,
    isMerge: work?.merged !== undefined,
    mayMerge: operation.phase === 'execute',
    setUp: setUp && (() => setUp(signal)),
  });
  const { transcript, manifest } = archive ?? {};
  operation.update({
    session: machine.claude.openSession(manifest && transcript ? { id: manifest.sessionId, transcript } : undefined),
  });

  const otherCopy = inputs.checkoutPath === undefined && otherCopyNote(audience.context, findings.clones);
  if (otherCopy) log.warning(otherCopy);
  for (const note of [otherCopy, ...workspaceNotes(findings)]) if (note) operation.note(note);

  let claude: Promise<AskClaude> | undefined;
  return {
    ...context,
    ...downloads,
    worktree,
    facts: {
      root: transcript && machine.workspace.root,
      hadCopy: transcript !== undefined && inputs.runWhilePlanning,
      head: revisions.head,
      baseBranch,
      baseConfig: worktree.ignoredConfig,
      staleSubmodules: findings.submodules.map(({ path }) => path),
      lfsPointers: findings.pointers,
      ignored: findings.ignored,
      isShallow: worktree.isShallow,
    },
    claude: () => (claude ??= machine.claude.configure(revisions).finally(noteSandbox)),
    signal,
  };
}
