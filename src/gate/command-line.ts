import { sha256 } from '../core/digest.js';
import type { Command } from './commands/parse.js';
import { decide } from './decide.js';
import type { Facts, Order, Policy, PullRequest, Refusal } from './facts.js';
import { type Draft, type Ledger, livePlan } from './ledger/ledger.js';

/** `apply` approves the plan or its held changes, or goes on with it, whichever it waits for. */
export type LocalCommand =
  Exclude<Command, { name: 'status' | 'costs' | 'help' }> | { name: 'apply'; planId?: string; note: string };

interface Situation {
  ledger: Ledger;
  pull: PullRequest;
  now: number;
  actor: string;
}

/** Commands are numbered in a plan file as comments are on a pull request. */
export function nextCommandNumber({ sequence }: Ledger): number {
  return sequence + 1;
}

function repeats(command: LocalCommand, draft: Draft | undefined): boolean {
  if (command.name === 'plan') return draft?.kind === 'plan' && draft.taskHash === sha256(command.task);
  return command.name === 'revise' && draft?.kind === 'revise' && draft.text === command.feedback;
}

function asComment(command: LocalCommand, { plan, draft }: Ledger): Command {
  if (repeats(command, draft)) return { name: 'continue', note: '' };
  if (command.name !== 'apply') return command;
  const startsOver = plan?.stop?.restartable && !plan.setUpFailed;
  const goesOn = plan?.stage === 'paused' || (plan?.stage === 'stopped' && !startsOver);
  return goesOn ? { name: 'continue', note: command.note } : { ...command, name: 'approve' };
}

/** The same gate as for a comment. Who may run a command is the CI system's business, so its author may do anything. */
export function decideOnCommandLine(
  given: LocalCommand,
  { ledger, pull, now, actor }: Situation,
  policy: Policy,
): { order: Order; command: Command } | { refusal: Refusal } {
  const isApply = given.name === 'apply';
  const plan = livePlan(ledger);
  if (isApply && plan && given.planId !== undefined && given.planId !== plan.id) return { refusal: 'wrong-plan-id' };
  const command = asComment(given, ledger);
  const person = { login: actor, isBot: false, role: 'admin' } as const;
  const facts: Facts = {
    ...{ now, pull, person, integrity: 'intact', earlierApprovers: [] },
    ...{ handled: false, edited: false, patient: false, rejectionPending: false },
    // Otherwise `continue` would go on planning.
    ledger: isApply ? { ...ledger, draft: undefined } : ledger,
  };
  const source = { kind: 'comment', commentId: nextCommandNumber(ledger), body: '', updatedAt: '' } as const;
  const decision = decide({ trigger: '', command, actor: person, source }, facts, policy);
  if (decision.act === 'refuse') return { refusal: decision.reason };
  if (decision.act === 'inform' || decision.act === 'ignore' || decision.act === 'queue') {
    throw new Error(`The gate has answered a command with "${decision.act}"`);
  }
  return { order: decision, command };
}
