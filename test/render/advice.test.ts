// A comment agrees with the state that it describes, and the gate takes what it tells people to type.
import { Failure } from '../../src/core/failure.js';
import { parseCommand } from '../../src/gate/commands/parse.js';
import { decide } from '../../src/gate/decide.js';
import { planStatus } from '../../src/render/parts/plan-status.js';
import { refusalComment, statusComment } from '../../src/render/replies.js';
import { diedComment, heldComment, landedComment, stoppedComment } from '../../src/render/result-comment.js';
import {
  account,
  APPROVALS,
  APPROVED,
  CONTEXT,
  DIFF,
  draft,
  event,
  FILES,
  ledger,
  planState,
  POLICY,
  PULL,
  PUSHED,
  situation,
} from '../support/samples.js';

const FINISHED = { commit: PUSHED, completes: 3 };
const LEDGERS = {
  'no plan': { plan: undefined },
  open: {},
  flagged: { plan: planState({ flagged: true }) },
  'needs input': { plan: planState({ stage: 'needs-input' }) },
  paused: { plan: planState({ stage: 'paused', stepsDone: 1 }) },
  blocked: { plan: planState({ stage: 'paused', stepsDone: 1, stepStates: { 1: 'blocked' } }) },
  held: { plan: planState({ stage: 'held', work: FINISHED }) },
  stopped: { plan: planState({ stage: 'stopped' }) },
  'stopped at the push': { plan: planState({ stage: 'stopped', work: FINISHED }) },
  done: { plan: planState({ stage: 'done' }) },
  'stopped in planning': { draft: draft() },
};
const PULLS = {
  open: {},
  moved: { head: 'f'.repeat(40) },
  closed: { open: false },
  merged: { open: false, merged: true },
  fork: { fromFork: true },
};
const OPEN_POLICY = { ...POLICY, approvers: [{ login: 'writer' }], flaggedPlans: 'require-reason' };

/** Why the gate refuses the first command that `text` advises, once the reader has done what it says to do first. */
function whyAdviceFails(text, view) {
  if (/Open a new one|open a pull request from that/.test(text)) return undefined;
  const typed = /`(\/claude [^`]+)`/.exec(text.replace(/^🛑.*/, ''))[1].replace(/<.*>/, 'some words');
  const pull = { ...view.facts.pull, open: view.facts.pull.open || (/reopen/i.test(text) && !view.facts.pull.merged) };
  const policy = /raise/i.test(text) ? { ...view.policy, prBudgetUsd: 1_000 } : view.policy;
  const decision = decide(
    { ...view.request, command: parseCommand(typed, '/claude') },
    { ...view.facts, pull },
    policy,
  );
  return decision.act === 'refuse' ? `${typed}: ${decision.reason}` : undefined;
}

describe.each(Object.entries(PULLS))('on a pull request that is %s', (_, pull) => {
  const views = Object.entries(LEDGERS).flatMap(([name, state]) =>
    [1, 50].map((spentUsd) => ({
      name: `${name}, $${spentUsd}`,
      ...situation({ pull: { ...PULL, ...pull }, ledger: ledger({ ...state, spentUsd }) }),
      policy: OPEN_POLICY,
    })),
  );

  test('the advice of `status` can be followed', () => {
    const faults = views.map((view) => [view.name, whyAdviceFails(statusComment(CONTEXT, view), view)]);
    expect(faults.filter(([, why]) => why)).toEqual([]);
  });

  test.each(['approve', 'approve 0000abc', 'continue'])('so can that of a refused `%s`', (typed) => {
    const faults = views.flatMap((base) => {
      const view = { ...base, request: { ...base.request, command: parseCommand(`/claude ${typed}`, '/claude') } };
      const { act, reason } = decide(view.request, view.facts, view.policy);
      // A closed pull request is refused before the command is looked at.
      if (act !== 'refuse' || (reason === 'pr-closed' && !pull.merged)) return [];
      return [[view.name, reason, whyAdviceFails(refusalComment(CONTEXT, reason, view), view)]];
    });
    expect(faults.filter(([, , why]) => why)).toEqual([]);
  });
});

const hold = (view, context = CONTEXT) =>
  heldComment(context, view, { reason: 'always-hold', files: FILES, diff: DIFF });

test('no ending asks for a command on a merged pull request, and each says to reopen a closed one', () => {
  const endings = (context) => [
    planStatus(context, planState(), POLICY),
    landedComment(context, account({ stage: 'paused' }), FILES),
    hold(account({ stage: 'held', work: FINISHED }), context),
    stoppedComment(context, account({ stage: 'stopped', work: FINISHED }), new Failure('timed-out', 'Time is up.')),
  ];
  for (const text of endings({ ...CONTEXT, closed: 'merged' })) expect(text).not.toMatch(/reopen|\/claude (?!plan)/i);
  for (const text of endings({ ...CONTEXT, closed: 'closed' })) expect(text).toContain('reopen it first');
});

test.each([
  ['commit', () => ({ type: 'commit', sha: PUSHED, files: 3 })],
  ['hold', () => ({ type: 'hold', reason: 'always-hold' })],
])('after `verify-command` is removed, a %s is not said to be without the changes that failed it', (_, details) => {
  const events = [event(1, { type: 'verification', commit: 'abc', passed: false }), event(2, details())];
  const text = landedComment(CONTEXT, account({ stage: 'done', expectedHead: PUSHED }, { events }), FILES);
  expect(text).toContain('failed when it last ran, and has not passed on these changes. It is no longer set.');
});

test('where an answer needs every approval, nobody is asked to give it with `continue`', () => {
  const view = account({ stage: 'paused', stepsDone: 3, stepStates: { 1: 'blocked' } });
  const text = landedComment(CONTEXT, { ...view, rules: { ...POLICY, requiredApprovals: 2 } }, FILES);
  expect(text).toContain('revise <your answer>');
  expect(text).not.toContain('continue <');
});

test('after `required-approvals` is lowered, an open plan does not show a full count', () => {
  const approvals = [...APPROVALS, { login: 'writer', note: '' }];
  const text = planStatus(CONTEXT, planState({ approvals }), { ...POLICY, requiredApprovals: 2 });
  expect(text).toContain('It starts with the next approval');
});

test('a bad credential does not deny that earlier steps were pushed', () => {
  const view = account({ stage: 'stopped', expectedHead: PUSHED }, { keyFollowsCredential: true });
  expect(stoppedComment(CONTEXT, view, new Failure('bad-credential', 'No.'))).toContain('Finished steps stay');
});

test('held changes say that a HARD STOP follows them', () => {
  const approved = { ...APPROVED, steps: APPROVED.steps.with(2, { text: 'Look', hardStop: true }) };
  expect(hold(account({ stage: 'held', work: FINISHED }, { approved }))).toContain('HARD STOP after step 3');
});

test("a dead run's comment knows that an approval needs a reason", () => {
  const state = ledger({ plan: planState({ flagged: true }), draft: draft() });
  expect(diedComment(CONTEXT, state, [], OPEN_POLICY)).toContain('approve <your reason>');
});
