// What GitHub does around every REST route: authentication, permissions and ETags.
import type { IncomingMessage } from 'node:http';
import { sha256 } from '../../../src/core/digest.js';
import { errorReply, NOT_FOUND, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import { answerOrRefuse, type Match } from '../../../src/rehearsal/local-github/rest.js';
import type { Call, Route } from './route.js';
import { ROUTES } from './routes.js';
import type { TestStore } from './store.js';
import { GRAPHQL, OTHER_ISSUE, SURROUNDING_ROUTES } from './surrounding-routes.js';
import { grants, type Need } from './token.js';

const GET_ISSUE = 'GET /repos/{owner}/{repo}/issues/{issue_number}';
export const ALL_ROUTES: Record<string, Route> = { ...SURROUNDING_ROUTES, ...ROUTES, 'POST /graphql': GRAPHQL };

function isHosted(store: TestStore, { owner, repo, issue_number, pull_number }: Call['params']): boolean {
  const number = issue_number ?? pull_number;
  const isOpened = store.openedPulls.some((pull) => pull.number === Number(pull_number));
  if (number !== undefined && Number(number) !== store.origin.pullNumber && !isOpened) return false;
  return owner === undefined || [owner, repo].join('/').toLowerCase() === store.repository.toLowerCase();
}

function forbidden([scope, access]: Need): HttpReply {
  const headers = { 'x-accepted-github-permissions': `${scope.replace('-', '_')}=${access}` };
  return { ...errorReply(403, 'Resource not accessible by integration'), headers };
}

/** Of any other issue, only its text is served. */
function hostedRoute(store: TestStore, { template, route, params }: Match<Route>): Route | undefined {
  // What is said on an issue takes the permission for issues.
  const needs: Need | undefined =
    store.pull.isIssue && template.includes('/issues/') && route.needs ? ['issues', route.needs[1]] : route.needs;
  if (isHosted(store, params)) return { ...route, needs };
  return template === GET_ISSUE && isHosted(store, { ...params, issue_number: undefined }) ? OTHER_ISSUE : undefined;
}

function conditional(reply: HttpReply, knownEtag: string | undefined): HttpReply {
  const etag = `W/"${sha256(JSON.stringify(reply.json))}"`;
  return etag === knownEtag ? { status: 304, headers: { etag } } : { ...reply, headers: { ...reply.headers, etag } };
}

export function serveRest(
  store: TestStore,
  match: Match<Route> | undefined,
  request: IncomingMessage,
  body: string,
): HttpReply {
  const presented = request.headers.authorization?.replace(/^(token|bearer) /i, '');
  if (presented !== store.token.value || store.token.expired) return errorReply(401, 'Bad credentials');
  const route = match && hostedRoute(store, match);
  if (!route) return NOT_FOUND;
  if (route.needs && !grants(store.token, route.needs)) return forbidden(route.needs);

  const call = { store, params: match.params, url: new URL(request.url ?? '/', store.apiUrl) };
  const reply = answerOrRefuse(route.answer, call, body);
  return request.method === 'GET' && reply.status === 200
    ? conditional(reply, request.headers['if-none-match'])
    : reply;
}
