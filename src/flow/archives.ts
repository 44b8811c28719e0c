import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { transcriptPath } from '../claude/session.js';
import { Failure, messageOf } from '../core/failure.js';
import type { JobRef, Phase, Saved } from '../gate/ledger/ledger.js';
import { checkSize, LIMITS } from '../core/limits.js';
import { withSaved } from '../gate/ledger/transitions.js';
import type { Unavailable } from '../github/artifacts.js';
import { listArtifacts } from '../github/runs.js';
import { type Archive, type Manifest, readArchive, writeArchive } from '../state/archive.js';
import type { Context } from './context.js';
import type { Job } from './job.js';
import { untilAborted } from './until-aborted.js';

const FILE_NAME = 'session.bin';
const UPLOAD_ATTEMPTS = 2;
const UPLOAD_MS = 25_000;
const SLOWEST_BYTES_PER_MS = 250;

export type Loss = Unavailable | 'not-uploaded';

function namePrefix(context: Context, job: JobRef): string {
  return `plangate-${context.pullNumber}-${job.id}-`;
}

/** Every archive that this step wrote or downloaded stays here, so a waiting job needs no artifact. */
function localFile(context: Context, name: string): string {
  return path.join(context.directory, 'archives', name, FILE_NAME);
}

async function gather(job: Job, sessionId: string): Promise<Archive> {
  const { context, state, ledger } = job;
  const transcript = state.session && transcriptPath(state.session);
  if (transcript) {
    checkSize('The session', fs.statSync(transcript).size, LIMITS.sessionBytes, 'bytes', 'Split the task.');
  }
  const archive = { manifest: { sessionId, ledger, events: job.events(), proposal: state.proposal }, transcript };
  if (job.phase !== 'execute' || !ledger.plan?.work) return archive;

  const pack = path.join(context.directory, 'work.pack');
  await (await context.workshop.repository()).pack(ledger.plan.work.commit, ledger.plan.expectedHead, pack);
  checkSize(
    'The unpushed work',
    fs.statSync(pack).size,
    LIMITS.workBytes,
    'bytes',
    'Keep build products out with `.gitignore`.',
  );
  return { ...archive, pack };
}

async function store(job: Job, sessionId: string): Promise<Saved> {
  const { context } = job;
  const archive = await gather(job, sessionId);
  let deadline: AbortSignal | undefined;
  for (let attempt = 1; ; attempt++) {
    // A new name each time: an upload whose reply was lost has taken its name for the rest of the run.
    const saved = {
      name: namePrefix(context, job.state.job) + randomBytes(3).toString('hex'),
      runId: context.runner.runId,
    };
    const file = localFile(context, saved.name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    await writeArchive(file, archive, context.keys, saved.name);
    if (!context.runner.hasArtifacts) return saved;
    // The library would retry for minutes, while people wait for a comment that does not depend on it.
    const limit = (deadline ??= AbortSignal.timeout(
      UPLOAD_MS + Math.ceil(fs.statSync(file).size / SLOWEST_BYTES_PER_MS),
    ));
    try {
      const upload = (): Promise<number> => untilAborted(limit, context.artifacts.upload(saved.name, file));
      return { ...saved, id: await context.log.group('Save the session', upload) };
    } catch {
      if (attempt === UPLOAD_ATTEMPTS || limit.aborted) return saved;
    }
  }
}

async function tryToSave(job: Job, phase: Phase, sessionId: string): Promise<string | undefined> {
  try {
    const saved = await store(job, sessionId);
    // A copy on this machine serves a job that goes on to wait. After an execution, the last upload is worth more.
    const keepsEarlier = saved.id === undefined && phase === 'execute' && job.ledger.plan?.saved?.id !== undefined;
    if (!keepsEarlier) job.change((ledger) => withSaved(ledger, phase, saved, sessionId));
    if (saved.id !== undefined) return undefined;
    return job.context.runner.hasArtifacts ? 'The upload failed.' : 'This GitHub server has no artifacts.';
  } catch (error) {
    job.context.log.warning(messageOf(error));
    return error instanceof Failure ? error.message : 'The log says why.';
  }
}

/** Saves the session and any unpushed work, if there is anything new. If it cannot, it leaves a note and gives false. */
export async function saveArchive(job: Job): Promise<boolean> {
  const { session, unsaved } = job.state;
  const { phase } = job;
  if (!session || !unsaved || !phase) return true;
  const problem = await tryToSave(job, phase, session.id);
  const consequence = 'A later run goes on from an earlier save, or starts a fresh session from the text of the plan.';
  if (problem) job.note(`The session could not be saved. ${problem} ${consequence}`);
  job.update({ unsaved: false });
  return problem === undefined;
}

export async function openArchive(context: Context, saved: Saved): Promise<Archive | Loss> {
  const file = localFile(context, saved.name);
  if (!fs.existsSync(file)) {
    if (saved.id === undefined || !context.runner.hasArtifacts) return 'not-uploaded';
    const unavailable = await context.artifacts.download(saved.id, file);
    if (unavailable) return unavailable;
  }
  return readArchive(file, context.keys, saved.name).catch(() => 'damaged' as const);
}

export function unreachable(): Failure {
  return new Failure('github-error', 'GitHub kept failing while the saved work was being downloaded.');
}

/** The newest archive that a job uploaded, found by its name because the job may never have said where it is. */
export async function findLastArchive(
  context: Context,
  job: JobRef,
): Promise<{ saved: Saved; manifest: Manifest } | undefined> {
  if (!context.runner.hasArtifacts) return undefined;
  const [newest] = (await listArtifacts(context.client, job.runId))
    .filter(({ name }) => name.startsWith(namePrefix(context, job)) && /^[\w-]+$/.test(name))
    .sort((a, b) => b.id - a.id);
  if (!newest) return undefined;
  const saved = { ...newest, runId: job.runId };
  const archive = await openArchive(context, saved);
  if (archive === 'unreachable') throw unreachable();
  return typeof archive === 'string' ? undefined : { saved, manifest: archive.manifest };
}
