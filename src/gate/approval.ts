import { sha256 } from '../core/digest.js';
import { whyUnfunded } from './budget.js';
import { type Decision, type Facts, type Policy, type Refusal, refuse, type Request, type Source } from './facts.js';
import { type Approval, isPushedAs, type Moment, type Note, type PlanState } from './ledger/ledger.js';
import { type Person, sameName, whyNotApprover, whyNotWriter } from './people.js';

const HOUR_MS = 3_600_000;

/** A label or a review from the same second might have come first, so it does not count. */
export function cameAfter(source: Source, { drafted }: Pick<Facts, 'drafted'>, moment: Moment): boolean {
  if (source.kind === 'comment' && !source.place) return source.commentId > moment.commentId;
  const at = source.kind === 'label' ? source.at : drafted?.at;
  return at !== undefined && Date.parse(at) > Date.parse(moment.at);
}

/** Whether a written command may be older than this comment of the conversation. */
export function mayPrecede(source: Source, { drafted }: Pick<Facts, 'drafted'>, commentId: number): boolean {
  return source.kind === 'comment' && (source.place ? (drafted?.commentId ?? 0) : source.commentId) < commentId;
}

/** In the conversation, a command is for the plan that was being made. In a review, it must be begun once that was posted. */
export function isForEarlierPlan(source: Source, facts: Pick<Facts, 'drafted'>, plan: PlanState): boolean {
  return mayPrecede(source, facts, (facts.drafted && plan.commentIds[0]) ?? plan.askedAt);
}

/** What is needed to check an approval again later. */
function traceOf(source: Source): Partial<Approval> {
  if (source.kind !== 'comment') return {};
  const { place, commentId, updatedAt, body } = source;
  return { commentId, updatedAt, ...(place && { place, bodyHash: sha256(body) }) };
}

export function isExpired(plan: PlanState, now: number, policy: Pick<Policy, 'planTtlHours'>): boolean {
  return now - Date.parse(plan.since.at) > policy.planTtlHours * HOUR_MS;
}

/** Is this still the plan that people read, on the commit it was made for? */
export function whyStale(plan: PlanState, { integrity, pull }: Pick<Facts, 'integrity' | 'pull'>): Refusal | undefined {
  if (integrity !== 'intact') return integrity === 'tampered' ? 'plan-tampered' : 'key-changed';
  if (pull.base !== plan.base) return 'base-changed';
  if (pull.head !== plan.expectedHead && !isPushedAs(plan.work, pull.head)) return 'head-moved';
  return undefined;
}

export function whyNoPlan({ ledger, integrity }: Facts): Refusal {
  if (integrity === 'key-changed') return 'key-changed';
  if (ledger.plan) return 'plan-not-open';
  return integrity === 'tampered' ? 'plan-tampered' : 'no-plan';
}

function whyMayNotApprove(person: Person, plan: PlanState, policy: Policy): Refusal | undefined {
  const isAuthor = plan.authors.some((author) => sameName(author, person.login));
  return (
    whyNotWriter(person) ??
    whyNotApprover(person, policy.approvers) ??
    (isAuthor && !policy.allowSelfApproval ? 'self-approval' : undefined)
  );
}

export function mayApproveAlone(person: Person, plan: PlanState, policy: Policy): boolean {
  return policy.requiredApprovals === 1 && !whyMayNotApprove(person, plan, policy);
}

function whyNotApprovable(plan: PlanState, source: Source, facts: Facts, policy: Policy): Refusal | undefined {
  if (plan.stage === 'needs-input') return 'plan-not-ready';
  const asksForApproval = plan.stage === 'open' || plan.stage === 'held' || plan.stop?.restartable === true;
  if (!asksForApproval || facts.rejectionPending) return 'plan-not-open';
  if (!cameAfter(source, facts, plan.since)) return 'approval-too-early';
  if (source.kind === 'label' && !source.stillOn) return 'label-removed';
  return whyStale(plan, facts) ?? (isExpired(plan, facts.now, policy) ? 'plan-expired' : undefined);
}

/** A comment, a review and a label, by event and in a waiting job, all come through here. */
export function decideApproval(
  plan: PlanState,
  { planId, note }: { planId?: string; note: string },
  { source }: Request,
  facts: Facts,
  policy: Policy,
): Decision {
  const lacksReason = plan.flagged && policy.flaggedPlans === 'require-reason' && note === '';
  const releases = plan.stage === 'held';
  const refusal =
    whyMayNotApprove(facts.person, plan, policy) ??
    (planId !== undefined && planId !== plan.id ? 'wrong-plan-id' : undefined) ??
    whyNotApprovable(plan, source, facts, policy) ??
    (lacksReason ? 'reason-required' : undefined) ??
    (releases ? undefined : whyUnfunded(facts, policy));
  if (refusal) return refuse(refusal);

  const standing = facts.earlierApprovers
    .filter(({ person, edited }) => !edited && !whyMayNotApprove(person, plan, policy))
    .map(({ approval }) => approval);
  const others = standing.filter(({ login }) => !sameName(login, facts.person.login));
  const alone = mayApproveAlone(facts.person, plan, policy);
  const approvals = [...others, { login: facts.person.login, note, alone, ...traceOf(source) }];

  if (approvals.length >= policy.requiredApprovals) return { act: releases ? 'release' : 'execute', approvals };
  if (others.length < standing.length) return { act: 'inform', topic: 'already-approved' };
  return { act: 'record-approval', approvals };
}

/**
 * A note is an instruction to a shell, so it needs all that an approval needs: other approvers may never have seen it.
 * `answers` were sifted when they were given. An older record does not say who could approve alone, but a lone approver did.
 */
export function notesForClaude({ approvals, answers = [] }: PlanState): Note[] {
  return [...approvals.filter(({ alone }) => alone ?? approvals.length === 1), ...answers]
    .filter(({ note }) => note !== '')
    .map(({ login, note }) => ({ login, note }));
}

/** The approvals that the plan is collecting now: of its text, or of its held changes. */
export function approvalsSoFar(plan: PlanState): Approval[] {
  return plan.stage === 'held' ? plan.releases : plan.approvals;
}
