import { withinSeconds } from '../../core/abort.js';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import { conversation } from '../../gate/context/conversation.js';
import { fitToLimits } from '../../gate/context/fit.js';
import {
  bodiesOf,
  type ContextItem,
  type Omission,
  type PlanningContext,
  type ReferencedIssue,
} from '../../gate/context/items.js';
import { descriptionStanding, keepTrusted, peopleToCheck } from '../../gate/context/trust.js';
import type { PullRequest } from '../../gate/facts.js';
import { readFailedJobs } from '../../github/context/failed-jobs.js';
import { Reader } from '../../github/context/reader.js';
import { readIssue } from '../../github/context/referenced-issues.js';
import { readReviews } from '../../github/context/reviews.js';
import { Writers } from '../../github/context/writers.js';
import type { CommentContext } from '../../render/parts/format.js';
import { stripHidden } from '../../text/hidden.js';
import { countImages } from '../../text/images.js';
import { issueReferences } from '../../text/issue-references.js';
import type { Client } from '../../github/client.js';
import type { Basics } from '../../machine/settings.js';
import type { CommentStore } from './comment-store.js';

type Place = Pick<CommentContext, 'prefix' | 'repositoryUrl' | 'pullNumber'>;

/** A description that Claude may not read does not choose issues for it either. */
async function readReferencedIssues(
  reader: Reader,
  writers: Writers,
  { repositoryUrl, pullNumber }: Place,
  pull: PullRequest,
  requests: readonly string[],
): Promise<{ items: ReferencedIssue[]; omissions: Omission[] }> {
  if (!pull.issue && pull.author && !pull.author.isBot) await writers.check([pull.author.login]);
  const described = descriptionStanding(pull, writers.standingOf) === 'writer' ? [pull.title, pull.description] : [];
  const references = issueReferences([...requests, ...described], repositoryUrl);
  const numbers = references.numbers.filter((number) => number !== pullNumber);
  const found = await Promise.all(numbers.slice(0, CONTEXT_LIMITS.issues).map((number) => readIssue(reader, number)));
  const omitted = (length: number, why: Omission['why']): Omission[] =>
    Array.from({ length }, () => ({ kind: 'issue', why }));
  return {
    items: found.filter((issue) => typeof issue === 'object'),
    omissions: [
      ...omitted(references.elsewhere + found.filter((issue) => issue === 'elsewhere').length, 'elsewhere'),
      ...omitted(numbers.length - found.length, 'limit'),
    ],
  };
}

/**
 * What a reviewer sees around the pull request, as far as Claude may read it. What GitHub will not give in time is a
 * gap, not an error. `requests` are the task and the feedback, and `actor` is who asked.
 */
export function readContext(
  place: Place,
  { github, comments, secrets, log, cancellation }: Basics & { github: Client; comments: CommentStore },
  { pull, requests, actor }: { pull: PullRequest; requests: readonly string[]; actor: string },
): Promise<PlanningContext> {
  const redact = (text: string): string => secrets.redact(text);
  return withinSeconds(CONTEXT_LIMITS.totalSeconds, cancellation, async (deadline) => {
    const reader = new Reader(github, deadline, log);
    const writers = new Writers(reader, actor);
    const jobs = readFailedJobs(reader, pull.head, redact);
    const [issues, reviews] = await Promise.all([
      readReferencedIssues(reader, writers, place, pull, requests),
      pull.issue ? [] : readReviews(reader, place.pullNumber, pull.reviewComments),
    ]);
    const written: ContextItem[] = [
      { kind: 'description', title: pull.title, body: pull.description },
      ...issues.items,
      ...reviews,
      ...conversation(comments.thread.comments, place.prefix),
    ];
    await writers.check(peopleToCheck(written));

    const trusted = keepTrusted([...written, ...(await jobs)], pull, writers.standingOf);
    const fitted = fitToLimits(trusted.items, redact);
    const omissions = [...issues.omissions, ...trusted.omissions, ...fitted.omissions];
    const texts = [...[...new Set(requests)].map(stripHidden), ...fitted.items.flatMap(bodiesOf)];
    const images = texts.reduce((sum, text) => sum + countImages(text), 0);
    return { items: fitted.items, omissions, hasUnlisted: reader.hasUnlisted, images, gaps: reader.gaps };
  });
}
