import * as z from 'zod/mini';
import type { ReferencedIssue } from '../../gate/context/items.js';
import { userSchema } from '../../gate/people.js';
import { statusOf } from '../errors.js';
import type { Reader } from './reader.js';

const issueSchema = z.object({
  user: userSchema,
  title: z.nullish(z.string()),
  body: z.nullish(z.string()),
  state: z.string(),
  created_at: z.string(),
  repository_url: z.optional(z.string()),
});

/** `elsewhere`: this repository has no such issue. Nothing if it could not be read. */
export function readIssue(reader: Reader, number: number): Promise<ReferencedIssue | 'elsewhere' | undefined> {
  const { octokit, repository } = reader.client;
  const ownPath = `/${repository.owner}/${repository.repo}`.toLowerCase();
  return reader.optional('issues', async () => {
    try {
      const { data } = await reader.request(() => octokit.issues.get({ ...repository, issue_number: number }));
      const { user, title, body, state, created_at, repository_url = ownPath } = issueSchema.parse(data);
      // GitHub redirects to an issue that was transferred, perhaps to a repository that fewer people may read.
      if (!repository_url.toLowerCase().endsWith(ownPath)) return 'elsewhere';
      return { kind: 'issue', number, author: user, at: created_at, title: title ?? '', body: body ?? '', state };
    } catch (error) {
      if (statusOf(error) === 404 || statusOf(error) === 410) return 'elsewhere';
      throw error;
    }
  });
}
