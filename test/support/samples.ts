// One made-up pull request, as the comments' renderers are given it.
import type { Cost } from '../../src/core/cost.js';
import type { AuditEvent, EventDetails } from '../../src/core/events.js';
import type { Facts, Policy, Request } from '../../src/gate/facts.js';
import { type Draft, EMPTY_LEDGER, type Ledger, type PlanState } from '../../src/gate/ledger/ledger.js';
import type { Answer, StatedPlan } from '../../src/plan/answer-schema.js';
import { readPlan } from '../../src/plan/plan-text.js';
import { NO_PLAN, type Proposal, propose } from '../../src/plan/proposal.js';
import type { Spend } from '../../src/render/parts/cost.js';
import type { Diff, Files } from '../../src/render/parts/files.js';
import type { CommentContext } from '../../src/render/parts/format.js';
import type { PlanView } from '../../src/render/plan-comment.js';
import type { RequestView } from '../../src/render/refusals.js';
import type { ResultView } from '../../src/render/result-layout.js';

const HEAD = '4be91c07d2a35f68e1b0c9d47a2e6f3158c0b7d9';
export const PUSHED = 'e07a5d3b19c4f2860d7e5a1c3b9f4d2680a7c5e1';
export const SAVED = { name: 'session', runId: 7, id: 1 };
export const APPROVALS = [{ login: 'maintainer', note: '' }];
const START = Date.parse('2026-03-02T09:00:00Z');

export const CONTEXT: CommentContext = {
  prefix: '/claude',
  label: 'claude:approve',
  subject: 'pull request',
  repositoryUrl: 'https://github.com/example/shop',
  pullNumber: 42,
  runId: 7,
};

export const POLICY: Policy = {
  approvers: [{ login: 'maintainer' }, { org: 'example', team: 'payments' }],
  requiredApprovals: 1,
  allowSelfApproval: true,
  planTtlHours: 168,
  flaggedPlans: 'warn',
  prBudgetUsd: 50,
};

export const STATED: StatedPlan = {
  title: 'Retry failed webhook deliveries',
  overview: 'A delivery that gets a 5xx reply is dropped. It should be tried three times, with back-off.',
  steps: [
    { text: 'Add `withRetry` in `src/webhooks/retry.ts`' },
    { text: 'Use it in `src/webhooks/deliver.ts`, for 5xx replies only' },
    { text: 'Cover both outcomes in `test/deliver.test.ts`' },
  ],
  files: [
    { path: 'src/webhooks/retry.ts', change: 'create' },
    { path: 'src/webhooks/deliver.ts', change: 'modify' },
    { path: 'test/deliver.test.ts', change: 'modify' },
  ],
  criteria: ['A 503 and then a 200 count as delivered', 'A 400 is not tried again'],
  risks: ['A slow receiver may get the same event twice'],
  confidence: 90,
};

/** `said` is an answer through the tool, or a reply in prose. */
export function proposalOf(said: Answer | string): Proposal {
  const turn = typeof said === 'string' ? { answers: [], texts: [said] } : { answers: [said], texts: [] };
  return propose(turn, '/work/shop') ?? NO_PLAN;
}

export const PLAN_TEXT = proposalOf({ plan: STATED }).text;
export const APPROVED = readPlan(PLAN_TEXT);

export const FILES: Files = {
  changes: [
    { path: 'src/webhooks/deliver.ts', status: 'modified', additions: 6, deletions: 2, binary: false },
    { path: 'src/webhooks/retry.ts', status: 'added', additions: 28, deletions: 0, binary: false },
    { path: 'test/deliver.test.ts', status: 'modified', additions: 41, deletions: 0, binary: false },
  ],
  scope: {
    planned: ['src/webhooks/deliver.ts', 'src/webhooks/retry.ts', 'test/deliver.test.ts'],
    unplanned: [],
    unplannedSensitive: [],
    untouched: [],
  },
};

export const DIFF: Diff = {
  text: `diff --git a/src/webhooks/deliver.ts b/src/webhooks/deliver.ts
--- a/src/webhooks/deliver.ts
+++ b/src/webhooks/deliver.ts
@@ -8,3 +8,3 @@
 export function deliver(event: Event) {
-  return post(event);
+  return withRetry(() => post(event));
 }
`,
  truncated: false,
};

export function event(minute: number, details: EventDetails, by = 'writer'): AuditEvent {
  return { ...details, at: new Date(START + minute * 60_000).toISOString(), by, runId: 7, planId: 'a3f9c21' };
}

export function cost(usd: number, changes: Partial<Cost> = {}): Cost {
  const tokens = (perUsd: number) => Math.round(usd * perUsd);
  const model = {
    model: 'claude-sonnet-4-5',
    usd,
    inputTokens: tokens(9_100),
    outputTokens: tokens(21_300),
    cacheReadTokens: tokens(1_104_000),
    cacheWriteTokens: tokens(86_000),
    priceUnknown: false,
  };
  return { usd, turns: tokens(22), durationMs: tokens(190_000), models: [model], lowerBound: false, ...changes };
}

export function planning(spent = cost(0.412)): AuditEvent {
  return event(2, { type: 'cost', phase: 'plan', budgetUsd: 2, cost: spent });
}

export function execution(spent = cost(2.87)): AuditEvent {
  return event(21, { type: 'cost', phase: 'execute', budgetUsd: 10, cost: spent }, 'maintainer');
}

export function report(changes: Partial<EventDetails & { type: 'report' }> = {}): AuditEvent {
  const details = {
    asked: [1, 2, 3],
    stated: true,
    correction: false,
    summary: 'Deliveries that get a 5xx reply are now tried three times. `npm test` passes, with two new cases.',
    steps: [1, 2, 3].map((step) => ({ step, state: 'done' as const })),
    criteria: [
      { criterion: 1, met: true, evidence: 'The new case `retries a 503` passes.' },
      { criterion: 2, met: true, evidence: 'The new case `gives up on a 400` passes.' },
    ],
  };
  return event(20, { type: 'report', ...details, ...changes }, 'maintainer');
}

export function spendOf(events: AuditEvent[]): Spend {
  const costs = events.flatMap((each) => (each.type === 'cost' ? [each.cost] : []));
  return {
    spentUsd: costs.reduce((sum, { usd }) => sum + usd, 0),
    spentIsLowerBound: costs.some(({ lowerBound }) => lowerBound),
    budgetUsd: POLICY.prBudgetUsd,
  };
}

export function planState(changes: Partial<PlanState> = {}): PlanState {
  return {
    id: 'a3f9c21',
    stage: 'open',
    since: { commentId: 101, at: new Date(START).toISOString() },
    head: HEAD,
    base: 'main',
    expectedHead: HEAD,
    textHash: '',
    writtenByPlangate: true,
    commentIds: [101],
    askedAt: 100,
    taskHash: '',
    authors: ['writer'],
    revisions: 0,
    flagged: false,
    approvals: [],
    releases: [],
    stepsDone: 0,
    sessionId: '',
    ...changes,
  };
}

export function draft(changes: Partial<Draft> = {}): Draft {
  return { kind: 'plan', taskHash: '', authors: ['writer'], askedAt: 100, head: HEAD, finished: false, ...changes };
}

export function ledger(changes: Partial<Ledger> = {}): Ledger {
  return { ...EMPTY_LEDGER, spentUsd: 0.412, plan: planState(), ...changes };
}

export function planView(changes: Partial<PlanView> = {}): PlanView {
  const { proposal = { kind: 'plan', text: PLAN_TEXT, problems: [] } } = changes;
  const events = changes.events ?? [planning()];
  return {
    plan: planState(),
    proposal,
    enforced: proposal.kind === 'plan' ? readPlan(proposal.text) : undefined,
    sensitive: [],
    ignoredConfig: [],
    claudeMdWords: 900,
    execution: { usd: 10, input: 'execute-budget-usd' },
    events,
    spend: spendOf(events),
    notes: [],
    ...changes,
  };
}

/** The end of an execution that `maintainer` approved. */
export function account(plan: Partial<PlanState>, changes: Partial<ResultView> = {}): ResultView {
  const events = changes.events ?? [execution()];
  const history = changes.history ?? [planning(), ...events];
  return {
    ledger: ledger({ plan: planState({ approvals: APPROVALS, saved: SAVED, ...plan }) }),
    rules: POLICY,
    events,
    history,
    spend: spendOf(history),
    notes: [],
    approved: APPROVED,
    hasVerifyCommand: false,
    room: 60_000,
    ...changes,
  };
}

export const PULL: Facts['pull'] = {
  open: true,
  fromFork: false,
  head: HEAD,
  branch: 'webhooks',
  base: 'main',
  title: 'Send webhooks',
  description: '',
  labels: [],
};

/** An `approve` comment from `writer`, unless changed. */
export function situation(facts: Partial<Facts> = {}, request: Partial<Request> = {}): RequestView {
  const actor = request.actor ?? { login: 'writer', isBot: false };
  return {
    request: {
      trigger: 'comment-102',
      command: { name: 'approve', note: '' },
      actor,
      source: { kind: 'comment', commentId: 102, body: '', updatedAt: '' },
      ...request,
    },
    facts: {
      now: START,
      pull: PULL,
      ledger: ledger(),
      person: { ...actor, role: 'write' },
      handled: false,
      edited: false,
      patient: false,
      integrity: 'intact',
      earlierApprovers: [],
      rejectionPending: false,
      ...facts,
    },
    policy: POLICY,
  };
}
