import { correctionPrompt, type Execution, executionPrompt } from '../claude/prompts/execution.js';
import type { Turn } from '../claude/run/types.js';
import { runVerifyCommand } from '../claude/verify.js';
import { Failure } from '../core/failure.js';
import { planOf } from '../gate/ledger/ledger.js';
import { withWork } from '../gate/ledger/transitions.js';
import { describeStates, reportEvent, reportsIn } from '../plan/reports.js';
import { afterReport, blockedSteps, nameSteps, type StepRange, type StepStates } from '../plan/steps.js';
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
  job.record({ type: 'verification', commit, passed: result.passed });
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

/** Puts what Claude said into the audit trail, and gives the steps' states after it. */
function takeReports(job: Job, turn: Turn, before: StepStates, asked: number[], correction: boolean): StepStates {
  const reports = reportsIn(turn.answers);
  const words = [...new Set(turn.replies)].join('\n\n');
  const about = { asked, criteriaCount: job.plan.criteria.length, correction };
  const said = reports.length > 0 || turn.failure ? reports : [words];
  job.record(...said.map((each) => reportEvent(each, about)));
  return reports.reduce((states, report) => afterReport(states, asked, report), afterReport(before, asked, undefined));
}

/** Has Claude do some steps, until they pass verification. The ledger then holds the finished work, if there is any. */
export async function carryOut(
  job: Job,
  site: Site,
  range: StepRange,
  briefing: Briefing,
): Promise<{ stepStates: StepStates; files?: Files }> {
  const { verifyCommand } = job.context.inputs;
  const plan = planOf(job.ledger);
  const blocked = Object.fromEntries(blockedSteps(plan.stepStates).map((number) => [number, 'blocked'] as const));
  const execution: Execution = {
    ...briefing,
    planId: plan.id,
    planText: job.state.planText ?? '',
    plan: job.plan,
    range,
    blockers: describeStates(blocked, job.history()),
    hasWork: plan.work !== undefined,
    baseConfig: site.worktree.ignoredConfig,
    verifyCommand,
  };
  let title = `Claude does ${nameSteps(range.numbers)}`;
  let prompt = (resumed: boolean): string => executionPrompt(execution, resumed);
  let stepStates = { ...plan.stepStates, ...plan.work?.stepStates };

  startSteps(job, range);
  for (let corrections = 0; ; corrections++) {
    const turn = await ask(job, site, title, prompt);
    stepStates = takeReports(job, turn, stepStates, range.numbers, corrections > 0);
    if (turn.failure) throw turn.failure;
    const done = await commitWork(job, site, { range, stepStates });
    const work = done && { commit: done.commit, stepStates };
    job.change((ledger) => withWork(ledger, work));
    const result =
      done && verifyCommand !== undefined ? await verify(job, site, done.commit, verifyCommand) : undefined;
    if (!result || result.passed) {
      job.change((ledger) => withWork(ledger, work && { ...work, completes: range.last }));
      if (!done && corrections > 0) job.note('`verify-command` failed, and Claude answered by undoing its changes.');
      endSteps(job, stepStates);
      return { stepStates, files: done && withConflicts(job, site, done.files) };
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
