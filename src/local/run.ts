import { randomBytes } from 'node:crypto';
import { eventsOf } from '../core/events.js';
import type { Result } from '../core/reasons.js';
import { type Assignment, carryOut } from '../flow/carry-out.js';
import { Operation } from '../flow/operation/operation.js';
import { decideOnCommandLine, type LocalCommand, nextCommandNumber } from '../gate/command-line.js';
import { fitToStore } from '../gate/commands/storing.js';
import type { PlanningContext } from '../gate/context/items.js';
import type { PullRequest } from '../gate/facts.js';
import { planOf } from '../gate/ledger/ledger.js';
import { withSequence } from '../gate/ledger/transitions.js';
import { refusalLine } from '../render/file-refusals.js';
import type { PlanFile } from '../state/plan-file.js';
import { realClock } from '../system/clock.js';
import { removeFolder } from '../system/remove-folder.js';
import { blocks } from '../text/escape.js';
import { FileAudience } from './audience.js';
import { type Base, baseForExecution, baseForPlanning, describeBase } from './base.js';
import { currentBranch } from './branch.js';
import { type Checkout, checkIsClean, checkIsWhole, commitAuthor, fetchBackTo, openCheckout } from './checkout.js';
import { copyIgnoredFiles } from './copy.js';
import { checkoutSecrets } from './credentials.js';
import { emptyPlanFile, FileStore } from './file-store.js';
import { openLocalMachine } from './machine.js';
import { movedTo, openForNewPlan, openPlanFile } from './open-file.js';
import { describeFile, type Ending, notStarted } from './outputs.js';
import { Refused } from './refused.js';
import { RemoteBranch } from './remote-branch.js';
import { Resources } from './resources.js';
import { type Invocation, readSetting, type Setting } from './setting.js';

export interface LocalRequest {
  command: LocalCommand;
  actor: string;
  /** What `--base` gave. */
  base?: string;
  pushes?: boolean;
}

/** A request that has passed every check. */
interface Admitted {
  assignment: Assignment;
  actor: string;
  checkout: Checkout;
  checkoutSecrets: string[];
  base: Base;
  remote?: RemoteBranch;
}

const PLANNING_ACTS = ['plan', 'revise', 'resume-planning', 'ask'];
const ONLY_THE_TASK: PlanningContext = { items: [], omissions: [], hasUnlisted: false, images: 0, gaps: [] };

/** Everything that can be known to be wrong before any spend. */
async function admit(setting: Setting, request: LocalRequest, { manifest }: PlanFile): Promise<Admitted> {
  const { inputs: policy, context, secrets, cancellation } = setting;
  const { ledger, planFile } = manifest;
  const { actor } = request;
  const checkout = await openCheckout(setting.folder, setting.env);
  const found = await checkoutSecrets(checkout);
  secrets.add(...found);
  const given = fitToStore(request.command, secrets);
  const pullOn = (base: string): PullRequest => ({
    ...{ open: true, fromFork: false, isCheckout: true, title: '', description: '', labels: [] },
    ...{ head: checkout.head, branch: checkout.branch ?? base, base },
  });
  const decideOn = (pull: PullRequest): Pick<Assignment, 'order' | 'command' | 'pull'> => {
    const decision = decideOnCommandLine(given, { ledger, pull, now: Date.now(), actor }, policy);
    if ('order' in decision) return { ...decision, pull };
    throw new Refused(decision.refusal, refusalLine(context, decision.refusal, { ledger, pull, policy }));
  };

  // First with the plan's own base, so that a moved HEAD is named before anything that follows from it.
  const { order } = decideOn(pullOn(ledger.plan?.base ?? ''));
  const executes = ['execute', 'release', 'continue'].includes(order.act);
  await checkIsWhole(checkout);
  await checkIsClean(checkout);
  if (executes) {
    await fetchBackTo(checkout, planOf(ledger).head, eventsOf('commit', manifest.events).length + 1, cancellation);
  }
  const base =
    executes && planFile.base
      ? await baseForExecution(checkout, planFile.base, request.base)
      : await baseForPlanning(checkout, request.base ?? (order.act === 'plan' ? undefined : planFile.base?.ref));
  const assignment = { ...decideOn(pullOn(base.name)), via: 'command-line', planText: planFile.plan?.text } as const;
  const remote = request.pushes ? await RemoteBranch.check(checkout, planOf(ledger), cancellation) : undefined;
  return { assignment, actor, checkout, checkoutSecrets: found, base, remote };
}

async function operate(
  setting: Setting,
  admitted: Admitted,
  { content, folder }: { content: PlanFile; folder: string },
): Promise<Ending> {
  const { inputs, log, secrets, cancellation } = setting;
  const { assignment, actor, checkout, base, remote } = admitted;
  const { ledger, events: earlier } = content.manifest;
  const number = nextCommandNumber(ledger);
  const id = randomBytes(5).toString('hex');
  const clock = realClock(cancellation);
  const store = new FileStore(setting.place, folder, content, base);
  const machine = openLocalMachine(setting, { ...admitted, folder });
  const operation: Operation = new Operation(
    {
      ref: { id, trigger: id, actor, runId: number, runAttempt: 1 },
      ...{ commentId: number, ledger: withSequence(ledger, number), events: [], notes: [], unsaved: false },
      author: await commitAuthor(checkout),
    },
    {
      workspace: machine.workspace.root,
      clock,
      log,
      history: () => [...earlier, ...operation.events()],
      earlierPlan: (planId) => (planId === ledger.plan?.id ? assignment.planText : undefined),
    },
  );
  const audience = new FileAudience(setting.context, { operation, store, rules: inputs });
  const parts = { inputs, log, secrets, cancellation, clock, machine, operation, store, audience };
  const surroundings = { read: () => Promise.resolve(ONLY_THE_TASK) };

  let result: Result;
  try {
    if (setting.context.planFile) operation.note(await describeBase(checkout, base));
    const { act } = assignment.order;
    const runsCommands = PLANNING_ACTS.includes(act) ? inputs.runWhilePlanning : act !== 'release';
    if (runsCommands) await copyIgnoredFiles(checkout, machine.workspace.root, log);
    result = await carryOut({ ...parts, surroundings, branch: currentBranch(parts, checkout, remote) }, assignment);
  } finally {
    await machine.close();
  }
  const ending = describeFile(result.outcome, store.content, operation.events());
  // The file may not have taken the last write.
  ending.report.cost.totalUsd = operation.ledger.spentUsd;
  const problem = result.outcome.status === 'failed' ? result.message?.split('\n', 1).join('') : undefined;
  return { ...ending, text: blocks(audience.shownPlan ?? result.text, result.appendix), problem };
}

async function runWith(resources: Resources, invocation: Invocation, request: LocalRequest): Promise<Ending> {
  let content: PlanFile | undefined;
  try {
    const setting = readSetting(invocation);
    const scratch = resources.scratchFolder();
    const { place } = setting;
    if (place) resources.lock(place.file);
    const open = request.command.name === 'plan' ? openForNewPlan : openPlanFile;
    content = place ? await open({ ...place, folder: scratch }) : emptyPlanFile();
    const folder = resources.folderOf(content.manifest.planFile.id);
    content = movedTo(folder, content);
    removeFolder(scratch);
    return await operate(setting, await admit(setting, request, content), { content, folder });
  } catch (error) {
    return notStarted(invocation.cancellation.aborted ? invocation.cancellation.reason : error, content);
  }
}

/**
 * Takes one command from the plan file to its result, which reports any failure. `tell` gets it before the clean-up:
 * that can be slow, and a kill meanwhile must not hide a hold or a pause that the next `apply` would answer.
 */
export async function runCommand(
  invocation: Invocation,
  request: LocalRequest,
  tell?: (ending: Ending) => void,
): Promise<Ending> {
  const resources = new Resources(invocation.tempDir, invocation.log);
  try {
    const ending = await runWith(resources, invocation, request);
    tell?.(ending);
    return ending;
  } finally {
    resources.release();
  }
}
