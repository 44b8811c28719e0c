import fs from 'node:fs';
import { type Session, transcriptPath } from '../../claude/session.js';
import { Failure, messageOf } from '../../core/failure.js';
import { checkSize, LIMITS } from '../../core/limits.js';
import { bestEffort } from '../../core/log.js';
import type { Phase } from '../../gate/ledger/ledger.js';
import { withSaved } from '../../gate/ledger/transitions.js';
import type { Archive } from '../../state/archive.js';
import { pause } from '../../system/pause.js';
import type { Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';
import type { WorkRef } from '../services/work-ref.js';
import type { Operation } from './operation.js';

/** Longer than a push takes as a rule, so that an execution which goes well uploads nothing. */
const SLOW_MS = 8_000;

export type SavingServices = Pick<Services, 'archives' | 'workRef' | 'machine' | 'log'>;

/** All of an archive but its session. */
async function gather(machine: Machine, operation: Operation, session: Session): Promise<Archive> {
  const { state, ledger } = operation;
  const manifest = { sessionId: session.id, ledger, events: operation.events(), proposal: state.proposal };
  if (operation.phase !== 'execute' || !ledger.plan?.work) return { manifest };

  const { pack, lfsTree } = await machine.pack(ledger.plan.work.commit, ledger.plan.expectedHead);
  const fix = 'Keep build products out with `.gitignore`.';
  checkSize('The unpushed work', fs.statSync(pack).size, LIMITS.workBytes, 'bytes', fix);
  return { manifest: { ...manifest, lfsTree }, pack };
}

/** Gives the problem, if there is one. */
async function upload(
  { archives }: SavingServices,
  operation: Operation,
  { phase, session }: { phase: Phase; session: Session },
  archive: Archive,
): Promise<string | undefined> {
  const transcript = transcriptPath(session);
  if (transcript) {
    checkSize('The session', fs.statSync(transcript).size, LIMITS.sessionBytes, 'bytes', 'Split the task.');
  }
  const { saved, problem } = await archives.save(operation.state.ref, { ...archive, transcript });
  // A copy on this machine serves a job that goes on to wait. After an execution, the last upload is worth more.
  const keepsEarlier = problem && phase === 'execute' && operation.ledger.plan?.saved?.id !== undefined;
  if (!keepsEarlier) operation.change((ledger) => withSaved(ledger, phase, saved, session.id));
  return problem;
}

async function saveInGit(workRef: WorkRef, operation: Operation, archive: Archive, why: string): Promise<void> {
  await workRef.save(archive);
  operation.update({ ledger: { ...operation.ledger, hasWorkRef: true }, saveProblem: { why, workRef: workRef.name } });
}

/** Saves the session and any unpushed work, if there is anything new. The operation's state says how that went. */
export async function saveArchive(services: SavingServices, operation: Operation): Promise<void> {
  const { machine, workRef, log } = services;
  const { session, unsaved } = operation.state;
  const { phase } = operation;
  if (!session || !unsaved || !phase) return;

  let archive: Archive | undefined;
  let problem: string | undefined;
  try {
    archive = await gather(machine, operation, session);
    problem = await upload(services, operation, { phase, session }, archive);
  } catch (error) {
    log.warning(messageOf(error));
    problem = error instanceof Failure ? error.message : 'The log says why.';
  }
  operation.update({ saveProblem: problem === undefined ? undefined : { why: problem } });
  if (problem !== undefined) {
    log.info(`The session could not be saved. ${problem}`);
    if (archive?.pack) await bestEffort(log, saveInGit(workRef, operation, archive, problem));
  }
  // Only now: if the step is killed before, its post step saves again.
  operation.update({ unsaved: false });
}

/** Runs `work`, which depends on GitHub. As soon as that has to wait, is slow or is cancelled, the work is saved. */
export async function savingIfDelayed<T>(
  services: SavingServices & Pick<Services, 'github' | 'cancellation'>,
  operation: Operation,
  work: () => Promise<T>,
): Promise<T> {
  const result = work();
  const over = new AbortController();
  const ended = Promise.allSettled([result]).then(() => over.abort());
  await Promise.race([
    services.github.whenWaiting(),
    pause(SLOW_MS, AbortSignal.any([services.cancellation, over.signal])),
  ]);
  if (!over.signal.aborted) await saveArchive(services, operation);
  await ended;
  return result;
}
