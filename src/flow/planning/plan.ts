import type { Result } from '../../core/reasons.js';
import { fingerprint, type PlanningContext, shownThreads } from '../../gate/context/items.js';
import { type Draft, draftOf } from '../../gate/ledger/ledger.js';
import { draftAnswered, draftFinished, draftUnfinished, withThreadsShown } from '../../gate/ledger/transitions.js';
import { type Proposal, propose } from '../../plan/proposal.js';
import type { Manifest } from '../../state/archive.js';
import { type CheckedOut, checkOut, download } from '../operation/checkout.js';
import type { Context } from '../operation/context.js';
import { saveArchive } from '../operation/save.js';
import { publishAnswer } from './answer.js';
import { inCopy } from './copy.js';
import { publishPlan } from './publish-plan.js';
import { gatherPlanning, type PlanningTask, requestPlan } from './request-plan.js';
import { startReading } from './situation.js';

/** The finished plan that an earlier run saved, and could not post. */
function savedProposal(draft: Draft, manifest: Manifest | undefined, workspace: string): Proposal | undefined {
  // If the draft could not be saved, this is the archive of the plan that it revises.
  if (manifest?.ledger.draft?.askedAt !== draft.askedAt) return undefined;
  const { proposal, planText } = manifest;
  return planText === undefined ? proposal : propose({ answers: [], texts: [planText] }, workspace);
}

async function makeProposal(context: CheckedOut, task: PlanningTask, read: PlanningContext): Promise<Proposal> {
  const { operation } = context;
  const planning = await gatherPlanning(context, task, read);
  operation.change((ledger) => draftUnfinished(ledger, task.pull.head));
  operation.change((ledger) => withThreadsShown(ledger, shownThreads(read.items)));
  return inCopy(context, async () => {
    const proposal = await requestPlan(context, planning);
    const contextRead = {
      sessionId: operation.state.session?.id ?? '',
      fingerprints: read.items.map(fingerprint),
      summary: planning.context.summary,
    };
    operation.change((ledger) => draftFinished(ledger, contextRead), { proposal });
    return proposal;
  });
}

/** Nothing goes on from this session, so it is not saved. */
function answerInPlaceOfPlan(context: Context, { text }: Proposal, task: PlanningTask): Promise<Result> {
  const { operation } = context;
  const { ledger } = operation;
  const answer = {
    request: task.text ?? '',
    text,
    contextSummary: ledger.contextRead?.summary,
    ran: draftOf(ledger).ran,
  };
  operation.change(draftAnswered, { unsaved: false });
  return publishAnswer(context, 'nothing-to-plan', answer);
}

/** Plans, revises, or goes on with either: check out, ask Claude, save the session, show the plan. */
export async function plan(given: Context, task: PlanningTask): Promise<Result> {
  const { operation, audience, machine } = given;
  const { pull } = task;
  const draft = draftOf(operation.ledger);
  const isFinished = draft.finished && draft.head === pull.head;
  const requests = [task.text, ...(draft.answers ?? []).map(({ note }) => note), operation.ledger.lastTask?.text];
  const read = (): Promise<PlanningContext> => startReading(given, pull, requests);
  const reading = isFinished ? undefined : read();

  const work = draft.kind === 'revise' ? operation.ledger.plan?.work : undefined;
  const downloads = await download(given, { ...pull, saved: draft.saved, work, needsModel: !isFinished });
  const context = await checkOut(given, downloads, { baseBranch: pull.base });
  if (downloads.loss) operation.note(`${downloads.loss.why} Claude started a fresh one.`);

  const saved = isFinished ? savedProposal(draft, downloads.archive?.manifest, machine.workspace.root) : undefined;
  const proposal = saved ?? (await makeProposal(context, task, await (reading ?? read())));
  audience.endProgress();
  if (proposal.kind === 'answer') return answerInPlaceOfPlan(context, proposal, task);
  await saveArchive(context);
  return publishPlan(context, proposal, task);
}
