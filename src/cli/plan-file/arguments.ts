import os from 'node:os';
import { parseArgs } from 'node:util';
import { LIMITS } from '../../core/limits.js';
import type { LocalRequest } from '../../local/run.js';
import { UsageError } from '../usage.js';
import { GITHUB_INPUTS, parseWith } from '../with-inputs.js';

export interface FileArguments {
  /** Only a question can do without one. */
  file?: string;
  inputs: Record<string, string>;
  json: boolean;
  /** Absent for `show`. */
  request?: LocalRequest;
}

const COMMON = {
  with: { type: 'string', multiple: true, default: [] as string[] },
  base: { type: 'string' },
  json: { type: 'boolean', default: false },
} as const;

const BARRED = [...GITHUB_INPUTS, 'checkout-path', 'plan-issues', 'poll-seconds', 'sign-commits'];
/** It goes into a trailer of the commit. */
const NAME = /^[^\p{C}]{1,100}$/u;

function common(values: { with: string[]; json: boolean }): Pick<FileArguments, 'inputs' | 'json'> {
  return { inputs: parseWith(values.with, BARRED, 'on the command line, as it is about GitHub'), json: values.json };
}

/** A container's user may have no name. */
function userName(): string {
  try {
    return os.userInfo().username;
  } catch {
    return 'unknown';
  }
}

/** An empty value is what an unset variable gives, and must not switch a check off. */
function refuseEmpty(values: Record<string, unknown>, ...flags: string[]): void {
  const flag = flags.find((each) => typeof values[each] === 'string' && values[each].trim() === '');
  if (flag !== undefined) throw new UsageError(`--${flag} is empty. Give it a value, or leave it out.`);
}

function oneFile(command: string, positionals: string[]): string {
  const [file] = positionals;
  if (file && positionals.length === 1) return file;
  throw new UsageError(`Give one plan file, as in: plangate ${command} change.plan`);
}

function oneText(positionals: string[], what: string, example: string): string {
  const text = positionals.join(' ').trim();
  if (text === '') throw new UsageError(`Give the ${what}, as in: ${example}`);
  if (text.length > LIMITS.taskChars) throw new UsageError(`Shorten the ${what} to ${LIMITS.taskChars} characters.`);
  return text;
}

export function parsePlan(args: string[]): FileArguments {
  const options = { ...COMMON, out: { type: 'string' }, revise: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  refuseEmpty(values, 'out', 'revise', 'base');
  const { out, revise, base } = values;
  const file = out ?? revise;
  if (file === undefined || (out !== undefined && revise !== undefined)) {
    throw new UsageError('Give either --out <file> for a new plan, or --revise <file> to change one.');
  }
  const what = out === undefined ? 'feedback' : 'task';
  const text = oneText(positionals, what, 'plangate plan "Add a --json flag" --out change.plan');
  const command =
    out === undefined ? ({ name: 'revise', feedback: text } as const) : ({ name: 'plan', task: text } as const);
  return { ...common(values), file, request: { command, actor: userName(), base } };
}

export function parseAsk(args: string[]): FileArguments {
  const options = { ...COMMON, plan: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  refuseEmpty(values, 'plan', 'base');
  const question = oneText(positionals, 'question', 'plangate ask "Why does the build fail?"');
  const request = { command: { name: 'ask', question } as const, actor: userName(), base: values.base };
  return { ...common(values), file: values.plan, request };
}

export function parseApply(args: string[]): FileArguments {
  const options = {
    ...COMMON,
    'plan-id': { type: 'string' },
    'approved-by': { type: 'string' },
    note: { type: 'string', default: '' },
    push: { type: 'boolean', default: false },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  refuseEmpty(values, 'plan-id', 'approved-by', 'base');
  const actor = values['approved-by']?.trim() ?? userName();
  if (!NAME.test(actor)) throw new UsageError('--approved-by takes a name of up to 100 characters, on one line.');
  const command = { name: 'apply', planId: values['plan-id']?.trim().toLowerCase(), note: values.note.trim() } as const;
  const request = { command, actor, base: values.base, pushes: values.push };
  return { ...common(values), file: oneFile('apply', positionals), request };
}

export function parseShow(args: string[]): FileArguments {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: COMMON });
  return { ...common(values), file: oneFile('show', positionals) };
}
