import {
  conflictsPrompt,
  correctionPrompt,
  type Execution,
  executionPrompt,
  ignoredWorkPrompt,
  strayWorkPrompt,
} from '../../claude/prompts/execution.js';
import type { Turn } from '../../claude/run/types.js';
import { eventsOf } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { planOf } from '../../gate/ledger/ledger.js';
import { withWork } from '../../gate/ledger/transitions.js';
import { accountsOf, describeStates, reportEvent } from '../../plan/reports.js';
import {
  type Account,
  afterAccounts,
  afterReport,
  nameSteps,
  onlyBlocked,
  type StepRange,
  type StepStates,
} from '../../plan/steps.js';
import type { Files } from '../../render/parts/files.js';
import { paths } from '../../render/parts/format.js';
import { blocks, clip } from '../../text/escape.js';
import { askClaude } from '../operation/ask-claude.js';
import type { Checkout } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { StepConfig } from '../services/config.js';
import type { Machine } from '../services/machine.js';
import type { Services } from '../services/services.js';
import { type Committed, commitWork } from './commit.js';

const MOST_CORRECTIONS = 2;

/** What Claude is told beside the plan. */
export type Remarks = Pick<Execution, 'notes' | 'stoppedBy'>;

/** What keeps a commit from being pushed: what to tell Claude, and the failure if that does not help. */
interface Defect {
  prompt: string;
  failure: Failure;
}

async function findDefect(
  verifyCommand: string | undefined,
  machine: Machine,
  operation: Operation,
  { worktree, signal }: Checkout,
  { commit, unresolved }: Committed,
): Promise<Defect | undefined> {
  if (unresolved.length > 0) {
    const message = `The merge is still in conflict after ${MOST_CORRECTIONS} corrections, in ${paths(unresolved)}.`;
    return { prompt: conflictsPrompt(unresolved), failure: new Failure('conflicts-remain', message) };
  }
  if (verifyCommand === undefined) return undefined;
  const result = await worktree.checking(commit, () => machine.runCommand('verify-command', verifyCommand, signal));
  signal.throwIfAborted();
  operation.record({ type: 'verification', commit, passed: result.passed });
  if (result.passed) return undefined;
  const message = blocks(
    `\`verify-command\` still fails after ${MOST_CORRECTIONS} corrections.`,
    machine.adviceFor(result),
  );
  const failure = new Failure('verify-failed', message, result.output.slice(-2_500));
  return { prompt: correctionPrompt(verifyCommand, result), failure };
}

/** The steps of one turn share their times: Claude does not say where one ends and the next begins. */
function startSteps(operation: Operation, { numbers }: StepRange): void {
  const startedAt = operation.now();
  for (const number of numbers) {
    const text = clip(operation.plan.steps[number - 1]?.text ?? '', 100);
    operation.record({ type: 'step', number, text, state: 'running', startedAt });
  }
}

/** Puts what Claude said into the audit trail. */
function takeReports(operation: Operation, turn: Turn, asked: number[], correction: boolean): (Account | string)[] {
  const hasReported = eventsOf('report', operation.history()).some((report) => report.asked.includes(asked[0] ?? 0));
  const said = accountsOf(turn, hasReported);
  const about = { asked, criteriaCount: operation.plan.criteria.length, correction };
  operation.record(...said.map((each) => reportEvent(each, about)));
  return said;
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
  const execution: Execution = {
    ...remarks,
    planId: plan.id,
    planText: operation.state.planText ?? '',
    plan: operation.plan,
    range,
    blockers: describeStates(onlyBlocked(plan.stepStates), operation.history()),
    hasWork: plan.work !== undefined,
    hasMerge: plan.work?.merged !== undefined,
    refusal: plan.work?.refusal?.words,
    workspace: checkout.facts,
    verifyCommand,
  };
  // The steps of an attempt that ended early are asked for again, so Claude must tick them again.
  const statesBefore = { ...plan.stepStates, ...onlyBlocked(plan.work?.stepStates) };
  const accounts: (Account | string)[] = [];
  let stepStates = statesBefore;

  const ask = async (correction?: string): Promise<void> => {
    const afresh = (): string =>
      executionPrompt({ ...execution, stoppedBy: 'needs a correction', hasWork: true }, false);
    const turn = await askClaude(config.inputs, services, operation, checkout, {
      title: correction === undefined ? `Claude does ${nameSteps(range.numbers)}` : 'Claude corrects its work',
      prompt: (resumed) =>
        correction === undefined ? executionPrompt(execution, resumed) : blocks(!resumed && afresh(), correction),
    });
    accounts.push(...takeReports(operation, turn, range.numbers, correction !== undefined));
    stepStates = afterAccounts(statesBefore, range.numbers, accounts);
    if (turn.failure) throw turn.failure;
  };

  startSteps(operation, range);
  await ask();
  // Only Claude knows whether it wants what it left in the stash or on another commit.
  const stray = await checkout.worktree.findStrayWork(plan.expectedHead);
  if (stray) await ask(strayWorkPrompt(plan.expectedHead, stray));
  // Or whether a planned file that git ignores belongs in the commit.
  const ignored = await checkout.worktree.findIgnoredWork(operation.plan.files);
  if (ignored.some((file) => !operation.state.leftOut?.includes(file))) await ask(ignoredWorkPrompt(ignored));

  for (let corrections = 0; ; corrections++) {
    const done = await commitWork(config, operation, checkout, { range, stepStates });
    const work = done && { commit: done.commit, merged: done.merged, clashes: done.clashes, stepStates };
    operation.change((ledger) => withWork(ledger, work));
    const defect = done && (await findDefect(verifyCommand, services.machine, operation, checkout, done));
    if (!defect) {
      const sandbox = operation.state.sandbox?.state;
      operation.change((ledger) => withWork(ledger, work && { ...work, completes: range.last, sandbox }));
      if (!done && corrections > 0) stepStates = afterUndoing(operation, range.numbers);
      operation.endSteps(stepStates);
      return { stepStates, files: done?.files };
    }
    if (corrections === MOST_CORRECTIONS) throw defect.failure;
    await ask(defect.prompt);
  }
}
