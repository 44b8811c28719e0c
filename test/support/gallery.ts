// Every kind of comment and job summary, for the snapshot tests and for scripts/screenshots.ts.
import { type AuditEvent, timestamp } from '../../src/core/events.js';
import { Failure } from '../../src/core/failure.js';
import { type Outcome, REASONS } from '../../src/core/reasons.js';
import { emptyReport } from '../../src/core/report.js';
import type { Refusal, Request } from '../../src/gate/facts.js';
import { Account, DAY_MS } from '../../src/gate/ledger/account.js';
import type { PlanState } from '../../src/gate/ledger/ledger.js';
import {
  answerComment,
  type AnswerView,
  diedAnsweringComment,
  unansweredComment,
} from '../../src/render/answer-comment.js';
import { CI_NOTE } from '../../src/render/ci-note.js';
import { pullDescription } from '../../src/render/issue-pull.js';
import { jobSummary } from '../../src/render/job-summary.js';
import type { Files } from '../../src/render/parts/files.js';
import { planLink } from '../../src/render/parts/format.js';
import { heading, nextStep, planStatus, type Rules, supersededStatus } from '../../src/render/parts/plan-status.js';
import { type PlanComment, planComments, type PlanView, withStatus } from '../../src/render/plan-comment.js';
import { claimComment, progressComment } from '../../src/render/progress-comment.js';
import type { RequestView } from '../../src/render/refusals.js';
import {
  approvalComment,
  helpComment,
  hintComment,
  notStartedComment,
  refusalComment,
  rejectionComment,
  statusComment,
} from '../../src/render/replies.js';
import { diedComment, heldComment, landedComment, stoppedComment } from '../../src/render/result-comment.js';
import { costsComment } from '../../src/render/spend.js';
import type { ResultView } from '../../src/render/result-layout.js';
import { replyComment, unpostedReplies } from '../../src/render/thread-replies.js';
import { blocks } from '../../src/text/escape.js';
import {
  account,
  APPROVALS,
  APPROVED,
  CONTEXT,
  cost,
  DIFF,
  draft,
  event,
  execution,
  FILES,
  ledger,
  PLAN_TEXT,
  planning,
  planState,
  planView,
  POLICY,
  proposalOf,
  PULL,
  PUSHED,
  report,
  SAVED,
  situation,
  spendOf,
  STATED,
} from './samples.js';

/** Markdown by name. */
type Exhibits = Record<string, string>;

const ROOM = { first: 60_000, later: 60_000 };
const TWO_APPROVERS: Rules = { ...POLICY, requiredApprovals: 2 };
const COMMIT = event(21, { type: 'commit', sha: PUSHED, files: 3 }, 'maintainer');
const DENIAL = event(15, { type: 'denial', tool: 'Bash', input: 'npm publish --dry-run' }, 'maintainer');
const PASSED = event(21, { type: 'verification', commit: PUSHED, passed: true }, 'maintainer');
const ALL_DONE = { 1: 'done', 2: 'done', 3: 'done' } as const;
const DONE = { stage: 'done', stepsDone: 3, stepStates: ALL_DONE, expectedHead: PUSHED } as const;
const RAN = {
  count: 2,
  newest: [
    { command: 'npm test -- deliver', failed: true },
    { command: 'git log -3 --oneline src/deliver.ts', failed: false },
  ],
};

function planComment(view: PlanView, rules: Rules = POLICY): PlanComment {
  const [first] = planComments(CONTEXT, view, rules, ROOM);
  if (!first) throw new Error('A plan has at least one comment');
  return first;
}

function progress(): Exhibits {
  const plan = planState({ stepsDone: 1, stepStates: { 1: 'done' } });
  return {
    claim: claimComment(CONTEXT),
    planning: progressComment(CONTEXT, { phase: 'plan', steps: [], spentUsd: 0.012, budgetUsd: 2 }),
    executing: progressComment(CONTEXT, {
      phase: 'execute',
      plan,
      steps: APPROVED.steps,
      spentUsd: 1.34,
      budgetUsd: 10,
    }),
  };
}

function plans(): Exhibits & { open: string } {
  const needsInput = { plan: planState({ stage: 'needs-input' }) };
  const planWith = (changes: Partial<typeof STATED>) => ({ proposal: proposalOf({ plan: { ...STATED, ...changes } }) });
  const flagged = planView({
    ...planWith({ files: [{ path: '.github/workflows/ci.yml', change: 'modify' }, ...STATED.files], confidence: 65 }),
    plan: planState({ flagged: true }),
    sensitive: ['.github/workflows/ci.yml'],
    ignoredConfig: ['CLAUDE.md'],
  });
  const revised = planView({
    ...planWith({ overview: STATED.overview.replace('three times', 'five times') }),
    plan: planState({ id: '7d20be4', revisions: 2 }),
    previous: { id: 'a3f9c21', text: PLAN_TEXT },
  });
  const withStop = STATED.steps.with(1, {
    text: 'Use it for the staging receiver',
    details: '## Delays\n\nOne, four and sixteen seconds:\n\n```ts\nconst delay = 4 ** attempt;\n```',
    hardStop: true,
  });
  const prose =
    '# Retry deliveries\n\n## Steps\n- [ ] 1. Add retries\n\n## Files\n- `src/deliver.ts` (modify)\n\n## Verification\n- `npm test`';
  const cases = Array.from({ length: 48 }, (_, index) => `  { status: ${500 + index}, tries: 3, delivered: false },`);
  const long = planWith({
    overview: `${STATED.overview}\n\n\`\`\`ts\nconst cases = [\n${cases.join('\n')}\n];\n\`\`\``,
  });
  const parts = planComments(CONTEXT, planView(long), POLICY, { first: 3_000, later: 4_000 });
  return {
    open: planComment(planView()).text,
    flagged: planComment(flagged, { ...TWO_APPROVERS, flaggedPlans: 'require-reason' }).text,
    revised: planComment(revised).text,
    'with a HARD STOP': planComment(planView(planWith({ steps: withStop }))).text,
    'with the commands that Claude ran': planComment(planView({ ran: RAN, runWhilePlanning: true })).text,
    'from prose': planComment(planView({ proposal: proposalOf(prose) })).text,
    questions: planComment(
      planView({
        ...needsInput,
        proposal: proposalOf({ questions: ['How many tries?', 'Should a 429 be retried too?'] }),
      }),
    ).text,
    invalid: planComment(planView({ ...needsInput, ...planWith({ files: [], criteria: [] }) })).text,
    ...Object.fromEntries(parts.map(({ text }, index) => [`split, part ${index + 1}`, text])),
    superseded: withStatus(
      planComment(planView()),
      supersededStatus(CONTEXT, planState(), planState({ id: '7d20be4', commentIds: [105] })),
    ).text,
  };
}

/** Only the top of a plan's comment changes with its stage. */
function planStages(): Exhibits {
  const stages = ['executing', 'paused', 'held', 'stopped', 'done', 'rejected'] as const;
  const status = (stage: PlanState['stage'], rules: Rules) =>
    planStatus(CONTEXT, planState({ stage, approvals: APPROVALS }), rules);
  return {
    'one approval of two': status('open', TWO_APPROVERS),
    ...Object.fromEntries(stages.map((stage) => [stage, status(stage, POLICY)])),
  };
}

function withUnplanned(path: string, isSensitive: boolean): Files {
  return {
    changes: [...FILES.changes.slice(0, 2), { path, status: 'modified', additions: 2, deletions: 1, binary: false }],
    scope: {
      planned: FILES.scope.planned.slice(0, 2),
      unplanned: [path],
      unplannedSensitive: isSensitive ? [path] : [],
      untouched: FILES.scope.planned.slice(2),
    },
  };
}

function doneComment(): string {
  return landedComment(
    CONTEXT,
    account(DONE, { events: [report(), PASSED, COMMIT, execution()], notes: [CI_NOTE] }),
    FILES,
  );
}

function description(): string {
  const context = { ...CONTEXT, subject: 'issue' } as const;
  const view = account(DONE, { events: [report(), PASSED, COMMIT, execution()], notes: [CI_NOTE] });
  const result = landedComment(context, view, FILES, { isDescription: true });
  return pullDescription(context, planState(DONE), PLAN_TEXT, result);
}

function results(): Exhibits {
  const untouched = { changes: [], scope: { ...FILES.scope, planned: [], untouched: FILES.scope.planned } };
  const withStop = {
    ...APPROVED,
    steps: APPROVED.steps.with(1, { text: 'Use it for the staging receiver', hardStop: true }),
  };
  const held = { stage: 'held', work: { commit: PUSHED, completes: 3, stepStates: ALL_DONE } } as const;
  const unmet = report({ criteria: [{ criterion: 2, met: false, evidence: 'A 400 is still tried twice.' }] });
  const history = [planning(), execution(cost(10.21)), unmet, execution()];
  const blockedStates = { 1: 'done', 2: 'blocked', 3: 'blocked' } as const;
  const blocked = report({
    summary: 'The helper is there. I could not use it, and so did not write the tests.',
    steps: [
      { step: 1, state: 'done' },
      { step: 2, state: 'blocked', note: '`deliver` is generated from a schema that is not here. Where is it?' },
    ],
    criteria: [],
  });
  const notNeeded = report({
    summary: 'The HTTP client already retries 5xx replies, so there was nothing to change.',
    steps: [{ step: 1, state: 'not-needed', note: 'The client does this.' }],
    criteria: [],
  });
  const silent = report({ stated: false, summary: 'I could not do steps 2 and 3.', steps: [], criteria: [] });
  const ending = (plan: Partial<PlanState>, ...events: AuditEvent[]) =>
    account(plan, { events: [...events, execution()] });
  return {
    done: doneComment(),
    'done after continue, with an unplanned file and an unmet criterion': landedComment(
      CONTEXT,
      account(DONE, { events: [DENIAL, unmet, COMMIT, execution()], history }),
      withUnplanned('packages/notifications/src/webhooks/delivery_settings.ts', false),
    ),
    'done, with a deviation': landedComment(
      CONTEXT,
      ending(
        DONE,
        report({
          steps: [{ step: 2, state: 'done', deviation: '`deliver` is generated, so I changed its template.' }],
        }),
        COMMIT,
      ),
      FILES,
    ),
    'done, with a reply that is not posted': landedComment(
      CONTEXT,
      {
        ...ending(DONE, report(), PASSED, COMMIT),
        unposted: unpostedReplies(CONTEXT, planState({ threads: [{ id: 600, digests: [] }] }), [
          { thread: 600, text: 'A 429 is now retried too.', why: 'The time for posting replies ran out.' },
        ]),
      },
      FILES,
    ),
    "the description of an issue's pull request": description(),
    'no changes': landedComment(
      CONTEXT,
      ending(
        { stage: 'done', stepsDone: 3, stepStates: { 1: 'not-needed', 2: 'not-needed', 3: 'not-needed' } },
        notNeeded,
      ),
      untouched,
    ),
    'no report': landedComment(
      CONTEXT,
      ending({ ...DONE, stepStates: { 1: 'unreported', 2: 'unreported', 3: 'unreported' } }, silent, COMMIT),
      FILES,
    ),
    blocked: landedComment(
      CONTEXT,
      ending({ ...DONE, stage: 'paused', stepStates: blockedStates }, blocked, COMMIT),
      FILES,
    ),
    paused: landedComment(
      CONTEXT,
      {
        ...ending(
          { ...DONE, stage: 'paused', stepsDone: 2, stepStates: { 1: 'done', 2: 'done' } },
          report({ asked: [1, 2], summary: 'Check that staging gets each event once.', criteria: [] }),
          COMMIT,
        ),
        approved: withStop,
      },
      FILES,
    ),
    'held, with blocked steps': heldComment(
      CONTEXT,
      ending({ ...held, work: { ...held.work, stepStates: blockedStates } }, blocked),
      { reason: 'always-hold', files: FILES, diff: DIFF },
    ),
    'held for a sensitive path': heldComment(CONTEXT, ending(held, report(), PASSED), {
      reason: 'sensitive-changes',
      files: withUnplanned('.github/CODEOWNERS', true),
      diff: DIFF,
    }),
    'always held': heldComment(CONTEXT, account(held, { rules: TWO_APPROVERS }), {
      reason: 'always-hold',
      files: FILES,
      diff: DIFF,
    }),
  };
}

function stops(): Exhibits {
  const unfinished = { stage: 'stopped', work: { commit: PUSHED } } as const;
  const finished = { stage: 'stopped', work: { commit: PUSHED, completes: 3 } } as const;
  const inPlanning = (changes: Parameters<typeof draft>[0], events: AuditEvent[]): ResultView =>
    account(
      {},
      { ledger: ledger({ plan: undefined, draft: draft(changes) }), events, history: events, approved: undefined },
    );
  const stop = (ending: ResultView, reason: Failure['reason'], message: string, detail?: string) =>
    stoppedComment(CONTEXT, ending, new Failure(reason, message, detail), /push|moved/.test(reason) ? DIFF : undefined);
  const side = 'plangate/42-e07a5d3';
  return {
    budget: stop(
      account(unfinished, { events: [execution(cost(10.21))] }),
      'budget-reached',
      'The budget of $10.00 (`execute-budget-usd`) is spent. Going on gets the same amount again.',
    ),
    'time-out': stop(
      account(
        { ...unfinished, stepsDone: 1, stepStates: { 1: 'done' }, expectedHead: PUSHED },
        { events: [execution(cost(6.4, { lowerBound: true }))] },
      ),
      'timed-out',
      'The time ran out: `phase-timeout-minutes` is 45.',
    ),
    'cancelled, work not saved': stop(
      account({ ...unfinished, saved: undefined }),
      'cancelled',
      'The run was cancelled.',
    ),
    verification: stop(
      account(unfinished),
      'verify-failed',
      '`verify-command` still fails after 2 corrections.',
      'FAIL test/deliver.test.ts\n  expected 3 tries, got 4',
    ),
    push: stop(
      account(finished),
      'push-failed',
      "The push failed. A branch protection rule or ruleset refused it. Let the token's account bypass the rule, or lift it for this branch.",
      'remote: error: GH006: Protected branch update failed for refs/heads/webhooks.',
    ),
    'branch moved': stop(
      account(finished),
      'branch-moved',
      `The branch moved while Claude was at work, so nothing was pushed to it. The work is saved on the branch \`${side}\`. To reapply it yourself: \`git fetch origin ${side} && git cherry-pick FETCH_HEAD\`.`,
    ),
    'planning, credential': stop(
      inPlanning({}, []),
      'bad-credential',
      'Claude could not sign in with the API key in `anthropic-api-key`. Check that the secret is whole, has not expired or been revoked, and may use this model.',
      '401 invalid x-api-key',
    ),
    'planning, budget': stop(
      inPlanning({ saved: SAVED }, [planning(cost(2.04))]),
      'budget-reached',
      'The budget of $2.00 (`plan-budget-usd`) is spent. Going on gets the same amount again.',
    ),
    'planning, plan not posted': stop(
      inPlanning({ saved: SAVED, finished: true }, [planning()]),
      'github-error',
      "Could not post a comment: GitHub's rate limit is used up. Try again later.",
    ),
    'died while planning': diedComment(
      CONTEXT,
      ledger({ draft: draft({ kind: 'revise' }), spentIsLowerBound: true }),
      [],
      POLICY,
    ),
    'died while executing': diedComment(CONTEXT, account(unfinished).ledger, [], POLICY),
    'died after its push': diedComment(CONTEXT, account(DONE).ledger, [], POLICY),
    'could not start': notStartedComment(
      CONTEXT,
      { reason: 'invalid-input', message: 'The input `plan-budget-usd` is `two`. Use a number above 0, such as `2`.' },
      'plan <task>',
    ),
  };
}

function answers(): Exhibits {
  const asked = (usd: number, changes: Partial<ResultView> = {}): ResultView => {
    const events = [event(5, { type: 'cost', phase: 'ask', budgetUsd: 2, cost: cost(usd) })];
    return account(
      {},
      { events, history: events, spend: spendOf([planning(), ...events]), approved: undefined, ...changes },
    );
  };
  const answer: AnswerView = {
    request: 'Why does the delivery test fail?',
    text: '`deliver` gives up after the first 503 (`src/deliver.ts`, line 14), and the test expects three tries.\n\nA retry around the `fetch` call would mend it.',
  };
  const failure = new Failure(
    'budget-reached',
    'The budget of $2.00 (`plan-budget-usd`) is spent. Raise it, or ask for less.',
  );
  const reply = { thread: 600, key: '0123456789ab', commit: PUSHED };
  return {
    'beside an open plan': answerComment(CONTEXT, asked(0.18), answer, false).text,
    'with no plan, after commands': answerComment(
      CONTEXT,
      asked(0.31, { ledger: ledger({ plan: undefined }) }),
      { ...answer, ran: RAN },
      true,
    ).text,
    unanswered: unansweredComment(CONTEXT, asked(2.04), failure),
    'died while answering': diedAnsweringComment(CONTEXT),
    'to a review thread': replyComment(CONTEXT, planState(), reply, 'A 429 is now retried too.'),
  };
}

function refusals(): Exhibits {
  const planRequest: Partial<Request> = { command: { name: 'plan', task: '' } };
  const noPlan = { ledger: ledger({ plan: undefined }) };
  const inStage = (stage: PlanState['stage']) => ({ ledger: ledger({ plan: planState({ stage }) }) });
  const special: Partial<Record<Refusal, RequestView>> = {
    'not-a-writer': situation({}, { actor: { login: 'visitor', isBot: false } }),
    bot: situation({}, { actor: { login: 'dependabot[bot]', isBot: true } }),
    fork: situation(noPlan, planRequest),
    'no-secrets': situation(noPlan, { ...planRequest, source: { kind: 'pull_request' } }),
    busy: situation({ ...inStage('executing'), holder: 'execute' }, planRequest),
    'no-plan': situation(noPlan),
    'no-task': situation(noPlan, planRequest),
    'no-feedback': situation({}, { command: { name: 'revise', feedback: '' } }),
    'plan-not-ready': situation(inStage('needs-input')),
    'plan-not-open': situation(inStage('done')),
    'label-removed': situation({}, { source: { kind: 'label', at: '', stillOn: false } }),
    'head-moved': situation({ pull: { ...PULL, head: PUSHED } }),
    'base-changed': situation({ pull: { ...PULL, base: 'release' } }),
    'nothing-to-continue': situation({}, { command: { name: 'continue', note: '' } }),
    'pr-budget-spent': situation({ ledger: ledger({ spentUsd: 50.37 }) }),
    'daily-budget-spent': {
      ...situation({
        day: {
          charges: [{ pullNumber: 7, at: Date.parse('2026-03-02T09:14:20Z'), phase: 'execute', cost: cost(20.4) }],
        },
      }),
      policy: { ...POLICY, dailyBudgetUsd: 20 },
    },
    'daily-budget-unknown': situation({
      day: { charges: [], gap: "Could not read the repository's comments: GitHub kept failing (HTTP 502)." },
    }),
  };
  return Object.fromEntries(
    REASONS.refused
      .filter((reason) => reason !== 'uncommitted-changes')
      .map((reason) => [reason, refusalComment(CONTEXT, reason, special[reason] ?? situation())]),
  );
}

function costsReply(): string {
  const spend = new Account();
  const now = Date.parse(planning().at);
  for (const [pullNumber, daysAgo, planUsd, executeUsd] of [
    [12, 0, 1.1, 3.2],
    [9, 3, 1.45, 7.8],
    [7, 20, 1.9, 9.35],
  ] as const) {
    const at = timestamp(now - daysAgo * DAY_MS);
    spend.addCost(pullNumber, 'planning', [{ ...planning(cost(planUsd)), at }], true);
    spend.addCost(pullNumber, 'execution', [{ ...execution(cost(executeUsd)), at }], true);
  }
  return costsComment(spend, now, 20);
}

function replies(): Exhibits {
  const halfApproved = planState({ approvals: APPROVALS });
  const job = { id: '', trigger: '', actor: 'maintainer', runId: 8, runAttempt: 1 };
  const running = ledger({
    plan: planState({ stage: 'executing', approvals: APPROVALS }),
    active: { job, phase: 'execute', commentId: 103 },
  });
  return {
    'hint, misspelled': hintComment(CONTEXT, { name: 'hint', problem: 'misspelled', suggestion: 'approve' }),
    'hint, not the first line': hintComment(CONTEXT, {
      name: 'hint',
      problem: 'not-first-line',
      suggestion: 'approve',
    }),
    'hint, a mention': hintComment(CONTEXT, { name: 'hint', problem: 'mentioned', suggestion: 'approve' }),
    'hint, unknown': hintComment(CONTEXT, { name: 'hint', problem: 'unknown', text: 'why does this fail?' }),
    'hint, near a command word': hintComment(CONTEXT, {
      name: 'hint',
      problem: 'misspelled',
      suggestion: 'revise',
      text: 'update the docs',
    }),
    help: helpComment(CONTEXT),
    costs: costsReply(),
    'status, no plan': statusComment(CONTEXT, situation({ ledger: ledger({ plan: undefined, spentUsd: 0 }) })),
    'status, open': statusComment(CONTEXT, situation()),
    'status, running': statusComment(CONTEXT, situation({ ledger: running, holder: 'execute' })),
    'status, branch moved': statusComment(CONTEXT, situation({ pull: { ...PULL, head: PUSHED } })),
    'status, expired': statusComment(CONTEXT, situation({ now: Date.parse('2027-01-01') })),
    'approval recorded': approvalComment(CONTEXT, halfApproved, TWO_APPROVERS, false),
    'approval repeated': approvalComment(CONTEXT, halfApproved, TWO_APPROVERS, true),
    rejection: rejectionComment(CONTEXT, planState(), 'maintainer', 'The queue should do the retrying.'),
    'held changes discarded': rejectionComment(
      CONTEXT,
      planState({ stage: 'held', work: { commit: PUSHED } }),
      'maintainer',
      '',
    ),
  };
}

function summaries(): Exhibits {
  const summary = (outcome: Outcome, text: string, earlier: AuditEvent[], own: AuditEvent[]) => {
    const events = [...earlier, ...own];
    const spend = spendOf(events);
    const costs = { runUsd: spendOf(own).spentUsd, totalUsd: spend.spentUsd, lowerBound: false };
    return jobSummary({ report: { ...emptyReport(outcome), cost: costs, events }, text, own, spend });
  };
  const planned = [
    planning(),
    event(2, { type: 'plan', request: 'Retry failed webhook deliveries', commit: PULL.head, valid: true }),
  ];
  const executed = [
    event(12, { type: 'approval', via: 'comment', note: 'Keep the delays short.' }, 'maintainer'),
    report(),
    PASSED,
    COMMIT,
    execution(),
  ];
  const posted = blocks(heading(planState(), planLink(CONTEXT, planState())), nextStep(CONTEXT, ledger(), POLICY));
  return {
    planned: summary({ status: 'awaiting-approval', reason: 'plan-posted' }, posted, [], planned),
    executed: summary({ status: 'executed', reason: 'pushed' }, doneComment(), planned, executed),
    ignored: jobSummary({
      report: emptyReport({ status: 'ignored', reason: 'not-a-command' }),
      text: 'The comment is not a command.',
      own: [],
    }),
  };
}

export const GALLERY = {
  progress: progress(),
  plans: plans(),
  stages: planStages(),
  results: results(),
  stops: stops(),
  answers: answers(),
  refusals: refusals(),
  replies: replies(),
  summaries: summaries(),
};
