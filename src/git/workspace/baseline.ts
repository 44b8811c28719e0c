import path from 'node:path';
import * as z from 'zod/mini';
import { Failure, messageOf } from '../../core/failure.js';
import type { Git } from '../git.js';
import { objectIdSchema } from '../names.js';
import { leftoversSchema } from './leftovers.js';

// What is remembered of a checkout. It is kept in the private directory, where the post step finds it too.

const baselineSchema = z.object({
  /** The commit that the work goes on. */
  head: objectIdSchema,
  /** The head, or saved work on top of it. */
  start: objectIdSchema,
  base: objectIdSchema,
  baseBranch: z.string(),
  /** The tree that is on disk for `start`. The next four are as in `Overlay`. */
  disk: objectIdSchema,
  replaced: z.array(z.string()),
  removed: z.array(z.string()),
  behindBase: z.array(z.string()),
  ignoredConfig: z.array(z.string()),
  /** The commits of the branches and stashes that are not Claude's, or that have been gathered. */
  knownTips: z.array(z.string()),
  /** The commit that each checked-out submodule was at. */
  submodules: z.array(z.object({ path: z.string(), commit: z.string() })),
  leftovers: leftoversSchema,
});
export type Baseline = z.infer<typeof baselineSchema>;

/** The index of the files as they were put on disk. */
export const BASELINE_INDEX = 'checkout/index';
/** The index of the files at the last snapshot. */
export const WORK_INDEX = 'checkout/work-index';
const BASELINE = 'checkout/baseline.json';

export function baselineIndex(git: Git): string {
  return path.join(git.files.root, BASELINE_INDEX);
}

export function saveBaseline(git: Git, baseline: Baseline): void {
  git.files.write(BASELINE, Buffer.from(JSON.stringify(baseline)));
}

export function loadBaseline(git: Git): Baseline {
  try {
    return baselineSchema.parse(JSON.parse(git.files.read(BASELINE)?.toString() ?? ''));
  } catch (error) {
    const message = "Plangate's record of the checkout is gone, so it cannot tell what Claude changed. Try again.";
    throw new Failure('work-lost', message, messageOf(error));
  }
}

/** Makes the last snapshot's files, if there is one, those that the baseline index knows. */
export function adoptWorkIndex({ files }: Git): void {
  if (files.stat(WORK_INDEX)) files.copyIn(files.locate(WORK_INDEX), BASELINE_INDEX);
  for (const stale of [WORK_INDEX, `${BASELINE_INDEX}.lock`]) files.remove(stale);
}
