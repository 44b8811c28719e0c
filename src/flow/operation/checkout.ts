import type { WorkspaceFacts } from '../../claude/prompts/data.js';
import type { Claude } from '../../claude/run/types.js';
import { restoreTranscript } from '../../claude/session.js';
import { untilAborted } from '../../core/abort.js';
import { Failure } from '../../core/failure.js';
import type { Saved, Work } from '../../gate/ledger/ledger.js';
import type { Revisions } from '../../git/remote/fetch.js';
import type { Repository } from '../../git/repository.js';
import type { Worktree } from '../../git/workspace/worktree.js';
import { otherCopyNote, workspaceNotes } from '../../render/workspace-notes.js';
import type { Archive } from '../../state/archive.js';
import { blocks } from '../../text/escape.js';
import type { Loss } from '../services/archive-store.js';
import type { StepConfig } from '../services/config.js';
import type { Branches, Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';
import type { Operation } from './operation.js';

/** What an operation has fetched, before it touches the workspace. */
export interface Downloads {
  repository: Repository;
  revisions: Revisions;
  archive: Archive | undefined;
  loss: Loss | undefined;
  /** What holds the unpushed work that was asked for, or else an earlier state of it. */
  savedWork: Archive | undefined;
}

/** The workspace, ready for Claude. */
export interface Checkout extends Downloads {
  worktree: Worktree;
  facts: WorkspaceFacts;
  claude: () => Promise<Claude>;
  /** Aborts, with a Failure, on cancellation or when the phase's time is up. */
  signal: AbortSignal;
}

/** The install, the fetch and the download run side by side. */
export function download(
  services: Pick<Services, 'machine' | 'archives' | 'workRef' | 'log' | 'cancellation'>,
  wanted: Branches & { saved?: Saved; work?: Work; needsModel: boolean },
): Promise<Downloads> {
  const { machine, archives, workRef, log, cancellation } = services;
  return log.group('Prepare', async () => {
    // In a job that waits, what one operation wrote in its sandbox must not reach the next.
    await machine.confinement.close();
    const repository = await machine.repository();
    const all = Promise.all([
      machine.fetch(wanted),
      wanted.saved && archives.open(wanted.saved),
      wanted.needsModel && machine.executable(),
      wanted.needsModel && machine.launcher(),
    ]);
    const [revisions, opened] = await untilAborted(cancellation, all);
    const [archive, loss] = typeof opened === 'string' ? [undefined, opened] : [opened, undefined];
    const lacksWork = wanted.work && archive?.manifest.ledger.plan?.work?.commit !== wanted.work.commit;
    const inGit = lacksWork ? await workRef.open() : undefined;
    const isBetter = inGit && (!archive?.pack || inGit.manifest.ledger.sequence >= archive.manifest.ledger.sequence);
    return { repository, revisions, archive, loss, savedWork: isBetter ? inGit : archive };
  });
}

function timeLimit(minutes: number): AbortSignal {
  const timeout = new AbortController();
  const failure = new Failure('timed-out', `The time ran out: \`phase-timeout-minutes\` is ${minutes}.`);
  setTimeout(() => timeout.abort(failure), minutes * 60_000).unref();
  return timeout.signal;
}

async function runSetUp(machine: Machine, command: string, signal: AbortSignal): Promise<void> {
  const result = await machine.runCommand('setup-command', command, signal);
  if (result.passed) return;
  const message = `\`setup-command\` failed with exit code ${result.exitCode ?? 'none'}, so Claude was not called.`;
  throw new Failure('setup-failed', blocks(message, machine.adviceFor(result)), result.output.slice(-2_500));
}

/** Checks the branch out, with `work` on top of it, and puts the saved session in place. */
export async function checkOut(
  { inputs, commentContext }: Pick<StepConfig, 'inputs' | 'commentContext'>,
  { machine, cancellation, log }: Pick<Services, 'machine' | 'cancellation' | 'log'>,
  operation: Operation,
  downloads: Downloads,
  { baseBranch, work, setupCommand }: { baseBranch: string; work?: Work; setupCommand?: string },
): Promise<Checkout> {
  const { revisions, archive } = downloads;
  if (setupCommand !== undefined) await machine.launcher();
  const ofSavedWork = work?.sandbox && { state: work.sandbox, refused: [] };
  // The same object, so that hosts which are refused later are in it.
  const noteSandbox = (): void => operation.update({ sandbox: machine.confinement.report ?? ofSavedWork });
  noteSandbox();
  const signal = AbortSignal.any([cancellation, timeLimit(inputs.phaseTimeoutMinutes)]);
  const { worktree, findings } = await machine.checkOut({
    revisions,
    baseBranch,
    work: work?.commit,
    isMerge: work?.merged !== undefined,
    mayMerge: operation.phase === 'execute',
    setUp: setupCommand === undefined ? undefined : () => runSetUp(machine, setupCommand, signal),
  });
  const session = machine.newSession(archive?.transcript && archive.manifest.sessionId);
  operation.update({ session });
  if (archive?.transcript) restoreTranscript(session, archive.transcript);

  const otherCopy = inputs.checkoutPath === undefined && otherCopyNote(commentContext, findings.clones);
  if (otherCopy) log.warning(otherCopy);
  for (const note of [otherCopy, ...workspaceNotes(findings)]) if (note) operation.note(note);

  let claude: Promise<Claude> | undefined;
  return {
    ...downloads,
    worktree,
    facts: {
      head: revisions.head,
      baseBranch,
      baseConfig: worktree.ignoredConfig,
      staleSubmodules: findings.submodules.map(({ path }) => path),
      lfsPointers: findings.pointers,
    },
    claude: () => (claude ??= machine.claude(revisions).finally(noteSandbox)),
    signal,
  };
}
