import type { AuditEvent } from '../core/events.js';
import { allowance } from '../gate/budget.js';
import { draftOf, type Ledger, livePlan, planOf } from '../gate/ledger/ledger.js';
import type { Comment } from '../gate/ledger/record.js';
import { nextPlanId, planPosted } from '../gate/ledger/transitions.js';
import { isUnsure, type Plan } from '../plan/plan.js';
import { readPlan } from '../plan/plan-text.js';
import type { Proposal } from '../plan/proposal.js';
import { sensitiveEntries } from '../plan/scope.js';
import { planLink } from '../render/format.js';
import { nextStep } from '../render/next-step.js';
import { planComments, type PlanView } from '../render/plan.js';
import { heading } from '../render/standing.js';
import { blocks, clip } from '../text/escape.js';
import { commentDeleted } from './board.js';
import type { Assignment } from './brief.js';
import { closeJob } from './ending.js';
import type { Job } from './job.js';
import type { Site } from './site.js';
import type { Result } from './tally.js';

/** Left free in a plan's comment for the ledgers that later jobs copy into it. */
const LEDGER_GROWTH_CHARS = 4_000;

async function inspect(
  job: Job,
  site: Site,
  plan: Plan | undefined,
): Promise<Pick<PlanView, 'sensitive' | 'ignoredConfig' | 'claudeMdWords'>> {
  const { repository, revisions, worktree } = site;
  const { inputs, secrets } = job.context;
  const [files, claudeMd] = await Promise.all([
    repository.listFiles(revisions.head),
    repository.readFile(revisions.base, 'CLAUDE.md'),
  ]);
  return {
    sensitive: sensitiveEntries(plan?.files ?? [], inputs.sensitivePaths, files),
    ignoredConfig: worktree.ignoredConfig.map((file) => secrets.redact(file)),
    claudeMdWords: claudeMd?.match(/\S+/g)?.length ?? 0,
  };
}

function eventsWithPlan(job: Job, proposal: Proposal, { pull, text = '' }: Assignment): AuditEvent[] {
  const type = draftOf(job.ledger).kind === 'plan' ? 'plan' : 'revision';
  const posted = job.stamp({ type, request: clip(text, 1_000), commit: pull.head, valid: proposal.kind === 'plan' });
  const planId = nextPlanId(job.ledger, proposal.text, pull);
  return [...job.events(), posted].map((event) => ({ ...event, planId }));
}

/** Posts the plan as new comments, which supersede the open plan. */
export async function postPlan(job: Job, site: Site, proposal: Proposal, assignment: Assignment): Promise<Result> {
  const { board, voice, inputs } = job.context;
  // From the text, as execution will read it.
  const enforced = proposal.kind === 'plan' ? readPlan(proposal.text) : undefined;
  const findings = await inspect(job, site, enforced);
  const old = livePlan(job.ledger);
  const isRevision = draftOf(job.ledger).kind === 'revise';
  if (old?.work && !isRevision) job.note(`The unpushed work of plan \`${old.id}\` is set aside.`);

  const events = eventsWithPlan(job, proposal, assignment);
  const ledgerWith = (posted: Comment[]): Ledger => {
    const since = { commentId: posted.at(-1)?.id ?? 0, at: posted.at(-1)?.createdAt ?? job.now() };
    const flagged = findings.sensitive.length > 0 || isUnsure(enforced ?? {});
    const details = { commentIds: posted.map(({ id }) => id), since, flagged, sessionId: job.state.session?.id ?? '' };
    return planPosted(
      job.ledger,
      { text: proposal.text, valid: proposal.kind === 'plan', ...details },
      assignment.pull,
    );
  };

  const preview = ledgerWith([]);
  const view: PlanView = {
    ...findings,
    plan: planOf(preview),
    proposal,
    enforced,
    previous:
      isRevision && old && assignment.previousPlan !== undefined
        ? { id: old.id, text: assignment.previousPlan }
        : undefined,
    execution: allowance('execute', preview.spentUsd, inputs),
    events,
    spend: { ...preview, budgetUsd: inputs.prBudgetUsd },
    notes: job.state.notes,
  };
  const posting = { job: job.state.job, role: 'posting' as const, events: [] };
  const room = {
    first: board.room({ ...posting, events, ledger: preview }) - LEDGER_GROWTH_CHARS,
    later: board.room(posting),
  };
  const parts = planComments(voice, view, inputs, room);

  const posted: Comment[] = [];
  for (const { text, layout } of parts) posted.push(await board.post(text, { ...posting, layout }));
  const ledger = ledgerWith(posted);
  const [first, comment] = [parts[0], posted[0]];
  if (!first || !comment || !(await closeJob(job, { ...first, commentId: comment.id, ledger, events }))) {
    throw commentDeleted();
  }

  const plan = planOf(ledger);
  return {
    outcome:
      plan.stage === 'open'
        ? { status: 'awaiting-approval', reason: 'plan-posted' }
        : { status: 'needs-input', reason: 'no-valid-plan' },
    text: blocks(
      heading(plan, planLink(voice, plan)),
      nextStep(voice, ledger, inputs.flaggedPlans === 'require-reason'),
    ),
  };
}
