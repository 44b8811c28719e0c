import { LABEL } from './github.js';

/** Each list as Plangate gets it, and as the oracle understands it. */
const APPROVER_LISTS = [
  { rules: [] },
  { rules: [] },
  { rules: [{ role: 'maintain' }], listed: (_, role) => role !== 'write' },
  { rules: [{ login: 'Wyn' }, { login: 'ada' }, { login: 'max' }], listed: (login) => login !== 'wes' },
];

export function someSetting(dice) {
  const { rules, listed } = dice.pick(APPROVER_LISTS);
  return {
    listed,
    poster: dice.pick(['github-actions[bot]', 'github-actions[bot]', 'an-app[bot]']),
    /** Whether the token has `actions: read`. */
    seesRuns: dice.percent(85),
    /** Without them, sessions are lost and unpushed work goes to the work ref. */
    hasArtifacts: dice.percent(80),
    inputs: {
      commandPrefix: '/claude',
      approveLabel: LABEL,
      approvers: rules,
      requiredApprovals: dice.pick([1, 1, 2]),
      allowSelfApproval: dice.percent(70),
      planTtlHours: dice.pick([1, 168]),
      flaggedPlans: dice.pick(['warn', 'require-reason']),
      planBudgetUsd: dice.pick([1, 2, 2]),
      executeBudgetUsd: dice.pick([1, 10]),
      prBudgetUsd: dice.pick([1.5, 3, 50, 50]),
      holdChanges: dice.pick(['sensitive', 'unplanned', 'always']),
      sensitivePaths: ['.github/**'],
      signCommits: dice.pick(['auto', 'auto', 'always']),
      stepByStep: dice.percent(20),
      permissionMode: 'bypassPermissions',
      phaseTimeoutMinutes: 1,
    },
  };
}
