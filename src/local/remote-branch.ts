import { Failure, messageOf } from '../core/failure.js';
import type { PlanState } from '../gate/ledger/ledger.js';
import { classifyFault } from '../git/remote/faults.js';
import { code } from '../text/escape.js';
import { type Checkout, commitOf, remoteOf } from './checkout.js';
import { Refused } from './refused.js';
import type { GitResult } from './user-git.js';

const NO_EXTRAS = ['--porcelain', '--no-follow-tags', '--recurse-submodules=no'];
/** A cancelled job has only seconds left. */
const LAST_LOOK_MS = 3_000;

/** The branch that `--push` goes to. It has the name of the one that is checked out. */
export class RemoteBranch {
  /** Absent until the branch exists there. */
  #tip: string | undefined;

  private constructor(
    private readonly checkout: Checkout,
    private readonly remote: string,
    private readonly branch: string,
    private readonly cancellation: AbortSignal,
  ) {}

  /** Throws unless the branch is where the plan expects it, and the checkout's credentials may push. */
  static async check(checkout: Checkout, plan: PlanState, cancellation: AbortSignal): Promise<RemoteBranch> {
    const { branch } = checkout;
    if (branch === undefined) {
      const message = 'HEAD is detached, so `--push` has no branch to push. Run `git checkout -B <branch>` first.';
      throw new Failure('checkout-failed', message);
    }
    const target = new RemoteBranch(checkout, await remoteOf(checkout), branch, cancellation);
    await target.#checkTip(plan);
    const isPushed = plan.work !== undefined && target.#tip === plan.work.commit;
    const trial = isPushed ? undefined : await target.#push(checkout.head, '--dry-run');
    if (trial?.ok === false) throw target.#noAccess(trial);
    return target;
  }

  get #name(): string {
    return code(`${this.remote}/${this.branch}`);
  }

  async push(commit: string, hasLfsContent: boolean): Promise<void> {
    if (this.#tip === commit) return;
    const signal = this.cancellation;
    // Its hook would do this, but hooks are off.
    const lfs = hasLfsContent && (await this.checkout.git.attempt(['lfs', 'push', this.remote, commit], { signal }));
    const cutShort = (error: unknown): GitResult => ({ ok: false, output: '', words: messageOf(error) });
    const { ok, words } = lfs && !lfs.ok ? lfs : await this.#push(commit).catch(cutShort);
    if (ok || (await this.#hasArrived(commit))) {
      this.#tip = commit;
      return;
    }
    signal.throwIfAborted();
    const kept = `The work is commit \`${commit.slice(0, 7)}\` in this checkout, and is in the plan file.`;
    if (classifyFault(words) !== 'moved') {
      throw new Failure('push-failed', `The push to ${this.#name} failed. ${kept}`, words);
    }
    throw new Failure(
      'branch-moved',
      `${this.#name} moved while Claude was at work, so nothing was pushed to it. ${kept} To keep it as it is, run \`git pull --rebase\` and push it yourself.`,
    );
  }

  #push(commit: string, ...flags: string[]): Promise<GitResult> {
    const ref = `refs/heads/${this.branch}`;
    const lease = `--force-with-lease=${ref}:${this.#tip ?? ''}`;
    const args = ['push', ...NO_EXTRAS, ...flags, lease, '--', this.remote, `${commit}:${ref}`];
    return this.checkout.git.attempt(args, { signal: this.cancellation });
  }

  /** A push that was cancelled, or whose answer was lost, may have moved the branch all the same. */
  #hasArrived(commit: string): Promise<boolean> {
    return this.#readTip(AbortSignal.timeout(LAST_LOOK_MS)).then(
      (tip) => tip === commit,
      () => false,
    );
  }

  #noAccess({ words }: GitResult): Failure {
    const message = `The checkout cannot push to ${this.#name}. Give it that remote and credentials that may push, or leave \`--push\` out.`;
    return new Failure('push-failed', message, words);
  }

  async #readTip(signal: AbortSignal): Promise<string | undefined> {
    const { git } = this.checkout;
    const ref = `refs/heads/${this.branch}`;
    const url = (await git.ask('remote', 'get-url', '--push', '--', this.remote)) ?? this.remote;
    const listed = await git.attempt(['ls-remote', '--', url, ref], { signal });
    if (!listed.ok) throw this.#noAccess(listed);
    const entries = listed.output.split('\n').map((line) => line.split('\t'));
    return entries.find(([, name]) => name === ref)?.[0];
  }

  async #checkTip({ expectedHead, work }: PlanState): Promise<void> {
    const { git } = this.checkout;
    const tip = (this.#tip = await this.#readTip(this.cancellation));
    if (tip === undefined) {
      if (!(await commitOf(git, `refs/remotes/${this.remote}/${this.branch}`))) return;
      throw new Refused(
        'head-moved',
        `${this.#name} has been deleted. To make it again, run \`git fetch --prune\` first.`,
      );
    }
    if (tip === expectedHead || tip === work?.commit) return;
    const isBehind = (await git.attempt(['merge-base', '--is-ancestor', tip, expectedHead])).ok;
    const where = `${this.#name} is at \`${tip.slice(0, 7)}\`, and the plan is for \`${expectedHead.slice(0, 7)}\`.`;
    const fix = isBehind
      ? 'Push the commits that it lacks first.'
      : 'It has moved, so pull it, and plan again with `--revise`.';
    throw new Refused('head-moved', `${where} ${fix}`);
  }
}
