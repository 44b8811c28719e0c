import { Failure } from '../core/failure.js';
import { draftOf } from '../gate/ledger/ledger.js';
import { withDraft } from '../gate/ledger/transitions.js';
import { type Proposal, propose } from '../plan/proposal.js';
import { paths } from '../render/format.js';
import type { Manifest } from '../state/archive.js';
import { saveArchive } from './archives.js';
import { type Assignment, brief } from './brief.js';
import { elicit } from './elicit.js';
import type { Job } from './job.js';
import { readyLabel } from './label.js';
import { postPlan } from './post-plan.js';
import type { Progress } from './progress.js';
import { explainLoss, gatherSupplies, openSite, type Site } from './site.js';
import type { Result } from './tally.js';

async function checkUnchanged({ worktree }: Site): Promise<void> {
  const changed = await worktree.changedSinceCheckOut();
  if (changed.length === 0) return;
  throw new Failure(
    'planning-changed-files',
    `Files changed during planning, which must change nothing: ${paths(changed)}. Look for a hook or an MCP server ` +
      'that writes them, and stop it or add them to `.gitignore`. These changes are discarded.',
  );
}

function savedProposal({ proposal, planText }: Manifest, workspace: string): Proposal | undefined {
  return planText === undefined ? proposal : propose({ answers: [], texts: [planText] }, workspace);
}

/** Plans, revises, or goes on with either. */
export async function plan(job: Job, progress: Progress, assignment: Assignment): Promise<Result> {
  const { pull } = assignment;
  const draft = draftOf(job.ledger);
  const isFinished = draft.finished && draft.head === pull.head;
  const supplies = await gatherSupplies(job, {
    head: pull.head,
    base: pull.base,
    saved: draft.saved,
    needsModel: !isFinished,
  });
  const site = await openSite(job, supplies, { baseBranch: pull.base });
  if (site.loss) job.note(`${explainLoss(site.loss)} Claude started a fresh one.`);

  const manifest = site.archive?.manifest;
  // If the draft could not be saved, this is the archive of the plan that it revises.
  const isOwn = isFinished && manifest?.ledger.draft?.askedAt === draft.askedAt;
  const saved = isOwn ? savedProposal(manifest, job.context.runner.workspace) : undefined;
  let proposal = saved;
  if (!proposal) {
    const planning = await brief(job, site, draft, assignment);
    job.change((ledger) => withDraft(ledger, { head: pull.head, finished: false }));
    proposal = await elicit(job, site, planning);
    job.update({ proposal, ledger: withDraft(job.ledger, { finished: true }) });
  }

  await progress.end();
  const chores = Promise.all([saveArchive(job), readyLabel(job.context)]);
  try {
    if (!saved) await checkUnchanged(site);
  } finally {
    await chores;
  }
  return postPlan(job, site, proposal, assignment);
}
