import * as z from 'zod/mini';
import { untilAborted } from '../../core/abort.js';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import type { FailedJob } from '../../gate/context/items.js';
import { clip } from '../../text/escape.js';
import { LogExcerpt } from '../../text/log-excerpt.js';
import type { Reader } from './reader.js';

const conclusion = z.nullish(z.string());

const runSchema = z.object({
  id: z.number(),
  name: z.nullish(z.string()),
  workflow_id: z.number(),
  event: z.string(),
  conclusion,
});

const jobSchema = z.object({
  id: z.number(),
  name: z.string(),
  conclusion,
  steps: z.nullish(z.array(z.object({ name: z.string(), conclusion }))),
});

const runPagesSchema = z.array(z.object({ workflow_runs: z.array(runSchema) }));
const jobPagesSchema = z.array(z.object({ jobs: z.array(jobSchema) }));
const redirectSchema = z.object({ location: z.string() });

/** These run on a branch's head without testing it, and anyone can put words in their logs. */
const CONVERSATION_EVENTS = [
  'issue_comment',
  'issues',
  'discussion',
  'discussion_comment',
  'pull_request_review',
  'pull_request_review_comment',
];

type Run = z.infer<typeof runSchema>;
type Job = z.infer<typeof jobSchema>;

function hasFailed({ conclusion }: { conclusion?: string | null }): boolean {
  return conclusion === 'failure' || conclusion === 'timed_out';
}

/** GitHub gives a job that ran out of time this conclusion too. */
function wasCancelled({ conclusion }: { conclusion?: string | null }): boolean {
  return conclusion === 'cancelled';
}

/** A workflow's newest verdict counts. A run that is still going or was cancelled has none, and may hold a failed job. */
function runsToRead(runs: readonly Run[]): Run[] {
  const newestFirst = runs
    .filter(({ event, conclusion }) => !CONVERSATION_EVENTS.includes(event) && conclusion !== 'skipped')
    .sort((a, b) => b.id - a.id);
  const verdicts = newestFirst.filter((run) => hasFailed(run) || run.conclusion === 'success');
  const isNewest = (run: Run, among: readonly Run[]): boolean =>
    among.find(({ workflow_id, event }) => workflow_id === run.workflow_id && event === run.event) === run;
  return [
    ...verdicts.filter((run) => hasFailed(run) && isNewest(run, verdicts)),
    ...newestFirst.filter((run) => !run.conclusion || (wasCancelled(run) && isNewest(run, newestFirst))),
  ];
}

/** Beside a failed job, a cancelled one is only its consequence. One that never started has nothing to show. */
function jobsToShow(jobs: readonly Job[]): Job[] {
  const failed = jobs.filter(hasFailed);
  return failed.length > 0 ? failed : jobs.filter((job) => wasCancelled(job) && job.steps?.length);
}

async function failedJobsOf(reader: Reader, run: Run): Promise<FailedJob[]> {
  const { octokit, repository } = reader.client;
  const pages = await reader.pages('first', (page) =>
    octokit.actions.listJobsForWorkflowRun({ ...repository, run_id: run.id, ...page }),
  );
  return jobsToShow(jobPagesSchema.parse(pages).flatMap(({ jobs }) => jobs)).map((job) => ({
    kind: 'job',
    id: job.id,
    workflow: run.name ?? '',
    name: job.name,
    step: job.steps?.find((step) => hasFailed(step) || wasCancelled(step))?.name,
    wasCancelled: wasCancelled(job),
  }));
}

/** A log that breaks off, or takes too long, still gives what was found in it so far. */
async function readLog(reader: Reader, id: number, redact: (text: string) => string): Promise<string | undefined> {
  const { octokit, repository, transport } = reader.client;
  const excerpt = new LogExcerpt();
  const cut = (line: string, maxChars: number): string => clip(redact(line), maxChars);
  const isWhole = await reader.optional('logs', async () => {
    const query = { ...repository, job_id: id, request: { redirect: 'manual' as const } };
    const { headers } = await reader.request(() => octokit.actions.downloadJobLogsForWorkflowRun(query));
    const reading = transport.read(redirectSchema.parse(headers).location, reader.signal, (text) => excerpt.add(text));
    await untilAborted(reader.signal, reading);
    return true;
  });
  if (isWhole) return excerpt.finish(CONTEXT_LIMITS.logChars, cut);
  excerpt.dropUnfinishedLine();
  const found = excerpt.finish(CONTEXT_LIMITS.logChars, cut);
  return found === '' ? undefined : `${found}\n[The rest of the log could not be read.]`;
}

/** The failed jobs on a commit, from its newest run on. Those within the limit come with their logs. */
export async function readFailedJobs(
  reader: Reader,
  commit: string,
  redact: (text: string) => string,
): Promise<FailedJob[]> {
  const { octokit, repository } = reader.client;
  const listed = await reader.optional('jobs', async () => {
    const pages = await reader.pages('first', (page) =>
      octokit.actions.listWorkflowRunsForRepo({ ...repository, head_sha: commit, ...page }),
    );
    return runPagesSchema.parse(pages).flatMap(({ workflow_runs }) => workflow_runs);
  });
  const runs = runsToRead(listed ?? []);
  reader.hasUnlisted ||= runs.length > CONTEXT_LIMITS.runs;
  const byRun = await Promise.all(
    runs.slice(0, CONTEXT_LIMITS.runs).map((run) => reader.optional('jobs', () => failedJobsOf(reader, run))),
  );
  // Every run's first job comes before any run's second, so that one matrix cannot crowd out the other workflows.
  const jobs = byRun
    .flatMap((ofRun = []) => ofRun.map((job, place) => ({ job, place })))
    .sort((a, b) => a.place - b.place);
  return Promise.all(
    jobs.map(async ({ job }, index) =>
      index < CONTEXT_LIMITS.jobs ? { ...job, log: await readLog(reader, job.id, redact) } : job,
    ),
  );
}
