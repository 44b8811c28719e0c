import { timestamp } from '../../core/events.js';
import { Failure } from '../../core/failure.js';
import { LIMITS } from '../../core/limits.js';
import { Account, DAY_MS } from '../../gate/ledger/account.js';
import { splitMarker } from '../../gate/ledger/marker.js';
import { PAGE_SIZE } from '../../github/client.js';
import { RepositoryComments } from '../../github/repository-comments.js';
import { integer } from '../../render/parts/format.js';
import { provenRecord } from '../../state/seal.js';
import type { StepConfig } from '../services/config.js';
import type { Services } from '../services/services.js';

const MOST_PAGES = LIMITS.accountComments / PAGE_SIZE;

export type AccountConfig = Pick<StepConfig, 'keysFor' | 'pullNumber'>;

/** The repository's spend over the last days. A failure to read is its `gap`, so that it stops only what needs it. */
export async function readAccount(
  { keysFor, pullNumber: own }: AccountConfig,
  { github, comments, clock, totals }: Pick<Services, 'github' | 'comments' | 'clock' | 'totals'>,
  days: number,
): Promise<Account> {
  const account = new Account();
  const since = timestamp(clock.now() - days * DAY_MS);
  const listing = new RepositoryComments(github, since, (comment) => {
    const record = splitMarker(comment.body) && provenRecord(keysFor(comment.pullNumber), comment);
    if (record) account.add(comment.pullNumber, record);
  });
  try {
    let isWhole = await listing.read(MOST_PAGES);
    // A deletion between two pages slides a comment past both. The cap rests on the day, so that is read again.
    if (isWhole && days === 1 && listing.pagesRead > 1) isWhole = await listing.read(MOST_PAGES);
    if (!isWhole) {
      account.gap = `Plangate reads only the newest ${integer(LIMITS.accountComments)} comments, and there are more.`;
    }
  } catch (error) {
    if (!(error instanceof Failure) || error.reason === 'cancelled') throw error;
    account.gap = error.message;
  }
  // The repository's list can lag behind what this step has seen and written.
  for (const { record } of comments.thread.entries) account.add(own, record);
  totals.account = account;
  return account;
}
