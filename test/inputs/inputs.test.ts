import { INPUT_NAMES, parseInputs, parseRouting, SECRET_INPUTS } from '../../src/inputs/inputs.js';
import { LIMITS } from '../../src/core/limits.js';

const parse = (given, parser = parseInputs) => parser((name) => given[name] ?? '');

function errorFor(given) {
  try {
    return `No error: ${JSON.stringify(parse(given))}`;
  } catch (error) {
    expect(error.reason).toBe('invalid-input');
    return error.message;
  }
}

const WRONG = [
  ['command-prefix', ['two words'], 'one word'],
  ['commit-trailers', ['Signed off'], 'one git trailer on each line'],
  ['approve-label', ['x'.repeat(51)], '50 characters'],
  ['pr-number', ['#12', '0', '1.5'], '`42`'],
  ['wait-minutes', ['-1', '7201', '1h'], 'minutes from 0'],
  ['poll-seconds', ['0', '3601'], 'seconds above 0'],
  ['plan-budget-usd', ['$2', '0', '1,5', 'Infinity', '1e999', '0x10'], 'US dollars'],
  ['execute-budget-usd', ['-1'], 'US dollars'],
  ['pr-budget-usd', ['NaN'], 'US dollars'],
  ['daily-budget-usd', ['0', 'ten'], 'US dollars'],
  ['max-attempts', ['0', '1.5', '21'], 'whole number'],
  ['phase-timeout-minutes', ['0', '7201'], 'minutes above 0'],
  ...['model', 'plan-model', 'fallback-model'].map((name) => [name, ['--help', 'two words'], '`sonnet`']),
  ['permission-mode', ['plan'], '`acceptEdits`'],
  ['claude-version', ['^2.1.0', 'file:../x'], '`latest`'],
  ['approvers', ['role:read', 'a/b/c', ',', '# nobody'], '`org/team`'],
  ['required-approvals', ['0', 'two'], 'whole number'],
  ['allow-self-approval', ['no'], '`false`'],
  ['plan-ttl-hours', ['0'], 'hours above 0'],
  ['sensitive-paths', ['a, !b'], 'no `!`'],
  ['flagged-plans', ['block'], '`require-reason`'],
  ['hold-changes', ['never'], '`always`'],
  ['sign-commits', ['true', 'never'], '`always`'],
  ['commit-status', ['🚦', 'x'.repeat(101)], '`plangate`'],
  ['plan-issues', ['yes'], '`true`'],
  ['step-by-step', ['1'], '`true`'],
  ['sandbox', ['on', 'true'], '`required`'],
  ['run-while-planning', ['maybe'], '`true`'],
  ['allowed-hosts', ['https://a.test', 'localhost', '*'], '`localhost:5432`'],
  ['plan-directory', ['/plans', 'a/../..', '.GIT/hooks', 'a\\b'], 'inside the repository'],
];
const LONG_TEXT = ['prompt', 'plan-instructions'];
const CHECKED_WHEN_USED = ['settings', 'mcp-config', 'claude-path', 'checkout-path', 'setup-command', 'verify-command'];

describe('an error', () => {
  test.each(WRONG.flatMap(([name, values, fix]) => values.map((value) => [name, value, fix])))(
    'names `%s`, the value %s and the fix',
    (name, value, fix) => {
      const [problem, advice] = errorFor({ [name]: value }).split('. Use ');
      expect(problem).toBe(`The input \`${name}\` is \`${value}\``);
      expect(advice).toContain(fix);
    },
  );

  test('is tested for every input', () => {
    const tested = [...WRONG.map(([name]) => name), ...LONG_TEXT, ...CHECKED_WHEN_USED, ...SECRET_INPUTS];
    expect(tested.toSorted()).toEqual(INPUT_NAMES.toSorted());
  });

  test('lists every wrong input', () => {
    expect(errorFor({ 'poll-seconds': 'x', model: '-y' })).toMatch(/`poll-seconds`[^]*`model`/);
  });

  test.each(LONG_TEXT)('shows only the start of a long `%s`, and cuts no word that may be a secret', (name) => {
    const value = `${'word '.repeat(38)}made-up-secret-value ${'x'.repeat(LIMITS.taskChars)}`;
    expect(errorFor({ [name]: value })).toMatch(/ is `(word ){38}…`\. Use at most 100000 characters\.$/);
  });

  test.each(['anthropic-api-key', 'claude-code-oauth-token', 'github-token'])('never shows `%s`', (name) => {
    const message = errorFor({ [name]: 'hush\nhush' });
    expect(message).toContain(`\`${name}\``);
    expect(message).not.toContain('hush');
  });

  test('says when too few people could approve', () => {
    expect(errorFor({ approvers: 'ann, ANN', 'required-approvals': '2' })).toContain('`approvers` names only 1');
    expect(parse({ approvers: 'ann, acme/core', 'required-approvals': '3' }).requiredApprovals).toBe(3);
  });

  test('in another input does not keep the event from being read', () => {
    expect(parse({ 'plan-budget-usd': 'x', 'pr-number': '7' }, parseRouting).prNumber).toBe(7);
  });
});

test.each([
  [
    { 'wait-minutes': '0', 'plan-budget-usd': '.5' },
    { waitMinutes: 0, planBudgetUsd: 0.5 },
  ],
  [
    { 'plan-ttl-hours': '1e-3', 'poll-seconds': '0.25' },
    { planTtlHours: 0.001, pollSeconds: 0.25 },
  ],
  [
    { 'step-by-step': 'True', 'allow-self-approval': 'FALSE' },
    { stepByStep: true, allowSelfApproval: false },
  ],
  [{ 'permission-mode': 'acceptedits' }, { permissionMode: 'acceptEdits' }],
  [{ 'plan-directory': './docs//plans/' }, { planDirectory: 'docs/plans' }],
  [
    { 'sensitive-paths': '*.{pem,key}, /infra/\r\n# why\n- "./a b"' },
    { sensitivePaths: ['*.{pem,key}', 'infra/**', 'a b', 'a', 'b'] },
  ],
  [
    { approvers: '@ann,\n@Acme/Core\nRole:Maintain,' },
    { approvers: [{ login: 'ann' }, { org: 'Acme', team: 'core' }, { role: 'maintain' }] },
  ],
  [{}, { approvers: [], waitMinutes: undefined, prBudgetUsd: 50 }],
])('reads %j', (given, expected) => expect(parse(given)).toMatchObject(expected));
