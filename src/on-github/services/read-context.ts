import { withinSeconds } from '../../core/abort.js';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import { threadsNamedIn } from '../../gate/commands/on-a-line.js';
import { isCommandTrigger } from '../../gate/commands/requests.js';
import { conversation, withoutCommands } from '../../gate/context/conversation.js';
import { fitToLimits } from '../../gate/context/fit.js';
import {
  bodiesOf,
  type ContextItem,
  type Omission,
  type PlanningContext,
  type ReferencedIssue,
} from '../../gate/context/items.js';
import { keepTrusted, peopleToCheck, type Subject, textsThatReference } from '../../gate/context/trust.js';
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

async function readReferencedIssues(
  reader: Reader,
  writers: Writers,
  { repositoryUrl, pullNumber }: Place,
  subject: Subject,
  requests: readonly string[],
): Promise<{ items: ReferencedIssue[]; omissions: Omission[] }> {
  if (!subject.issue && subject.author && !subject.author.isBot) await writers.check([subject.author.login]);
  const described = textsThatReference(subject, writers.standingOf);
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
 * gap, not an error. `requests` are the task and the feedback, `actor` is who asked, and `trigger` is how.
 */
export function readContext(
  place: Place,
  { github, comments, secrets, log, cancellation }: Basics & { github: Client; comments: CommentStore },
  {
    pull,
    requests,
    actor,
    trigger,
  }: { pull: PullRequest; requests: readonly string[]; actor: string; trigger: string },
): Promise<PlanningContext> {
  const redact = (text: string): string => secrets.redact(text);
  const subject = { ...pull, isCommanded: isCommandTrigger(trigger) };
  return withinSeconds(CONTEXT_LIMITS.totalSeconds, cancellation, async (deadline) => {
    const reader = new Reader(github, deadline, log);
    const writers = new Writers(reader, actor);
    const jobs = readFailedJobs(reader, pull.head, redact);
    const [issues, reviews] = await Promise.all([
      readReferencedIssues(reader, writers, place, subject, requests),
      pull.issue ? [] : readReviews(reader, place.pullNumber, pull.reviewComments, threadsNamedIn(requests)),
    ]);
    const written: ContextItem[] = [
      { kind: 'description', title: pull.title, body: pull.description },
      ...issues.items,
      ...withoutCommands(reviews, place.prefix),
      ...conversation(comments.thread.comments, place.prefix),
    ];
    await writers.check(peopleToCheck(written));

    const trusted = keepTrusted([...written, ...(await jobs)], subject, writers.standingOf);
    const fitted = fitToLimits(trusted.items, redact);
    const omissions = [...issues.omissions, ...trusted.omissions, ...fitted.omissions];
    const texts = [...[...new Set(requests)].map(stripHidden), ...fitted.items.flatMap(bodiesOf)];
    const images = texts.reduce((sum, text) => sum + countImages(text), 0);
    return { items: fitted.items, omissions, hasUnlisted: reader.hasUnlisted, images, gaps: reader.gaps };
  });
}
