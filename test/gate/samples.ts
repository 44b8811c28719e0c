// A pull request with an open plan that `ann` may approve. Tests change one thing at a time.
import { sha256 } from '../../src/core/digest.js';
import { EMPTY_LEDGER } from '../../src/gate/ledger/ledger.js';

const POSTED_AT = '2026-01-01T12:00:00Z';
export const at = (seconds) => new Date(Date.parse(POSTED_AT) + seconds * 1000).toISOString().replace('.000', '');

export const PLAN = {
  id: '1a2b3c4',
  stage: 'open',
  since: { commentId: 20, at: POSTED_AT },
  head: 'head',
  base: 'main',
  expectedHead: 'head',
  textHash: sha256('the plan'),
  commentIds: [20],
  askedAt: 10,
  taskHash: sha256('the task'),
  authors: ['author'],
  revisions: 0,
  flagged: false,
  approvals: [],
  releases: [],
  stepsDone: 0,
  sessionId: 'session',
};

export const DRAFT = {
  kind: 'plan',
  text: 'a new task',
  taskHash: sha256('a new task'),
  authors: ['bob'],
  askedAt: 25,
  head: 'head',
  finished: false,
};

export const ledgerWith = (plan = {}, rest = {}) => ({
  ...EMPTY_LEDGER,
  sequence: 2,
  spentUsd: 1,
  plansPosted: 1,
  plan: { ...PLAN, ...plan },
  ...rest,
});

export const jobOf = (id, trigger = `trigger of ${id}`) => ({ id, trigger, actor: 'ann', runId: 1, runAttempt: 1 });

export const commentOf = (id, more = {}) => ({
  id,
  body: '',
  author: { login: 'github-actions[bot]', isBot: true },
  createdAt: POSTED_AT,
  updatedAt: POSTED_AT,
  url: '',
  ...more,
});

/** A comment that carries its own opened seal, for `readThread(comments, sealOf)`. */
export const sealed = (id, record = {}, seal = {}, comment = {}) =>
  commentOf(id, {
    seal: {
      ...{ kind: 'valid', bound: true, text: '', textIntact: true },
      record: { job: jobOf(`job ${id}`), role: 'final', events: [], ...record },
      ...seal,
    },
    ...comment,
  });

export const sealOf = ({ seal }) => seal;
