import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import { LIMITS } from '../core/limits.js';
import { DEFAULT_PREFIX } from '../gate/commands/parse.js';
import * as is from './input-types.js';

/** The same as in action.yml. A reusable workflow passes an unset input on as empty text, which skips those. */
export const DEFAULTS: Readonly<Record<string, string>> = {
  'command-prefix': DEFAULT_PREFIX,
  'approve-label': 'claude:approve',
  'plan-issues': 'false',
  'poll-seconds': '15',
  'plan-budget-usd': '2',
  'execute-budget-usd': '10',
  'pr-budget-usd': '50',
  'max-attempts': '3',
  'phase-timeout-minutes': '45',
  'permission-mode': 'bypassPermissions',
  'claude-version': '2.1.357',
  'required-approvals': '1',
  'allow-self-approval': 'true',
  'plan-ttl-hours': '168',
  'sensitive-paths': '.github/**, .claude/**, .mcp.json, **/.env*, **/secrets/**, **/CODEOWNERS',
  'flagged-plans': 'warn',
  'hold-changes': 'sensitive',
  'step-by-step': 'false',
  'sign-commits': 'auto',
  sandbox: 'off',
  'run-while-planning': 'false',
};

export const SECRET_INPUTS = ['anthropic-api-key', 'claude-code-oauth-token', 'github-token', 'state-key'];

/** Five days: the longest job on a self-hosted runner. */
const LONGEST_MINUTES = 7200;

const token = is.matching(/^[!-~]+$/, 'the value alone, with no spaces or line breaks');
const longText = z.string().check(z.maxLength(LIMITS.taskChars, `at most ${LIMITS.taskChars} characters`));

/** Enough to tell whether the event concerns Plangate, and to answer it if the other inputs are wrong. */
const routingSchema = z.object({
  githubToken: z.optional(token),
  commandPrefix: is.matching(/^[^\s`]{1,40}$/, 'one word, such as `/claude`'),
  approveLabel: is.matching(/^[^\n`]{1,50}$/, 'a label name of up to 50 characters'),
  planIssues: is.flag,
  commitStatus: z.optional(
    is.matching(
      /^[^\p{C}\u{10000}-\u{10FFFF}]{1,100}$/u,
      'a name of up to 100 characters on one line, with no emoji, such as `plangate`',
    ),
  ),
  prompt: z.optional(longText),
  prNumber: z.optional(is.number("a pull request's number, such as `42`", (n) => Number.isSafeInteger(n) && n > 0)),
});

const inputsSchema = z.extend(routingSchema, {
  anthropicApiKey: z.optional(token),
  claudeCodeOauthToken: z.optional(token),
  stateKey: z.optional(is.text),
  waitMinutes: z.optional(is.number(`minutes from 0 to ${LONGEST_MINUTES}`, (n) => n <= LONGEST_MINUTES)),
  pollSeconds: is.number('seconds above 0, up to 3600', (n) => n > 0 && n <= 3600),
  planBudgetUsd: is.dollars,
  executeBudgetUsd: is.dollars,
  prBudgetUsd: is.dollars,
  dailyBudgetUsd: z.optional(is.dollars),
  maxAttempts: is.count(20),
  phaseTimeoutMinutes: is.number(`minutes above 0, up to ${LONGEST_MINUTES}`, (n) => n > 0 && n <= LONGEST_MINUTES),
  model: z.optional(is.model),
  planModel: z.optional(is.model),
  fallbackModel: z.optional(is.model),
  permissionMode: is.choice('bypassPermissions', 'acceptEdits', 'dontAsk'),
  settings: z.optional(is.text),
  mcpConfig: z.optional(is.text),
  claudeVersion: is.matching(
    /^(\d+\.\d+\.\d+(-[\w.]+)?|latest|stable|next)$/,
    'a version such as `2.1.357`, or `latest`',
  ),
  claudePath: z.optional(is.text),
  approvers: z._default(is.approvers, []),
  requiredApprovals: is.count(10),
  allowSelfApproval: is.flag,
  planTtlHours: is.number('hours above 0, such as `168`', (n) => n > 0),
  sensitivePaths: is.globs,
  flaggedPlans: is.choice('warn', 'require-reason'),
  holdChanges: is.choice('sensitive', 'unplanned', 'always'),
  signCommits: is.choice('auto', 'always'),
  commitTrailers: z.optional(is.trailers),
  sandbox: is.choice('off', 'auto', 'required'),
  allowedHosts: z.optional(is.hosts),
  runWhilePlanning: is.flag,
  checkoutPath: z.optional(is.text),
  setupCommand: z.optional(is.text),
  verifyCommand: z.optional(is.text),
  stepByStep: is.flag,
  planInstructions: z.optional(longText),
  planDirectory: z.optional(is.folder),
});

export type Routing = z.infer<typeof routingSchema>;
export type Inputs = z.infer<typeof inputsSchema>;
export type ReadInput = (name: string) => string;

function inputName(key: PropertyKey | undefined): string {
  return String(key).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export const INPUT_NAMES = Object.keys(inputsSchema.shape).map(inputName);

function describe(name: string, value: string): string {
  if (SECRET_INPUTS.includes(name)) return 'not usable';
  const line = value.replace(/[`\s]+/g, ' ');
  // Cut at a space, so that a secret given to the wrong input is still whole when it is redacted.
  return `\`${line.length > 200 ? `${line.slice(0, 200).replace(/\S*$/, '')}…` : line}\``;
}

function invalid(problems: string[]): Failure {
  return new Failure('invalid-input', problems.join('\n\n'));
}

function parse<S extends z.ZodMiniObject>(schema: S, read: ReadInput): z.infer<S> {
  const valueOf = (name: string): string | undefined => read(name) || DEFAULTS[name];
  const result = schema.safeParse(
    Object.fromEntries(Object.keys(schema.shape).map((key) => [key, valueOf(inputName(key))])),
  );
  if (result.success) return result.data;
  throw invalid(
    result.error.issues.map(({ path, message }) => {
      const name = inputName(path[0]);
      return `The input \`${name}\` is ${describe(name, valueOf(name) ?? '')}. Use ${message}.`;
    }),
  );
}

export function parseRouting(read: ReadInput): Routing {
  return parse(routingSchema, read);
}

export function parseInputs(read: ReadInput): Inputs {
  const inputs = parse(inputsSchema, read);
  const { approvers, requiredApprovals } = inputs;
  const logins = approvers.flatMap((rule) => ('login' in rule ? [rule.login.toLowerCase()] : []));
  const people = new Set(logins).size;
  if (people > 0 && logins.length === approvers.length && people < requiredApprovals) {
    throw invalid([
      `The input \`required-approvals\` is \`${requiredApprovals}\`, but \`approvers\` names only ${people}. Lower it, or name more people.`,
    ]);
  }
  if (inputs.allowedHosts && inputs.sandbox === 'off') {
    throw invalid([
      'The input `allowed-hosts` is set, but `sandbox` is `off`. Set `sandbox: required`, or remove the hosts.',
    ]);
  }
  if (inputs.runWhilePlanning && inputs.sandbox === 'off') {
    throw invalid([
      'The input `run-while-planning` is `true`, but `sandbox` is `off`. Set `sandbox: required`, or turn it off.',
    ]);
  }
  return inputs;
}
