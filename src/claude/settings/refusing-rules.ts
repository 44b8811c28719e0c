import path from 'node:path';
import picomatch from 'picomatch';
import { settingsSchema } from './schemas.js';

// The CLI says that a call is denied, and not by which rule. These functions only name the likely one: they decide nothing.

const RULE = /^([^(]+)(?:\(([^]*)\))?$/;
/** The other tools that a rule for this one covers. */
const COVERS: Partial<Record<string, string[]>> = {
  Edit: ['Write', 'MultiEdit', 'NotebookEdit'],
  Read: ['Glob', 'Grep', 'Edit', 'Write'],
  Task: ['Agent'],
};

interface ToolCall {
  tool: string;
  input: Record<string, unknown>;
}

interface Places {
  workspace: string;
  home?: string;
}

/** The `deny` rules, then the `ask` rules: nobody is there to ask, so those refuse too. */
export function refusingRules(claude: {
  configuration: { settings: unknown };
  managedSettings?: readonly unknown[];
}): string[] {
  const sources = [claude.configuration.settings, ...(claude.managedSettings ?? [])];
  const all = sources.map((settings) => settingsSchema.safeParse(settings).data?.permissions);
  return [...new Set([...all.flatMap((each) => each?.deny ?? []), ...all.flatMap((each) => each?.ask ?? [])])];
}

/** `*` stands for any text. */
function fits(pattern: string, text: string): boolean {
  const [first = '', ...others] = pattern.split('*');
  const last = others.pop();
  if (last === undefined || !text.startsWith(first)) return text === pattern;
  let at = first.length;
  for (const part of others) {
    at = text.indexOf(part, at) + part.length;
    if (at < part.length) return false;
  }
  return text.slice(at).endsWith(last);
}

function fitsCommand(pattern: string, command: string): boolean {
  const spaced = pattern.replace(/:\*$/, ' *');
  const parts = command.split(/[;&|\n()`]+/).map((part) => part.trim().replace(/^((\w+=\S*|then|do|xargs) +)+/, ''));
  return [command, ...parts].some((part) => fits(spaced, part) || fits(spaced, `${part} `));
}

function fitsPath(pattern: string, file: string, { workspace, home = '/' }: Places): boolean {
  const [, start = '', rest = ''] = /^(\/\/|~\/|\.?\/|)([^]*?)\/?$/.exec(pattern) ?? [];
  const root = start === '//' ? '/' : start === '~/' ? home : workspace;
  const glob = start === '' ? `**/${rest}` : rest || '**';
  return picomatch.isMatch(path.relative(root, path.resolve(workspace, file)), [glob, `${glob}/**`], { dot: true });
}

function matches(rule: string, { tool, input }: ToolCall, places: Places): boolean {
  const [, name = '', pattern = '*'] = RULE.exec(rule) ?? [];
  const { command, url, file_path, notebook_path, path: folder } = input;
  // A rule for files also refuses a command that plainly names one.
  if (typeof command === 'string' && pattern !== '*' && (name === 'Edit' || name === 'Read')) {
    return command.split(/[\s;&|<>"']+/).some((word) => word !== '' && fitsPath(pattern, word, places));
  }
  if (!fits(name, tool) && !tool.startsWith(`${name}__`) && !COVERS[name]?.includes(tool)) return false;
  if (pattern === '*') return true;
  if (typeof command === 'string') return fitsCommand(pattern, command);
  if (typeof url === 'string') return URL.canParse(url) && fits(pattern, `domain:${new URL(url).hostname}`);
  const file = file_path ?? notebook_path ?? folder;
  if (typeof file === 'string') return fitsPath(pattern, file, places);
  return Object.values(input).some((value) => typeof value === 'string' && fits(pattern, value));
}

export function ruleFor(rules: readonly string[], call: ToolCall, places: Places): string | undefined {
  return rules.find((rule) => matches(rule, call, places));
}
