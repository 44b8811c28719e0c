import type { AuditEvent } from '../../core/events.js';
import { bestEffort } from '../../core/log.js';
import { livePlan, type Ledger, type OperationRef } from '../../gate/ledger/ledger.js';
import { timeline } from '../../gate/ledger/thread.js';
import { issueGetsStatus, statusCommits } from '../../gate/status-commits.js';
import { setStatus } from '../../github/statuses.js';
import { type CommitStatus, commitStatusOf, type Ending } from '../../render/commit-status.js';
import { commentUrl, runUrl } from '../../render/parts/format.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';

/**
 * The status that `commit-status` names. Only the operation that holds the pull request sets it, and before it lets
 * go, so that it never lands on top of a later one's. A fault is only a warning.
 */
export class StatusWriter {
  #shownFor: string | undefined;

  constructor(
    private readonly config: Pick<StepConfig, 'inputs' | 'commentContext'>,
    private readonly services: Pick<Services, 'github' | 'pull' | 'comments' | 'log'>,
  ) {}

  /** Does nothing if it has shown this and nothing has been pushed since. */
  async showAtWork(ledger: Ledger): Promise<void> {
    const commit = ledger.plan?.expectedHead ?? '';
    if (commit === this.#shownFor) return;
    this.#shownFor = commit;
    await this.#show(ledger, commitStatusOf(ledger), []);
  }

  /** `events` are the operation's own, and `before` is its ledger from before a new plan took the old one's place. */
  async showEnded(ledger: Ledger, ending: Ending, events: AuditEvent[], before = ledger): Promise<void> {
    const old = livePlan(before);
    // A new plan on an issue has a new branch, so nothing else would end the wait on the old one.
    if (old && old.issueBranch?.name !== ledger.plan?.issueBranch?.name) {
      const { commentId } = ending;
      const status = { state: 'success', description: `Plan ${old.id} is superseded`, commentId } as const;
      await this.#show({ ...before, draft: undefined }, status, []);
    }
    await this.#show(ledger, commitStatusOf(ledger, { ...ending, phase: before.active?.phase }), events);
  }

  /** Several runs may find the same one dead, and the first may be at work by now. */
  async showDied(job: OperationRef, ledger: Ledger, commentId: number, events: AuditEvent[]): Promise<void> {
    if (this.config.inputs.commitStatus === undefined) return;
    const now = await bestEffort(this.services.log, this.services.comments.read());
    if (now && now.ledger.active?.job.id !== job.id) return;
    await this.#show(
      ledger,
      commitStatusOf(ledger, { status: 'failed', commentId, phase: now?.ledger.active?.phase }),
      events,
    );
  }

  async #show(ledger: Ledger, { state, description, commentId }: CommitStatus, own: AuditEvent[]): Promise<void> {
    const { inputs, commentContext } = this.config;
    const { github, comments, log } = this.services;
    const context = inputs.commitStatus;
    if (context === undefined || (commentContext.subject === 'issue' && !issueGetsStatus(ledger))) return;

    const pull = await bestEffort(log, this.services.pull.read());
    const events = [...timeline(comments.thread, new Map()), ...own];
    const commits = statusCommits({ ledger, pull, events, isSettled: state !== 'pending' });
    const url = commentId === undefined ? runUrl(commentContext) : commentUrl(commentContext, commentId);
    const writes = commits.map((sha) => setStatus(github, sha, { context, state, description, target_url: url }));
    // One warning is enough, but none may still be under way afterwards.
    await Promise.allSettled(writes);
    await bestEffort(log, Promise.all(writes));
  }
}
