import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import { type Client, PAGE_SIZE } from './client.js';

const DOING = "read the repository's comments";

const pageSchema = z.array(
  z.object({ id: z.number(), body: z.nullish(z.string()), issue_url: z.string().check(z.regex(/\/\d+$/)) }),
);

interface RepositoryComment {
  id: number;
  body: string;
  /** Of its pull request or issue. */
  pullNumber: number;
}

/** The comments of all pull requests and issues that were written or edited since a time. No body is kept. */
export class RepositoryComments {
  readonly #pages = new Map<number, { etag?: string; hasNext: boolean }>();

  constructor(
    private readonly client: Client,
    private readonly since: string,
    private readonly onComment: (comment: RepositoryComment) => void,
  ) {}

  get pagesRead(): number {
    return this.#pages.size;
  }

  /** Newest first. False if more pages follow. Another pass skips the pages that have not changed, which are free. */
  async read(mostPages: number): Promise<boolean> {
    for (let page = 1; page <= mostPages; page++) {
      await this.#readPage(page);
      if (!this.#pages.get(page)?.hasNext) return true;
    }
    return false;
  }

  async #readPage(page: number): Promise<void> {
    const { octokit, repository } = this.client;
    const etag = this.#pages.get(page)?.etag;
    const reply = await this.client.call<Awaited<ReturnType<typeof octokit.issues.listCommentsForRepo>> | undefined>(
      { doing: DOING, needs: 'issues: write', on: { 304: () => undefined } },
      () =>
        octokit.issues.listCommentsForRepo({
          ...{ ...repository, since: this.since, per_page: PAGE_SIZE, page },
          // In the order of updates, an edit would move a comment to a page that has been read already.
          ...({ sort: 'created', direction: 'desc' } as const),
          headers: etag === undefined ? {} : { 'if-none-match': etag },
          request: { uncached: true },
        }),
    );
    if (!reply) return;
    const comments = pageSchema.safeParse(reply.data).data;
    if (!comments) throw new Failure('github-error', `Could not ${DOING}: GitHub's reply is not a list of comments.`);
    for (const { id, body, issue_url: url } of comments) {
      this.onComment({ id, body: body ?? '', pullNumber: Number(url.slice(url.lastIndexOf('/') + 1)) });
    }
    this.#pages.set(page, { etag: reply.headers.etag, hasNext: (reply.headers.link ?? '').includes('rel="next"') });
  }
}
