import * as z from 'zod/mini';
import { Failure, messageOf } from '../../core/failure.js';
import { objectIdSchema } from '../names.js';
import { fromRaw, parentsOf, type RawPath } from '../paths.js';
import type { Repository } from '../repository.js';
import { type Baseline, loadBaseline, PUSHED_INDEX, saveBaseline } from './baseline.js';
import { putOnDisk, writeFiles } from './checkout.js';
import { findEdits, foreignFolders, type PlannedPaths } from './edits.js';
import { signsOfMerge } from './forgotten-merge.js';
import {
  dropStashes,
  findLeftMerge,
  findMerge,
  findStrayWork,
  gatherStrayWork,
  headHas,
  type StrayWork,
} from './history.js';
import { Leftovers } from './leftovers.js';
import { reopenedConflicts } from './open-conflicts.js';
import { findIgnoredWork } from './scan.js';
import { type CheckoutOptions, type Findings, setUpWorkspace } from './set-up.js';
import { findUnresolved, readDisk, type Snapshot, type SnapshotSource, takeSnapshot } from './snapshot.js';
import { noteFiles } from './undo.js';
import { type View, writeWorkspaceGit } from './workspace-git.js';

export const worktreeStateSchema = z.object({
  head: objectIdSchema,
  /** The head, or saved work on top of it. */
  start: objectIdSchema,
  base: objectIdSchema,
  baseBranch: z.string(),
});
export type WorktreeState = z.infer<typeof worktreeStateSchema>;

const NO_PLAN: PlannedPaths = { covers: () => false, names: () => false };
const LOCAL_AUTHOR = { name: 'Plangate', email: 'plangate@localhost' };

/** The workspace as Claude sees it. A repository has one at a time: a new checkout ends the last. */
export class Worktree {
  /** The Claude configuration that the pull request changes, which does not take effect. */
  readonly ignoredConfig: string[];
  private readonly source: SnapshotSource;

  private constructor(
    private readonly repository: Repository,
    readonly state: WorktreeState,
    private readonly baseline: Baseline,
  ) {
    this.ignoredConfig = baseline.ignoredConfig;
    const leftovers = new Leftovers(repository.workspace, baseline.leftovers);
    this.source = { ...state, repository, baseline, disk: baseline.disk, leftovers };
  }

  /**
   * Puts the head, or saved work on top of it, into the workspace, with the base branch's Claude configuration. Saved
   * work shows as uncommitted, unless it is a merge. `mayMerge` is for an execution.
   */
  static async checkOut(
    repository: Repository,
    options: CheckoutOptions & { isMerge?: boolean; mayMerge?: boolean },
  ): Promise<{ worktree: Worktree; findings: Findings }> {
    const { revisions, baseBranch, work, isMerge, mayMerge } = options;
    const state = { head: revisions.head, start: work ?? revisions.head, base: revisions.base, baseBranch };
    try {
      const { baseline, findings } = await setUpWorkspace(repository, options);
      if (!mayMerge || isMerge) baseline.behindBase = [];
      saveBaseline(repository.git, baseline);
      const worktree = new Worktree(repository, state, baseline);
      if (isMerge) await worktree.moveHead(state.start, await reopenedConflicts(repository, state.head, state.start));
      else await worktree.moveHead(state.head);
      return { worktree, findings };
    } catch (error) {
      if (error instanceof Failure) throw error;
      const message =
        "The branch could not be written to the workspace. Check that the job's user may write there and " +
        'that the disk is not full, then try again.';
      throw new Failure('checkout-failed', message, messageOf(error));
    }
  }

  static reopen(repository: Repository, state: WorktreeState): Worktree {
    return new Worktree(repository, state, loadBaseline(repository.git));
  }

  /** Leaves a plain checkout of `commit` to later steps. Take the last snapshot first. */
  static async leave(repository: Repository, view: Pick<View, 'commit' | 'base' | 'baseBranch'>): Promise<void> {
    await putOnDisk(repository, view.commit, []);
    await writeWorkspaceGit(repository, { ...view, disk: view.commit, overlaid: [], isForClaude: false });
  }

  /** `parent` is the commit that the work will be committed on, here and below. */
  findStrayWork(parent: string): Promise<StrayWork | undefined> {
    return findStrayWork(this.repository, parent, this.baseline.stashes);
  }

  /** Brings stray work into the files, and HEAD back. Gives the paths at which it clashed with other work. */
  async gather(parent: string, plan: PlannedPaths, stray: StrayWork): Promise<string[]> {
    const { repository, baseline } = this;
    const { tree: onDisk } = await readDisk(this.source, plan);
    const overlaid = new Set([...baseline.replaced, ...baseline.removed]);
    const clashes = await gatherStrayWork(repository, stray, { ...this.state, parent, onDisk, overlaid });
    dropStashes(repository.workspace, stray.stashes);
    if (stray.elsewhere !== undefined) {
      const merged = await findLeftMerge(repository, { ...this.state, parent });
      await this.moveHead(parent);
      // Its files have been brought back, so it goes on as a merge that is not committed yet.
      if (merged !== undefined) repository.workspace.write('.git/MERGE_HEAD', `${merged}\n`);
    }
    return clashes.map(fromRaw);
  }

  /** All that Claude has changed since the checkout, on top of what was checked out. Gather stray work first. */
  async snapshot(parent: string, plan: PlannedPaths, savedMerge?: string): Promise<Snapshot> {
    const { repository } = this;
    const { base, baseBranch } = this.state;
    const merged = await findMerge(repository, { parent, base, baseBranch });
    if (savedMerge !== undefined && merged !== savedMerge && (await headHas(repository, savedMerge))) {
      // The base branch has lost the commit that saved work merges, unless Claude has merged a newer one since.
      if (merged === undefined || (await repository.git.isAncestor(merged, savedMerge))) {
        const incoming = await repository.changes(parent, await repository.startOf(parent, savedMerge));
        const doubt = { why: 'rewritten', files: incoming.map(({ path }) => path) } as const;
        return { ...(await takeSnapshot(this.source, plan, savedMerge)), merged: savedMerge, doubt };
      }
    }
    const snapshot = await takeSnapshot(this.source, plan, merged ?? this.baseline.merged);
    if (merged !== undefined) return { ...snapshot, merged };
    const { copied, alike } = await signsOfMerge(this.source, { parent, base, tree: snapshot.tree });
    // Files that the plan asks for may just as well have been copied.
    if (copied.some((file) => !plan.covers(file))) {
      return { ...(await takeSnapshot(this.source, plan, base)), merged: base };
    }
    return alike.length > 0 ? { ...snapshot, doubt: { why: 'forgotten', files: alike } } : snapshot;
  }

  /** Those of the plan's entries that are new files which git ignores, and which Claude has not added. */
  findIgnoredWork(entries: readonly string[]): Promise<string[]> {
    return findIgnoredWork(this.source, entries);
  }

  findUnresolved(parent: string, snapshot: Snapshot): Promise<string[]> {
    return findUnresolved(this.source, parent, snapshot);
  }

  /** Every file that is not as it was checked out, but for caches and what git ignores. */
  async changedSinceCheckOut(): Promise<string[]> {
    const { repository, leftovers, disk } = this.source;
    const { written, deleted, leftOut } = await findEdits(this.source, NO_PLAN);
    const foreignFolderOf = foreignFolders(this.source, [...(await repository.trees.list(disk)).keys()]);
    const lost = leftovers.paths().filter((file) => !repository.workspace.hasFile(file));
    const others = [...leftOut.map(({ file }) => file), ...lost].filter((file) => foreignFolderOf(file) === undefined);
    return [...written, ...deleted, ...others].sort().map(fromRaw);
  }

  async undoingChanges<T>(work: () => Promise<T>): Promise<T> {
    const undo = await noteFiles(this.source);
    try {
      return await work();
    } finally {
      await undo();
    }
  }

  /** Gives a function that undoes what is written from now on, and names it. A new folder is named once. */
  async watch(): Promise<() => Promise<string[]>> {
    const undo = await noteFiles(this.source);
    const { workspace } = this.repository;
    const outermost = (file: RawPath): RawPath => parentsOf(file).find((folder) => !workspace.stat(folder)) ?? file;
    return async () => [...new Set((await undo({ newIgnored: true })).map(outermost))].map(fromRaw);
  }

  /** Runs `check` on the files of `commit`, the last snapshot, with the pull request's own configuration among them. */
  checking<T>(commit: string, check: () => Promise<T>): Promise<T> {
    const { workspace } = this.repository;
    const { replaced, removed } = this.baseline;
    if (replaced.length + removed.length === 0) return this.undoingChanges(check);
    return this.undoingChanges(async () => {
      const absent = removed.filter((file) => !workspace.hasFile(file));
      try {
        await writeFiles(this.repository, commit, [...replaced, ...removed]);
        return await check();
      } finally {
        // Undoing passes over files that git ignores, and these must not be there for Claude's next call.
        for (const file of absent) if (workspace.hasFile(file)) workspace.prune(file);
      }
    });
  }

  /** Moves the workspace's HEAD and index to a commit that Plangate pushed. The files stay. */
  async advance(commit: string, merged?: string): Promise<void> {
    const { git, workspace } = this.repository;
    if (merged !== undefined) saveBaseline(git, Object.assign(this.baseline, { merged, behindBase: [] }));
    await this.moveHead(commit);
    // An ignored file that has been pushed must stay in later snapshots, whatever becomes of Claude's index.
    git.files.copyIn(workspace.locate('.git/index'), PUSHED_INDEX);
  }

  private async moveHead(onto: string, unmerged?: string[]): Promise<void> {
    const { disk, replaced, removed } = this.baseline;
    const commit = await this.withBaseConfiguration(onto);
    const overlaid = [...replaced, ...removed].filter((path) => !this.baseline.behindBase.includes(path));
    await writeWorkspaceGit(this.repository, { ...this.state, commit, disk, overlaid, unmerged, isForClaude: true });
  }

  /** Git refuses to merge into a file that differs from HEAD, so such configuration goes into a local commit. */
  private async withBaseConfiguration(parent: string): Promise<string> {
    const { repository } = this;
    const { disk, behindBase } = this.baseline;
    if (behindBase.length === 0) return parent;
    const files = await repository.trees.list(disk);
    const tree = await repository.trees.edit(parent, new Map(behindBase.map((path) => [path, files.get(path)])));
    const message = "Use the base branch's Claude configuration\n\nThis commit is local, and is never pushed.";
    return repository.commit({ tree, parents: [parent], message, author: LOCAL_AUTHOR });
  }
}
