import { type Files, Origin } from '../../src/rehearsal/origin.js';
import { gitBytes } from '../../src/rehearsal/plain-git.js';

/** Adds people's pushes, ways to look at commits, and the refs that GitHub keeps for a pull request. */
export class TestOrigin extends Origin {
  #pullRefsAreFor = '';

  /** The pull request's commit. It outlives a deleted branch, as on GitHub. */
  override get head(): string {
    const ref = `refs/heads/${this.branches.head}`;
    const branch = this.looseRef(ref) ?? this.git('for-each-ref', '--format=%(objectname)', ref);
    return branch || this.resolve(`refs/pull/${this.pullNumber}/head`);
  }

  /** A person's push. Returns the new commit. */
  push(files: Files, { branch = this.branches.head, message = 'Change some files' } = {}): string {
    return this.commit(branch, this.resolve(`refs/heads/${branch}`), files, message);
  }

  readBytes(file: string, commit = this.head): Buffer | undefined {
    const listed = this.git('--literal-pathspecs', 'ls-tree', commit, '--', file);
    return listed ? gitBytes(this.directory, ['cat-file', 'blob', `${commit}:${file}`]) : undefined;
  }

  /** A file's exact text, or `undefined` when the commit has no such file. */
  read(file: string, commit = this.head): string | undefined {
    return this.readBytes(file, commit)?.toString();
  }

  changedSince(commit: string): string[] {
    return this.git('diff', '--name-only', '--no-renames', '-z', commit, this.head).split('\0').slice(0, -1);
  }

  /** Brings `refs/pull/N/head` and `refs/pull/N/merge` up to date. Called before anyone fetches. */
  refreshPullRefs(): void {
    const { base, head } = this;
    if (this.#pullRefsAreFor === base + head) return;
    const merge = this.git('commit-tree', this.#mergedTree(base, head), '-p', base, '-p', head, '-m', 'Merge');
    const pull = `refs/pull/${this.pullNumber}`;
    const updates = `update ${pull}/head ${head}\nupdate ${pull}/merge ${merge}\n`;
    gitBytes(this.directory, ['update-ref', '--stdin'], Buffer.from(updates));
    this.#pullRefsAreFor = base + head;
  }

  #mergedTree(base: string, head: string): string {
    try {
      return this.git('merge-tree', '--write-tree', base, head);
    } catch {
      // A conflict, or a git older than 2.38.
      return `${head}^{tree}`;
    }
  }
}
