import { jobIdTokens } from '../../action/id-token.js';
import { journalPath, type Step } from '../../action/start.js';
import type { Clock } from '../../core/clock.js';
import type { AuditEvent } from '../../core/events.js';
import type { Surroundings } from '../../flow/host.js';
import type { Account } from '../../gate/ledger/account.js';
import type { Ledger } from '../../gate/ledger/ledger.js';
import { Client } from '../../github/client.js';
import { Comments } from '../../github/comments.js';
import { Issue } from '../../github/issue.js';
import { Pull } from '../../github/pull.js';
import { Reviews } from '../../github/reviews.js';
import { NO_CREDENTIAL } from '../../inputs/credentials.js';
import { type Machine, openMachine } from '../../machine/machine.js';
import type { Basics, MachineSettings } from '../../machine/settings.js';
import { Journal } from '../../state/journal.js';
import { seal, unseal } from '../../state/seal.js';
import { realClock } from '../../system/clock.js';
import { pause } from '../../system/pause.js';
import { ArchiveStore } from './archive-store.js';
import { CommentStore } from './comment-store.js';
import type { StepConfig } from './config.js';
import { JobWorkspace } from './job-workspace.js';
import { readContext } from './read-context.js';
import { reviewThreads } from './review-threads.js';
import { type PushSigned, pushSigned } from './signed-push.js';
import { WorkRef } from './work-ref.js';

/** A cancelled job has five minutes left for all its post steps. */
const POST_STEP_WAIT_MS = 30_000;
/** Longer than a push takes as a rule, so that one which goes well needs no upload. */
const SLOW_MS = 8_000;

/** What this step has done, kept apart from the pull request because writing there can fail. */
interface StepTotals {
  eventsByOperation: Map<string, AuditEvent[]>;
  ledger?: Ledger;
  sessionId?: string;
  /** The repository's spend, as last read. */
  account?: Account;
}

/** The step's ways to the outside. A function picks those that it uses. */
export interface Services extends Basics {
  clock: Clock;
  github: Client;
  pull: Pull;
  comments: CommentStore;
  reviews: Reviews;
  archives: ArchiveStore;
  workRef: WorkRef;
  surroundings: Surroundings;
  pushSigned: PushSigned;
  /** Resolves once GitHub makes a call wait or is slow, the run is cancelled, or `until` aborts. */
  whenDelayed: (until: AbortSignal) => Promise<void>;
  machine: Machine;
  jobWorkspace: JobWorkspace;
  journal: Journal;
  totals: StepTotals;
}

function machineSettings({ runner, token, ...config }: StepConfig): MachineSettings {
  return {
    ...config,
    env: runner.env,
    withheld: [token, runner.env.ACTIONS_RUNTIME_TOKEN],
    idTokens: (audience) => jobIdTokens(runner.env, audience),
    remote: { url: `${runner.serverUrl}/${runner.owner}/${runner.repo}.git`, token, sizeKb: runner.repositorySizeKb },
    jobFolder: runner.workspace,
    tempDir: runner.tempDir,
    toolCache: runner.toolCache,
    hidden: runner.ownFiles,
    bundleFolder: runner.bundleFolder,
    isHosted: runner.isHosted,
    hasPostStep: true,
    noCredential: NO_CREDENTIAL,
  };
}

export function createServices(config: StepConfig, basics: Basics, step: Step['name']): Services {
  const { runner, token, pullNumber, issue, keys, directory } = config;
  const { log, cancellation } = basics;
  const longestWaitMs = step === 'post' ? POST_STEP_WAIT_MS : undefined;
  const github = new Client({ ...runner, token, log, cancellation, longestWaitMs });
  const clock = realClock(cancellation, () => github.now());
  const pull = issue ? new Issue(github, pullNumber, issue) : new Pull(github, pullNumber);
  const jobWorkspace = new JobWorkspace(config, basics);
  const machine = openMachine(machineSettings(config), basics, (takenAway) => jobWorkspace.guard(takenAway));
  const comments = new CommentStore(
    new Comments(github, pullNumber, pull.needs),
    { seal: (...given) => seal(keys, ...given), unseal: (comment) => unseal(keys, comment) },
    { ...basics, clock },
  );
  const reviews = new Reviews(github, pullNumber);
  return {
    ...basics,
    ...{ clock, github, pull, comments, reviews, machine, jobWorkspace },
    archives: new ArchiveStore(config, github, log, clock),
    workRef: new WorkRef(config, machine.workspace, cancellation),
    surroundings: {
      read: (asked) => readContext(config.commentContext, { ...basics, github, comments }, asked),
      threads: reviewThreads({ ...basics, reviews, clock }),
    },
    pushSigned: (...given) => pushSigned(github, ...given),
    whenDelayed: (until) =>
      Promise.race([github.whenWaiting(), pause(SLOW_MS, AbortSignal.any([cancellation, until]))]),
    journal: new Journal(journalPath(directory), keys),
    totals: { eventsByOperation: new Map() },
  };
}
