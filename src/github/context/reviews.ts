import * as z from 'zod/mini';
import { sha256 } from '../../core/digest.js';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import {
  type LineComment,
  lineCommentSchema,
  lineOf,
  reviewSchema,
  submittedComments,
} from '../../gate/commands/reviews.js';
import type { Review, ReviewThread } from '../../gate/context/items.js';
import { PAGE_SIZE } from '../client.js';
import type { Reader } from './reader.js';

const RESOLUTIONS = `query ($owner: String!, $repo: String!, $number: Int!, $before: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(last: 100, before: $before) {
        pageInfo { hasPreviousPage startCursor }
        nodes { isResolved comments(first: 1) { nodes { fullDatabaseId } } }
      }
    }
  }
}`;

const threadsSchema = z.object({
  pageInfo: z.object({ hasPreviousPage: z.boolean(), startCursor: z.nullish(z.string()) }),
  nodes: z.array(
    z.object({
      isResolved: z.boolean(),
      comments: z.object({ nodes: z.array(z.object({ fullDatabaseId: z.nullish(z.string()) })) }),
    }),
  ),
});
const resolutionsSchema = z.object({
  repository: z.object({ pullRequest: z.object({ reviewThreads: threadsSchema }) }),
});

/** The id of the first comment of each resolved thread. REST does not tell. */
async function resolvedThreads(reader: Reader, number: number): Promise<Set<number>> {
  const { octokit, repository } = reader.client;
  const resolved = new Set<number>();
  let before: string | null | undefined;
  for (let page = 0; page < CONTEXT_LIMITS.pages; page++) {
    const reply = await reader.request(() => octokit.graphql(RESOLUTIONS, { ...repository, number, before }));
    const { nodes, pageInfo } = resolutionsSchema.parse(reply).repository.pullRequest.reviewThreads;
    for (const { isResolved, comments } of nodes) {
      if (isResolved) resolved.add(Number(comments.nodes[0]?.fullDatabaseId));
    }
    if (!pageInfo.hasPreviousPage) break;
    before = pageInfo.startCursor;
  }
  return resolved;
}

export function digestOf({ id, body }: LineComment): string {
  return sha256(`${id}:${body}`).slice(0, 12);
}

/** The `named` threads come first, and then the one with the newest comment. */
export function toThreads(
  comments: readonly LineComment[],
  resolved: ReadonlySet<number> | undefined,
  named: readonly number[],
): ReviewThread[] {
  const threads = new Map<number, ReviewThread>();
  for (const comment of comments.toSorted((a, b) => b.id - a.id)) {
    const { threadId: first, path, number } = lineOf(comment);
    const isNamed = named.includes(first);
    const thread = threads.get(first) ?? {
      kind: 'thread',
      id: first,
      path,
      line: number,
      outdated: comment.subject_type !== 'file' && typeof comment.line !== 'number',
      resolved: !isNamed && (resolved?.has(first) ?? false),
      isNamed,
      hunk: comment.diff_hunk ?? '',
      posts: [],
    };
    thread.posts.unshift({
      author: comment.user,
      at: comment.created_at,
      body: comment.body,
      digest: digestOf(comment),
    });
    threads.set(first, thread);
  }
  return [...new Set([...named, ...threads.keys()])].flatMap((first) => threads.get(first) ?? []);
}

/** The newest comments on lines, and all of the `named` threads. */
async function readLineComments(reader: Reader, number: number, named: readonly number[]): Promise<LineComment[]> {
  const { octokit, repository } = reader.client;
  const pull = { ...repository, pull_number: number };
  const schema = z.array(lineCommentSchema);
  const pages = await reader.pages('last', (page) => octokit.pulls.listReviewComments({ ...pull, ...page }));
  const newest = schema.parse(pages.flat());
  const listed = new Set(newest.map(({ id }) => id));
  if (pages.length < CONTEXT_LIMITS.pages || named.every((id) => listed.has(id))) return newest;
  const all = await reader.request(() =>
    octokit.paginate(octokit.pulls.listReviewComments, { ...pull, per_page: PAGE_SIZE }),
  );
  return schema.parse(all).filter((comment) => listed.has(comment.id) || named.includes(lineOf(comment).threadId));
}

/**
 * Reviews and then their threads, each newest first. `commentCount` saves a request where it is known to be 0.
 * A thread that the request has `named` is read even if it is resolved or old.
 */
export async function readReviews(
  reader: Reader,
  number: number,
  commentCount: number | undefined,
  named: readonly number[],
): Promise<(Review | ReviewThread)[]> {
  const { octokit, repository } = reader.client;
  const pull = { ...repository, pull_number: number };
  const [reviews = [], comments = []] = await Promise.all([
    reader.optional('reviews', async () => {
      const pages = await reader.pages('last', (page) => octokit.pulls.listReviews({ ...pull, ...page }));
      return z.array(reviewSchema).parse(pages.flat());
    }),
    commentCount === 0 && named.length === 0
      ? []
      : reader.optional('threads', () => readLineComments(reader, number, named)),
  ]);

  const submitted = submittedComments(reviews, comments);
  const resolved =
    submitted.length > 0 ? await reader.optional('resolutions', () => resolvedThreads(reader, number)) : undefined;
  const current = reviews.flatMap(({ user, body, state, submitted_at }): Review[] =>
    body && state !== 'PENDING' && state !== 'DISMISSED'
      ? [{ kind: 'review', author: user, at: submitted_at ?? '', body, state }]
      : [],
  );
  return [...current.reverse(), ...toThreads(submitted, resolved, named)];
}
