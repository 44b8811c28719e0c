import { INPUT_NAMES } from '../inputs/inputs.js';
import { UsageError } from './usage.js';

/** Inputs about comments, and about who may give commands. */
export const GITHUB_INPUTS = [
  'allow-self-approval',
  'approve-label',
  'approvers',
  'command-prefix',
  'commit-status',
  'daily-budget-usd',
  'github-token',
  'pr-number',
  'prompt',
  'required-approvals',
  'wait-minutes',
];

/** Reads the values of `--with`. `where` completes "cannot be set …". */
export function parseWith(assignments: string[], barred: readonly string[], where: string): Record<string, string> {
  const entries = assignments.map((assignment): [string, string] => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new UsageError('--with takes <input>=<value>, such as model=sonnet.');
    if (!INPUT_NAMES.includes(name)) throw new UsageError(`The action has no input "${name}".`);
    if (barred.includes(name)) throw new UsageError(`The input "${name}" cannot be set ${where}.`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
