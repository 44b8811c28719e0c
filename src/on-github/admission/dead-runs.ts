import { type AuditEvent, eventsOf, timestamp } from '../../core/events.js';
import { bestEffort } from '../../core/log.js';
import type { Ledger, OperationRef } from '../../gate/ledger/ledger.js';
import { type Contender, contenders, isAlive, staleComments } from '../../gate/ledger/queue.js';
import { entryAt, type Thread } from '../../gate/ledger/thread.js';
import {
  deadOperationClosed,
  withSaved,
  withSequence,
  withSince,
  withSpend,
  withWorkRef,
} from '../../gate/ledger/transitions.js';
import { lookUpRun } from '../../github/runs.js';
import { diedAnsweringComment } from '../../render/answer-comment.js';
import { planStatus } from '../../render/parts/plan-status.js';
import { diedComment } from '../../render/result-comment.js';
import { StatusWriter } from '../host/status.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';

type Config = Pick<StepConfig, 'inputs' | 'stepId' | 'commentContext'>;
type Uses = Pick<Services, 'github' | 'pull' | 'comments' | 'archives' | 'workRef' | 'log' | 'clock'>;

async function isDead({ github, clock }: Uses, stepId: string, contender: Contender): Promise<boolean> {
  // This step runs one operation at a time, so any other of its own is over.
  if (contender.job.id.startsWith(stepId)) return true;
  return !isAlive(contender, await lookUpRun(github, contender.job.runId), clock.now());
}

interface KnownState {
  ledger: Ledger;
  events: AuditEvent[];
}

/** What the operation saved: the later of its last artifact and the work ref. */
async function lastSave(
  { archives, workRef }: Uses,
  { job, phase }: NonNullable<Ledger['active']>,
): Promise<KnownState | undefined> {
  const found = await archives.findLast(job);
  const uploaded = found && {
    ...found.manifest,
    ledger: withSaved(found.manifest.ledger, phase, found.saved, found.manifest.sessionId),
  };
  const inGit = phase === 'execute' ? (await workRef.open())?.manifest : undefined;
  if (inGit?.ledger.active?.job.id !== job.id || inGit.events.length < (uploaded?.events.length ?? 0)) return uploaded;
  return { ...inGit, ledger: withWorkRef(inGit.ledger) };
}

/** What the dead operation knew last. Without the REST API it could still save, though not edit a comment. */
async function lastKnownState(services: Uses, thread: Thread): Promise<KnownState> {
  const { active, sequence } = thread.ledger;
  const saved = active && (await lastSave(services, active));
  if (saved && saved.ledger.sequence >= sequence) {
    return { ledger: withSequence(saved.ledger, sequence), events: saved.events };
  }
  const events = entryAt(thread, active?.commentId)?.record.events ?? [];
  return { ledger: withSpend(thread.ledger, { usd: 0, lowerBound: true }), events };
}

/** Ends, on its behalf, the operation that holds the pull request. */
async function closeDeadOperation(
  { inputs, commentContext }: Config,
  services: Uses,
  thread: Thread,
  { job, commentId, lastSeen }: Contender,
): Promise<Ledger> {
  const { clock, comments, log } = services;
  log.info(`Run ${job.runId} ended without reporting. Taking over from what it saved.`);
  const known = await lastKnownState(services, thread);
  const settled = deadOperationClosed(known.ledger, lastSeen);
  // Nobody was told of the checkpoint, so no `continue` so far was an answer to it.
  const since = { commentId: thread.comments.at(-1)?.id ?? commentId, at: timestamp(clock.now()) };
  const isUnseenPause = known.ledger.active?.phase === 'execute' && settled.plan?.stage === 'paused';
  const ledger = isUnseenPause ? withSince(settled, since) : settled;
  const wasQuestion = known.ledger.active?.phase === 'ask';
  const wasCutShort =
    eventsOf('failure', known.events).length === 0 && (wasQuestion || (ledger.draft ?? ledger.plan?.stop));
  const failure = {
    type: 'failure',
    reason: 'run-died',
    at: timestamp(clock.now()),
    by: job.actor,
    runId: job.runId,
  } as const;
  const events = wasCutShort ? [...known.events, failure] : known.events;

  const context = { ...commentContext, runId: job.runId };
  const text = wasQuestion ? diedAnsweringComment(context) : diedComment(context, ledger, events, inputs);
  await new StatusWriter({ inputs, commentContext }, services).showDied(job, ledger, commentId, events);
  await comments.rewrite(commentId, text, { job, role: 'final', events, ledger });
  if (ledger.plan) {
    await bestEffort(log, comments.restate(ledger.plan, planStatus(commentContext, ledger.plan, inputs), ledger));
  }
  return ledger;
}

/** Clears up after operations whose runs died. `living` are the others that hold the pull request or wait for it. */
export async function clearDeadRuns(
  config: Config,
  services: Uses,
  seen: Thread,
  self: OperationRef,
): Promise<{ thread: Thread; living: Contender[] }> {
  const { comments, log } = services;
  const othersIn = (thread: Thread): Contender[] => contenders(thread).filter(({ job }) => job.id !== self.id);
  const verdicts = await Promise.all(
    othersIn(seen).map(async (each) => ((await isDead(services, config.stepId, each)) ? [each.job.id] : [])),
  );
  const dead = new Set(verdicts.flat());

  // A run that looks dead may have finished properly since the comments were read.
  let thread = dead.size > 0 ? await comments.read() : seen;
  const others = othersIn(thread);
  const living = others.filter(({ job }) => !dead.has(job.id));
  const holder = others.find(({ job, kind }) => kind === 'active' && dead.has(job.id));
  if (holder) {
    const ledger = await closeDeadOperation(config, services, thread, holder);
    thread = { ...comments.thread, ledger };
  }

  const isGoing = ({ id }: OperationRef): boolean => id === self.id || living.some(({ job }) => job.id === id);
  await Promise.all(staleComments(thread, isGoing).map(({ comment }) => bestEffort(log, comments.remove(comment.id))));
  return { thread, living };
}
