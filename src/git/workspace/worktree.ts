import * as z from 'zod/mini';
import { Failure, messageOf } from '../../core/failure.js';
import { objectIdSchema } from '../names.js';
import { fromRaw } from '../paths.js';
import type { Revisions } from '../remote/fetch.js';
import type { Repository } from '../repository.js';
import { type Baseline, loadBaseline, PUSHED_INDEX, saveBaseline, saveCreated } from './baseline.js';
import { putOnDisk } from './checkout.js';
import { type Comparison, findEdits } from './edits.js';
import { Leftovers, recordLeftovers } from './leftovers.js';
import { makeOverlay, takeOverlayOff, undoConversions } from './overlay.js';
import { type Conflict, liftOverlay } from './overlay-merge.js';
import { storeFiles } from './store.js';
import { undoingChanges } from './undo.js';
import { writeWorkspaceGit } from './workspace-git.js';

export const worktreeStateSchema = z.object({
  head: objectIdSchema,
  /** The head, or saved work on top of it. */
  start: objectIdSchema,
  base: objectIdSchema,
  baseBranch: z.string(),
});
export type WorktreeState = z.infer<typeof worktreeStateSchema>;

/** The workspace as Claude sees it. A repository has one at a time: a new checkout ends the last. */
export class Worktree {
  /** The Claude configuration that the pull request changes, which does not take effect. */
  readonly ignoredConfig: string[];
  /** Where, in the last snapshot, Claude's edit of the base branch's file clashed with the pull request's version. */
  conflicts: Conflict[] = [];
  private readonly comparison: Comparison;

  private constructor(
    private readonly repository: Repository,
    readonly state: WorktreeState,
    private readonly baseline: Baseline,
  ) {
    this.ignoredConfig = baseline.ignoredConfig;
    const leftovers = new Leftovers(repository.workspace, baseline.leftovers);
    this.comparison = { repository, head: state.head, disk: baseline.disk, leftovers };
  }

  /** Puts the head, or `work` on top of it, into the workspace, with the base branch's Claude configuration. */
  static async checkOut(
    repository: Repository,
    options: { revisions: Revisions; baseBranch: string; work?: string },
  ): Promise<Worktree> {
    const { revisions, baseBranch, work } = options;
    const state = { head: revisions.head, start: work ?? revisions.head, base: revisions.base, baseBranch };
    try {
      const { convertible, ...overlay } = await makeOverlay(repository, revisions, state.start);
      // Clearing the way also empties a submodule that an earlier step filled from the pull request.
      const status = await putOnDisk(repository, overlay.disk, [...overlay.removed, ...overlay.replaced]);
      const baseline = {
        ...overlay,
        replaced: [...overlay.replaced, ...(await undoConversions(repository, overlay.disk, convertible))],
        leftovers: recordLeftovers(repository.workspace, status),
      };
      saveBaseline(repository.git, baseline);
      const worktree = new Worktree(repository, state, baseline);
      await worktree.moveHead(state.head);
      return worktree;
    } catch (error) {
      const message =
        "The pull request could not be written to the workspace. Check that the job's user may write there and " +
        'that the disk is not full, then try again.';
      throw new Failure('checkout-failed', message, messageOf(error));
    }
  }

  static reopen(repository: Repository, state: WorktreeState): Worktree {
    return new Worktree(repository, state, loadBaseline(repository.git));
  }

  /** A tree: the head, or the saved work, plus all that Claude has changed since the checkout. */
  async snapshot(isPlanned: (path: string) => boolean): Promise<string> {
    const { git, log } = this.repository;
    const { written, deleted, created, leftOut } = await findEdits(this.comparison, isPlanned);
    for (const folder of leftOut) {
      log.warning(`${fromRaw(folder)} is a clone of another repository. Only its planned files are kept.`);
    }
    const edited = await storeFiles(this.repository, written, deleted);
    saveCreated(git, created);
    const { start } = this.state;
    const { disk, removed } = this.baseline;
    if (disk === start) return edited;
    const { tree, conflicts } = await liftOverlay(this.repository, { start, disk, edited, removed });
    this.conflicts = conflicts;
    return tree;
  }

  /** Every file that is not as it was checked out, but for those that git ignores. */
  async changedSinceCheckOut(): Promise<string[]> {
    const { written, deleted } = await findEdits(this.comparison, () => true);
    const lost = this.comparison.leftovers.paths().filter((file) => !this.repository.workspace.hasFile(file));
    return [...written, ...deleted, ...lost].sort().map(fromRaw);
  }

  undoingChanges<T>(work: () => Promise<T>): Promise<T> {
    return undoingChanges(this.comparison, work);
  }

  /** Runs `check` on the files of `commit`, the last snapshot, with the pull request's own configuration among them. */
  checking<T>(commit: string, check: () => Promise<T>): Promise<T> {
    const { workspace } = this.repository;
    const { replaced, removed } = this.baseline;
    if (replaced.length + removed.length === 0) return this.undoingChanges(check);
    return this.undoingChanges(async () => {
      const absent = removed.filter((file) => !workspace.hasFile(file));
      try {
        await takeOverlayOff(this.repository, commit, [...replaced, ...removed]);
        return await check();
      } finally {
        // Undoing passes over files that git ignores, and these must not be there for Claude's next call.
        for (const file of absent) if (workspace.hasFile(file)) workspace.prune(file);
      }
    });
  }

  /** Moves the workspace's HEAD and index to a commit that Plangate pushed. The files stay. */
  async advance(commit: string): Promise<void> {
    const { git, workspace } = this.repository;
    await this.moveHead(commit);
    // An ignored file that has been pushed must stay in later snapshots, whatever becomes of Claude's index.
    git.files.copyIn(workspace.locate('.git/index'), PUSHED_INDEX);
  }

  /** Leaves a plain checkout of `commit` to later steps. Take the last snapshot first. */
  async leave(commit: string): Promise<void> {
    await putOnDisk(this.repository, commit, []);
    await writeWorkspaceGit(this.repository, { ...this.state, commit, disk: commit, overlaid: [] });
  }

  private moveHead(commit: string): Promise<void> {
    const { disk, replaced, removed } = this.baseline;
    return writeWorkspaceGit(this.repository, { ...this.state, commit, disk, overlaid: [...replaced, ...removed] });
  }
}
