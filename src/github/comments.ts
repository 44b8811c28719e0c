import * as z from 'zod/mini';
import type { Comment } from '../gate/ledger/record.js';
import { type User, userSchema } from '../gate/people.js';
import { type Client, PAGE_SIZE } from './client.js';
import type { Permission } from './errors.js';

const commentSchema = z.object({
  id: z.number(),
  body: z.nullish(z.string()),
  user: userSchema,
  created_at: z.string(),
  updated_at: z.string(),
  html_url: z.string(),
});

function toComment(data: unknown): Comment {
  const { id, body, user, created_at, updated_at, html_url } = commentSchema.parse(data);
  return { id, body: body ?? '', author: user, createdAt: created_at, updatedAt: updated_at, url: html_url };
}

const MOST_PASSES = 4;

/** The conversation on one pull request. */
export class Comments {
  /** Whom the token posts as. Installation tokens cannot ask, so it is known after the first post. */
  self: User | undefined;

  constructor(
    private readonly client: Client,
    private readonly pullNumber: number,
    private readonly needs: Permission = 'pull-requests: write',
  ) {}

  /** Oldest first. With `since`, only those written or edited from then on. */
  async list(since?: string): Promise<Comment[]> {
    const { octokit, repository } = this.client;
    const query = { ...repository, issue_number: this.pullNumber, per_page: PAGE_SIZE, ...(since && { since }) };
    const readPages = async (): Promise<Comment[]> => {
      const listed = await this.client.call({ doing: 'read the comments', needs: this.needs }, () =>
        octokit.paginate(octokit.issues.listComments, query),
      );
      return listed.map(toComment);
    };

    // A deletion between two pages slides a comment past both, so a long list is read until it holds still.
    // Pages that have not changed are free.
    let comments = await readPages();
    for (let pass = 1; comments.length >= PAGE_SIZE && pass < MOST_PASSES; pass++) {
      const earlier = comments;
      comments = await readPages();
      if (earlier.every(({ id }, index) => comments[index]?.id === id)) break;
    }
    return comments;
  }

  /** Posts once, even if a reply is lost. For that, `body` must be unique, as every sealed one is. */
  async create(body: string): Promise<Comment> {
    const { octokit, repository } = this.client;
    const posted = await this.client.call({ doing: 'post a comment', needs: this.needs }, async (isRepeat) => {
      const landed = isRepeat ? (await this.list()).find((comment) => comment.body === body) : undefined;
      if (landed) return landed;
      const reply = await octokit.issues.createComment({ ...repository, issue_number: this.pullNumber, body });
      return toComment(reply.data);
    });
    this.self = posted.author;
    return posted;
  }

  /** Nothing if the comment has been deleted. */
  update(id: number, body: string): Promise<Comment | undefined> {
    const { octokit, repository } = this.client;
    return this.client.call<Comment | undefined>(
      { doing: 'update a comment', needs: this.needs, on: { 404: () => undefined } },
      async () => toComment((await octokit.issues.updateComment({ ...repository, comment_id: id, body })).data),
    );
  }

  async delete(id: number): Promise<void> {
    const { octokit, repository } = this.client;
    await this.client.call<unknown>(
      { doing: 'delete a comment', needs: this.needs, on: { 404: () => undefined } },
      () => octokit.issues.deleteComment({ ...repository, comment_id: id }),
    );
  }

  async acknowledge(id: number): Promise<void> {
    const { octokit, repository } = this.client;
    await this.client.call<unknown>(
      { doing: 'react to a comment', needs: 'issues: write', on: { 404: () => undefined } },
      () => octokit.reactions.createForIssueComment({ ...repository, comment_id: id, content: 'eyes' }),
    );
  }
}
