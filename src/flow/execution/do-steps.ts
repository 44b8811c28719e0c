import { correctionPrompt, type Execution, executionPrompt } from '../../claude/prompts/execution.js';
import type { Turn } from '../../claude/run/types.js';
import { runVerifyCommand, type Verification } from '../../claude/verify.js';
import { eventsOf } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { withWork } from '../../gate/ledger/transitions.js';
import { Worktree } from '../../git/workspace/worktree.js';
import { describeStates, inPlaceOfReport, reportEvent, reportsIn } from '../../plan/reports.js';
import { afterReport, blockedSteps, nameSteps, type StepRange, type StepStates } from '../../plan/steps.js';
import type { Files } from '../../render/parts/files.js';
import { paths } from '../../render/parts/format.js';
import { clip } from '../../text/escape.js';
import { askClaude } from '../operation/ask-claude.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { commitWork } from './commit.js';

const MOST_CORRECTIONS = 2;

/** What Claude is told beside the plan. */
export type Remarks = Pick<Execution, 'notes' | 'stoppedBy'>;

async function verify(
  { machine, log }: Pick<Services, 'machine' | 'log'>,
  { repository, worktree, signal }: Checkout,
  commit: string,
  command: string,
): Promise<Verification> {
  const options = { command, workspace: repository.workspace.root, env: machine.env, signal, log };
  const result = await log.group('Verify', () => worktree.checking(commit, () => runVerifyCommand(options)));
  signal.throwIfAborted();
  return result;
}

/** No plan can have named the loss of the pull request's own changes, so that is held like a sensitive surprise. */
function withConflicts(operation: Operation, worktree: Worktree, { changes, scope }: Files): Files {
  const conflicts = worktree.conflicts.filter(({ path }) => changes.some((change) => change.path === path));
  if (conflicts.length === 0) return { changes, scope };
  const where = paths(conflicts.map(({ path }) => path));
  operation.note(
    `Claude edited the base branch's copy of ${where}, and that clashes with this pull request's version. Check the result.`,
  );
  const overwritten = conflicts.filter(({ kept }) => kept === 'claude').map(({ path }) => path);
  return {
    changes,
    scope: { ...scope, unplannedSensitive: [...new Set([...scope.unplannedSensitive, ...overwritten])] },
  };
}

/** The steps of one turn share their times: Claude does not say where one ends and the next begins. */
function startSteps(operation: Operation, { numbers }: StepRange): void {
  const startedAt = operation.now();
  for (const number of numbers) {
    const text = clip(operation.plan.steps[number - 1]?.text ?? '', 100);
    operation.record({ type: 'step', number, text, state: 'running', startedAt });
  }
}

/** Puts what Claude said into the audit trail, and gives the steps' states after it. */
function takeReports(
  operation: Operation,
  turn: Turn,
  before: StepStates,
  asked: number[],
  correction: boolean,
): StepStates {
  const reports = reportsIn(turn.answers);
  const about = { asked, criteriaCount: operation.plan.criteria.length, correction };
  const said = reports.length > 0 || turn.failure ? reports : [inPlaceOfReport(turn.replies, turn.rejectedAnswer)];
  operation.record(...said.map((each) => reportEvent(each, about)));
  return said.reduce((states, each) => afterReport(states, asked, typeof each === 'string' ? undefined : each), before);
}

/** Claude answered a correction by undoing its work, so only what it has said since holds. */
function afterUndoing(operation: Operation, asked: number[]): StepStates {
  const last = eventsOf('report', operation.state.events).at(-1);
  operation.record({ type: 'discard' });
  operation.note('Claude was asked for a correction, and answered by undoing its changes.');
  return afterReport(planOf(operation.ledger).stepStates ?? {}, asked, { steps: last?.steps ?? [] });
}

/** Has Claude do some steps, until they pass verification. The ledger then holds the finished work, if there is any. */
export async function doSteps(
  config: StepConfig,
  services: Pick<Services, 'log' | 'secrets' | 'machine' | 'archives'>,
  operation: Operation,
  checkout: Checkout,
  { range, remarks }: { range: StepRange; remarks: Remarks },
): Promise<{ stepStates: StepStates; files?: Files }> {
  const { verifyCommand } = config.inputs;
  const plan = planOf(operation.ledger);
  const blocked = Object.fromEntries(blockedSteps(plan.stepStates).map((number) => [number, 'blocked'] as const));
  const execution: Execution = {
    ...remarks,
    planId: plan.id,
    planText: operation.state.planText ?? '',
    plan: operation.plan,
    range,
    blockers: describeStates(blocked, operation.history()),
    hasWork: plan.work !== undefined,
    baseConfig: checkout.worktree.ignoredConfig,
    verifyCommand,
  };
  let title = `Claude does ${nameSteps(range.numbers)}`;
  let prompt = (resumed: boolean): string => executionPrompt(execution, resumed);
  let stepStates = { ...plan.stepStates, ...plan.work?.stepStates };

  startSteps(operation, range);
  for (let corrections = 0; ; corrections++) {
    const turn = await askClaude(config.inputs, services, operation, checkout, { title, prompt });
    stepStates = takeReports(operation, turn, stepStates, range.numbers, corrections > 0);
    if (turn.failure) throw turn.failure;
    const done = await commitWork(config, operation, checkout, { range, stepStates });
    const work = done && { commit: done.commit, stepStates };
    operation.change((ledger) => withWork(ledger, work));
    const result =
      done && verifyCommand !== undefined ? await verify(services, checkout, done.commit, verifyCommand) : undefined;
    if (done && result) operation.record({ type: 'verification', commit: done.commit, passed: result.passed });
    if (!result || result.passed) {
      operation.change((ledger) => withWork(ledger, work && { ...work, completes: range.last }));
      if (!done && corrections > 0) stepStates = afterUndoing(operation, range.numbers);
      operation.endSteps(stepStates);
      return { stepStates, files: done && withConflicts(operation, checkout.worktree, done.files) };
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
