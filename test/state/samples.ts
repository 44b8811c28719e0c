// Records in which every field of a format version is set. test/fixtures/ holds them as they were first written.
import { deriveKeys } from '../../src/state/keys.js';

export const SECRET = 'a made-up key for the samples';
export const KEYS = deriveKeys(SECRET, 4711, 12);

const AT = '2026-01-01T12:00:00Z';
const JOB = { id: 'a1b2c3d4e51', trigger: 'comment:30', actor: 'ann', runId: 9002, runAttempt: 2 };
const SAVED = { name: 'plangate-12-a1b2c3d4e51-0f0f0f', runId: 9001, id: 77 };
const TOKENS = { inputTokens: 1, outputTokens: 2, cacheReadTokens: 3, cacheWriteTokens: 4 };
const MODELS = [{ model: 'a-model', usd: 0.25, ...TOKENS, priceUnknown: true }];

const EVENTS = [
  ...['plan', 'revision'].map((type) => ({ type, request: 'Fix the café 😀', commit: 'head', valid: true })),
  { type: 'approval', via: 'comment', note: 'Fine --> go' },
  { type: 'release', via: 'label', note: '' },
  ...['continue', 'rejection'].map((type) => ({ type, note: 'A note' })),
  { type: 'refusal', command: 'approve', reason: 'head-moved' },
  { type: 'hold', reason: 'always-hold' },
  { type: 'failure', reason: 'timed-out' },
  { type: 'denial', tool: 'Bash', input: 'make deploy' },
  { type: 'step', number: 1, text: 'Edit it', state: 'done', startedAt: AT, endedAt: AT },
  { type: 'commit', sha: 'pushed', files: 3 },
  {
    ...{ type: 'cost', phase: 'execute', budgetUsd: 10 },
    cost: { usd: 0.25, turns: 5, durationMs: 6000, models: MODELS, lowerBound: true },
  },
].map((details) => ({ ...details, at: AT, by: 'ann', runId: 9002, planId: '1a2b3c4' }));

const LEDGER = {
  ...{ sequence: 7, spentUsd: 1.25, spentIsLowerBound: true, plansPosted: 2, handled: ['comment:10', 'label:25'] },
  active: { job: JOB, phase: 'execute', commentId: 31 },
  lastTask: { text: 'Fix it' },
  lastPushed: 'pushed',
  plan: {
    ...{ id: '1a2b3c4', stage: 'stopped', since: { commentId: 21, at: AT }, commentIds: [20, 21], askedAt: 11 },
    ...{ head: 'head', base: 'main', expectedHead: 'pushed', textHash: 'text hash', taskHash: 'task hash' },
    ...{ authors: ['bob'], revisions: 1, flagged: true, stepsDone: 1, sessionId: 'session', saved: SAVED },
    approvals: [{ login: 'ann', note: 'Fine', commentId: 30 }],
    releases: [{ login: 'cy', note: '', commentId: 32 }],
    work: { commit: 'work', completes: 2 },
    stop: { reason: 'timed-out', restartable: false },
  },
  draft: {
    ...{ kind: 'revise', text: 'Shorter', taskHash: 'task hash', authors: ['bob', 'cy'], askedAt: 41, head: 'pushed' },
    ...{ sessionId: 'session', saved: SAVED, finished: true },
  },
};

export const TEXT = 'Status\n\n# The plan\n\n1. Fix the café 😀';
export const RECORD = {
  job: JOB,
  role: 'final',
  events: EVENTS,
  ledger: LEDGER,
  layout: { statusEnd: 6, from: 8, to: 38 },
};
export const MANIFEST = { sessionId: 'session', ledger: LEDGER, events: EVENTS, planText: '# The plan' };

const EVENTS_2 = [
  ...EVENTS,
  ...[
    ...['not-needed', 'blocked', 'unreported'].map((state) => ({
      type: 'step',
      number: 2,
      text: '',
      state,
      startedAt: AT,
    })),
    {
      ...{ type: 'report', asked: [1, 2], stated: true, correction: true, summary: 'Half done' },
      steps: [{ step: 2, state: 'blocked', note: 'No database' }],
      criteria: [{ criterion: 1, met: false, evidence: 'It fails' }],
    },
    { type: 'discard' },
    { type: 'verification', commit: 'work', passed: true },
  ].map((details) => ({ ...details, at: AT, by: 'ann', runId: 9002, planId: '1a2b3c4' })),
];

const LEDGER_2 = {
  ...LEDGER,
  plan: {
    ...LEDGER.plan,
    writtenByPlangate: true,
    merged: 'base',
    stepStates: { 1: 'done' },
    work: { ...LEDGER.plan.work, merged: 'base', stepStates: { 1: 'done', 2: 'blocked' } },
  },
};

export const VERSIONS = {
  v1: { record: RECORD, manifest: MANIFEST },
  v2: {
    record: { ...RECORD, events: EVENTS_2, ledger: LEDGER_2 },
    manifest: {
      ...{ sessionId: 'session', ledger: LEDGER_2, events: EVENTS_2, lfsTree: 'tree' },
      proposal: { kind: 'invalid', text: '#### The plan', problems: ['it has no steps'] },
    },
  },
};

/** What version 1 of the plan file adds to an archive's manifest. */
export const PLAN_FILE_V1 = {
  ...VERSIONS.v2.manifest,
  events: [...VERSIONS.v2.manifest.events, { ...EVENTS[2], via: 'command-line' }],
  planFile: {
    id: '0123456789abcdef',
    savedAs: 'a1b2c3d4e5',
    base: { ref: 'origin/main', name: 'main', commit: 'base' },
    plan: { text: '#### Fix the café 😀', shown: '---\n\n#### Fix the café 😀' },
    ending: { outcome: { status: 'held', reason: 'always-hold' }, text: 'On hold' },
  },
};
