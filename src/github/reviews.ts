import * as z from 'zod/mini';
import { Failure, messageOf } from '../core/failure.js';
import { type LineComment, lineCommentSchema, type Review, reviewSchema } from '../gate/commands/reviews.js';
import { type Client, PAGE_SIZE } from './client.js';
import { statusOf } from './errors.js';

const TIMES = `query ($id: ID!) { node(id: $id) { ... on PullRequestReview { createdAt lastEditedAt } } }`;

const timesSchema = z.object({ createdAt: z.string(), lastEditedAt: z.nullish(z.string()) });
const replySchema = z.object({ node: timesSchema });

const needs = 'pull-requests: write';

/** The reviews of one pull request, read whole since they can hold commands. */
export class Reviews {
  constructor(
    private readonly client: Client,
    private readonly pullNumber: number,
  ) {}

  async list(): Promise<Review[]> {
    const { octokit, repository } = this.client;
    const query = { ...repository, pull_number: this.pullNumber, per_page: PAGE_SIZE };
    const listed = await this.client.call({ doing: 'read the reviews', needs }, () =>
      octokit.paginate(octokit.pulls.listReviews, query),
    );
    return z.array(reviewSchema).parse(listed);
  }

  async listLineComments(until?: number): Promise<LineComment[]> {
    const { octokit, repository } = this.client;
    const query = { ...repository, pull_number: this.pullNumber, per_page: PAGE_SIZE };
    const listed = await this.client.call({ doing: 'read the comments on lines', needs, until }, () =>
      octokit.paginate(octokit.pulls.listReviewComments, query),
    );
    return z.array(lineCommentSchema).parse(listed);
  }

  /** Gives a sentence if this thread takes no reply. A try that failed may have taken effect, which `isPosted` tells. */
  reply(
    { thread, body }: { thread: number; body: string },
    { until, isPosted }: { until: number; isPosted: () => Promise<boolean> },
  ): Promise<string | undefined> {
    const { octokit, repository } = this.client;
    const on = { 404: () => 'The thread has been deleted.', 422: () => 'GitHub refused a reply there (HTTP 422).' };
    return this.client.call<string | undefined>({ doing: 'post a reply', needs, until, on }, async (isRepeat) => {
      if (isRepeat && (await isPosted())) return undefined;
      const place = { ...repository, pull_number: this.pullNumber, comment_id: thread };
      await octokit.pulls.createReplyForReviewComment({ ...place, body });
      return undefined;
    });
  }

  /** When a review was begun and last edited, which only GraphQL tells. Nothing from a server that has no GraphQL. */
  times(nodeId: string): Promise<z.infer<typeof timesSchema> | undefined> {
    const doing = 'read when the review was written';
    return this.client.call({ doing, needs, on: { 404: () => undefined } }, async () => {
      try {
        return replySchema.parse(await this.client.octokit.graphql(TIMES, { id: nodeId })).node;
      } catch (error) {
        if (statusOf(error) !== undefined) throw error;
        // GraphQL's own errors, such as its rate limit, have no HTTP status.
        throw new Failure(
          'github-error',
          `Could not ${doing}. An ordinary comment needs no such check.`,
          messageOf(error),
        );
      }
    });
  }

  /** The REST API has no reactions to a review's body. */
  async acknowledgeLineComment(id: number): Promise<void> {
    const { octokit, repository } = this.client;
    await this.client.call<unknown>({ doing: 'react to a comment', needs, on: { 404: () => undefined } }, () =>
      octokit.reactions.createForPullRequestReviewComment({ ...repository, comment_id: id, content: 'eyes' }),
    );
  }
}
