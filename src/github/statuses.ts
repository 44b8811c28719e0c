import type { Client } from './client.js';

interface NewStatus {
  context: string;
  state: 'pending' | 'failure' | 'success';
  description: string;
  target_url: string;
}

/** A repeat does no harm: of those with one `context`, the newest counts. */
export async function setStatus(client: Client, sha: string, status: NewStatus): Promise<void> {
  const { octokit, repository } = client;
  await client.call({ doing: 'set the commit status', needs: 'statuses: write' }, () =>
    octokit.repos.createCommitStatus({ ...repository, sha, ...status }),
  );
}
