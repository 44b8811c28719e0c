import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { errorReply, NOT_FOUND, type HttpReply, textReply } from '../../../src/rehearsal/local-github/reply.js';
import { idOf, type Json, userView } from '../../../src/rehearsal/local-github/views.js';
import { paginate } from './pages.js';
import type { Route } from './route.js';
import type { CiJob, CiRun, Review, ReviewComment, Surroundings } from './surroundings.js';

export const LOG_PATH = '/blobs/logs/';
const THREADS_PER_PAGE = 100;

export function reviewView({ id, author, body, state, createdAt }: Review): Json {
  return {
    id,
    node_id: `PRR_${id}`,
    user: userView(author),
    body,
    state,
    ...(state !== 'PENDING' && { submitted_at: createdAt }),
  };
}

export function reviewCommentView(comment: ReviewComment): Json {
  return {
    id: comment.id,
    user: userView(comment.author),
    body: comment.body,
    created_at: comment.createdAt,
    updated_at: comment.updatedAt ?? comment.createdAt,
    path: comment.path,
    diff_hunk: comment.hunk,
    line: comment.outdated ? null : comment.line,
    original_line: comment.line,
    pull_request_review_id: comment.reviewId ?? null,
    ...(comment.replyTo !== undefined && { in_reply_to_id: comment.replyTo }),
  };
}

function runView({ id, workflow, event, commit, conclusion }: CiRun): Json {
  const status = conclusion ? 'completed' : 'in_progress';
  return { id, name: workflow, workflow_id: idOf(workflow), event, head_sha: commit, status, conclusion };
}

function jobView({ id, name, conclusion, step }: CiJob): Json {
  const steps = [
    { number: 1, name: 'Set up job', status: 'completed', conclusion: 'success' },
    { number: 2, name: step, status: 'completed', conclusion },
  ];
  return { id, name, status: 'completed', conclusion, steps };
}

/** With a `key`, the page is wrapped as the Actions API wraps its lists. */
function list(url: URL, all: readonly Json[], key?: string): HttpReply {
  const { items, headers } = paginate(url, all);
  return { status: 200, headers, json: key === undefined ? items : { total_count: all.length, [key]: items } };
}

/** The REST routes for what surrounds the pull request, keyed as in GitHub's OpenAPI description. */
export const SURROUNDING_ROUTES: Readonly<Record<string, Route>> = {
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews': {
    needs: ['pull-requests', 'read'],
    answer: ({ store, url }) => list(url, store.surroundings.reviews.map(reviewView)),
  },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/comments': {
    needs: ['pull-requests', 'read'],
    answer: ({ store, url }) => list(url, store.surroundings.reviewComments.map(reviewCommentView)),
  },
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies': {
    needs: ['pull-requests', 'write'],
    answer({ store, params, body }) {
      const { surroundings } = store;
      const first = surroundings.reviewComments.find(({ id }) => id === Number(params.comment_id));
      if (!first) return NOT_FOUND;
      if (first.replyTo !== undefined) return errorReply(422, 'Validation Failed');
      const { path, line, hunk } = first;
      // GitHub wraps each reply in a review with no text.
      const review = surroundings.addReview(store.token.login, '', 'COMMENTED');
      const place = { path, line, hunk, replyTo: first.id, reviewId: review.id };
      const text = z.object({ body: z.string() }).parse(body).body;
      return { status: 201, json: reviewCommentView(surroundings.addReviewComment(review.author, text, place)) };
    },
  },
  'GET /repos/{owner}/{repo}/collaborators': {
    answer({ store, url }) {
      const barred = url.searchParams.get('permission') === 'push' ? ['read', 'triage'] : [];
      const logins = [...store.roles].filter(([, role]) => !barred.includes(role)).map(([login]) => login);
      return list(url, logins.map(userView));
    },
  },
  'GET /repos/{owner}/{repo}/actions/runs': {
    needs: ['actions', 'read'],
    answer({ store, url }) {
      const wanted = store.surroundings.runs.filter(
        ({ commit }) => commit === (url.searchParams.get('head_sha') ?? commit),
      );
      return list(url, wanted.reverse().map(runView), 'workflow_runs');
    },
  },
  'GET /repos/{owner}/{repo}/actions/runs/{run_id}/jobs': {
    needs: ['actions', 'read'],
    answer({ store, url, params }) {
      const run = store.surroundings.runs.find(({ id }) => id === Number(params.run_id));
      return run ? list(url, run.jobs.map(jobView), 'jobs') : NOT_FOUND;
    },
  },
  'GET /repos/{owner}/{repo}/actions/jobs/{job_id}/logs': {
    needs: ['actions', 'read'],
    answer({ store, params }) {
      const job = store.surroundings.findJob(Number(params.job_id));
      if (!job) return NOT_FOUND;
      if (!job.log) return errorReply(410, 'Gone');
      return { status: 302, headers: { location: `${store.apiUrl}${LOG_PATH}${job.id}?sig=rehearsal` } };
    },
  },
};

/** An issue other than the one that the store holds. */
export const OTHER_ISSUE: Route = {
  needs: ['issues', 'read'],
  answer({ store, params }) {
    const number = Number(params.issue_number);
    const issue = store.surroundings.issues.get(number);
    if (!issue) return NOT_FOUND;
    const { author, title, body, movedTo = store.repository } = issue;
    const place = { number, repository_url: `${store.apiUrl}/repos/${movedTo}` };
    return {
      status: 200,
      json: { ...place, title, body, state: 'open', user: userView(author), created_at: store.openedAt },
    };
  },
};

const graphqlBody = z.object({
  query: z.string().includes('reviewThreads'),
  variables: z.object({ before: z.string().nullish() }),
});

const timesBody = z.object({ query: z.string().includes('lastEditedAt'), variables: z.object({ id: z.string() }) });

/** Answers Plangate's two queries: a review's times, and which threads are resolved, from the last page backwards. */
export const GRAPHQL: Route = {
  needs: ['pull-requests', 'read'],
  answer({ store, body }) {
    const nodeId = timesBody.safeParse(body).data?.variables.id;
    if (nodeId !== undefined) {
      const review = store.surroundings.reviews.find(({ id }) => `PRR_${id}` === nodeId);
      const node = review && { createdAt: review.begunAt ?? review.createdAt, lastEditedAt: review.editedAt ?? null };
      return { status: 200, json: { data: { node: node ?? null } } };
    }
    const firsts = store.surroundings.reviewComments.filter(({ replyTo }) => replyTo === undefined);
    const end = Number(graphqlBody.parse(body).variables.before ?? firsts.length);
    const start = Math.max(0, end - THREADS_PER_PAGE);
    const nodes = firsts.slice(start, end).map(({ id, resolved = false }) => ({
      isResolved: resolved,
      comments: { nodes: [{ fullDatabaseId: String(id) }] },
    }));
    const reviewThreads = { pageInfo: { hasPreviousPage: start > 0, startCursor: String(start) }, nodes };
    return { status: 200, json: { data: { repository: { pullRequest: { reviewThreads } } } } };
  },
};

/** The address is signed. Refusing a token as well shows a client that would hand it to the storage service. */
export function serveLog(surroundings: Surroundings, url: URL, request: IncomingMessage): HttpReply {
  if (request.headers.authorization !== undefined) return textReply(400, 'The storage service takes no token.');
  const log = surroundings.findJob(Number(url.pathname.slice(LOG_PATH.length)))?.log;
  if (!log) return textReply(404, 'The specified blob does not exist.');
  return { status: 200, headers: { 'content-type': 'text/plain' }, stream: log() };
}
