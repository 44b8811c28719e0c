import type { Comment } from '../rehearsal/local-github/store.js';
import type { Rehearsal } from '../rehearsal/rehearsal.js';
import type { Run, RunResult } from '../rehearsal/runner/run.js';
import { onInterruption } from '../system/signals.js';
import { print } from './terminal.js';

const USER = 'writer';

export interface Turn extends RunResult {
  /** What Plangate posted in answer. */
  replies: Comment[];
}

/** One person's commands on a rehearsal's pull request. Ctrl-C cancels the run in hand, and a second one kills it. */
export class Conversation {
  readonly #interruption = new AbortController();
  readonly #stopListening = onInterruption(() => this.#interrupt());
  #current?: Run;

  constructor(readonly rehearsal: Rehearsal) {}

  get interrupted(): AbortSignal {
    return this.#interruption.signal;
  }

  async say(body: string): Promise<Turn> {
    const event = this.rehearsal.comment(USER, body);
    this.#current = this.rehearsal.start(event);
    const result = await this.#current.done;
    this.#current = undefined;
    return { ...result, replies: this.rehearsal.actionComments.filter(({ id }) => id > event.comment.id) };
  }

  async close(): Promise<void> {
    await this.rehearsal.close();
    this.#stopListening();
  }

  #interrupt(): void {
    const isRepeat = this.interrupted.aborted;
    this.#interruption.abort();
    if (!this.#current) return;
    if (!isRepeat) print('\nStopping the run. Press Ctrl-C again to kill it.');
    // `say` is waiting for the same run, and reports any error.
    (isRepeat ? this.#current.kill() : this.#current.cancel()).catch(() => undefined);
  }
}
