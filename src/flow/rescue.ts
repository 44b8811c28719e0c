import { costSoFar, endProcesses } from '../claude/cost/recovery.js';
import { Failure } from '../core/failure.js';
import { bestEffort } from './best-effort.js';
import type { Context } from './context.js';
import { endJob } from './ending.js';
import { Job } from './job.js';
import { jobStateSchema } from './job-state.js';
import { stop } from './stop.js';
import type { Result } from './tally.js';

/** The post step: finishes the job that the main step was killed in, or could not report. */
export async function rescue(context: Context): Promise<Result | undefined> {
  const job = new Job(context, jobStateSchema.parse(context.journal.read()));
  const { session, call, ending } = job.state;
  if (session && call) {
    await endProcesses(call);
    job.spend(await costSoFar(session, call));
  }

  // If GitHub cannot be read, saving still comes first: the archive is how a later run finds the work.
  const thread = await bestEffort(context.log, context.board.read());
  const holder = thread?.ledger.active?.job.id;
  if (thread && holder !== job.state.job.id && thread.ledger.handled.includes(job.state.job.trigger)) return undefined;
  if (thread && holder !== undefined && holder !== job.state.job.id) return undefined;
  return ending ? endJob(job, ending) : stop(job, new Failure('cancelled', 'The run was cancelled or killed.'));
}
