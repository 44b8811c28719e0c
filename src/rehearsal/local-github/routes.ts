import { z } from 'zod';
import { blobUrl } from './artifacts.js';
import { NOT_FOUND, type HttpReply } from './reply.js';
import type { Call, Route, Routes } from './rest.js';
import type { Comment, Store } from './store.js';
import { commentView, issueView, pullView, userView } from './views.js';

const MAX_COMMENT_CHARACTERS = 65_536;

export const commentBody = z.object({
  body: z
    .string()
    .regex(/\S/, 'Body cannot be blank')
    .refine(
      (body) => Array.from(body).length <= MAX_COMMENT_CHARACTERS,
      `Body is too long (maximum is ${MAX_COMMENT_CHARACTERS} characters)`,
    ),
});

const ok = (json: unknown): HttpReply => ({ status: 200, json });

export function withComment<S extends Store>(answer: (call: Call<S>, comment: Comment) => HttpReply): Route<S> {
  return (call) => {
    const comment = call.store.comments.find(({ id }) => id === Number(call.params.comment_id));
    return comment ? answer(call, comment) : NOT_FOUND;
  };
}

const acceptAndForget: Route = () => ({ status: 201, json: {} });

/** What the demo's two runs ask of the REST API. Everyone may write, and nothing surrounds the pull request. */
export const ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/pulls/{pull_number}': ({ store }) => ok(pullView(store)),
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews': () => ok([]),
  'GET /repos/{owner}/{repo}/issues/{issue_number}': ({ store }) => ok(issueView(store)),
  'GET /repos/{owner}/{repo}/issues/{issue_number}/comments': ({ store }) =>
    ok(store.comments.map((comment) => commentView(store, comment))),
  'POST /repos/{owner}/{repo}/issues/{issue_number}/comments': ({ store, body }) => {
    const comment = store.addComment(store.token.login, commentBody.parse(body).body);
    return { status: 201, json: commentView(store, comment) };
  },
  'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}': withComment(({ store, body }, comment) => {
    store.editComment(comment, commentBody.parse(body).body);
    return ok(commentView(store, comment));
  }),
  'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}': withComment(({ store }, comment) => {
    store.deleteComment(comment);
    return { status: 204 };
  }),
  'POST /repos/{owner}/{repo}/issues/comments/{comment_id}/reactions': acceptAndForget,
  'POST /repos/{owner}/{repo}/labels': acceptAndForget,
  'GET /repos/{owner}/{repo}/collaborators/{username}/permission': ({ params: { username = '' } }) =>
    ok({ permission: 'write', role_name: 'write', user: userView(username) }),
  'GET /repos/{owner}/{repo}/actions/runs': () => ok({ total_count: 0, workflow_runs: [] }),
  'GET /repos/{owner}/{repo}/actions/artifacts/{artifact_id}/{archive_format}': ({ store, params }) => {
    const artifact = store.artifacts.find(Number(params.artifact_id));
    if (!artifact?.finalised || params.archive_format !== 'zip') return NOT_FOUND;
    return { status: 302, headers: { location: blobUrl(store, artifact) } };
  },
};
