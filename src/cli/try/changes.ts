import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Ending } from '../../local/outputs.js';
import type { Invocation } from '../../local/setting.js';
import { withPlanFile } from '../../local/show.js';
import type { UserGit } from '../../local/user-git.js';
import type { Secrets } from '../../text/secrets.js';
import { paintDiff, print, printHeading } from '../terminal.js';

/** Checked before anything is spent, so that the work has somewhere to go. */
export function checkPatchFile(file: string): void {
  if (fs.lstatSync(file, { throwIfNoEntry: false })) throw new Error(`${file} exists. Give --patch a new file's name.`);
  try {
    fs.writeFileSync(file, '', { flag: 'wx' });
    fs.rmSync(file);
  } catch (error) {
    throw new Error(`${file} cannot be written. Give --patch a file in a folder that exists.`, { cause: error });
  }
}

/** Brings paid work that never reached the branch into the clone, and gives its commit. */
export async function takeUnfinishedWork(invocation: Invocation, clone: UserGit): Promise<string | undefined> {
  if (!fs.existsSync(invocation.file ?? '')) return undefined;
  return withPlanFile(invocation, async ({ manifest, pack }) => {
    if (pack !== undefined) await clone.run(['index-pack', '--stdin'], { input: pack });
    return manifest.ledger.plan?.work?.commit;
  });
}

/** Shows the changes since `start` and the cost, and writes the patch. */
export async function showChanges(
  clone: UserGit,
  endings: readonly Ending[],
  {
    start,
    unfinished,
    patchFile,
    secrets,
  }: { start: string; unfinished?: string; patchFile?: string; secrets: Secrets },
): Promise<void> {
  const range = [start, unfinished ?? 'HEAD'];
  const diff = await clone.run(['diff', ...range]);
  printHeading(unfinished ? 'Unfinished changes' : 'Changes');
  print(diff === '' ? 'None.' : paintDiff(secrets.redact(diff)));

  const total = endings.reduce((sum, { report }) => sum + report.cost.runUsd, 0);
  const isWhole = endings.every(({ report }) => !report.cost.lowerBound);
  print(`\nCost: ${isWhole ? '' : 'at least '}$${total.toFixed(4)}, by Claude Code's estimate.`);
  if (diff === '') return;
  const file = path.resolve(
    patchFile ?? path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-patch-')), 'changes.patch'),
  );
  await clone.run(['diff', '--binary', `--output=${file}`, ...range]);
  print(`Patch: ${file}\nApply it with \`git apply\` at the top of your repository.`);
}
