import fs from 'node:fs';
import { type Session, transcriptPath } from '../../claude/session.js';
import { Failure, messageOf } from '../../core/failure.js';
import { checkSize, LIMITS } from '../../core/limits.js';
import type { Phase } from '../../gate/ledger/ledger.js';
import { withSaved } from '../../gate/ledger/transitions.js';
import type { Archive } from '../../state/archive.js';
import { Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';
import type { Operation } from './operation.js';

type Uses = Pick<Services, 'archives' | 'machine' | 'log'>;

async function gather(machine: Machine, operation: Operation, session: Session): Promise<Archive> {
  const { state, ledger } = operation;
  const transcript = transcriptPath(session);
  if (transcript) {
    checkSize('The session', fs.statSync(transcript).size, LIMITS.sessionBytes, 'bytes', 'Split the task.');
  }
  const manifest = { sessionId: session.id, ledger, events: operation.events(), proposal: state.proposal };
  if (operation.phase !== 'execute' || !ledger.plan?.work) return { manifest, transcript };

  const { pack, lfsTree } = await machine.pack(ledger.plan.work.commit, ledger.plan.expectedHead);
  const fix = 'Keep build products out with `.gitignore`.';
  checkSize('The unpushed work', fs.statSync(pack).size, LIMITS.workBytes, 'bytes', fix);
  return { manifest: { ...manifest, lfsTree }, transcript, pack };
}

/** Gives the problem, if there is one. */
async function tryToSave(
  services: Uses,
  operation: Operation,
  phase: Phase,
  session: Session,
): Promise<string | undefined> {
  const { archives, machine, log } = services;
  try {
    const saved = await archives.save(operation.state.ref, await gather(machine, operation, session));
    // A copy on this machine serves a job that goes on to wait. After an execution, the last upload is worth more.
    const keepsEarlier =
      saved.id === undefined && phase === 'execute' && operation.ledger.plan?.saved?.id !== undefined;
    if (!keepsEarlier) operation.change((ledger) => withSaved(ledger, phase, saved, session.id));
    if (saved.id !== undefined) return undefined;
    return archives.canUpload ? 'The upload failed.' : 'This GitHub server has no artifacts.';
  } catch (error) {
    log.warning(messageOf(error));
    return error instanceof Failure ? error.message : 'The log says why.';
  }
}

/** Saves the session and any unpushed work, if there is anything new. If it cannot, it leaves a note and gives false. */
export async function saveArchive(services: Uses, operation: Operation): Promise<boolean> {
  const { session, unsaved } = operation.state;
  const { phase } = operation;
  if (!session || !unsaved || !phase) return true;
  const problem = await tryToSave(services, operation, phase, session);
  const consequence = 'A later run goes on from an earlier save, or starts a fresh session from the text of the plan.';
  if (problem) operation.note(`The session could not be saved. ${problem} ${consequence}`);
  operation.update({ unsaved: false });
  return problem === undefined;
}
