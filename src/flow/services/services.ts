import { journalPath, type Step } from '../../action/start.js';
import type { AuditEvent } from '../../core/events.js';
import type { Log } from '../../core/log.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { Client } from '../../github/client.js';
import { Comments } from '../../github/comments.js';
import { Issue } from '../../github/issue.js';
import { Pull } from '../../github/pull.js';
import { Journal } from '../../state/journal.js';
import type { Secrets } from '../../text/secrets.js';
import { ArchiveStore } from './archive-store.js';
import { CommentStore } from './comment-store.js';
import type { StepConfig } from './config.js';
import { Machine } from './machine.js';
import { WorkRef } from './work-ref.js';

/** A cancelled job has five minutes left for all its post steps. */
const POST_STEP_WAIT_MS = 30_000;

/** What this step has done, kept apart from the pull request because writing there can fail. */
interface StepTotals {
  eventsByOperation: Map<string, AuditEvent[]>;
  ledger?: Ledger;
  sessionId?: string;
}

/** The step's ways to the outside. A function picks those that it uses. */
export interface Services {
  log: Log;
  secrets: Secrets;
  /** Aborts, with a Failure, when the run is cancelled. */
  cancellation: AbortSignal;
  github: Client;
  pull: Pull;
  comments: CommentStore;
  archives: ArchiveStore;
  workRef: WorkRef;
  machine: Machine;
  journal: Journal;
  totals: StepTotals;
}

/** What a step has before its inputs are checked. */
export type Basics = Pick<Services, 'log' | 'secrets' | 'cancellation'>;

export function createServices(config: StepConfig, basics: Basics, step: Step['name']): Services {
  const { runner, token, pullNumber, issue, keys, directory } = config;
  const { log, secrets, cancellation } = basics;
  const longestWaitMs = step === 'post' ? POST_STEP_WAIT_MS : undefined;
  const github = new Client({ ...runner, token, log, cancellation, longestWaitMs });
  const pull = issue ? new Issue(github, pullNumber, issue) : new Pull(github, pullNumber);
  const machine = new Machine(config, basics);
  return {
    ...basics,
    github,
    pull,
    comments: new CommentStore(new Comments(github, pullNumber, pull.needs), keys, secrets, cancellation),
    archives: new ArchiveStore(config, github, log),
    workRef: new WorkRef(config, machine, cancellation),
    machine,
    journal: new Journal(journalPath(directory), keys),
    totals: { eventsByOperation: new Map() },
  };
}
