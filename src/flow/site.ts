import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Claude } from '../claude/run/run.js';
import { restoreTranscript, type Session } from '../claude/session.js';
import { Failure } from '../core/failure.js';
import type { Saved } from '../gate/ledger/ledger.js';
import type { Repository, Revisions } from '../git/repository.js';
import type { Worktree } from '../git/workspace/worktree.js';
import type { Archive } from '../state/archive.js';
import { type Loss, openArchive } from './archives.js';
import { configureClaude } from './configure.js';
import type { Job } from './job.js';
import { untilAborted } from './until-aborted.js';

const LOSSES: Record<Loss, string> = {
  missing: 'its artifact has expired or was deleted',
  forbidden: 'the token may not download it. Add `actions: read` under `permissions:` in the workflow',
  damaged: 'its artifact is damaged',
  unreachable: 'GitHub kept failing',
  'not-uploaded': 'it could not be uploaded',
};

export function explainLoss(loss: Loss): string {
  return `The saved session could not be restored, because ${LOSSES[loss]}.`;
}

/** What a job has fetched, before it touches the workspace. */
export interface Supplies {
  repository: Repository;
  revisions: Revisions;
  archive: Archive | undefined;
  loss: Loss | undefined;
}

/** Where a job works. */
export interface Site extends Supplies {
  worktree: Worktree;
  claude: () => Promise<Claude>;
  /** Aborts, with a Failure, on cancellation or when the phase's time is up. */
  signal: AbortSignal;
}

/** The install, the fetch and the download run side by side. */
export function gatherSupplies(
  job: Job,
  wanted: { head: string; base: string; saved?: Saved; needsModel: boolean },
): Promise<Supplies> {
  const { context } = job;
  return context.log.group('Prepare', async () => {
    const repository = await context.workshop.repository();
    const all = Promise.all([
      context.workshop.fetch(wanted.head, wanted.base),
      wanted.saved && openArchive(context, wanted.saved),
      wanted.needsModel && context.workshop.executable(),
    ]);
    const [revisions, opened] = await untilAborted(context.cancellation, all);
    const isLost = typeof opened === 'string';
    return { repository, revisions, archive: isLost ? undefined : opened, loss: isLost ? opened : undefined };
  });
}

export function newSession(job: Job, id: string = randomUUID()): Session {
  const directory = fs.mkdtempSync(path.join(job.context.directory, 'claude-'));
  job.update({ session: { id, directory } });
  return { id, directory };
}

function phaseSignal({ context }: Job): AbortSignal {
  const minutes = context.inputs.phaseTimeoutMinutes;
  const timeout = new AbortController();
  const failure = new Failure('timed-out', `The time ran out: \`phase-timeout-minutes\` is ${minutes}.`);
  setTimeout(() => timeout.abort(failure), minutes * 60_000).unref();
  return AbortSignal.any([context.cancellation, timeout.signal]);
}

/** Checks the branch out, with `work` on top of it, and puts the saved session in place. */
export async function openSite(
  job: Job,
  supplies: Supplies,
  options: { baseBranch: string; work?: string },
): Promise<Site> {
  const { repository, revisions, archive } = supplies;
  const worktree = await job.context.workshop.checkOut({ revisions, ...options });
  job.update({ worktree: worktree.state });
  if (archive?.transcript) restoreTranscript(newSession(job, archive.manifest.sessionId), archive.transcript);
  else newSession(job);

  let claude: Promise<Claude> | undefined;
  return {
    ...supplies,
    worktree,
    claude: () => (claude ??= configureClaude(job.context, repository, revisions.base)),
    signal: phaseSignal(job),
  };
}
