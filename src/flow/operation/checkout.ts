import type { Claude } from '../../claude/run/types.js';
import { restoreTranscript } from '../../claude/session.js';
import { untilAborted } from '../../core/abort.js';
import { Failure } from '../../core/failure.js';
import type { Saved } from '../../gate/ledger/ledger.js';
import type { Revisions } from '../../git/remote/fetch.js';
import type { Repository } from '../../git/repository.js';
import type { Worktree } from '../../git/workspace/worktree.js';
import type { Archive } from '../../state/archive.js';
import type { Loss } from '../services/archive-store.js';
import type { Services } from '../services/services.js';
import type { Operation } from './operation.js';

/** What an operation has fetched, before it touches the workspace. */
export interface Downloads {
  repository: Repository;
  revisions: Revisions;
  archive: Archive | undefined;
  loss: Loss | undefined;
}

/** The workspace, ready for Claude. */
export interface Checkout extends Downloads {
  worktree: Worktree;
  claude: () => Promise<Claude>;
  /** Aborts, with a Failure, on cancellation or when the phase's time is up. */
  signal: AbortSignal;
}

/** The install, the fetch and the download run side by side. */
export function download(
  { machine, archives, log, cancellation }: Pick<Services, 'machine' | 'archives' | 'log' | 'cancellation'>,
  wanted: { head: string; base: string; saved?: Saved; needsModel: boolean },
): Promise<Downloads> {
  return log.group('Prepare', async () => {
    const repository = await machine.repository();
    const all = Promise.all([
      machine.fetch(wanted.head, wanted.base),
      wanted.saved && archives.open(wanted.saved),
      wanted.needsModel && machine.executable(),
    ]);
    const [revisions, opened] = await untilAborted(cancellation, all);
    const isLost = typeof opened === 'string';
    return { repository, revisions, archive: isLost ? undefined : opened, loss: isLost ? opened : undefined };
  });
}

function timeLimit(minutes: number): AbortSignal {
  const timeout = new AbortController();
  const failure = new Failure('timed-out', `The time ran out: \`phase-timeout-minutes\` is ${minutes}.`);
  setTimeout(() => timeout.abort(failure), minutes * 60_000).unref();
  return timeout.signal;
}

/** Checks the branch out, with `work` on top of it, and puts the saved session in place. */
export async function checkOut(
  { machine, cancellation }: Pick<Services, 'machine' | 'cancellation'>,
  operation: Operation,
  downloads: Downloads,
  { timeoutMinutes, ...options }: { baseBranch: string; work?: string; timeoutMinutes: number },
): Promise<Checkout> {
  const { revisions, archive } = downloads;
  const worktree = await machine.checkOut({ revisions, ...options });
  const session = machine.newSession(archive?.transcript && archive.manifest.sessionId);
  operation.update({ worktree: worktree.state, session });
  if (archive?.transcript) restoreTranscript(session, archive.transcript);

  let claude: Promise<Claude> | undefined;
  return {
    ...downloads,
    worktree,
    claude: () => (claude ??= machine.claude(revisions.base)),
    signal: AbortSignal.any([cancellation, timeLimit(timeoutMinutes)]),
  };
}
