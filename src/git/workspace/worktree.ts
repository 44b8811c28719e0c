import { type Doubt, doubtAbout } from '../../core/doubt.js';
import { Failure, messageOf } from '../../core/failure.js';
import type { PlannedPaths } from '../../plan/scope.js';
import { LOCAL_AUTHOR } from '../names.js';
import { fromRaw } from '../paths.js';
import type { Repository } from '../repository.js';
import { adoptWorkIndex, type Baseline, baselineIndex, loadBaseline, saveBaseline } from './baseline.js';
import { putOnDisk, writeFiles } from './checkout.js';
import { Leftovers } from './leftovers.js';
import { findMerge } from './recorded-merge.js';
import type { Comparison } from './scan.js';
import { type CheckoutOptions, type Findings, setUpWorkspace } from './set-up.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { doubtsAbout, findStrayWork, gatherStrayWork, readTips, type StrayWork } from './stray-work.js';
import { undoAllBut } from './undo.js';
import { type View, writeWorkspaceGit } from './workspace-git.js';

/** All that Claude has changed. While there is stray work, the rest is of use only for its doubts. */
export type Changes = Snapshot & { stray?: StrayWork };

/** The workspace as Claude sees it. A repository has one at a time: a new checkout ends the last. */
export class Worktree {
  private constructor(
    private readonly repository: Repository,
    private readonly baseline: Baseline,
  ) {}

  /** The Claude configuration that the pull request changes, which does not take effect. */
  get ignoredConfig(): string[] {
    return this.baseline.ignoredConfig;
  }

  /** The workspace's history is cut, so `git log` and `git blame` can be wrong. */
  get isShallow(): boolean {
    return this.repository.workspace.hasFile('.git/shallow');
  }

  private get source(): Comparison {
    const { repository, baseline } = this;
    return { ...baseline, repository, leftovers: new Leftovers(repository, baseline.leftovers) };
  }

  /**
   * Puts the head, or saved work on top of it, into the workspace, with the base branch's Claude configuration. Saved
   * work shows as uncommitted, unless it is a merge. `mayMerge` is for an execution.
   */
  static async checkOut(
    repository: Repository,
    options: CheckoutOptions & { isMerge?: boolean; mayMerge?: boolean },
  ): Promise<{ worktree: Worktree; findings: Findings }> {
    const { isMerge, mayMerge } = options;
    try {
      const { baseline, findings } = await setUpWorkspace(repository, options);
      if (!mayMerge || isMerge) baseline.behindBase = [];
      const worktree = new Worktree(repository, baseline);
      await worktree.moveHead(isMerge ? baseline.start : baseline.head);
      return { worktree, findings };
    } catch (error) {
      if (error instanceof Failure) throw error;
      const message =
        "The branch could not be written to the workspace. Check that the job's user may write there and " +
        'that the disk is not full, then try again.';
      throw new Failure('checkout-failed', message, messageOf(error));
    }
  }

  static reopen(repository: Repository): Worktree {
    return new Worktree(repository, loadBaseline(repository.git));
  }

  /** Leaves a plain checkout of `commit` to later steps. Take the last snapshot first. */
  static async leave(repository: Repository, view: Pick<View, 'commit' | 'base' | 'baseBranch'>): Promise<void> {
    await putOnDisk(repository, view.commit, []);
    await writeWorkspaceGit(repository, { ...view, disk: view.commit, overlaid: [], isForClaude: false });
  }

  /** `savedMerge` is the commit that saved work merges. */
  async snapshot(plan: PlannedPaths, savedMerge?: string): Promise<Changes> {
    const { source } = this;
    const stray = await findStrayWork(source);
    const merge = stray?.elsewhere ? undefined : await findMerge(source, savedMerge);
    const snapshot = await takeSnapshot(source, plan, merge?.commit);
    const doubts: Doubt[] = merge?.isOnBase === false ? [{ kind: 'base-rewritten', names: [] }] : [];
    return { ...snapshot, stray, doubts: [...(stray ? doubtsAbout(stray) : []), ...doubts, ...snapshot.doubts] };
  }

  /** Brings stray work into the files, and HEAD back. A new snapshot then has it. */
  async gather(stray: StrayWork, { onDisk }: Snapshot): Promise<Doubt[]> {
    const clashes = await gatherStrayWork(this.source, stray, onDisk.tree);
    this.remember({ knownTips: [...this.baseline.knownTips, ...stray.branches.values(), ...stray.stashes] });
    if (stray.elsewhere) await this.moveHead(this.baseline.head);
    return doubtAbout('clash', clashes.map(fromRaw));
  }

  /** Undoes all that was written since the checkout. A folder that is gone again is named in place of its files. */
  async undoChanges(): Promise<{ undone: string[]; stuck: string[] }> {
    const checkedOut = { tree: this.baseline.disk, index: baselineIndex(this.repository.git) };
    const { undone, stuck } = await undoAllBut(this.source, checkedOut, { newIgnored: true });
    return { undone: undone.map(fromRaw), stuck: stuck.map(fromRaw) };
  }

  /**
   * Runs `check` on the last snapshot and nothing else of Claude's, with the pull request's own configuration. Whatever
   * the check changes is undone.
   */
  async checking<T>({ tree, onDisk }: Snapshot, check: () => Promise<T>): Promise<T> {
    const { workspace } = this.repository;
    const { replaced, removed } = this.baseline;
    await undoAllBut(this.source, onDisk);
    const absent = removed.filter((file) => !workspace.hasFile(file));
    try {
      await writeFiles(this.repository, tree, [...replaced, ...removed]);
      return await check();
    } finally {
      // Undoing passes over files that git ignores, and these must not be there for Claude's next call.
      for (const file of absent) if (workspace.hasFile(file)) workspace.prune(file);
      await undoAllBut(this.source, onDisk);
    }
  }

  /** Goes on from the last snapshot, which Plangate has pushed as `commit`. The files stay. */
  async advance(commit: string, isMerge = false): Promise<void> {
    const { git, trees } = this.repository;
    const { disk: before, leftovers, behindBase } = this.baseline;
    adoptWorkIndex(git);
    const disk = await git.line(['write-tree'], { index: baselineIndex(git) });
    const pushed = new Set((await trees.differences(before, disk)).map(({ path }) => path));
    const files = leftovers.files.filter(([file]) => !pushed.has(file));
    const commits = { head: commit, start: commit };
    this.remember({ ...commits, disk, leftovers: { ...leftovers, files }, behindBase: isMerge ? [] : behindBase });
    await this.moveHead(commit);
  }

  private remember(change: Partial<Baseline>): void {
    saveBaseline(this.repository.git, Object.assign(this.baseline, change));
  }

  private async moveHead(onto: string): Promise<void> {
    const { replaced, removed } = this.baseline;
    const commit = await this.withBaseConfiguration(onto);
    const overlaid = [...replaced, ...removed].filter((path) => !this.baseline.behindBase.includes(path));
    await writeWorkspaceGit(this.repository, { ...this.baseline, commit, overlaid, isForClaude: true });
    // A saved merge is Claude's work, and must be missed if HEAD leaves it.
    this.remember({ knownTips: readTips(this.repository.workspace).filter((tip) => tip !== onto) });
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
