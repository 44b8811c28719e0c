import * as z from 'zod/mini';
import { sha256 } from '../core/digest.js';
import { Failure } from '../core/failure.js';
import { commentRequest, type Written } from '../gate/commands/requests.js';
import { lineCommentSchema, reviewSchema, writtenInReview, writtenOnLine } from '../gate/commands/reviews.js';
import type { Request, Source } from '../gate/facts.js';
import { sameName, type User, userSchema } from '../gate/people.js';
import type { Routing } from '../inputs/inputs.js';
import type { Runner } from './runner.js';

/** An issue as it read when the command was given. Its author, who may be anyone, can edit it afterwards. */
export interface IssueEvent {
  title: string;
  description: string;
  defaultBranch: string;
}

/** What the event asks of Plangate. A label's request is read from GitHub, since the event does not say when. */
export interface Trigger {
  /** The number of the pull request or the issue. */
  pullNumber: number;
  issue?: IssueEvent;
  request: Request | 'label';
  sender: User;
  /** GitHub gives such a run no secrets and a token that cannot write. */
  restricted?: 'fork' | 'dependabot';
}

interface NoTrigger {
  reason: 'not-a-command' | 'unsupported-event';
  why: string;
}

const commentEventSchema = z.object({
  action: z.string(),
  issue: z.object({ number: z.number(), pull_request: z.optional(z.unknown()) }),
  comment: z.object({ id: z.number(), body: z.nullish(z.string()), user: userSchema, updated_at: z.string() }),
});

const issueEventSchema = z.object({
  action: z.string(),
  sender: userSchema,
  label: z.optional(z.object({ name: z.string() })),
  issue: z.object({ number: z.number(), title: z.string(), body: z.nullish(z.string()) }),
  repository: z.object({ default_branch: z.string() }),
});

const sideSchema = z.object({ repo: z.nullish(z.object({ id: z.number() })) });

const pullEventSchema = z.object({
  action: z.string(),
  sender: userSchema,
  label: z.optional(z.object({ name: z.string() })),
  pull_request: z.object({ number: z.number(), head: sideSchema, base: sideSchema }),
});

const reviewEventSchema = z.object({ review: reviewSchema });
const lineEventSchema = z.object({ comment: lineCommentSchema });

const dispatchEventSchema = z.object({ sender: userSchema });

type Run = Pick<Runner, 'event' | 'runId' | 'runAttempt'>;

function nothing(why: string): NoTrigger {
  return { reason: 'not-a-command', why };
}

function payloadOf<T>({ event }: Run, schema: z.ZodMiniType<T>): T {
  const parsed = schema.safeParse(event.payload);
  if (parsed.success) return parsed.data;
  const message = `The \`${event.name}\` event is not in the form that GitHub sends.`;
  throw new Failure('unsupported-runner', message, z.prettifyError(parsed.error));
}

function promptRequest(run: Run, source: Source, task: string, actor: User): Request {
  const trigger = `run:${run.runId}:${run.runAttempt}:${sha256(task).slice(0, 8)}`;
  return { trigger, command: { name: 'plan', task }, actor, source };
}

function issueOf(run: Run): IssueEvent {
  const { issue, repository } = payloadOf(run, issueEventSchema);
  return { title: issue.title, description: issue.body ?? '', defaultBranch: repository.default_branch };
}

function fromComment(run: Run, routing: Routing): Trigger | NoTrigger {
  const { action, issue, comment } = payloadOf(run, commentEventSchema);
  if (action !== 'created') return nothing('Only a new comment can be a command.');
  if (!issue.pull_request && !routing.planIssues) {
    return nothing('The comment is on an issue, and `plan-issues` is off.');
  }
  const request = commentRequest(
    { id: comment.id, body: comment.body ?? '', author: comment.user, updatedAt: comment.updated_at },
    routing.commandPrefix,
  );
  if (!request) return nothing('The comment is not a command.');
  return {
    pullNumber: issue.number,
    request,
    sender: comment.user,
    issue: issue.pull_request ? undefined : issueOf(run),
  };
}

function fromIssue(run: Run, { approveLabel }: Routing): Trigger | NoTrigger {
  const { action, sender, label, issue } = payloadOf(run, issueEventSchema);
  if (action !== 'labeled' || !label || !sameName(label.name, approveLabel)) {
    return nothing('On an issue, only a comment or the approval label is a command.');
  }
  return { pullNumber: issue.number, request: 'label', sender, issue: issueOf(run) };
}

function restrictionOf({ sender, pull_request: pull }: z.infer<typeof pullEventSchema>): Trigger['restricted'] {
  if (!pull.head.repo || pull.head.repo.id !== pull.base.repo?.id) return 'fork';
  return sender.login === 'dependabot[bot]' ? 'dependabot' : undefined;
}

/** Only the words count. A review's verdict is about the code, and approves no plan. */
function fromReview(run: Run, routing: Routing, written: Written): Trigger | NoTrigger {
  const event = payloadOf(run, pullEventSchema);
  const [what, isNew] =
    written.place === 'review' ? ['review', event.action === 'submitted'] : ['comment', event.action === 'created'];
  if (!isNew) return nothing(`Only a new ${what} can be a command.`);
  const request = commentRequest(written, routing.commandPrefix);
  if (!request) return nothing(`The ${what} is not a command.`);
  return { pullNumber: event.pull_request.number, request, sender: written.author, restricted: restrictionOf(event) };
}

function fromPullRequest(run: Run, { approveLabel, prompt, prNumber }: Routing): Trigger | NoTrigger {
  const event = payloadOf(run, pullEventSchema);
  const { action, sender, label, pull_request: pull } = event;
  const restricted = restrictionOf(event);
  if (label && sameName(label.name, approveLabel)) {
    if (action !== 'labeled') return nothing('The approval label was removed.');
    return { pullNumber: pull.number, request: 'label', sender, restricted };
  }
  if (!prompt) return nothing('The event is not the approval label, and `prompt` is empty.');
  if (action === 'closed') return nothing('The pull request was closed.');
  const offersCommits = action === 'opened' || action === 'synchronize';
  const request = promptRequest(run, { kind: 'pull_request', offersCommits }, prompt, sender);
  return { pullNumber: prNumber ?? pull.number, request, sender, restricted };
}

function fromDispatch(run: Run, { prompt, prNumber }: Routing): Trigger | NoTrigger {
  const { sender } = payloadOf(run, dispatchEventSchema);
  if (!prompt || !prNumber) {
    const [name, what] = prompt ? ['pr-number', 'the number of a pull request'] : ['prompt', 'a task'];
    throw new Failure('invalid-input', `The input \`${name}\` is empty. A \`workflow_dispatch\` run needs ${what}.`);
  }
  const request = promptRequest(run, { kind: 'workflow_dispatch' }, prompt, sender);
  return { pullNumber: prNumber, request, sender };
}

export function readTrigger(run: Run, routing: Routing): Trigger | NoTrigger {
  if (run.event.name === 'issue_comment') return fromComment(run, routing);
  if (run.event.name === 'pull_request_review') {
    return fromReview(run, routing, writtenInReview(payloadOf(run, reviewEventSchema).review));
  }
  if (run.event.name === 'pull_request_review_comment') {
    return fromReview(run, routing, writtenOnLine(payloadOf(run, lineEventSchema).comment));
  }
  if (run.event.name === 'pull_request') return fromPullRequest(run, routing);
  if (run.event.name === 'workflow_dispatch') return fromDispatch(run, routing);
  if (run.event.name === 'issues' && routing.planIssues) return fromIssue(run, routing);
  const why = `Plangate runs on \`issue_comment\`, \`pull_request_review\`, \`pull_request_review_comment\`, \`pull_request\`, \`workflow_dispatch\` and, with \`plan-issues\`, \`issues\`. It does not run on \`${run.event.name}\`.`;
  return { reason: 'unsupported-event', why };
}
