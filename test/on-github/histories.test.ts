// Random histories of a pull request or an issue go through the real flow and gate, and an oracle checks the promise on each.
import { commentRequest } from '../../src/gate/commands/requests.js';
import { History } from './histories/history.js';

const HISTORIES = 4_000;
/** These go through the real seal too. The rest use one that behaves the same and costs nothing. */
const SEALED_HISTORIES = 200;
const SLOW_MS = 900_000;

/** Short histories are cheap, and a few long ones reach the later states. */
const movesIn = (seed) => (seed % 10 === 0 ? 18 : 5);

const isOnIssue = (seed) => seed % 3 === 0;

/** Each must come up in at least one history in 500, or the oracle has had little to judge. */
const SITUATIONS = [
  ...['editCommand', 'deleteCommand', 'editOwn', 'deleteOwn', 'restoreOwn', 'copyOwn', 'changeKey', 'demote'],
  ...['submitDraft', 'editReview', 'dismissReview', 'in a review, approval-too-early', 'in a review, comment-edited'],
  ...['review', 'line'].map((place) => `a command in a ${place} starts a plan`),
  ...['runs overlap', 'a run waits its turn', 'a run dies at work', 'a quorum starts a plan'],
  ...['a note reaches Claude', 'a note is withheld', 'an answer reaches the planner'],
  ...['plan', 'revise', 'continue'].map((command) => `${command} starts planning`),
  ...['approve', 'label'].flatMap((command) => [`${command} starts a plan`, `${command} resumes a plan`]),
  ...[
    'continue resumes a plan',
    'unfinished work is taken up',
    'unfinished work is taken up from git',
    'a saved session is resumed to plan',
    'a saved session is resumed to execute',
    'held changes are pushed',
    'blocked steps are taken up',
    'a commit is signed',
    'a finished plan is followed up',
    'a pull request is opened',
    'a plan outlives a move of the default branch',
    "a second push to an issue's branch",
  ],
  ...Object.entries({
    'awaiting-approval': 'plan-posted plan-already-open more-approvals-needed',
    'needs-input': 'no-valid-plan',
    answered: 'question-answered',
    executed: 'pushed',
    paused: 'hard-stop steps-blocked',
    held: 'sensitive-changes unplanned-changes always-hold more-releases-needed',
    rejected: 'plan-rejected changes-discarded',
    failed: 'budget-reached api-error push-failed',
    ignored: 'already-handled already-approved own-commit',
    refused:
      'not-a-writer not-an-approver self-approval bot fork pr-closed busy no-plan plan-not-ready plan-not-open ' +
      'wrong-plan-id approval-too-early comment-edited plan-tampered plan-expired key-changed head-moved ' +
      'base-changed reason-required nothing-to-continue pr-budget-spent',
  }).flatMap(([status, reasons]) => reasons.split(' ').map((reason) => `${status}: ${reason}`)),
];

const realSetInterval = setInterval;

beforeAll(() => {
  // The heartbeat of a run that has died would otherwise go on beating.
  globalThis.setInterval = () => ({ unref: () => ({}) });
});

afterAll(() => {
  globalThis.setInterval = realSetInterval;
});

/** Gives the situations that came up. */
async function play(seed) {
  const reached = new Set();
  const history = new History(seed, { realSeal: seed < SEALED_HISTORIES, isIssue: isOnIssue(seed) }, (situation) =>
    reached.add(situation),
  );
  try {
    await history.play(movesIn(seed));
    return reached;
  } catch (error) {
    const account = [`Seed ${seed}: ${error.message}`, JSON.stringify(history.setting), ...history.story];
    throw new Error(account.join('\n'), { cause: error });
  }
}

test(
  'what runs is the approved plan, on its commit, once, within budget, and paid work is kept',
  async () => {
    const counts = new Map();
    for (let seed = 0; seed < HISTORIES; seed++) {
      for (const situation of await play(seed)) counts.set(situation, (counts.get(situation) ?? 0) + 1);
    }
    expect(SITUATIONS.filter((situation) => (counts.get(situation) ?? 0) < HISTORIES / 500)).toEqual([]);
  },
  SLOW_MS,
);

test('a `reject` that has lost its claim does not overwrite the job that took its place', async () => {
  const history = new History(1, { realSeal: true }, () => undefined);
  const { github, oracle } = history;
  const say = (name) => {
    const comment = github.add('ada', `/claude ${name} this`);
    oracle.commands.set(`comment:${comment.id}`, { name, login: 'ada', comment, id: comment.id });
    return history.start(commentRequest(comment, '/claude'));
  };
  await say('plan').advance(Infinity);
  expect(oracle.plan).toBeDefined();

  const rejection = say('reject');
  // Three reads, the claim, and three reads again: it has decided, and has yet to write.
  await rejection.advance(7);
  github.delete(github.lastId);
  const planning = say('plan');
  while (!oracle.hasStarted(planning)) await planning.advance(1);
  await rejection.advance(Infinity);

  await say('plan').advance(Infinity);
  expect(history.story.at(-1)).toContain('refused: busy');
});
