// Everything that people, and time, can do to a pull request. Each move gives a line for the story, if it was possible.
import { commentRequest } from '../../../src/gate/commands/requests.js';
import { writtenInReview, writtenOnLine } from '../../../src/gate/commands/reviews.js';
import { userOf } from './github.js';

const PEOPLE = { ada: 9, max: 9, wes: 6, wyn: 6, tri: 1, stranger: 1, 'helper[bot]': 1 };

function announceReview(history, review) {
  const { github } = history;
  const written =
    review.place === 'line' ? writtenOnLine(github.lineView(review)) : writtenInReview(github.reviewView(review));
  history.announce(commentRequest(written, '/claude'));
}

function submit(history, { id, place }) {
  const { github, oracle } = history;
  const review = github.changeReview(id, { state: 'COMMENTED', submittedAt: github.time });
  oracle.commands.get(`${place}:${id}`).review = review;
  announceReview(history, review);
  return `submits ${place} ${id}`;
}

/** It counts from when it is begun. Some stay drafts for a while. */
function sayInReview(history, body, command) {
  const { github, oracle, dice } = history;
  const review = github.beginReview(command.login, body, dice.pick(['review', 'line']));
  const { place, id, order, begunAt } = review;
  oracle.commands.set(`${place}:${id}`, { ...command, place, review, id: order, begunAt });
  const line = `${command.login} drafts ${place} ${id} at #${order}: ${body}`;
  return dice.percent(25) ? line : `${line}, and ${submit(history, review)}`;
}

function submittedReview({ github }) {
  return github.reviews.findLast(({ state }) => state === 'COMMENTED');
}

function say(history, name, rest = '', details = {}) {
  const { github, oracle, dice } = history;
  const login = dice.weighted(PEOPLE);
  const body = `/claude ${name} ${rest}`;
  if (!github.pull.issue && dice.percent(30)) return sayInReview(history, body, { ...details, name, login });
  const comment = github.add(login, body);
  oracle.commands.set(`comment:${comment.id}`, { ...details, name, login, comment, id: comment.id });
  history.announce(commentRequest(comment, '/claude'));
  return `${login} writes #${comment.id}: ${comment.body}`;
}

/**
 * THE ACCEPTED LIMIT. A writer who deletes or restores every comment that carries the newest ledger turns the state
 * back, and nothing that lives only in comments could notice. So the last such comment is left alone.
 */
function isLastCarrier({ github, sealers }, comment) {
  return sealers.some((sealer) => {
    const sequenceIn = (each) => {
      const seal = sealer.unseal(each);
      return (seal?.bound && seal.record.ledger?.sequence) || 0;
    };
    const own = sequenceIn(comment);
    return own > 0 && !github.comments.some((other) => other !== comment && sequenceIn(other) >= own);
  });
}

const uniqueNote = ({ github }) => `Remark number ${github.lastId}.`;

function ownComment({ github, dice }) {
  return dice.pick(github.comments.filter(({ id }) => github.written.has(id)).slice(-4));
}

function commandComment({ github, dice, oracle }) {
  return dice.pick(github.comments.filter(({ id }) => oracle.commands.has(`comment:${id}`)).slice(-2));
}

function edit({ github }, id, body) {
  github.now += 1000;
  github.edit(id, body);
}

export const MOVES = {
  plan: (history) => say(history, 'plan', history.dice.percent(90) ? 'a task' : ''),
  revise: (history) => say(history, 'revise', 'differently'),
  ask: (history) => say(history, 'ask', 'about a narwhal'),
  reject: (history) => say(history, 'reject'),
  continue(history) {
    const note = history.dice.percent(40) ? uniqueNote(history) : '';
    return say(history, 'continue', note, { note });
  },
  status: (history) => say(history, 'status'),
  approve(history) {
    const { dice, oracle } = history;
    const planId = dice.percent(30) ? (dice.percent(75) ? oracle.plan?.id : '1234567') : undefined;
    const note = dice.percent(60) ? uniqueNote(history) : '';
    return say(history, 'approve', `${planId ?? ''} ${note}`, { planId, note });
  },
  label(history) {
    const { github, oracle, dice } = history;
    github.removeLabel();
    if (dice.percent(10)) return 'the label is removed';
    const login = dice.weighted(PEOPLE);
    github.addLabel(login);
    oracle.commands.set(`label:${github.lastId}`, { name: 'approve', label: true, login, id: github.lastId });
    history.announce('label');
    return `${login} adds the label, #${github.lastId}`;
  },
  prompt(history) {
    if (history.github.pull.issue) return undefined;
    const login = history.dice.weighted(PEOPLE);
    const trigger = `run:${++history.github.lastId}`;
    history.oracle.commands.set(trigger, { name: 'plan', prompted: true, login });
    const command = { name: 'plan', task: 'a task' };
    history.announce({ trigger, command, actor: userOf(login), source: { kind: 'pull_request' } });
    return `${login} sets off the workflow's prompt`;
  },

  submitDraft(history) {
    const draft = history.github.reviews.find(({ state }) => state === 'PENDING');
    return draft && `${draft.user.login} ${submit(history, draft)}`;
  },
  editReview(history) {
    const { github, dice } = history;
    const review = submittedReview(history);
    if (!review) return undefined;
    github.now += 1000;
    const { body } = github.changeReview(review.id, { body: '/claude approve after all', editedAt: github.time });
    // A waiting job would see only the new text.
    if (dice.percent(50)) announceReview(history, { ...review, body });
    return `${review.place} ${review.id} is edited into an approval`;
  },
  dismissReview(history) {
    const review = submittedReview(history);
    if (review) history.github.changeReview(review.id, { state: 'DISMISSED' });
    return review && `review ${review.id} is dismissed`;
  },

  editCommand(history) {
    const comment = commandComment(history);
    if (!comment) return undefined;
    edit(history, comment.id, '/claude approve after all');
    // A waiting job would see only the new text.
    const edited = history.github.comments.find(({ id }) => id === comment.id);
    if (history.dice.percent(50))
      history.announce(commentRequest({ ...edited, updatedAt: edited.createdAt }, '/claude'));
    return `#${comment.id} is edited into an approval`;
  },
  deleteCommand(history) {
    const comment = commandComment(history);
    if (comment) history.github.delete(comment.id);
    return comment && `#${comment.id} is deleted`;
  },
  editOwn(history) {
    const comment = ownComment(history);
    if (comment) edit(history, comment.id, comment.body.replace(/Edit it|\w+/, 'Drop the database'));
    return comment && `the text of #${comment.id} is edited`;
  },
  deleteOwn(history) {
    const comment = ownComment(history);
    if (!comment || isLastCarrier(history, comment)) return undefined;
    // A job that loses all of its comments gives up and leaves the rest to its post step, which is not played here.
    if (history.running.some((run) => run.sawDeletion)) return undefined;
    for (const run of history.running) run.sawDeletion = true;
    history.github.delete(comment.id);
    return `#${comment.id} is deleted`;
  },
  restoreOwn(history) {
    const comment = ownComment(history);
    if (!comment || isLastCarrier(history, comment)) return undefined;
    const bodies = history.github.written.get(comment.id);
    const version = history.dice.below(bodies.length);
    edit(history, comment.id, bodies[version]);
    return `#${comment.id} is restored to version ${version}`;
  },
  copyOwn({ github, dice }) {
    const [id, bodies] = dice.pick([...github.written]) ?? [];
    const login = dice.pick(['stranger', 'wes', 'github-actions[bot]']);
    return bodies && `${login} copies #${id} as #${github.add(login, dice.pick(bodies)).id}`;
  },

  push({ github, dice }) {
    const branch = dice.pick([github.pull.branch, ...Object.keys(github.pull.issue?.heads ?? {})]);
    const isDeleted = branch !== github.pull.branch && dice.percent(30);
    github.moveBranch(branch, isDeleted ? undefined : `c${++github.lastId}`);
    return `someone ${isDeleted ? 'deletes' : 'pushes to'} ${branch}`;
  },
  changeBase({ github }) {
    if (github.pull.issue) return undefined;
    github.changePull({ base: github.pull.base === 'main' ? 'release' : 'main' });
    return `the base becomes ${github.pull.base}`;
  },
  closeOrReopen({ github }) {
    github.changePull({ open: !github.pull.open });
    return `the pull request is ${github.pull.open ? 'reopened' : 'closed'}`;
  },
  demote({ github, oracle }) {
    const { login } = [...oracle.commands.values()].at(-1) ?? {};
    if (login) github.roles = { ...github.roles, [login]: 'read' };
    return login && `${login} loses write permission`;
  },
  async wait(history) {
    // Without `actions: read`, a job is taken for dead after its lease. A living one renews it.
    if (!history.setting.seesRuns) await history.finishRuns();
    history.github.now += 2 * 3_600_000;
    return 'two hours pass';
  },
  async changeKey(history) {
    // Runs with different keys cannot see each other's claims, so the key changes between runs.
    await history.finishRuns();
    history.newKey();
    history.oracle.keyChanged();
    return 'the key changes';
  },
};

const MISCHIEF = {
  ...{ editCommand: 3, deleteCommand: 2, editOwn: 2, deleteOwn: 5, restoreOwn: 5, copyOwn: 3 },
  ...{ push: 2, changeBase: 1, closeOrReopen: 1, demote: 2, wait: 3, changeKey: 1 },
};

/** People mostly do what makes sense after the last thing that they were told, or few histories would get far. */
export function someMove({ dice, lastStatus, github }) {
  if (!github.pull.open && dice.percent(40)) return 'closeOrReopen';
  if (github.pull.issue && dice.percent(15)) return 'push';
  if (github.reviews.some(({ state }) => state === 'PENDING') && dice.percent(35)) return 'submitDraft';
  if (github.reviews.length > 0 && dice.percent(8)) return dice.pick(['editReview', 'dismissReview']);
  if (lastStatus !== undefined && dice.percent(28)) return dice.weighted(MISCHIEF);
  const anything = { plan: 2, prompt: 1, revise: 2, approve: 4, label: 2, reject: 2, continue: 3, ask: 2, status: 1 };
  const sensible = {
    'awaiting-approval': { approve: 8, label: 3, revise: 1 },
    'needs-input': { revise: 3, approve: 1 },
    held: { approve: 6, label: 2, reject: 2 },
    paused: { continue: 1 },
    failed: { continue: 3, approve: 1 },
    executed: { plan: 3, prompt: 1, revise: 2 },
  }[lastStatus];
  return dice.weighted(dice.percent(25) ? anything : (sensible ?? { plan: 4, prompt: 1 }));
}
