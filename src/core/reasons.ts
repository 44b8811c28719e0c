/** Every outcome carries one of these codes. They are public: workflows branch on them. */
export const REASONS = {
  'awaiting-approval': ['plan-posted', 'plan-already-open', 'more-approvals-needed', 'wait-ended'],
  'needs-input': ['no-valid-plan'],
  answered: ['question-answered', 'nothing-to-plan'],
  executed: ['pushed'],
  'no-changes': ['nothing-changed'],
  paused: ['hard-stop', 'steps-blocked', 'steps-remain'],
  held: ['sensitive-changes', 'unplanned-changes', 'always-hold', 'more-releases-needed'],
  rejected: ['plan-rejected', 'changes-discarded'],
  refused: [
    'not-a-writer',
    'not-an-approver',
    'team-lookup-failed',
    'self-approval',
    'bot',
    'fork',
    'no-secrets',
    'pr-closed',
    'busy',
    'no-plan',
    'no-task',
    'no-feedback',
    'no-question',
    'plan-not-ready',
    'plan-not-open',
    'wrong-plan-id',
    'approval-too-early',
    'comment-edited',
    'label-removed',
    'plan-tampered',
    'plan-expired',
    'key-changed',
    'head-moved',
    'base-changed',
    'reason-required',
    'nothing-to-continue',
    'pr-budget-spent',
    'daily-budget-spent',
    'daily-budget-unknown',
    'uncommitted-changes',
  ],
  ignored: [
    'not-a-command',
    'hint',
    'status',
    'costs',
    'help',
    'already-handled',
    'already-approved',
    'own-commit',
    'unsupported-event',
  ],
  failed: [
    'invalid-input',
    'invalid-settings',
    'too-large',
    'unsupported-runner',
    'running-as-root',
    'install-failed',
    'checkout-failed',
    'missing-permission',
    'github-error',
    'bad-credential',
    'no-credit',
    'unknown-model',
    'model-refused',
    'no-answer',
    'api-error',
    'claude-crashed',
    'permission-mode-downgraded',
    'mcp-server-failed',
    'budget-reached',
    'turn-limit',
    'timed-out',
    'cancelled',
    'run-died',
    'planning-changed-files',
    'setup-failed',
    'verify-failed',
    'conflicts-remain',
    'unsupported-filter',
    'secret-in-changes',
    'branch-moved',
    'push-failed',
    'save-failed',
    'work-lost',
    'internal-error',
  ],
} as const;

/** Where a plan stands. Stored in the ledger, and published in the report. */
export const STAGES = ['needs-input', 'open', 'executing', 'stopped', 'paused', 'held', 'done', 'rejected'] as const;

export type Stage = (typeof STAGES)[number];
export type Status = keyof typeof REASONS;
export type ReasonFor<S extends Status> = (typeof REASONS)[S][number];
export type Reason = ReasonFor<Status>;

/** How a command ended. The reason always belongs to the status. */
export type Outcome = { [S in Status]: { status: S; reason: ReasonFor<S> } }[Status];

export function isOutcome(value: unknown): value is Outcome {
  if (typeof value !== 'object' || value === null || !('status' in value) || !('reason' in value)) return false;
  const table: [string, readonly unknown[]][] = Object.entries(REASONS);
  return table.some(([status, reasons]) => status === value.status && reasons.includes(value.reason));
}

/** How a command, or the whole step, ended. */
export interface Result {
  outcome: Outcome;
  /** In Markdown: as a rule, the comment that reported it. */
  text: string;
  /** For the annotation of a refusal or failure. */
  message?: string;
  /** For the job summary alone. */
  appendix?: string;
}

/** `open` and `closed` are a sandbox's network. */
export const SANDBOX_STATES = ['off', 'unavailable', 'open', 'closed'] as const;
export type SandboxState = (typeof SANDBOX_STATES)[number];
