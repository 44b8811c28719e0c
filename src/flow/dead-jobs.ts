import { type AuditEvent, eventsOf, timestamp } from '../core/events.js';
import type { JobRef, Ledger } from '../gate/ledger/ledger.js';
import { type Contender, contenders, isAlive, litter } from '../gate/ledger/queue.js';
import { entryAt, type Thread } from '../gate/ledger/thread.js';
import { deadJobSettled, withPlan, withSaved, withSpend } from '../gate/ledger/transitions.js';
import { lookUpRun } from '../github/runs.js';
import { diedComment } from '../render/result.js';
import { planStatus } from '../render/standing.js';
import { findLastArchive } from './archives.js';
import { bestEffort } from './best-effort.js';
import type { Context } from './context.js';

export interface Census {
  thread: Thread;
  /** The other jobs that hold the pull request or wait for it. */
  living: Contender[];
}

async function isDead(context: Context, contender: Contender): Promise<boolean> {
  // This step runs one job at a time, so any other of its own is over.
  if (contender.job.id.startsWith(context.stepId)) return true;
  return !isAlive(contender, await lookUpRun(context.client, contender.job.runId), context.client.now());
}

/** What the dead job knew last. With an expired token it could still upload an archive, though not edit a comment. */
async function lastWords(context: Context, thread: Thread): Promise<{ ledger: Ledger; events: AuditEvent[] }> {
  const { active, sequence } = thread.ledger;
  const found = active && (await findLastArchive(context, active.job));
  if (active && found && found.manifest.ledger.sequence >= sequence) {
    const { ledger, events, sessionId } = found.manifest;
    return { ledger: { ...withSaved(ledger, active.phase, found.saved, sessionId), sequence }, events };
  }
  const events = entryAt(thread, active?.commentId)?.record.events ?? [];
  return { ledger: withSpend(thread.ledger, { usd: 0, lowerBound: true }), events };
}

/** Ends, on its behalf, the job that holds the pull request. */
async function settle(context: Context, thread: Thread, { job, commentId, lastSeen }: Contender): Promise<Ledger> {
  const { board, voice, inputs, log } = context;
  log.info(`Run ${job.runId} ended without reporting. Taking over from what it saved.`);
  const known = await lastWords(context, thread);
  const settled = deadJobSettled(known.ledger, lastSeen);
  // Nobody was told of the checkpoint, so no `continue` so far was an answer to it.
  const since = { commentId: thread.comments.at(-1)?.id ?? commentId, at: timestamp(context.client.now()) };
  const isUnseenPause = known.ledger.active?.phase === 'execute' && settled.plan?.stage === 'paused';
  const ledger = isUnseenPause ? withPlan(settled, { since }) : settled;
  const wasCutShort = eventsOf('failure', known.events).length === 0 && (ledger.draft ?? ledger.plan?.stop);
  const failure = {
    type: 'failure',
    reason: 'run-died',
    at: timestamp(context.client.now()),
    by: job.actor,
    runId: job.runId,
  } as const;
  const events = wasCutShort ? [...known.events, failure] : known.events;

  const text = diedComment({ ...voice, runId: job.runId }, ledger);
  await board.rewrite(commentId, text, { job, role: 'final', events, ledger });
  if (ledger.plan) await bestEffort(log, board.restate(ledger.plan, planStatus(voice, ledger.plan, inputs), ledger));
  return ledger;
}

/** Finds out who else is at the pull request, and clears up after the jobs that died. */
export async function takeCensus(context: Context, seen: Thread, self: JobRef): Promise<Census> {
  const othersIn = (thread: Thread): Contender[] => contenders(thread).filter(({ job }) => job.id !== self.id);
  const verdicts = await Promise.all(
    othersIn(seen).map(async (each) => ((await isDead(context, each)) ? [each.job.id] : [])),
  );
  const dead = new Set(verdicts.flat());

  // A run that looks dead may have finished properly since the comments were read.
  let thread = dead.size > 0 ? await context.board.read() : seen;
  const others = othersIn(thread);
  const living = others.filter(({ job }) => !dead.has(job.id));
  const holder = others.find(({ job, kind }) => kind === 'active' && dead.has(job.id));
  if (holder) {
    const ledger = await settle(context, thread, holder);
    thread = { ...context.board.thread, ledger };
  }

  const isGoing = ({ id }: JobRef): boolean => id === self.id || living.some(({ job }) => job.id === id);
  await Promise.all(
    litter(thread, isGoing).map(({ comment }) => bestEffort(context.log, context.board.remove(comment.id))),
  );
  return { thread, living };
}
