// The demo's views with what only tests change, and the views of what only tests have.
import type { Comment, WorkflowRun } from '../../../src/rehearsal/local-github/store.js';
import * as plain from '../../../src/rehearsal/local-github/views.js';
import { idOf, type Json, userView, type WorkflowEvent } from '../../../src/rehearsal/local-github/views.js';
import type { TestArtifact } from './artifacts.js';
import type { LabelEvent, OpenedPull, Reaction, TestStore } from './store.js';

const LABEL_COLOR = 'ededed';

export function labelView(name: string): Json {
  return { id: idOf(name), name, color: LABEL_COLOR };
}

function conversationFields(store: TestStore): Json {
  // Anything that happens on the pull request moves `updated_at`, and with it the ETag.
  const changes = [...store.comments.map((each) => each.updatedAt), ...store.labelEvents.map((each) => each.createdAt)];
  return {
    locked: store.pull.locked ?? false,
    labels: [...store.pullLabels].map(labelView),
    updated_at: changes.reduce((latest, each) => (each > latest ? each : latest), store.openedAt),
  };
}

function withPage({ pull }: TestStore, view: Json): Json {
  return pull.isIssue ? { ...view, html_url: String(view.html_url).replace('/pull/', '/issues/') } : view;
}

export function issueView(store: TestStore): Json {
  const view: Json = { ...plain.issueView(store), ...conversationFields(store) };
  if (store.pull.isIssue) delete view.pull_request;
  return withPage(store, view);
}

export function pullView(store: TestStore): Json {
  const view = plain.pullView(store);
  const { source = 'same-repository' } = store.pull;
  const fork = plain.repositoryView(store, store.repository.replace(/^[^/]+/, 'stranger'));
  return {
    ...view,
    ...conversationFields(store),
    review_comments: store.surroundings.reviewComments.length,
    ...(source !== 'same-repository' && { head: { ...(view.head as Json), repo: source === 'fork' ? fork : null } }),
  };
}

export function commentView(store: TestStore, comment: Comment): Json {
  return withPage(store, plain.commentView(store, comment));
}

export function openedPullView(store: TestStore, { head, base, ...pull }: OpenedPull): Json {
  const html_url = `${store.serverUrl}/${store.repository}/pull/${pull.number}`;
  return { ...pull, html_url, head: { ref: head }, base: { ref: base } };
}

export function labelEventView({ id, event, actor, label, createdAt }: LabelEvent): Json {
  return { id, event, actor: userView(actor), label: { name: label, color: LABEL_COLOR }, created_at: createdAt };
}

export function reactionView({ id, author, content, createdAt }: Reaction): Json {
  return { id, user: userView(author), content, created_at: createdAt };
}

export function runView(store: TestStore, { id, attempt, status, conclusion }: WorkflowRun): Json {
  const html_url = `${store.serverUrl}/${store.repository}/actions/runs/${id}`;
  return { id, run_attempt: attempt, status, conclusion, html_url };
}

export function artifactView({ id, name, size, digest, expired = false, createdAt, runId }: TestArtifact): Json {
  return { id, name, size_in_bytes: size, digest, expired, created_at: createdAt, workflow_run: { id: runId } };
}

export function commentEvent(store: TestStore, comment: Comment, action = 'created'): WorkflowEvent {
  const event = plain.commentEvent(store, comment);
  const fields = { action, comment: commentView(store, comment), issue: issueView(store) };
  return { ...event, payload: { ...event.payload, ...fields } };
}
