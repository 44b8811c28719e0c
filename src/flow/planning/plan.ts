import type { Turn } from '../../claude/run/types.js';
import type { Result } from '../../core/reasons.js';
import { fingerprint, type PlanningContext } from '../../gate/context/items.js';
import { type Draft, draftOf } from '../../gate/ledger/ledger.js';
import { withDraft } from '../../gate/ledger/transitions.js';
import { type Proposal, propose } from '../../plan/proposal.js';
import { contextSummary } from '../../render/parts/context-summary.js';
import type { Manifest } from '../../state/archive.js';
import { askClaude, type Question } from '../operation/ask-claude.js';
import { checkOut, download } from '../operation/checkout.js';
import type { Operation } from '../operation/operation.js';
import type { Progress } from '../operation/progress.js';
import { saveArchive } from '../operation/save.js';
import { prepareLabel } from '../services/approval-label.js';
import { explainLoss } from '../services/archive-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { inCopy } from './copy.js';
import { publishPlan } from './publish-plan.js';
import { readContext } from './read-context.js';
import { gatherPlanning, type PlanningTask, requestPlan } from './request-plan.js';

/** The finished plan that an earlier run saved, and could not post. */
function savedProposal(draft: Draft, manifest: Manifest | undefined, workspace: string): Proposal | undefined {
  // If the draft could not be saved, this is the archive of the plan that it revises.
  if (manifest?.ledger.draft?.askedAt !== draft.askedAt) return undefined;
  const { proposal, planText } = manifest;
  return planText === undefined ? proposal : propose({ answers: [], texts: [planText] }, workspace);
}

/** Plans, revises, or goes on with either: check out, ask Claude, save the session, post the plan. */
export async function plan(
  config: StepConfig,
  services: Services,
  operation: Operation,
  progress: Progress,
  task: PlanningTask,
): Promise<Result> {
  const { inputs } = config;
  const { head, base, branch } = task.pull;
  const draft = draftOf(operation.ledger);
  const isFinished = draft.finished && draft.head === head;
  const startReading = (): Promise<PlanningContext> => {
    const requests = [task.text, operation.ledger.lastTask?.text].filter((text) => text !== undefined);
    return readContext(config.commentContext, services, {
      pull: task.pull,
      requests,
      actor: operation.state.ref.actor,
    });
  };
  // It runs beside the install and the fetch. Any error is thrown where it is awaited.
  const reading = isFinished ? undefined : startReading();
  reading?.catch(() => undefined);
  const work = draft.kind === 'revise' ? operation.ledger.plan?.work : undefined;
  const downloads = await download(services, { head, base, branch, saved: draft.saved, work, needsModel: !isFinished });
  const checkout = await checkOut(config, services, operation, downloads, { baseBranch: base });
  if (downloads.loss) operation.note(`${explainLoss(downloads.loss)} Claude started a fresh one.`);

  let proposal = isFinished ? savedProposal(draft, downloads.archive?.manifest, config.workspace) : undefined;
  if (!proposal) {
    const context = await (reading ?? startReading());
    const summary = contextSummary(context);
    services.log.info(summary);
    const planning = await gatherPlanning(inputs.planInstructions, operation, checkout, task, { ...context, summary });
    operation.change((ledger) => withDraft(ledger, { head, finished: false }));
    const ask = (question: Question): Promise<Turn> => askClaude(inputs, services, operation, checkout, question);
    proposal = await inCopy(services.log, operation, checkout.worktree, async () => {
      const asked = await requestPlan(ask, planning, config.workspace);
      const fingerprints = context.items.map(fingerprint);
      const contextRead = { sessionId: operation.state.session?.id ?? '', fingerprints, summary };
      operation.update({
        proposal: asked,
        ledger: { ...withDraft(operation.ledger, { finished: true }), contextRead },
      });
      return asked;
    });
  }

  progress.end();
  await Promise.all([saveArchive(services, operation), prepareLabel(services.pull, inputs.approveLabel, services.log)]);
  return publishPlan(config, services, operation, checkout, { proposal, task });
}
