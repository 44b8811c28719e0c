// What GitHub does around every REST route: matching, authentication, permissions, validation and ETags.
import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { sha256 } from '../../core/digest.js';
import { errorReply, NOT_FOUND, type Reply } from './reply.js';
import { ROUTES, type Call, type Route } from './routes.js';
import type { Store } from './store.js';
import { GRAPHQL, OTHER_ISSUE, SURROUNDING_ROUTES } from './surrounding-routes.js';
import { grants, type Need } from './token.js';

export interface Match {
  template: string;
  route: Route;
  params: Call['params'];
}

const GET_ISSUE = 'GET /repos/{owner}/{repo}/issues/{issue_number}';
const ALL_ROUTES: Record<string, Route> = { ...SURROUNDING_ROUTES, ...ROUTES, 'POST /graphql': GRAPHQL };

const MATCHERS = Object.entries(ALL_ROUTES).map(([template, route]) => {
  const source = template.replace(/\{(\w+)\}/g, (_, name: string) =>
    /_(id|number)$/.test(name) ? `(?<${name}>\\d+)` : `(?<${name}>[^/]+)`,
  );
  return { template, route, pattern: new RegExp(`^${source}$`) };
});

export function matchRoute(method: string, pathname: string): Match | undefined {
  for (const { template, route, pattern } of MATCHERS) {
    const found = pattern.exec(`${method} ${pathname}`);
    if (!found) continue;
    const { groups = {} } = found;
    const params = Object.fromEntries(Object.entries(groups).map(([name, value]) => [name, decodeURIComponent(value)]));
    return { template, route, params };
  }
  return undefined;
}

function isHosted(store: Store, { owner, repo, issue_number, pull_number }: Call['params']): boolean {
  const number = issue_number ?? pull_number;
  const isOpened = store.openedPulls.some((pull) => pull.number === Number(pull_number));
  if (number !== undefined && Number(number) !== store.origin.pullNumber && !isOpened) return false;
  return owner === undefined || [owner, repo].join('/').toLowerCase() === store.repository.toLowerCase();
}

function forbidden([scope, access]: Need): Reply {
  const headers = { 'x-accepted-github-permissions': `${scope.replace('-', '_')}=${access}` };
  return { ...errorReply(403, 'Resource not accessible by integration'), headers };
}

/** Of any other issue, only its text is served. */
function hostedRoute(store: Store, { template, route, params }: Match): Route | undefined {
  // What is said on an issue takes the permission for issues.
  const needs: Need | undefined =
    store.pull.isIssue && template.includes('/issues/') && route.needs ? ['issues', route.needs[1]] : route.needs;
  if (isHosted(store, params)) return { ...route, needs };
  return template === GET_ISSUE && isHosted(store, { ...params, issue_number: undefined }) ? OTHER_ISSUE : undefined;
}

function answerOrRefuse(route: Route, call: Omit<Call, 'body'>, body: string): Reply {
  try {
    return route.answer({ ...call, body: body === '' ? undefined : JSON.parse(body) });
  } catch (error) {
    if (error instanceof SyntaxError) return errorReply(400, 'Problems parsing JSON');
    if (!(error instanceof z.ZodError)) throw error;
    const errors = error.issues.map(({ path, message }) => ({ code: 'unprocessable', field: path.join('.'), message }));
    return errorReply(422, 'Validation Failed', { errors });
  }
}

function conditional(reply: Reply, knownEtag: string | undefined): Reply {
  const etag = `W/"${sha256(JSON.stringify(reply.json))}"`;
  return etag === knownEtag ? { status: 304, headers: { etag } } : { ...reply, headers: { ...reply.headers, etag } };
}

export function serveRest(store: Store, match: Match | undefined, request: IncomingMessage, body: string): Reply {
  const presented = request.headers.authorization?.replace(/^(token|bearer) /i, '');
  if (presented !== store.token.value || store.token.expired) return errorReply(401, 'Bad credentials');
  const route = match && hostedRoute(store, match);
  if (!route) return NOT_FOUND;
  if (route.needs && !grants(store.token, route.needs)) return forbidden(route.needs);

  const call = { store, params: match.params, url: new URL(request.url ?? '/', store.apiUrl) };
  const reply = answerOrRefuse(route, call, body);
  return request.method === 'GET' && reply.status === 200
    ? conditional(reply, request.headers['if-none-match'])
    : reply;
}
