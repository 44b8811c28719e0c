import { randomBytes } from 'node:crypto';
import { parseArgs } from 'node:util';
import { Rehearsal } from '../../rehearsal/rehearsal.js';
import { type Manifest, mergeOptions, readManifest } from '../../rehearsal/runner/job.js';
import { Conversation } from '../conversation.js';
import { claudeSource, type Installation } from '../installation.js';
import { currentCommit, hasUncommittedChanges, repositoryRoot } from '../repository.js';
import { print, printLogLine, progressPrinter } from '../terminal.js';
import { EXIT, UsageError } from '../usage.js';
import { findUserCredential, type UserCredential } from '../user-environment.js';
import { checkPatchFile, showChanges } from './changes.js';
import { Questions, review } from './review.js';
import { UnpushedWork } from './unpushed-work.js';

interface TryArguments {
  task: string;
  inputs: Record<string, string>;
  patch?: string;
  yes: boolean;
  verbose: boolean;
}

/** Inputs about GitHub's side of things, which the rehearsal plays with one person and one pull request. */
const NOT_FOR_REHEARSALS = [
  'allow-self-approval',
  'approve-label',
  'approvers',
  'command-prefix',
  'github-token',
  'pr-number',
  'prompt',
  'required-approvals',
  'wait-minutes',
];

function parseInput(assignment: string, manifest: Manifest): [string, string] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (name === undefined) throw new UsageError('--with takes <input>=<value>, such as model=sonnet.');
  if (!Object.hasOwn(manifest.inputs, name)) throw new UsageError(`The action has no input "${name}".`);
  if (NOT_FOR_REHEARSALS.includes(name)) throw new UsageError(`The input "${name}" cannot be set in a rehearsal.`);
  return [name, value];
}

function parseTryArguments(args: string[], manifest: Manifest): TryArguments {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      with: { type: 'string', multiple: true, default: [] },
      patch: { type: 'string' },
      verbose: { type: 'boolean', default: false },
      yes: { type: 'boolean', short: 'y', default: false },
    },
  });
  const task = positionals.join(' ').trim();
  if (task === '') throw new UsageError('Give the task, as in: plangate try "Add a --json flag"');
  const inputs = Object.fromEntries(values.with.map((assignment) => parseInput(assignment, manifest)));
  return { task, inputs, patch: values.patch, yes: values.yes, verbose: values.verbose };
}

function warning({ inputs }: TryArguments, manifest: Manifest, credential: UserCredential): string {
  const budget = (name: string): string => `$${inputs[name] ?? manifest.inputs[name]?.default ?? ''}`;
  const sandbox = { auto: 'in a sandbox if one can be set up', required: 'in a sandbox' }[String(inputs.sandbox)];
  return [
    'This spends money and runs commands on this machine.',
    `- It calls Claude with ${credential.name}. The budgets are ${budget('plan-budget-usd')} for each plan or revision,`,
    `  ${budget('execute-budget-usd')} for each approval and ${budget('pr-budget-usd')} in all. A last reply can overshoot them.`,
    `- Once you approve a plan, Claude runs commands as you, without asking and ${sandbox ?? 'with no sandbox'}.`,
    `- It works in a temporary clone of commit ${currentCommit()}. Your working tree is left alone, and nothing goes to GitHub.`,
    ...(hasUncommittedChanges() ? ['- Your uncommitted changes are not in that clone.'] : []),
  ].join('\n');
}

function openClone(
  installation: Installation,
  root: string,
  args: TryArguments,
  credential: UserCredential,
): Promise<Rehearsal> {
  const inputs = {
    'state-key': randomBytes(32).toString('hex'),
    // A version that the user asks for is installed, even where the pinned one is at hand.
    ...('claude-version' in args.inputs && { 'claude-path': undefined }),
    ...args.inputs,
  };
  return Rehearsal.open({
    action: installation.root,
    repository: 'local/rehearsal',
    cloneOf: root,
    pull: { title: 'A local rehearsal', body: null },
    onLine: args.verbose ? printLogLine : progressPrinter(),
    ...mergeOptions(claudeSource(installation), { inputs, env: credential.env }),
  });
}

export async function tryTask(argv: string[], installation: Installation): Promise<number> {
  const manifest = readManifest(installation.root);
  const args = parseTryArguments(argv, manifest);
  const root = repositoryRoot();
  const credential = findUserCredential();
  if (args.patch !== undefined) checkPatchFile(args.patch);
  print(warning(args, manifest, credential));

  const questions = new Questions();
  let conversation: Conversation | undefined;
  try {
    if (!args.yes && !(await questions.confirm('Go on?'))) {
      print('Nothing was spent.');
      return EXIT.failed;
    }
    conversation = new Conversation(await openClone(installation, root, args, credential));
    conversation.interrupted.addEventListener('abort', () => questions.close());
    const unpushed = new UnpushedWork(conversation.rehearsal);
    const turns = await review(conversation, questions, args.task);
    showChanges(conversation.rehearsal, turns, { unpushedTree: unpushed.treeAfter(turns), patchFile: args.patch });
    if (conversation.interrupted.aborted) return EXIT.interrupted;
    const last = turns.at(-1);
    return last?.exitCode === 0 && last.outputs.status !== 'refused' ? EXIT.ok : EXIT.failed;
  } finally {
    questions.close();
    await conversation?.close();
  }
}
