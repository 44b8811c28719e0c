import type { Session } from '../../claude/session.js';
import type { Cost } from '../../core/cost.js';
import { Failure, messageOf } from '../../core/failure.js';
import { bestEffort } from '../../core/log.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { withSaved, withWorkRef } from '../../gate/ledger/transitions.js';
import type { Archive } from '../../state/archive.js';
import type { Context } from './context.js';

export type Saving = Pick<Context, 'store' | 'machine' | 'operation' | 'log'>;

/** All of an archive but its transcript. `pending` is what a call that is under way has cost so far. */
export async function gather(
  { machine, operation }: Saving,
  session: Session,
  ledger: Ledger,
  pending?: Cost,
): Promise<Archive> {
  const manifest = {
    sessionId: session.id,
    ledger,
    events: operation.events(pending),
    proposal: operation.state.proposal,
  };
  if (operation.phase !== 'execute' || !ledger.plan?.work) return { manifest };
  const { pack, lfsTree } = await machine.workspace.pack(ledger.plan.work.commit, ledger.plan.expectedHead);
  return { manifest: { ...manifest, lfsTree }, pack };
}

/** Saves the session and any unpushed work, if there is anything new. The operation's state says how that went. */
export async function saveArchive(context: Saving): Promise<void> {
  const { store, machine, operation, log } = context;
  const { session, unsaved, ref } = operation.state;
  const { phase } = operation;
  if (!session || !unsaved || !phase || phase === 'ask') return;

  let archive: Archive | undefined;
  let why: string | undefined;
  try {
    archive = await gather(context, session, operation.ledger);
    const { saved, problem } = await store.save(ref, { ...archive, transcript: machine.claude.transcriptOf(session) });
    // A copy on this machine serves a job that goes on to wait. After an execution, the last upload is worth more.
    const keepsEarlier = problem && phase === 'execute' && operation.ledger.plan?.saved?.id !== undefined;
    if (!keepsEarlier) operation.change((ledger) => withSaved(ledger, phase, saved, session.id));
    why = problem;
  } catch (error) {
    log.warning(messageOf(error));
    why = error instanceof Failure ? error.message : 'The log says why.';
  }
  operation.update({ saveProblem: why === undefined ? undefined : { why } });
  if (why !== undefined) {
    log.info(`The session could not be saved. ${why}`);
    const workRef =
      archive?.pack && store.saveWorkElsewhere && (await bestEffort(log, store.saveWorkElsewhere(archive)));
    if (workRef) operation.change(withWorkRef, { saveProblem: { why, workRef } });
  }
  // Only now: if the step is killed before, its post step saves again.
  operation.update({ unsaved: false });
}
