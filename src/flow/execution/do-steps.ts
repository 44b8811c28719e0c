import { doubtsPrompt } from '../../claude/prompts/doubts.js';
import { type Execution, executionPrompt, settlingPrompt } from '../../claude/prompts/execution.js';
import type { Turn } from '../../claude/run/types.js';
import { lasting } from '../../core/doubt.js';
import { eventsOf } from '../../core/events.js';
import { doubtsOf, planOf } from '../../gate/ledger/ledger.js';
import type { ReplyState } from '../../gate/ledger/replies.js';
import { withWork } from '../../gate/ledger/transitions.js';
import type { Changes } from '../../git/workspace/worktree.js';
import { accountsOf, describeStates, reportEvent, reportsOnWork } from '../../plan/reports.js';
import {
  type Account,
  afterAccounts,
  afterReport,
  nameSteps,
  onlyBlocked,
  type StepRange,
  type StepStates,
} from '../../plan/steps.js';
import { lastReplies } from '../../plan/thread-replies.js';
import type { Files } from '../../render/parts/files.js';
import { blocks, clip } from '../../text/escape.js';
import { askClaude } from '../operation/ask-claude.js';
import type { Operation } from '../operation/operation.js';
import { commitWork, followWork, readChanges } from './commit.js';
import type { Restored } from './restore.js';
import { findDefect, noteHowSetUpEnded } from './verify.js';

const MOST_CORRECTIONS = 2;

/** What Claude is told beside the plan. */
export type Remarks = Pick<Execution, 'notes' | 'stoppedBy'>;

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
  context: Restored,
  { range, remarks }: { range: StepRange; remarks: Remarks },
): Promise<{ stepStates: StepStates; replies?: ReplyState[]; files?: Files }> {
  const { operation, inputs, revisions, machine, surroundings } = context;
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
    doubts: doubtsOf(plan.work),
    refusal: plan.work?.refusal?.words,
    workspace: context.facts,
    isNumbered: plan.writtenByPlangate === true,
    canMerge: !plan.issueBranch && revisions.mergeBase !== revisions.base,
    setUp: context.setUp,
    verifyCommand: inputs.verifyCommand,
    rules: await machine.claude.refusingRules(revisions.base),
    threads: plan.threads && {
      ids: plan.threads.map(({ id }) => id),
      answered: plan.replies?.map(({ thread }) => thread) ?? [],
      items: (await surroundings.threads?.read(plan.threads)) ?? [],
    },
  };
  // The steps of an attempt that ended early are asked for again, so Claude must tick them again.
  const statesBefore = { ...plan.stepStates, ...onlyBlocked(plan.work?.stepStates) };
  const hasEarlierWork = plan.work !== undefined;
  const accounts: (Account | string)[] = [];
  let stepStates = statesBefore;

  const withWorkSoFar = followWork(context);
  const ask = async (correction?: string): Promise<void> => {
    const afresh = (): string =>
      executionPrompt({ ...execution, stoppedBy: 'needs a correction', hasWork: true }, false);
    operation.update({ hasUncommittedWork: true });
    const turn = await askClaude(context, {
      withWorkSoFar,
      title: correction === undefined ? `Claude does ${nameSteps(range.numbers)}` : 'Claude corrects its work',
      prompt: (resumed) =>
        correction === undefined ? executionPrompt(execution, resumed) : blocks(!resumed && afresh(), correction),
    });
    accounts.push(...takeReports(operation, turn, range.numbers, correction !== undefined));
    stepStates = afterAccounts(statesBefore, range.numbers, accounts);
    if (turn.failure) throw turn.failure;
  };

  let hasAskedAboutDoubts = false;
  const takeChanges = async (): Promise<Changes> => {
    const changes = await readChanges(context);
    const question = hasAskedAboutDoubts ? '' : doubtsPrompt(changes.doubts, plan.expectedHead);
    if (!question) return changes;
    hasAskedAboutDoubts = true;
    await ask(settlingPrompt(question));
    return readChanges(context);
  };

  operation.update({ lastingDoubts: lasting(execution.doubts) });
  startSteps(operation, range);
  await ask();
  for (let corrections = 0, lastTree = ''; ; corrections++) {
    const done = await commitWork(context, await takeChanges(), { range, stepStates, hasEarlierWork });
    const work = done && { ...done.work, stepStates };
    operation.change((ledger) => withWork(ledger, work), { hasUncommittedWork: false });
    const defect = done && (await findDefect(context, done));
    if (!defect) {
      const sandbox = operation.state.sandbox?.state;
      const isUndone = !done && corrections > 0;
      const reports = reportsOnWork(operation.history(), range.numbers, hasEarlierWork);
      const replies = lastReplies(isUndone ? reports.slice(-1) : reports);
      const finished = work && { ...work, completes: range.last, sandbox, ...(replies.length > 0 && { replies }) };
      operation.change((ledger) => withWork(ledger, finished), { unsaved: true });
      if (isUndone) stepStates = afterUndoing(operation, range.numbers);
      noteHowSetUpEnded(context, done !== undefined);
      operation.endSteps(stepStates);
      return { stepStates, replies, files: done?.files };
    }
    if (done.snapshot.tree === lastTree) throw defect.failure('after a correction that changed nothing');
    if (corrections === MOST_CORRECTIONS) throw defect.failure(`after ${MOST_CORRECTIONS} corrections`);
    lastTree = done.snapshot.tree;
    await ask(defect.prompt);
  }
}
