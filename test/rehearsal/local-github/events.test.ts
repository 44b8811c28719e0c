import { createRequire } from 'node:module';
import type { WorkflowEvent } from '../../../src/rehearsal/local-github/views.js';
import type { TestRehearsal } from '../../support/rehearsal.js';
import { rehearse } from '../open.js';

const WEBHOOKS: { name: string; examples: { action?: string }[] }[] = createRequire(import.meta.url)(
  '@octokit/webhooks-examples',
);

/** Every leaf as `path: type`, such as `issue.labels[].name: string`. */
function shapeOf(value: unknown, at = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => shapeOf(item, `${at}[]`));
  if (typeof value !== 'object' || value === null) return [`${at}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => shapeOf(each, at ? `${at}.${key}` : key));
}

const EVENTS: Record<string, (rehearsal: TestRehearsal) => WorkflowEvent> = {
  'a comment': (rehearsal) => rehearsal.comment('writer', 'Hello'),
  'an edit': (rehearsal) => rehearsal.editComment(rehearsal.comment('writer', 'Helo').comment, 'Hello'),
  'a review': (rehearsal) => rehearsal.review('writer', ''),
  'a comment on a line': (rehearsal) => rehearsal.commentOnLine('writer', 'Here'),
  'a label': (rehearsal) => rehearsal.label('writer', 'bug'),
  'a push': (rehearsal) => rehearsal.push('writer', { 'a.txt': 'a' }),
  'an opened pull request': (rehearsal) => rehearsal.pullEvent('writer', 'opened'),
  'a dispatch': (rehearsal) => rehearsal.dispatch('writer'),
};

test.each(Object.keys(EVENTS))("the payload for %s has only fields from GitHub's examples", async (kind) => {
  const rehearsal = await rehearse();
  rehearsal.label('writer', 'earlier');
  const { name, payload } = EVENTS[kind]!(rehearsal);

  const { examples } = WEBHOOKS.find((webhook) => webhook.name === name)!;
  expect(examples.map(({ action }) => action)).toContain(payload.action);
  const known = new Set(examples.flatMap((example) => shapeOf(example)));
  // No example is a comment on a pull request. The OpenAPI test covers that part of an issue.
  const fields = shapeOf(payload).filter((field) => !field.startsWith('issue.pull_request.'));
  expect(fields.filter((field) => !known.has(field))).toEqual([]);
});

test('a payload keeps the moment when it was made', async () => {
  const rehearsal = await rehearse();
  const { payload, comment } = rehearsal.comment('writer', 'Before');
  rehearsal.editComment(comment, 'After');

  expect(payload.comment).toMatchObject({ body: 'Before', updated_at: comment.createdAt });
  expect(comment.updatedAt > comment.createdAt).toBe(true);
});
