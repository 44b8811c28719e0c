import { notesForClaude } from '../../src/gate/approval.js';
import { decision, verdict, writer } from './decision.js';
import { at, PLAN } from './samples.js';

const APPROVE = { name: 'approve', note: '' };
const label = (seconds, stillOn = true) => ({ source: { kind: 'label', at: at(seconds), stillOn } });
const only = (...approvers) => ({ policy: { approvers } });
const TEAM = only({ org: 'acme', team: 'core' });
const STOPPED = (restartable) => ({ plan: { stage: 'stopped', stop: { reason: 'api-error', restartable } } });

describe.each([
  ['comment', {}],
  ['label', label(1)],
])('an approval by %s', (_, via) => {
  test.each([
    ['a writer', {}, 'execute'],
    ['no write permission', { person: { role: undefined } }, 'not-a-writer'],
    ['a bot that may write', { person: { isBot: true } }, 'bot'],
    ['a listed login, in another case', only({ login: 'ANN' }), 'execute'],
    ['an admin who is not listed', { ...only({ login: 'bob' }), person: { role: 'admin' } }, 'not-an-approver'],
    ['a listed login who may not write', { ...only({ login: 'ann' }), person: { role: undefined } }, 'not-a-writer'],
    ['a role too low', only({ role: 'maintain' }), 'not-an-approver'],
    ['the role', { ...only({ role: 'maintain' }), person: { role: 'maintain' } }, 'execute'],
    ['a higher role', { ...only({ role: 'maintain' }), person: { role: 'admin' } }, 'execute'],
    ['a team member', { ...TEAM, person: { team: 'member' } }, 'execute'],
    ['outside the team', { ...TEAM, person: { team: 'outsider' } }, 'not-an-approver'],
    ['a team that cannot be seen', { ...TEAM, person: { team: 'unknown' } }, 'team-lookup-failed'],
    ['the author', { plan: { authors: ['ann'] } }, 'execute'],
    ['a barred author', { plan: { authors: ['bob', 'Ann'] }, policy: { allowSelfApproval: false } }, 'self-approval'],
    ['someone else, with authors barred', { policy: { allowSelfApproval: false } }, 'execute'],

    ['no plan', { ledger: { plan: undefined } }, 'no-plan'],
    ['no plan but a broken record', { ledger: { plan: undefined }, integrity: 'tampered' }, 'plan-tampered'],
    ['questions', { plan: { stage: 'needs-input' } }, 'plan-not-ready'],
    ...['executing', 'paused', 'done', 'rejected'].map((stage) => [stage, { plan: { stage } }, 'plan-not-open']),
    ['stopped with work', STOPPED(false), 'plan-not-open'],
    ['stopped with nothing left', STOPPED(true), 'execute'],
    ['held', { plan: { stage: 'held' } }, 'release'],
    ['a reject that no run has answered', { rejectionPending: true }, 'plan-not-open'],
    ['the last moment', { now: Date.parse(at(3600)) }, 'execute'],
    ['a second too late', { now: Date.parse(at(3601)) }, 'plan-expired'],
    ['an edited plan', { integrity: 'tampered' }, 'plan-tampered'],
    ['another key', { integrity: 'key-changed' }, 'key-changed'],

    ['a closed pull request', { pull: { open: false } }, 'pr-closed'],
    ['a fork', { pull: { fromFork: true } }, 'fork'],
    ['a new head', { pull: { head: 'other' } }, 'head-moved'],
    ['a new base', { pull: { base: 'release' } }, 'base-changed'],
    ["Plangate's own push", { plan: { stage: 'held', expectedHead: 'own' }, pull: { head: 'own' } }, 'release'],
    ["Plangate's push undone", { plan: { stage: 'held', expectedHead: 'own' } }, 'head-moved'],

    ['taken by another run', { handled: true }, 'already-handled'],
    ['during planning', { holder: 'plan' }, 'plan-not-ready'],
    ['during execution', { holder: 'execute' }, 'busy'],
    ['behind a brief job', { holder: 'brief' }, 'queue'],
    ['behind a brief job for too long', { holder: 'brief', patient: false }, 'busy'],

    ['a flagged plan', { plan: { flagged: true } }, 'execute'],
    ['no reason', { plan: { flagged: true }, policy: { flaggedPlans: 'require-reason' } }, 'reason-required'],
    ['no reason and no flag', { policy: { flaggedPlans: 'require-reason' } }, 'execute'],
    ['the budget spent', { ledger: { spentUsd: 50 } }, 'pr-budget-spent'],
    ['a release, which is free', { ledger: { spentUsd: 50 }, plan: { stage: 'held' } }, 'release'],
  ])('%s', (_, changes, expected) => expect(verdict(APPROVE, { ...via, ...changes })).toBe(expected));
});

test.each([
  ['a comment before the plan', {}, { source: { kind: 'comment', commentId: 19 } }, 'approval-too-early'],
  ['an edited comment', {}, { edited: true }, 'comment-edited'],
  ['a label before the plan', {}, label(-1), 'approval-too-early'],
  ['a label in the same second', {}, label(0), 'approval-too-early'],
  ['a label that was taken off', {}, label(1, false), 'label-removed'],
  ['the right id', { planId: '1a2b3c4' }, {}, 'execute'],
  ['another id', { planId: '7654321' }, {}, 'wrong-plan-id'],
  ['a reason', { note: 'why' }, { plan: { flagged: true }, policy: { flaggedPlans: 'require-reason' } }, 'execute'],
])('%s', (_, given, changes, expected) => expect(verdict({ ...APPROVE, ...given }, changes)).toBe(expected));

describe('two required approvals', () => {
  const earlier = (login, person = {}, edited = false) => ({
    approval: { login, note: '' },
    person: writer(login, person),
    edited,
  });
  const policy = { requiredApprovals: 2, allowSelfApproval: false, approvers: [{ role: 'write' }] };

  test.each([
    ['the first', [], 'record-approval'],
    ['the second', [earlier('bob')], 'execute'],
    ['the same person twice', [earlier('ANN')], 'already-approved'],
    ['again, after editing the first', [earlier('ann', {}, true)], 'record-approval'],
    ['the first was edited', [earlier('bob', {}, true)], 'record-approval'],
    ['the first lost permission', [earlier('bob', { role: undefined })], 'record-approval'],
    ['the first is now barred', [earlier('author')], 'record-approval'],
  ])('%s', (_, earlierApprovers, expected) => expect(verdict(APPROVE, { policy, earlierApprovers })).toBe(expected));

  test('the order names those that count, the new one last', () => {
    const earlierApprovers = [earlier('bob'), earlier('cy', { role: undefined })];
    expect(decision({ ...APPROVE, note: 'fine' }, { policy, earlierApprovers }).approvals).toEqual([
      { login: 'bob', note: '' },
      { login: 'ann', note: 'fine', alone: false, commentId: 30 },
    ]);
  });
});

describe('the notes for Claude', () => {
  const [ann, bob] = ['ann', 'bob'].map((login) => ({ login, note: `from ${login}` }));
  const approved = (requiredApprovals) => {
    const earlierApprovers = [{ approval: { ...bob, alone: false }, person: writer('bob'), edited: false }];
    return decision({ ...APPROVE, note: ann.note }, { policy: { requiredApprovals }, earlierApprovers }).approvals;
  };

  test.each([
    ['none from a quorum', { approvals: approved(2) }, []],
    ['none from before the quorum was lowered', { approvals: approved(1) }, [ann]],
    ['none from a release', { releases: [{ ...ann, alone: true }] }, []],
    ['a lone approver in an older record, and then answers', { approvals: [ann], answers: [bob] }, [ann, bob]],
    ['none from a quorum in an older record', { approvals: [ann, bob] }, []],
  ])('%s', (_, plan, notes) => expect(notesForClaude({ ...PLAN, ...plan })).toEqual(notes));
});
