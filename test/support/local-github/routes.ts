import { z } from 'zod';
import { errorReply, NOT_FOUND, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import { commentBody, ROUTES as DEMO_ROUTES, withComment } from '../../../src/rehearsal/local-github/routes.js';
import type { Comment } from '../../../src/rehearsal/local-github/store.js';
import { idOf, type Json, userView } from '../../../src/rehearsal/local-github/views.js';
import { BRANCH_ROUTES } from './branches.js';
import { GIT_DATA_ROUTES } from './git-data.js';
import { paginate } from './pages.js';
import type { Call, Route } from './route.js';
import { STATUS_ROUTES } from './statuses.js';
import { ROLES } from './store.js';
import { grants } from './token.js';
import * as views from './views.js';

const DELETE_COMMENT = 'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}';
const DOWNLOAD = 'GET /repos/{owner}/{repo}/actions/artifacts/{artifact_id}/{archive_format}';

const reactionBody = z.object({
  content: z.enum(['+1', '-1', 'laugh', 'confused', 'heart', 'hooray', 'rocket', 'eyes']),
});
const labelBody = z.object({
  name: z.string().min(1).max(50),
  color: z
    .string()
    .regex(/^[\da-f]{6}$/i)
    .optional(),
  description: z.string().max(100).optional(),
});

const ok = (json: unknown): HttpReply => ({ status: 200, json });

function list<T>(url: URL, all: readonly T[], view: (item: T) => Json): HttpReply {
  const { items, headers } = paginate(url, all);
  return { status: 200, headers, json: items.map(view) };
}

function react({ store, body }: Call, { id: on }: Pick<Comment, 'id'>): HttpReply {
  const { content } = reactionBody.parse(body);
  const author = store.token.login;
  const earlier = store.reactions.find((each) => each.on === on && each.author === author && each.content === content);
  if (earlier) return ok(views.reactionView(earlier));
  const reaction = { id: store.nextId(), on, author, content, createdAt: store.clock.timestamp() };
  store.reactions.push(reaction);
  return { status: 201, json: views.reactionView(reaction) };
}

/** To a token without access, a team looks like one that does not exist. */
function visibleTeam({ store, params }: Call): Partial<Record<string, 'active' | 'pending'>> | undefined {
  const name = [params.org, params.team_slug].join('/').toLowerCase();
  return grants(store.token, ['members', 'read']) ? store.teams.get(name) : undefined;
}

const LEGACY_PERMISSION = { admin: 'admin', maintain: 'write', write: 'write', triage: 'read', read: 'read' };

/** The REST API, keyed by the route templates of GitHub's OpenAPI description. */
export const ROUTES: Readonly<Record<string, Route>> = {
  'GET /repos/{owner}/{repo}/pulls/{pull_number}': {
    needs: ['pull-requests', 'read'],
    answer: ({ store }) => (store.pull.isIssue ? NOT_FOUND : ok(views.pullView(store))),
  },
  ...BRANCH_ROUTES,
  ...GIT_DATA_ROUTES,
  ...STATUS_ROUTES,
  'GET /repos/{owner}/{repo}/issues/{issue_number}': {
    needs: ['pull-requests', 'read'],
    answer: ({ store }) => ok(views.issueView(store)),
  },

  'GET /repos/{owner}/{repo}/issues/{issue_number}/comments': {
    needs: ['pull-requests', 'read'],
    answer({ store, url }) {
      const since = Date.parse(z.iso.datetime({ offset: true }).nullable().parse(url.searchParams.get('since')) ?? '');
      const known = store.laggingLists.shift() ?? store.comments;
      const comments = known.filter(({ updatedAt }) => Number.isNaN(since) || Date.parse(updatedAt) >= since);
      return list(url, comments, (comment) => views.commentView(store, comment));
    },
  },
  'GET /repos/{owner}/{repo}/issues/comments': {
    needs: ['pull-requests', 'read'],
    answer({ store, url }) {
      const since = url.searchParams.get('since') ?? '';
      const order = url.searchParams.has('sort') && url.searchParams.get('direction') === 'desc' ? -1 : 1;
      const own = store.comments.map((comment) => ({ ...comment, number: store.origin.pullNumber }));
      const recent = [...store.otherComments, ...own].filter(({ updatedAt }) => updatedAt >= since);
      return list(
        url,
        recent.sort((a, b) => order * (a.id - b.id)),
        (comment) => ({
          ...views.commentView(store, comment),
          issue_url: `${store.apiUrl}/repos/${store.repository}/issues/${comment.number}`,
        }),
      );
    },
  },
  'POST /repos/{owner}/{repo}/issues/{issue_number}/comments': {
    needs: ['pull-requests', 'write'],
    answer({ store, body }) {
      if (store.pull.locked) return errorReply(403, 'Unable to create comment because issue is locked.');
      const comment = store.addComment(store.token.login, commentBody.parse(body).body);
      return { status: 201, json: views.commentView(store, comment) };
    },
  },
  'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}': {
    needs: ['pull-requests', 'write'],
    answer: withComment(({ store, body }, comment) => {
      store.editComment(comment, commentBody.parse(body).body);
      return ok(views.commentView(store, comment));
    }),
  },
  [DELETE_COMMENT]: { needs: ['pull-requests', 'write'], answer: DEMO_ROUTES[DELETE_COMMENT]! },

  'POST /repos/{owner}/{repo}/issues/comments/{comment_id}/reactions': {
    needs: ['issues', 'write'],
    answer: withComment(react),
  },
  'POST /repos/{owner}/{repo}/pulls/comments/{comment_id}/reactions': {
    needs: ['pull-requests', 'write'],
    answer(call) {
      const comment = call.store.surroundings.reviewComments.find(({ id }) => id === Number(call.params.comment_id));
      return comment ? react(call, comment) : NOT_FOUND;
    },
  },

  'GET /repos/{owner}/{repo}/issues/{issue_number}/events': {
    needs: ['pull-requests', 'read'],
    answer: ({ store, url }) => list(url, store.labelEvents, views.labelEventView),
  },
  'DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}': {
    needs: ['pull-requests', 'write'],
    answer({ store, params }) {
      const label = [...store.pullLabels].find((each) => each.toLowerCase() === params.name?.toLowerCase());
      if (label === undefined) return errorReply(404, 'Label does not exist');
      store.removeLabel(store.token.login, label);
      return ok([...store.pullLabels].map(views.labelView));
    },
  },
  'POST /repos/{owner}/{repo}/labels': {
    needs: ['pull-requests', 'write'],
    answer({ store, body }) {
      const { name } = labelBody.parse(body);
      if (store.repositoryLabels.has(name)) {
        const errors = [{ resource: 'Label', code: 'already_exists', field: 'name' }];
        return errorReply(422, 'Validation Failed', { errors });
      }
      store.repositoryLabels.add(name);
      return { status: 201, json: views.labelView(name) };
    },
  },

  'GET /repos/{owner}/{repo}/collaborators/{username}/permission': {
    answer({ store, params: { username = '' } }) {
      const role = store.roles.get(username);
      if (!role) return errorReply(404, `${username} is not a user`);
      const has = (least: typeof role): boolean => ROLES.indexOf(role) >= ROLES.indexOf(least);
      const permissions = {
        admin: has('admin'),
        maintain: has('maintain'),
        push: has('write'),
        triage: has('triage'),
        pull: true,
      };
      const user = { ...userView(username), permissions };
      return ok({ permission: LEGACY_PERMISSION[role], role_name: store.customRoles.get(username) ?? role, user });
    },
  },
  'GET /orgs/{org}/teams/{team_slug}': {
    answer(call) {
      const slug = call.params.team_slug ?? '';
      return visibleTeam(call) ? ok({ id: idOf(slug), name: slug, slug }) : NOT_FOUND;
    },
  },
  'GET /orgs/{org}/teams/{team_slug}/memberships/{username}': {
    answer(call) {
      const state = visibleTeam(call)?.[call.params.username ?? ''];
      return state ? ok({ role: 'member', state }) : NOT_FOUND;
    },
  },

  'GET /repos/{owner}/{repo}/actions/runs/{run_id}': {
    needs: ['actions', 'read'],
    answer({ store, params }) {
      const run = store.runs.get(Number(params.run_id));
      return run ? ok(views.runView(store, run)) : NOT_FOUND;
    },
  },
  'GET /repos/{owner}/{repo}/actions/runs/{run_id}/artifacts': {
    needs: ['actions', 'read'],
    answer({ store, url, params }) {
      if (!store.runs.has(Number(params.run_id))) return NOT_FOUND;
      const wanted = url.searchParams.get('name');
      const all = store.artifacts.all.filter(
        ({ runId, name }) => runId === Number(params.run_id) && (wanted === null || name === wanted),
      );
      const { items, headers } = paginate(url, all);
      return { status: 200, headers, json: { total_count: all.length, artifacts: items.map(views.artifactView) } };
    },
  },
  [DOWNLOAD]: {
    needs: ['actions', 'read'],
    answer(call) {
      const isExpired = call.store.artifacts.isExpired(Number(call.params.artifact_id));
      return isExpired ? errorReply(410, 'Artifact has expired') : DEMO_ROUTES[DOWNLOAD]!(call);
    },
  },
};
