import path from 'node:path';
import * as z from 'zod/mini';
import { Failure, messageOf } from '../../core/failure.js';
import type { Git } from '../git.js';
import { objectIdSchema } from '../names.js';
import { joinRecords, type RawPath, splitRecords } from '../paths.js';
import { leftoversSchema } from './leftovers.js';

// What is remembered of a checkout. It is kept in the private directory, where the post step finds it too.

const baselineSchema = z.object({
  /** The tree that was put on disk. */
  disk: objectIdSchema,
  replaced: z.array(z.string()),
  removed: z.array(z.string()),
  behindBase: z.array(z.string()),
  ignoredConfig: z.array(z.string()),
  /** What earlier steps had in the stash. */
  stashes: z.array(z.string()),
  /** The commit that each checked-out submodule was at. */
  submodules: z.array(z.object({ path: z.string(), commit: z.string() })),
  /** The commit of the base branch that a push has merged since. */
  merged: z.optional(objectIdSchema),
  leftovers: leftoversSchema,
});
export type Baseline = z.infer<typeof baselineSchema>;

/** The index of the files as they were put on disk. */
export const BASELINE_INDEX = 'checkout/index';
/** The index of the last commit pushed since. */
export const PUSHED_INDEX = 'checkout/pushed-index';
const BASELINE = 'checkout/baseline.json';
const CREATED = 'checkout/created';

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

/** The files that snapshots found Claude to have created. A later checkout must not take them for leftovers. */
export function loadCreated(git: Git): RawPath[] {
  return splitRecords(git.files.read(CREATED) ?? Buffer.alloc(0));
}

export function saveCreated(git: Git, paths: readonly RawPath[]): void {
  git.files.write(CREATED, joinRecords(paths));
}
