import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../../core/log.js';
import { answerJsonSchema } from '../../plan/answer-schema.js';
import { isInside, without } from '../../system/environment.js';
import type { ShellNeeds } from '../../system/launcher.js';
import { baseInstructions } from '../prompts/instructions.js';
import { settingsForCall } from '../settings/call-settings.js';
import { FIXED_VARIABLES, HARMFUL_VARIABLES } from '../settings/environment.js';
import { credentialVariables, type SignIn } from '../sign-in/providers.js';
import { signInOf } from '../sign-in/sources.js';
import { confineShell, ONLY_IN_CONFINED_SHELL } from './confined-shell.js';
import { plansFolder } from './plan-candidates.js';
import { pluginOptions } from './plugin-options.js';
import type { Claude, Request } from './types.js';

/** Tools that leave the workspace, outlive the call or undo the mode. The same in every mode, for the prompt cache. */
const UNWANTED_TOOLS = [
  'CronCreate',
  'CronDelete',
  'CronList',
  'EnterPlanMode',
  'EnterWorktree',
  'ExitWorktree',
  'Monitor',
  'RemoteTrigger',
  'ScheduleWakeup',
  'Workflow',
];

/** The CLI shows 10,000 UTF-16 units of a hook's output, and a character can take two. */
const HOOK_OUTPUT_CHARACTERS = 4_800;

const DESCRIPTOR_VARIABLES = {
  'api-key': 'CLAUDE_CODE_API_KEY_FILE_DESCRIPTOR',
  'oauth-token': 'CLAUDE_CODE_OAUTH_TOKEN_FILE_DESCRIPTOR',
};

/** How to start the CLI once. */
export interface Invocation {
  args: string[];
  env: Environment;
  /** The credential, to be passed as descriptor 3. */
  descriptor?: number;
  shell?: ShellNeeds;
  /** Empties the credential's file, once the CLI has read it. */
  forgetCredential(): void;
  cleanUp(): void;
}

export function prepareInvocation(
  claude: Claude,
  request: Request,
  call: { resume: boolean; budgetUsd: number; planningRules: string[] },
): Invocation {
  const { configuration, credential, tokens, skippedInstructions = [] } = claude;
  const { session, model, fallbackModel } = request;
  fs.mkdirSync(session.directory, { recursive: true });
  const folder = fs.mkdtempSync(path.join(session.directory, 'call-'));
  const write = (name: string, text: string): string => {
    fs.writeFileSync(path.join(folder, name), text, { mode: 0o600 });
    return path.join(folder, name);
  };

  const plugins = pluginOptions(claude, session);
  const shell = request.runsCommands ? confineShell(claude, session, folder) : undefined;
  const settings = settingsForCall(
    { ...(tokens?.appliedTo(configuration.settings) ?? configuration.settings), ...plugins.settings },
    {
      planning: request.mode === 'plan',
      confinedShell: shell?.variables,
      allow: [...call.planningRules, ...plugins.allow],
      workspace: fs.realpathSync(claude.workspace),
      plansFolder: plansFolder(session),
      skipped: skippedInstructions.flatMap(({ paths }) => paths),
      afterCompaction: restatement(request.wholeRequest).map((part, index) => write(`request-${index + 1}`, part)),
    },
  );
  const args = [
    '--print',
    '--verbose',
    '--input-format=stream-json',
    '--output-format=stream-json',
    // Only partial messages say why a reply ended.
    '--include-partial-messages',
    `--permission-mode=${request.mode}`,
    `${call.resume ? '--resume' : '--session-id'}=${session.id}`,
    `--max-budget-usd=${call.budgetUsd}`,
    `--disallowedTools=${UNWANTED_TOOLS.join(',')}`,
    `--json-schema=${answerJsonSchema()}`,
    ...plugins.args,
    // The CLI looks for these two before it parses its arguments, and old ones know only this form.
    ...['--setting-sources', 'project'],
    ...['--settings', write('settings.json', JSON.stringify(settings))],
  ];
  if (Object.keys(configuration.mcpServers).length > 0) {
    args.push(`--mcp-config=${write('mcp.json', JSON.stringify({ mcpServers: configuration.mcpServers }))}`);
  }
  const instructions = baseInstructions(skippedInstructions);
  if (instructions) args.push(`--append-system-prompt-file=${write('instructions.md', instructions)}`);
  if (model) args.push(`--model=${model}`);
  // The CLI refuses a fallback that is the model itself, as it may be in one phase only.
  if (fallbackModel && fallbackModel !== model) args.push(`--fallback-model=${fallbackModel}`);

  const outranked = credential ? ['ANTHROPIC_API_KEY', 'CLAUDE_CODE_OAUTH_TOKEN'] : [];
  const preamble = shellPreamble(signInOf(claude), claude.workspace);
  const env = {
    ...plugins.env,
    ...without(claude.env, [...HARMFUL_VARIABLES, ...outranked]),
    ...FIXED_VARIABLES,
    ...(credential && { [DESCRIPTOR_VARIABLES[credential.kind]]: '3' }),
    CLAUDE_CONFIG_DIR: session.directory,
    CLAUDE_ENV_FILE: write('shell.sh', shell ? `${ONLY_IN_CONFINED_SHELL}\n${preamble}` : preamble),
  };

  const descriptor = credential && openAndUnlink(write('credential', credential.value));
  return {
    args,
    env,
    descriptor,
    shell: shell?.needs,
    forgetCredential() {
      if (descriptor !== undefined) fs.ftruncateSync(descriptor);
    },
    cleanUp() {
      if (descriptor !== undefined) fs.closeSync(descriptor);
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** A summary keeps neither the approved text nor where to stop, so hooks print the request again, in parts. */
function restatement(request: string): string[] {
  const parts = request.match(new RegExp(`[^]{1,${HOOK_OUTPUT_CHARACTERS}}`, 'gu')) ?? [];
  return parts.map(
    (part, index) =>
      'The conversation was summarised. This is the request that you are working on, as it stood when you began. ' +
      `It counts over the summary. Go on from where you are. Part ${index + 1} of ${parts.length}:\n\n${part}`,
  );
}

/** What the CLI runs before each Bash command: the user's own such file, then the removal of credentials. */
function shellPreamble(signIn: SignIn, workspace: string): string {
  const own = signIn.env.CLAUDE_ENV_FILE;
  const real = own && fs.existsSync(own) && fs.statSync(own).isFile() ? fs.realpathSync(own) : undefined;
  // In the workspace, a link may have been put in its place.
  const leadsOut = isInside(path.resolve(own ?? ''), workspace) && !isInside(real ?? '', fs.realpathSync(workspace));
  const theirs = real === undefined || leadsOut ? '' : fs.readFileSync(real, 'utf8');
  return `${theirs}\nunset ${credentialVariables(signIn).join(' ')}\n`;
}

/** A file, because Node's pipes are sockets, which older CLIs cannot open by way of `/proc/self/fd`. */
function openAndUnlink(file: string): number {
  const descriptor = fs.openSync(file, 'r+');
  fs.rmSync(file);
  return descriptor;
}
