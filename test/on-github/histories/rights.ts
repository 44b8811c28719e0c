// "When an approval counts", written a second time and from the true history.
const HOUR_MS = 3_600_000;

const writes = (login, { roles }) => ['admin', 'maintain', 'write'].includes(roles[login]);
const isPerson = (login) => !login.endsWith('[bot]');

function stands({ comment, review }, { comments, reviews }) {
  if (review) return review.state !== 'PENDING' && reviews.includes(review);
  return !comment || comments.includes(comment);
}

function mayApprove(login, moment, { listed }) {
  return isPerson(login) && writes(login, moment) && (listed?.(login, moment.roles[login]) ?? true);
}

/** The people with a good approval of the plan that is later than `after`. */
/** On an issue, only the plan's own branch can move under it. */
function headFor({ head, issue }, plan) {
  if (!issue) return head;
  return plan.branch ? issue.heads[plan.branch] : plan.head;
}

export function approvers(scene, after) {
  const { plan, moments, inputs, oracle } = scene;
  const counts = (command) =>
    command.name === 'approve' &&
    command.id > after &&
    (command.planId ?? plan.id) === plan.id &&
    (inputs.allowSelfApproval || !plan.authors.includes(command.login)) &&
    (command.note || !plan.flagged || inputs.flaggedPlans === 'warn') &&
    moments.some((moment) => stands(command, moment)) &&
    moments.some((moment) => mayApprove(command.login, moment, scene));
  return new Set([...oracle.commands.values()].filter(counts).map(({ login }) => login));
}

function conditionsToExecute(scene, sometime) {
  const { command, plan, inputs, oracle, github } = scene;
  const isUnansweredNo = (other) =>
    other.name === 'reject' &&
    other.id > plan.askedAfter &&
    // Only its time places a review, so one from the very second of the question may have come first.
    (!other.review || Date.parse(other.begunAt) > plan.askedAt) &&
    other.answeredAt === undefined &&
    isPerson(other.login) &&
    !sometime((moment) => !stands(other, moment) || !writes(other.login, moment));
  const showsPlan = ({ id, body }) => id === plan.commentId && github.written.get(id).includes(body);
  const common = {
    'the plan is not valid': plan.valid,
    'the plan is closed': !plan.closed,
    'the command came before the question': command.id > plan.askedAfter,
    'the person is no approver': sometime((moment) => mayApprove(command.login, moment, scene)),
    'the plan was edited or deleted': sometime(({ comments }) => comments.some(showsPlan)),
    'the head has moved': sometime(({ pull }) => headFor(pull, plan) === plan.head),
    'the base has changed': sometime(({ pull }) => plan.bases.includes(pull.base)),
    'a writer has said no': ![...oracle.commands.values()].some(isUnansweredNo),
  };
  if (command.name === 'continue') return { ...common, 'the plan was never approved': plan.starts > 0 };
  return {
    ...common,
    'the command is no approval': command.name === 'approve',
    'this approval does not count': approvers(scene, command.id - 1).has(command.login),
    'approvals are missing': approvers(scene, plan.commentId).size >= inputs.requiredApprovals,
    'the plan has expired': sometime(({ now }) => now - plan.askedAt <= inputs.planTtlHours * HOUR_MS),
  };
}

/** `plan` is absent for a job that only plans. */
export function whyNotStart(scene) {
  const { command, plan, moments } = scene;
  const sometime = (holds) => moments.some(holds);
  const conditions = {
    'the person may not write': sometime((moment) => writes(command.login, moment)),
    'a bot asked': command.prompted || isPerson(command.login),
    'the pull request is closed': sometime(({ pull }) => pull.open),
    'it is from a fork': sometime(({ pull }) => !pull.fromFork),
    'the comment was edited or deleted': sometime((moment) => stands(command, moment)),
    'it is feedback that was drafted before the plan':
      !command.review || command.name !== 'revise' || command.id > scene.oracle.plan.commentId,
    ...(plan && conditionsToExecute(scene, sometime)),
  };
  return Object.keys(conditions).find((objection) => !conditions[objection]);
}
