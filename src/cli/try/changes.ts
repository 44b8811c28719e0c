import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gitBytes } from '../../rehearsal/plain-git.js';
import type { Rehearsal } from '../../rehearsal/rehearsal.js';
import type { Turn } from '../conversation.js';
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

/** Returns the file's full path. */
function writePatch(patch: Buffer, named: string | undefined): string {
  const file = named ?? path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-patch-')), 'changes.patch');
  fs.writeFileSync(file, patch);
  return path.resolve(file);
}

/** Shows the changes and the cost, and writes the patch. */
export function showChanges(
  { origin, firstHead }: Rehearsal,
  turns: readonly Turn[],
  { unpushedTree, patchFile }: { unpushedTree?: string; patchFile?: string },
): void {
  const range = [firstHead, unpushedTree ?? origin.head];
  const patch = gitBytes(origin.directory, ['diff', '--binary', ...range]);
  const hasChanges = patch.length > 0;
  printHeading(unpushedTree ? 'Unfinished changes' : 'Changes');
  print(hasChanges ? paintDiff(origin.git('diff', ...range)) : 'None.');

  const total = turns.reduce((sum, { outputs }) => sum + Number(outputs['cost-usd'] ?? 0), 0);
  const isWhole = turns.every(({ outputs }) => outputs['cost-usd'] !== undefined);
  print(`\nCost: ${isWhole ? '' : 'at least '}$${total.toFixed(4)}, by Claude Code's estimate.`);
  if (hasChanges) {
    print(`Patch: ${writePatch(patch, patchFile)}\nApply it with \`git apply\` at the top of your repository.`);
  }
}
