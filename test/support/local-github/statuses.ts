import { z } from 'zod';
import { errorReply, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import type { Call, Route } from './route.js';

const statusBody = z.object({
  state: z.enum(['error', 'failure', 'pending', 'success']),
  context: z.string().default('default'),
  description: z.string().nullish(),
  target_url: z.url().nullish(),
});

export type CommitStatus = z.infer<typeof statusBody> & { sha: string };

function createStatus({ store, params: { sha = '' }, body }: Call): HttpReply {
  const status = statusBody.parse(body);
  const description = status.description ?? '';
  const invalid = (message: string): HttpReply =>
    errorReply(422, 'Validation Failed', {
      errors: [{ resource: 'Status', code: 'custom', field: 'description', message }],
    });
  if (description.length > 140) return invalid('description is too long (maximum is 140 characters)');
  if (/[\u{10000}-\u{10FFFF}]/u.test(description)) return invalid("description doesn't accept 4-byte Unicode");
  try {
    store.origin.git('cat-file', '-e', `${sha}^{commit}`);
  } catch {
    return errorReply(422, `No commit found for SHA: ${sha}`);
  }
  store.statuses.push({ ...status, sha });
  return { status: 201, json: { id: store.nextId(), ...status } };
}

export const STATUS_ROUTES: Readonly<Record<string, Route>> = {
  'POST /repos/{owner}/{repo}/statuses/{sha}': { needs: ['statuses', 'write'], answer: createStatus },
};
