import { sha256 } from '../core/digest.js';
import {
  cameAfter,
  decideApproval,
  isExpired,
  isForEarlierPlan,
  mayApproveAlone,
  mayPrecede,
  whyNoPlan,
  whyStale,
} from './approval.js';
import { whyUnfunded } from './budget.js';
import type { Command } from './commands/parse.js';
import { type Decision, type Facts, type Order, type Policy, refuse, type Request } from './facts.js';
import { forDraft, ISSUE_TASK } from './issue.js';
import { type Draft, livePlan } from './ledger/ledger.js';
import { whyNotApprover, whyNotWriter } from './people.js';

/** Who may run what. Every command of every run gets its answer here, from facts just read from GitHub. */
export function decide(request: Request, facts: Facts, policy: Policy): Decision {
  const { command } = request;
  if (facts.handled) return { act: 'ignore', reason: 'already-handled' };
  if (isEcho(request, facts)) return { act: 'ignore', reason: 'own-commit' };

  const outsider = whyOutsider(request, facts);
  if (outsider) return command.name === 'hint' ? { act: 'ignore', reason: 'not-a-command' } : refuse(outsider);
  if (command.name === 'hint' || command.name === 'help' || command.name === 'status' || command.name === 'costs') {
    return { act: 'inform', topic: command.name };
  }

  if (facts.pull.fromFork) return refuse('fork');
  if (!facts.pull.open) return refuse('pr-closed');
  if (facts.edited) return refuse('comment-edited');
  if (facts.holder) {
    // A question changes no plan. Nobody would repeat a prompted run's request, so it waits even for a long operation.
    const isShort = facts.holder === 'brief' || facts.holder === 'ask';
    if (facts.patient && (isShort || isPrompted(request))) return { act: 'queue' };
    return refuse(facts.holder === 'plan' && command.name === 'approve' ? 'plan-not-ready' : 'busy');
  }
  return decideCommand(command, request, facts, policy);
}

/** Started by the workflow's `prompt`, not by a comment or the label. */
export function isPrompted({ source }: Request): boolean {
  return source.kind === 'pull_request' || source.kind === 'workflow_dispatch';
}

/** The head is Plangate's own commit, and the run comes from that push or repeats the task behind it. */
function isEcho(request: Request, { pull, ledger: { plan, lastPushed } }: Facts): boolean {
  const { command, source } = request;
  if (!isPrompted(request) || command.name !== 'plan' || pull.head !== lastPushed) return false;
  if (source.kind === 'pull_request' && source.offersCommits) return true;
  return plan?.taskHash === sha256(command.task) && plan.expectedHead !== plan.head;
}

export function whyOutsider(request: Request, { person }: Pick<Facts, 'person'>): 'bot' | 'not-a-writer' | undefined {
  if (!isPrompted(request)) return whyNotWriter(person);
  // The permission API does not know most bots, but they have shown their access by dispatching or by offering commits.
  const { source } = request;
  const showsAccess = source.kind === 'workflow_dispatch' || (source.kind === 'pull_request' && source.offersCommits);
  return person.role || (person.isBot && showsAccess) ? undefined : 'not-a-writer';
}

type Directive = Exclude<Command, { name: 'status' | 'costs' | 'help' }>;

function ifFunded(order: Order, facts: Facts, policy: Policy): Decision {
  const unfunded = whyUnfunded(facts, policy);
  return unfunded ? refuse(unfunded) : order;
}

function decideCommand(command: Directive, request: Request, facts: Facts, policy: Policy): Decision {
  if (command.name === 'plan') return decidePlan(command.task, request, facts, policy);
  if (command.name === 'continue') return decideContinue(command.note, request, facts, policy);
  if (command.name === 'ask') {
    if (command.question === '') return refuse('no-question');
    return ifFunded({ act: 'ask', question: command.question }, facts, policy);
  }

  const isFollowUp = command.name === 'revise' && facts.ledger.plan?.stage === 'done';
  const plan = isFollowUp ? facts.ledger.plan : livePlan(facts.ledger);
  if (!plan || facts.integrity === 'key-changed') return refuse(whyNoPlan(facts));
  if (command.name === 'approve') return decideApproval(plan, command, request, facts, policy);
  // Feedback on one plan, or a no to it, must not land on the next.
  if (isForEarlierPlan(request.source, facts, plan)) return refuse('plan-not-open');
  if (command.name === 'reject') return { act: 'reject', note: command.reason };
  if (command.feedback === '') return refuse('no-feedback');
  return ifFunded({ act: 'revise', text: command.feedback }, facts, policy);
}

function decidePlan(given: string, request: Request, facts: Facts, policy: Policy): Decision {
  const { lastTask, draft } = facts.ledger;
  const earlierTask = lastTask ? lastTask.text : policy.prompt;
  const task = given || (facts.pull.issue ? ISSUE_TASK : earlierTask);
  if (!task) return refuse('no-task');

  const plan = livePlan(facts.ledger);
  // A draft must not supersede a plan that its writer had not seen, such as one that the same review asked for.
  if (plan && facts.drafted && isForEarlierPlan(request.source, facts, plan)) return refuse('approval-too-early');
  const stillGood = plan && !whyStale(plan, facts) && !(plan.stage === 'open' && isExpired(plan, facts.now, policy));
  if (isPrompted(request) && stillGood && plan.taskHash === sha256(task)) {
    return { act: 'ignore', reason: 'plan-already-open' };
  }
  if (isPrompted(request) && draft?.kind === 'plan' && draft.text === task && draft.head === facts.pull.head) {
    return decideResumePlanning(draft, '', request, facts, policy);
  }
  return ifFunded({ act: 'plan', text: task }, facts, policy);
}

function decideContinue(note: string, request: Request, facts: Facts, policy: Policy): Decision {
  const notApprover = whyNotApprover(facts.person, policy.approvers);
  if (notApprover) return refuse(notApprover);
  if (facts.integrity === 'key-changed') return refuse('key-changed');
  const { draft } = facts.ledger;
  const plan = livePlan(facts.ledger);
  const namesPlan = plan !== undefined && note.toLowerCase().includes(plan.id);
  if (draft && !namesPlan) return decideResumePlanning(draft, note, request, facts, policy);
  if (plan?.stage === 'needs-input' && note !== '') {
    return decideCommand({ name: 'revise', feedback: note }, request, facts, policy);
  }

  if (!plan || (plan.stage !== 'stopped' && plan.stage !== 'paused')) return refuse('nothing-to-continue');
  if (facts.rejectionPending) return refuse('plan-not-open');
  if (!cameAfter(request.source, facts, plan.since)) return refuse('approval-too-early');
  const stale = whyStale(plan, facts);
  if (stale) return refuse(stale);
  // A note is an instruction to a shell, so it needs what an approval needs.
  const order: Order = { act: 'continue', note: mayApproveAlone(facts.person, plan, policy) ? note : '' };
  const onlyPushes = plan.work?.completes !== undefined;
  return onlyPushes ? order : ifFunded(order, facts, policy);
}

function decideResumePlanning(draft: Draft, note: string, { source }: Request, facts: Facts, policy: Policy): Decision {
  if (mayPrecede(source, facts, draft.askedAt)) return refuse('approval-too-early');
  const onlyPosts = note === '' && draft.finished && draft.head === forDraft(facts.pull, draft).head;
  const order: Order = { act: 'resume-planning', note };
  return onlyPosts ? order : ifFunded(order, facts, policy);
}
