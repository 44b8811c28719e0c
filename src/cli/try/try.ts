import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULTS } from '../../inputs/inputs.js';
import { type Checkout, openCheckout } from '../../local/checkout.js';
import type { Invocation } from '../../local/setting.js';
import type { UserGit } from '../../local/user-git.js';
import { removeFolder } from '../../system/remove-folder.js';
import { watchForCancellation } from '../../system/signals.js';
import { Secrets } from '../../text/secrets.js';
import { type Installation, programsFor } from '../installation.js';
import { terminalLog } from '../log.js';
import { print } from '../terminal.js';
import { EXIT, UsageError } from '../usage.js';
import { findUserCredential, networkEnvironment, type UserCredential, userEnvironment } from '../user-environment.js';
import { GITHUB_INPUTS, parseWith } from '../with-inputs.js';
import { checkPatchFile, showChanges, takeUnfinishedWork } from './changes.js';
import { cloneForTrial } from './clone.js';
import { Questions, review } from './review.js';

interface TryArguments {
  task: string;
  inputs: Record<string, string>;
  patch?: string;
  yes: boolean;
  verbose: boolean;
}

/** The groups of the log whose lines are worth watching. */
const WATCHED_GROUP = /^(Claude|Verify)/;

function parseTryArguments(args: string[]): TryArguments {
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
  const inputs = parseWith(values.with, GITHUB_INPUTS, 'in a rehearsal');
  return { task, inputs, patch: values.patch, yes: values.yes, verbose: values.verbose };
}

async function warning({ inputs }: TryArguments, { git, head }: Checkout, credential: UserCredential): Promise<string> {
  const budget = (name: string): string => `$${inputs[name] ?? DEFAULTS[name] ?? ''}`;
  const sandbox = { auto: 'in a sandbox if one can be set up', required: 'in a sandbox' }[String(inputs.sandbox)];
  return [
    'This spends money and runs commands on this machine.',
    `- It calls Claude with ${credential.name}. The budgets are ${budget('plan-budget-usd')} for each plan or revision,`,
    `  ${budget('execute-budget-usd')} for each approval and ${budget('pr-budget-usd')} in all. A last reply can overshoot them.`,
    `- Once you approve a plan, Claude runs commands as you, without asking and ${sandbox ?? 'with no sandbox'}.`,
    `- It works in a temporary clone of commit ${head.slice(0, 7)}. Your working tree is left alone, and nothing goes to GitHub.`,
    ...((await git.ask('status', '--porcelain')) ? ['- Your uncommitted changes are not in that clone.'] : []),
  ].join('\n');
}

/** The texts are the comments that the action would post, so they speak of a pull request. */
function trialIn(
  folder: string,
  clone: UserGit,
  { installation, args, credential }: { installation: Installation; args: TryArguments; credential: UserCredential },
): Invocation {
  const secrets = new Secrets();
  const [home, temp] = [path.join(folder, 'home'), path.join(folder, 'tmp')];
  for (const each of [home, temp]) fs.mkdirSync(each);
  const own = { PATH: clone.env.PATH ?? '', HOME: home, TMPDIR: temp, LANG: 'C.UTF-8', CI: 'true' };
  const { 'command-prefix': prefix = '', 'approve-label': label = '' } = DEFAULTS;
  return {
    ...programsFor(installation, { 'state-key': randomBytes(32).toString('hex'), ...args.inputs }),
    ...{ secrets, file: path.join(folder, 'trial.plan'), folder: clone.folder, tempDir: folder },
    env: { ...networkEnvironment(), ...credential.env, ...own },
    log: terminalLog(process.stdout, secrets, (group = '') => args.verbose || WATCHED_GROUP.test(group)),
    cancellation: watchForCancellation(),
    context: { prefix, label, repositoryUrl: '', pullNumber: 1, subject: 'pull request', runId: 0 },
  };
}

export async function tryTask(argv: string[], installation: Installation): Promise<number> {
  const args = parseTryArguments(argv);
  const checkout = await openCheckout(process.cwd(), userEnvironment());
  const credential = findUserCredential();
  if (args.patch !== undefined) checkPatchFile(args.patch);
  print(await warning(args, checkout, credential));

  const questions = new Questions();
  let folder: string | undefined;
  try {
    if (!args.yes && !(await questions.confirm('Go on?'))) {
      print('Nothing was spent.');
      return EXIT.failed;
    }
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-'));
    const clone = await cloneForTrial(checkout, path.join(folder, 'clone'));
    const invocation = trialIn(folder, clone, { installation, args, credential });
    invocation.cancellation.addEventListener('abort', () => questions.close());
    const endings = await review(invocation, questions, args.task);
    const unfinished = await takeUnfinishedWork(invocation, clone);
    const { secrets } = invocation;
    await showChanges(clone, endings, { start: checkout.head, unfinished, patchFile: args.patch, secrets });
    if (invocation.cancellation.aborted) return EXIT.interrupted;
    const status = endings.at(-1)?.report.status;
    return status === 'failed' || status === 'refused' ? EXIT.failed : EXIT.ok;
  } finally {
    questions.close();
    if (folder !== undefined) removeFolder(folder);
  }
}
