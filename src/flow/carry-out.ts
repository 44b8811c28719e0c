import { correctionPrompt, type Execution, executionPrompt } from '../claude/prompts.js';
import { runVerifyCommand } from '../claude/verify.js';
import { Failure } from '../core/failure.js';
import { planOf } from '../gate/ledger/ledger.js';
import type { Stretch } from '../plan/steps.js';
import { withWork } from '../gate/ledger/transitions.js';
import type { Files } from '../render/files.js';
import { paths } from '../render/format.js';
import { ask } from './ask.js';
import type { Job } from './job.js';
import type { Site } from './site.js';
import { endSteps, startSteps } from './step-events.js';
import { commitWork } from './work.js';

const MOST_CORRECTIONS = 2;

export type Briefing = Pick<Execution, 'notes' | 'stoppedBy'>;

async function verify(job: Job, site: Site, commit: string, command: string): ReturnType<typeof runVerifyCommand> {
  const { runner, workshop, log } = job.context;
  const options = { command, workspace: runner.workspace, env: workshop.env, signal: site.signal, log };
  const result = await log.group('Verify', () => site.worktree.checking(commit, () => runVerifyCommand(options)));
  site.signal.throwIfAborted();
  return result;
}

/** No plan can have named the loss of the pull request's own changes, so that is held like a sensitive surprise. */
function withConflicts(job: Job, { worktree }: Site, { changes, scope }: Files): Files {
  const conflicts = worktree.conflicts.filter(({ path }) => changes.some((change) => change.path === path));
  if (conflicts.length === 0) return { changes, scope };
  const where = paths(conflicts.map(({ path }) => path));
  job.note(
    `Claude edited the base branch's copy of ${where}, and that clashes with this pull request's version. Check the result.`,
  );
  const overwritten = conflicts.filter(({ kept }) => kept === 'claude').map(({ path }) => path);
  return {
    changes,
    scope: { ...scope, unplannedSensitive: [...new Set([...scope.unplannedSensitive, ...overwritten])] },
  };
}

/** Has Claude do some steps, until they pass verification. The ledger then holds the finished work, if there is any. */
export async function carryOut(
  job: Job,
  site: Site,
  stretch: Stretch,
  briefing: Briefing,
): Promise<{ reply: string; files?: Files }> {
  const { verifyCommand } = job.context.inputs;
  const plan = planOf(job.ledger);
  const execution: Execution = {
    ...briefing,
    planId: plan.id,
    planText: job.state.planText ?? '',
    stretch,
    stepCount: job.plan.steps.length,
    hasWork: plan.work !== undefined,
    baseConfig: site.worktree.ignoredConfig,
    verifyCommand,
  };
  let title =
    stretch.first === stretch.last
      ? `Claude does step ${stretch.first}`
      : `Claude does steps ${stretch.first} to ${stretch.last}`;
  let prompt = (resumed: boolean): string => executionPrompt(execution, resumed);

  startSteps(job, stretch);
  for (let corrections = 0; ; corrections++) {
    const turn = stretch.hasWork || corrections > 0 ? await ask(job, site, title, prompt) : undefined;
    if (turn?.failure) throw turn.failure;
    const done = await commitWork(job, site, stretch);
    const result =
      done && verifyCommand !== undefined ? await verify(job, site, done.commit, verifyCommand) : undefined;
    if (!result || result.passed) {
      job.change((ledger) => withWork(ledger, done && { commit: done.commit, completes: stretch.last }));
      if (!done && corrections > 0) job.note('`verify-command` failed, and Claude answered by undoing its changes.');
      endSteps(job, 'done');
      return { reply: turn?.reply ?? '', files: done && withConflicts(job, site, done.files) };
    }
    if (corrections === MOST_CORRECTIONS) {
      throw new Failure(
        'verify-failed',
        `\`verify-command\` still fails after ${MOST_CORRECTIONS} corrections.`,
        result.output.slice(-2_500),
      );
    }
    title = 'Claude corrects its work';
    const correction = correctionPrompt(verifyCommand ?? '', result);
    const afresh = executionPrompt({ ...execution, stoppedBy: 'verify-failed', hasWork: true }, false);
    prompt = (resumed) => (resumed ? correction : `${afresh}\n\n${correction}`);
  }
}
