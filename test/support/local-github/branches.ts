// Branches, and the pull requests that are opened for them.
import { z } from 'zod';
import { errorReply, NOT_FOUND, type HttpReply } from '../../../src/rehearsal/local-github/reply.js';
import { ACTIONS_BOT } from '../../../src/rehearsal/local-github/store.js';
import type { Json } from '../../../src/rehearsal/local-github/views.js';
import type { Call, Route } from './route.js';
import type { OpenedPull, TestStore } from './store.js';
import { openedPullView } from './views.js';

const description = z.string().max(65_536);
const pullBody = z.object({
  title: z.string().min(1).max(256),
  body: description.default(''),
  head: z.string(),
  base: z.string(),
  draft: z.boolean().default(false),
});

const changesBody = z.object({ body: description.optional(), state: z.enum(['open', 'closed']).optional() });

function refsOf({ origin }: TestStore): (Json & { ref: string })[] {
  const lines = origin.git('for-each-ref', '--format=%(refname) %(objectname)').split('\n');
  return lines.map((line) => line.split(' ')).map(([ref = '', sha]) => ({ ref, object: { type: 'commit', sha } }));
}

function openPull({ store, body }: Call): HttpReply {
  const wanted = pullBody.parse(body);
  if (store.token.login === ACTIONS_BOT && !store.actionsMayOpenPulls) {
    return errorReply(403, 'GitHub Actions is not permitted to create or approve pull requests.');
  }
  const invalid = (error: Json): HttpReply =>
    errorReply(422, 'Validation Failed', { errors: [{ resource: 'PullRequest', ...error }] });
  if (!refsOf(store).some(({ ref }) => ref === `refs/heads/${wanted.head}`)) {
    return invalid({ field: 'head', code: 'invalid' });
  }
  if (store.openedPulls.some(({ head, state }) => head === wanted.head && state === 'open')) {
    return invalid({ code: 'custom', message: `A pull request already exists for ${wanted.head}.` });
  }
  const pull: OpenedPull = { ...wanted, number: store.origin.pullNumber + store.openedPulls.length + 1, state: 'open' };
  store.openedPulls.push(pull);
  return { status: 201, json: openedPullView(store, pull) };
}

export const BRANCH_ROUTES: Readonly<Record<string, Route>> = {
  'GET /repos/{owner}/{repo}/git/matching-refs/{ref}': {
    needs: ['contents', 'read'],
    answer: ({ store, params: { ref: prefix = '' } }) => ({
      status: 200,
      json: refsOf(store).filter(({ ref }) => ref.startsWith(`refs/${prefix}`)),
    }),
  },
  'GET /repos/{owner}/{repo}/pulls': {
    needs: ['pull-requests', 'read'],
    answer({ store, url: { searchParams } }) {
      // GitHub ignores a `head` that lacks its owner.
      const branch = searchParams.get('head')?.split(':')[1];
      const wanted = searchParams.get('state') ?? 'open';
      const pulls = store.openedPulls.filter(
        ({ head, state }) => (branch ?? head) === head && (wanted === 'all' || wanted === state),
      );
      return { status: 200, json: pulls.toReversed().map((pull) => openedPullView(store, pull)) };
    },
  },
  'POST /repos/{owner}/{repo}/pulls': { needs: ['pull-requests', 'write'], answer: openPull },
  'PATCH /repos/{owner}/{repo}/pulls/{pull_number}': {
    needs: ['pull-requests', 'write'],
    answer({ store, params, body }) {
      const pull = store.openedPulls.find(({ number }) => number === Number(params.pull_number));
      if (!pull) return NOT_FOUND;
      Object.assign(pull, changesBody.parse(body));
      return { status: 200, json: openedPullView(store, pull) };
    },
  },
};
