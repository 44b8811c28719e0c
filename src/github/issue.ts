import * as z from 'zod/mini';
import { Failure } from '../core/failure.js';
import type { PullRequest } from '../gate/facts.js';
import { branchPrefix } from '../gate/issue.js';
import type { Client } from './client.js';
import type { Permission } from './errors.js';
import { Pull } from './pull.js';

const refsSchema = z.array(z.object({ ref: z.string(), object: z.object({ sha: z.string() }) }));

/** An issue, read as a pull request that is still level with the default branch. */
export class Issue extends Pull {
  override readonly needs: Permission = 'issues: write';

  constructor(
    client: Client,
    number: number,
    private readonly atCommand: { title: string; description: string; defaultBranch: string },
  ) {
    super(client, number);
  }

  override async read(): Promise<PullRequest> {
    const { defaultBranch: base, ...text } = this.atCommand;
    const [state, { [base]: head }, heads] = await Promise.all([
      this.readState(),
      this.#heads(base),
      this.#heads(branchPrefix(this.number)),
    ]);
    if (head === undefined) {
      throw new Failure('checkout-failed', 'The default branch has no commit to plan on. Push one, then try again.');
    }
    const issue = { number: this.number, defaultHead: head, heads };
    return { ...state, ...text, fromFork: false, head, branch: base, base, issue };
  }

  /** Unlike a 404 for one branch, an empty list has an ETag, so asking again is free. */
  async #heads(prefix: string): Promise<Partial<Record<string, string>>> {
    const { octokit, repository } = this.client;
    const reply = await this.client.call({ doing: 'read the branches', needs: 'contents: write' }, () =>
      octokit.git.listMatchingRefs({ ...repository, ref: `heads/${prefix}` }),
    );
    const refs = refsSchema.parse(reply.data);
    return Object.fromEntries(refs.map(({ ref, object }) => [ref.replace('refs/heads/', ''), object.sha]));
  }
}
