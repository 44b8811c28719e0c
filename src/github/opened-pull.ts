import * as z from 'zod/mini';
import type { Client } from './client.js';

const pullSchema = z.object({
  number: z.number(),
  state: z.string(),
  body: z.nullish(z.string()),
  merged_at: z.nullish(z.string()),
});
export type OpenedPull = z.infer<typeof pullSchema>;

const NEEDS = 'pull-requests: write';

async function find({ octokit, repository }: Client, branch: string): Promise<OpenedPull | undefined> {
  const { data } = await octokit.pulls.list({ ...repository, head: `${repository.owner}:${branch}`, state: 'all' });
  return z.array(pullSchema).parse(data)[0];
}

export async function isBranchMerged(client: Client, branch: string): Promise<boolean> {
  const pull = await client.call({ doing: "read the branch's pull request", needs: NEEDS }, () => find(client, branch));
  return Boolean(pull?.merged_at);
}

/** The branch's pull request, open or not. If it has never had one, this opens a draft, once even if a reply is lost. */
export function findOrOpenPull(
  client: Client,
  wanted: { head: string; base: string; title: string; body: string },
): Promise<OpenedPull> {
  const { octokit, repository } = client;
  return client.call(
    { doing: 'open a pull request', needs: NEEDS },
    async () =>
      (await find(client, wanted.head)) ??
      pullSchema.parse((await octokit.pulls.create({ ...repository, ...wanted, draft: true })).data),
  );
}

export async function describePull(client: Client, number: number, body: string): Promise<void> {
  const { octokit, repository } = client;
  await client.call({ doing: "update the pull request's description", needs: NEEDS }, () =>
    octokit.pulls.update({ ...repository, pull_number: number, body }),
  );
}
