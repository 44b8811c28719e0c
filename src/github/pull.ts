import * as z from 'zod/mini';
import type { Labelling } from '../gate/commands/requests.js';
import type { PullRequest } from '../gate/facts.js';
import { sameName, userSchema } from '../gate/people.js';
import { type Client, PAGE_SIZE } from './client.js';
import type { Permission } from './errors.js';

const issueSchema = z.object({ state: z.string(), labels: z.array(z.object({ name: z.string() })) });

/** `repo` is null once a fork has been deleted. */
const sideSchema = z.object({ ref: z.string(), sha: z.string(), repo: z.nullish(z.object({ id: z.number() })) });

const pullSchema = z.extend(issueSchema, {
  merged: z.nullish(z.boolean()),
  merged_at: z.nullish(z.string()),
  title: z.string(),
  body: z.nullish(z.string()),
  user: userSchema,
  review_comments: z.optional(z.number()),
  head: sideSchema,
  base: sideSchema,
});

const issueEventSchema = z.object({
  id: z.number(),
  event: z.string(),
  actor: userSchema,
  created_at: z.string(),
  label: z.optional(z.object({ name: z.string() })),
});

function toState({ state, labels }: z.infer<typeof issueSchema>): Pick<PullRequest, 'open' | 'labels'> {
  return { open: state === 'open', labels: labels.map(({ name }) => name) };
}

/** One pull request and its labels. */
export class Pull {
  readonly needs: Permission = 'pull-requests: write';

  constructor(
    protected readonly client: Client,
    readonly number: number,
  ) {}

  async read(): Promise<PullRequest> {
    const { octokit, repository } = this.client;
    const reply = await this.client.call({ doing: `read pull request ${this.number}`, needs: this.needs }, () =>
      octokit.pulls.get({ ...repository, pull_number: this.number }),
    );
    const pull = pullSchema.parse(reply.data);
    return {
      ...toState(pull),
      ...((pull.merged === true || Boolean(pull.merged_at)) && { merged: true }),
      fromFork: !pull.head.repo || pull.head.repo.id !== pull.base.repo?.id,
      head: pull.head.sha,
      branch: pull.head.ref,
      base: pull.base.ref,
      title: pull.title,
      description: pull.body ?? '',
      author: pull.user,
      reviewComments: pull.review_comments,
    };
  }

  /** For polling. A pull request's own reply embeds the repository, so its ETag changes with every star and push. */
  async readState(): Promise<Pick<PullRequest, 'open' | 'labels'>> {
    const { octokit, repository } = this.client;
    const reply = await this.client.call({ doing: 'read the labels', needs: this.needs }, () =>
      octokit.issues.get({ ...repository, issue_number: this.number }),
    );
    return toState(issueSchema.parse(reply.data));
  }

  /** Who last put the label on, and when. */
  async labelling(name: string): Promise<Labelling | undefined> {
    const { octokit, repository } = this.client;
    const listed = await this.client.call({ doing: 'read who added the label', needs: this.needs }, () =>
      octokit.paginate(octokit.issues.listEvents, { ...repository, issue_number: this.number, per_page: PAGE_SIZE }),
    );
    const history = z
      .array(issueEventSchema)
      .parse(listed)
      .filter(({ label }) => label && sameName(label.name, name));
    const added = history.findLast(({ event }) => event === 'labeled');
    return added && { eventId: added.id, actor: added.actor, at: added.created_at, stillOn: added === history.at(-1) };
  }

  async removeLabel(name: string): Promise<void> {
    const { octokit, repository } = this.client;
    await this.client.call<unknown>(
      { doing: 'remove the label', needs: this.needs, on: { 404: () => undefined } },
      () => octokit.issues.removeLabel({ ...repository, issue_number: this.number, name }),
    );
  }

  /** One request either way: 422 means that it exists. */
  async ensureLabel(name: string): Promise<void> {
    const { octokit, repository } = this.client;
    const label = { name, color: '1f883d', description: "Approves Plangate's open plan" };
    await this.client.call<unknown>(
      { doing: 'create the approval label', needs: 'issues: write', on: { 422: () => undefined } },
      () => octokit.issues.createLabel({ ...repository, ...label }),
    );
  }
}
