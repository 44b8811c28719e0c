import * as z from 'zod/mini';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import type { Review, ReviewThread } from '../../gate/context/items.js';
import { userSchema } from '../../gate/people.js';
import type { Reader } from './reader.js';

const reviewSchema = z.object({
  id: z.number(),
  user: userSchema,
  body: z.nullish(z.string()),
  state: z.string(),
  submitted_at: z.nullish(z.string()),
});

const commentSchema = z.object({
  id: z.number(),
  in_reply_to_id: z.nullish(z.number()),
  pull_request_review_id: z.nullish(z.number()),
  user: userSchema,
  body: z.string(),
  created_at: z.string(),
  path: z.string(),
  diff_hunk: z.nullish(z.string()),
  line: z.nullish(z.number()),
  original_line: z.nullish(z.number()),
  subject_type: z.nullish(z.string()),
});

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

type ReviewComment = z.infer<typeof commentSchema>;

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

/** The thread with the newest comment comes first. */
function toThreads(comments: readonly ReviewComment[], resolved: ReadonlySet<number> | undefined): ReviewThread[] {
  const threads = new Map<number, ReviewThread>();
  for (const comment of comments.toSorted((a, b) => b.id - a.id)) {
    const { id, in_reply_to_id, path, line, original_line, diff_hunk, subject_type } = comment;
    const first = in_reply_to_id ?? id;
    const isOnLine = subject_type !== 'file';
    const thread = threads.get(first) ?? {
      kind: 'thread',
      path,
      line: isOnLine ? (line ?? original_line ?? undefined) : undefined,
      outdated: isOnLine && typeof line !== 'number',
      resolved: resolved?.has(first) ?? false,
      hunk: diff_hunk ?? '',
      posts: [],
    };
    thread.posts.unshift({ author: comment.user, at: comment.created_at, body: comment.body });
    threads.set(first, thread);
  }
  return [...threads.values()];
}

/** Reviews and then their threads, each newest first. `commentCount` saves a request where it is known to be 0. */
export async function readReviews(
  reader: Reader,
  number: number,
  commentCount: number | undefined,
): Promise<(Review | ReviewThread)[]> {
  const { octokit, repository } = reader.client;
  const pull = { ...repository, pull_number: number };
  const [reviews = [], comments = []] = await Promise.all([
    reader.optional('reviews', async () => {
      const pages = await reader.pages('last', (page) => octokit.pulls.listReviews({ ...pull, ...page }));
      return z.array(reviewSchema).parse(pages.flat());
    }),
    reader.optional('threads', async () => {
      if (commentCount === 0) return [];
      const pages = await reader.pages('last', (page) => octokit.pulls.listReviewComments({ ...pull, ...page }));
      return z.array(commentSchema).parse(pages.flat());
    }),
  ]);

  // A personal token also sees the review that its owner is still writing.
  const pending = reviews.filter(({ state }) => state === 'PENDING').map(({ id }) => id);
  const submitted = comments.filter(({ pull_request_review_id }) => !pending.includes(pull_request_review_id ?? 0));
  const resolved =
    submitted.length > 0 ? await reader.optional('resolutions', () => resolvedThreads(reader, number)) : undefined;
  const current = reviews.flatMap(({ user, body, state, submitted_at }): Review[] =>
    body && state !== 'PENDING' && state !== 'DISMISSED'
      ? [{ kind: 'review', author: user, at: submitted_at ?? '', body, state }]
      : [],
  );
  return [...current.reverse(), ...toThreads(submitted, resolved)];
}
