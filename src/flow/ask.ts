import { runClaude, type Turn } from '../claude/run/run.js';
import { transcriptPath } from '../claude/session.js';
import { eventsOf } from '../core/events.js';
import { Failure } from '../core/failure.js';
import { mapTexts } from '../plan/answer.js';
import { usd } from '../render/format.js';
import { clip } from '../text/escape.js';
import type { Job } from './job.js';
import { newSession, type Site } from './site.js';

/** More would crowd the comment's record. The log has them all. */
const MOST_DENIALS = 50;

function budgetStop({ state }: Job): Failure {
  const { usd: amount = 0, input = 'pr-budget-usd' } = state.allowance ?? {};
  const message =
    input === 'pr-budget-usd'
      ? `The ${usd(amount)} that was left of \`pr-budget-usd\` is spent. Raise it to go on.`
      : `The budget of ${usd(amount)} (\`${input}\`) is spent. Going on gets a new budget.`;
  return new Failure('budget-reached', message);
}

/**
 * Loaded while Claude runs, so that it is ready when there are only seconds to save in. Planning always uploads.
 * An execution that succeeds does not, so there it waits until the CLI has had the cores to start with.
 */
function preloadUploader({ context: { runner, artifacts }, phase }: Job): void {
  if (!runner.hasArtifacts) return;
  setTimeout(() => void artifacts.load().catch(() => undefined), phase === 'plan' ? 0 : 3_000).unref();
}

function recordDenials(job: Job, { denials }: Turn): void {
  const { secrets } = job.context;
  const room = MOST_DENIALS - eventsOf('denial', job.state.events).length;
  const shown = (text: string): string => clip(secrets.redact(text), 200);
  job.record(
    ...denials
      .slice(0, room)
      .map(({ tool, input }) => ({ type: 'denial', tool: shown(tool), input: shown(input) }) as const),
  );
}

/** One turn of Claude's, on the job's session and within what is left of its budget. */
export async function ask(job: Job, site: Site, title: string, prompt: (resumed: boolean) => string): Promise<Turn> {
  const { inputs, log, secrets } = job.context;
  const claude = await site.claude();
  const session = job.state.session ?? newSession(job);
  const isPlanning = job.phase === 'plan';
  const turn = await log.group(title, () =>
    runClaude(claude, {
      session,
      mode: isPlanning ? 'plan' : inputs.permissionMode,
      prompt: secrets.redact(prompt(transcriptPath(session) !== undefined)),
      wholeRequest: secrets.redact(prompt(false)),
      model: (isPlanning ? inputs.planModel : undefined) ?? inputs.model,
      fallbackModel: inputs.fallbackModel,
      maxAttempts: inputs.maxAttempts,
      budgetLeftUsd: () => (job.state.allowance?.usd ?? 0) - (job.state.cost?.usd ?? 0),
      signal: site.signal,
      onCallStart: (call) => {
        job.update({ call });
        preloadUploader(job);
      },
      onCallEnd: (cost) => job.spend(cost),
    }),
  );
  recordDenials(job, turn);

  if (turn.sessionUnusable && transcriptPath(session) !== undefined) {
    job.note('Claude Code could not resume the saved session, so Claude started a fresh one.');
    newSession(job);
    return ask(job, site, title, prompt);
  }
  const redact = (text: string): string => secrets.redact(text);
  const failure = turn.failure?.reason === 'budget-reached' ? budgetStop(job) : turn.failure;
  return {
    ...turn,
    failure,
    answers: turn.answers.map((answer) => mapTexts(answer, redact)),
    replies: turn.replies.map(redact),
    planCandidates: turn.planCandidates.map(redact),
  };
}
