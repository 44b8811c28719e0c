import fs from 'node:fs';
import path from 'node:path';
import { checkSize, LIMITS } from '../core/limits.js';
import { bestEffort, type Environment } from '../core/log.js';
import type { PullRequest } from '../gate/facts.js';
import type { Revisions } from '../git/remote/fetch.js';
import { Repository } from '../git/repository.js';
import { adoptWorkspaceIndex, type EarlierFiles } from '../git/workspace/checkout.js';
import type { CheckoutOptions } from '../git/workspace/set-up.js';
import { Worktree } from '../git/workspace/worktree.js';
import type { Basics, MachineSettings } from './settings.js';

export type Branches = Pick<PullRequest, 'head' | 'base' | 'branch'>;

/** For a workspace that is not Plangate's alone. */
export interface WorkspaceGuard {
  beforeCheckout(): void;
  onFirstCheckout: CheckoutOptions['onFirstCheckout'];
}

/** The repository's commits, and its files on disk. */
export class Workspace {
  #repository: Promise<Repository> | undefined;
  #ahead: { head: string; base: string; revisions: Promise<Revisions> } | undefined;
  #adopted: Promise<EarlierFiles> | undefined;
  readonly #closing = new AbortController();
  /** What `leave` checks out: the branch as it was fetched, or last pushed. */
  #branch: { commit: string; base: string; baseBranch: string } | undefined;

  constructor(
    private readonly settings: Pick<MachineSettings, 'remote' | 'workspace' | 'directory'>,
    private readonly env: Environment,
    private readonly basics: Basics,
    private readonly guard?: WorkspaceGuard,
  ) {}

  get root(): string {
    return this.settings.workspace;
  }

  repository(): Promise<Repository> {
    const { remote, workspace, directory } = this.settings;
    const { log, cancellation } = this.basics;
    const signal = AbortSignal.any([cancellation, this.#closing.signal]);
    const options = { ...remote, workspace, directory: path.join(directory, 'git'), env: this.env, log, signal };
    return (this.#repository ??= Repository.open(options));
  }

  /** Starts a fetch that `fetch` will probably be asked for. */
  fetchAhead({ head, base, branch }: Branches): void {
    const revisions = this.repository().then((repository) => repository.fetch(head, base, branch));
    revisions.catch(() => undefined);
    this.#ahead = { head, base, revisions };
    if (this.#branch) return;
    this.#adopted ??= this.repository().then(adoptWorkspaceIndex);
    this.#adopted.catch(() => undefined);
  }

  async fetch({ head, base, branch }: Branches): Promise<Revisions> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead?.head === head && ahead.base === base) return ahead.revisions;
    return (await this.repository()).fetch(head, base, branch);
  }

  async checkOut(options: Parameters<typeof Worktree.checkOut>[1]): ReturnType<typeof Worktree.checkOut> {
    this.guard?.beforeCheckout();
    const adopted = this.#branch ? undefined : this.#adopted;
    this.#branch = { commit: options.revisions.head, base: options.revisions.base, baseBranch: options.baseBranch };
    const onFirstCheckout = this.guard?.onFirstCheckout;
    return Worktree.checkOut(await this.repository(), { ...options, adopted, onFirstCheckout });
  }

  /** The last checkout, also if another process made it. */
  async reopen(): Promise<Worktree> {
    return Worktree.reopen(await this.repository());
  }

  /** Writes the objects of unpushed work into a file, which the next call replaces. */
  async pack(commit: string, parent: string): Promise<{ pack: string; lfsTree: string | undefined }> {
    const pack = path.join(this.settings.directory, 'work.pack');
    const lfsTree = await (await this.repository()).pack(commit, parent, pack);
    const fix = 'Keep build products out with `.gitignore`.';
    checkSize('The unpushed work', fs.statSync(pack).size, LIMITS.workBytes, 'bytes', fix);
    return { pack, lfsTree };
  }

  pushed(commit: string): void {
    if (this.#branch) this.#branch.commit = commit;
  }

  /** Ends the fetches that nobody has waited for. */
  async stopFetching(): Promise<void> {
    this.#closing.abort();
    await Promise.allSettled([this.#ahead?.revisions, this.#adopted]);
  }

  /** Leaves a plain checkout of the branch, without unpushed work, for whatever runs next. */
  async leave(): Promise<void> {
    if (this.#branch) await bestEffort(this.basics.log, Worktree.leave(await this.repository(), this.#branch));
  }
}
