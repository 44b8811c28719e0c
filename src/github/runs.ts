import * as z from 'zod/mini';
import type { RunState } from '../gate/ledger/queue.js';
import { type Client, PAGE_SIZE } from './client.js';

const runSchema = z.object({ status: z.nullish(z.string()), run_attempt: z.optional(z.number()) });
const artifactsSchema = z.array(z.object({ id: z.number(), name: z.string() }));

/** Nothing where the token lacks `actions: read`, which can show as either status. */
export function lookUpRun(client: Client, runId: number): Promise<RunState | undefined> {
  const { octokit, repository } = client;
  const on = { 403: () => undefined, 404: () => undefined };
  return client.call<RunState | undefined>({ doing: 'look up a run', needs: 'actions: read', on }, async () => {
    const run = runSchema.parse((await octokit.actions.getWorkflowRun({ ...repository, run_id: runId })).data);
    return { completed: run.status === 'completed', attempt: run.run_attempt ?? 1 };
  });
}

export async function listArtifacts(client: Client, runId: number): Promise<z.infer<typeof artifactsSchema>> {
  const { octokit, repository } = client;
  const listed = await client.call<unknown>(
    { doing: "list a run's artifacts", needs: 'actions: read', on: { 403: () => [], 404: () => [] } },
    async () => {
      const query = { ...repository, run_id: runId, per_page: PAGE_SIZE };
      return octokit.paginate(octokit.actions.listWorkflowRunArtifacts, query);
    },
  );
  return artifactsSchema.parse(listed);
}
