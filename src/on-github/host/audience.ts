import type { AuditEvent } from '../../core/events.js';
import { bestEffort } from '../../core/log.js';
import type { Result, Status } from '../../core/reasons.js';
import type { Audience, PlanPosting } from '../../flow/host.js';
import type { Operation } from '../../flow/operation/operation.js';
import { isClosed, type Ledger, type Moment } from '../../gate/ledger/ledger.js';
import type { Comment, CommentRecord } from '../../gate/ledger/record.js';
import { askedAgain, nextSequence, operationEnded, withSequence } from '../../gate/ledger/transitions.js';
import type { CommentContext } from '../../render/parts/format.js';
import { contextFor, planStatus, supersededStatus } from '../../render/parts/plan-status.js';
import { planComments } from '../../render/plan-comment.js';
import { prepareLabel } from '../services/approval-label.js';
import { commentDeleted } from '../services/comment-store.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';
import { Progress } from './progress.js';
import { StatusWriter } from './status.js';

/** Left free in a plan's comment for the ledgers that later operations copy into it. */
const LEDGER_GROWTH_CHARS = 4_000;

interface FinalComment {
  status: Status;
  commentId: number;
  text: string;
  ledger: Ledger;
  events: AuditEvent[];
  layout?: CommentRecord['layout'];
}

/** An operation's comments on the pull request. Each carries a record, and the last one frees the pull request. */
export class PullAudience implements Audience {
  readonly context: CommentContext;
  readonly #status: StatusWriter;
  readonly #progress: Progress;
  #labels: string[] | undefined;

  constructor(
    private readonly config: Pick<StepConfig, 'inputs' | 'commentContext'>,
    private readonly services: Services,
    private readonly operation: Operation,
  ) {
    this.context = config.commentContext;
    this.#status = new StatusWriter(config, services);
    this.#progress = new Progress(config, services, operation, this.#status);
  }

  async contextNow(): Promise<CommentContext> {
    const { pull, log, cancellation } = this.services;
    // A cancelled job has only seconds left to report in.
    const now = cancellation.aborted ? undefined : await bestEffort(log, pull.read());
    this.#labels = now?.labels;
    return now ? contextFor(this.context, now) : this.context;
  }

  room(): number {
    const { operation } = this;
    return this.services.comments.room({
      job: operation.state.ref,
      role: 'final',
      events: operation.events(),
      ledger: operation.ledger,
    });
  }

  begin(): Promise<void> {
    return this.#progress.begin();
  }

  showProgress(): Promise<void> {
    return this.#progress.show();
  }

  endProgress(): void {
    this.#progress.end();
  }

  async showPlan(plan: PlanPosting): Promise<Ledger> {
    const { inputs } = this.config;
    const { comments, pull, log } = this.services;
    const { view, context, events } = plan;
    await prepareLabel(pull, inputs.approveLabel, log, this.#labels);
    const ledgerWith = (posted: Comment[]): Ledger => {
      const since = { commentId: posted.at(-1)?.id ?? 0, at: posted.at(-1)?.createdAt ?? this.operation.now() };
      return plan.ledgerWith({ commentIds: posted.map(({ id }) => id), since });
    };
    const posting = { job: this.operation.state.ref, role: 'posting' as const, events: [] };
    const room = {
      first: comments.room({ ...posting, events, ledger: ledgerWith([]) }) - LEDGER_GROWTH_CHARS,
      later: comments.room(posting),
    };
    const parts = planComments(context, view, inputs, room);

    const posted: Comment[] = [];
    for (const { text, layout } of parts) posted.push(await comments.post(text, { ...posting, layout }));
    const ledger = ledgerWith(posted);
    const [first, comment] = [parts[0], posted[0]];
    const status = view.enforced ? 'awaiting-approval' : 'needs-input';
    if (first && comment && (await this.#writeFinal({ ...first, status, commentId: comment.id, ledger, events }))) {
      return ledger;
    }
    throw commentDeleted();
  }

  async showResult(result: Result): Promise<void> {
    const { operation } = this;
    try {
      await this.#postResult(result);
    } catch (error) {
      await this.#progress.writes;
      // What a short operation could not record has not happened.
      const { ledger } = operation.phase ? operation : this.services.comments.thread;
      await this.#status.showEnded(ledger, { status: 'failed' }, operation.events());
      throw error;
    }
  }

  /**
   * An answer, or an ending that asks for a decision, is a new comment: that notifies people, and its id says which replies came after.
   * Any other takes the place of the progress comment.
   */
  async #postResult({ outcome, text }: Result): Promise<void> {
    const { operation } = this;
    const { comments, log } = this.services;
    const { commentId: claim, ref } = operation.state;
    const closeIn = (commentId: number, since?: Moment): Promise<boolean> => {
      const ledger = since ? askedAgain(operation.ledger, since) : operation.ledger;
      return this.#writeFinal({ status: outcome.status, commentId, text, events: operation.events(), ledger });
    };
    // A short operation holds the pull request by its claim alone. If that is gone, another operation may have begun.
    if (operation.phase === undefined) {
      if (await closeIn(claim)) return;
      throw commentDeleted();
    }
    const asks = ['held', 'paused', 'failed', 'answered'].includes(outcome.status);
    if (!asks && (await closeIn(claim))) return;

    const posting = comments.post(text, { job: ref, role: 'posting', events: [] });
    const comment = await bestEffort(log, posting);
    if (comment && (await closeIn(comment.id, { commentId: comment.id, at: comment.createdAt }))) return;
    const newest = (await comments.read()).comments.at(-1)?.id ?? claim;
    if (await closeIn(claim, { commentId: newest, at: operation.now() })) return;
    await posting;
    throw commentDeleted();
  }

  /** False if the comment has been deleted. */
  async #writeFinal(last: FinalComment): Promise<boolean> {
    const { operation, context } = this;
    const { comments, journal, totals, workRef, log } = this.services;
    const { ref } = operation.state;
    await this.#progress.writes;
    const before = operation.ledger.plan;
    operation.change(nextSequence);
    const ledger = operationEnded(withSequence(last.ledger, operation.ledger.sequence), ref);
    const record = { job: ref, role: 'final', events: last.events, ledger, layout: last.layout } as const;
    await this.#status.showEnded(ledger, last, last.events, operation.ledger);
    if (!(await comments.rewrite(last.commentId, last.text, record))) return false;
    journal.clear();
    totals.ledger = ledger;
    totals.eventsByOperation.set(ref.id, last.events);

    const { plan } = ledger;
    const kept = [last.commentId, ...(plan?.commentIds ?? [])];
    const outdated = comments.thread.entries.filter(
      ({ record, comment }) => record.job.id === ref.id && !kept.includes(comment.id),
    );
    const chores = outdated.map(({ comment }) => comments.remove(comment.id));
    if (last.ledger.hasWorkRef && !ledger.hasWorkRef) chores.push(workRef.remove());
    if (before && plan) {
      const isSuperseded = before.id !== plan.id && !isClosed(before);
      const status = isSuperseded
        ? supersededStatus(context, before, plan)
        : planStatus(context, before.id === plan.id ? plan : before, this.config.inputs, ledger.spentUsd);
      chores.push(comments.restate(before, status, ledger));
    }
    await Promise.all(chores.map((chore) => bestEffort(log, chore)));
    return true;
  }
}
