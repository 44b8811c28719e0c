import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { findRoot } from '../local/checkout.js';
import { print } from './terminal.js';
import { EXIT, UsageError } from './usage.js';
import { userEnvironment } from './user-environment.js';
import { PLACEHOLDER_ACTION, SECRET_NAME, WORKFLOW_PATH, workflowText } from './workflow.js';

const ACTION_REFERENCE = /^\w[\w.-]*(\/[\w.-]+)+@[\w./+-]+$/;

/** Says what it did. */
function writeWorkflow(file: string, text: string, force: boolean): string {
  const exists = fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === text) return `${WORKFLOW_PATH} is already up to date.`;
  if (exists && !force) throw new Error(`${WORKFLOW_PATH} exists and differs. Pass --force to replace it.`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // Removed first, so that a link is replaced and not written through.
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, text);
  return `${exists ? 'Replaced' : 'Wrote'} ${WORKFLOW_PATH}.`;
}

export async function init(args: string[]): Promise<number> {
  const { action, force } = parseArgs({
    args,
    options: { action: { type: 'string', default: PLACEHOLDER_ACTION }, force: { type: 'boolean', default: false } },
  }).values;
  if (!ACTION_REFERENCE.test(action)) throw new UsageError(`--action must look like owner/repo@ref, not "${action}".`);

  print(
    writeWorkflow(
      path.join(await findRoot(process.cwd(), userEnvironment()), WORKFLOW_PATH),
      workflowText(action),
      force,
    ),
  );
  const steps = [
    action === PLACEHOLDER_ACTION &&
      `Replace the placeholder ${action} in it with the repository that hosts Plangate (--action sets it).`,
    `Add the repository secret ${SECRET_NAME}, for example with: gh secret set ${SECRET_NAME}`,
    'Get the workflow onto the default branch. Comments start only the workflows that are there.',
    'Comment on a pull request: /claude plan <task>',
  ].filter((step) => step !== false);
  print(`\nNext:\n${steps.map((step, index) => `  ${index + 1}. ${step}`).join('\n')}`);
  return EXIT.ok;
}
