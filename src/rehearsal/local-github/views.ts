// The store's records in GitHub's JSON, as the REST API and event payloads share them. Unread fields are left out.
import { createHash } from 'node:crypto';
import type { Artifact } from './artifacts.js';
import type { Comment, LabelEvent, OpenedPull, Reaction, Store, WorkflowRun } from './store.js';
import { ACTIONS_BOT } from './token.js';

export type Json = Record<string, unknown>;

const ACTIONS_BOT_ID = 41898282;
const LABEL_COLOR = 'ededed';

/** The same name always has the same id. */
export function idOf(name: string): number {
  return name === ACTIONS_BOT ? ACTIONS_BOT_ID : createHash('sha256').update(name).digest().readUIntBE(0, 3);
}

export function userView(login: string): Json {
  return { login, id: idOf(login), type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function labelView(name: string): Json {
  return { id: idOf(name), name, color: LABEL_COLOR };
}

function repositoryView(store: Store, fullName = store.repository): Json {
  const [owner = '', name] = fullName.split('/');
  return {
    id: idOf(fullName),
    name,
    full_name: fullName,
    owner: userView(owner),
    private: false,
    fork: fullName !== store.repository,
    default_branch: store.origin.branches.default,
    html_url: `${store.serverUrl}/${fullName}`,
    clone_url: `${store.serverUrl}/${fullName}.git`,
  };
}

const pullPage = (store: Store): string =>
  `${store.serverUrl}/${store.repository}/${store.pull.isIssue ? 'issues' : 'pull'}/${store.origin.pullNumber}`;
const apiUrl = (store: Store, path: string): string => `${store.apiUrl}/repos/${store.repository}/${path}`;

function conversationView(store: Store): Json {
  const { title, body, state, author } = store.pull;
  // Anything that happens on the pull request moves `updated_at`, and with it the ETag.
  const changes = [...store.comments.map((each) => each.updatedAt), ...store.labelEvents.map((each) => each.createdAt)];
  return {
    id: idOf(`${store.repository}#${store.origin.pullNumber}`),
    number: store.origin.pullNumber,
    title,
    body,
    state,
    locked: store.pull.locked ?? false,
    user: userView(author),
    labels: [...store.pullLabels].map(labelView),
    comments: store.comments.length,
    html_url: pullPage(store),
    created_at: store.openedAt,
    updated_at: changes.reduce((latest, each) => (each > latest ? each : latest), store.openedAt),
  };
}

export function issueView(store: Store): Json {
  const pull = { url: apiUrl(store, `pulls/${store.origin.pullNumber}`), html_url: pullPage(store) };
  return { ...conversationView(store), ...(!store.pull.isIssue && { pull_request: pull }) };
}

export function pullView(store: Store): Json {
  const { origin, pull } = store;
  const headRepository = {
    'same-repository': repositoryView(store),
    fork: repositoryView(store, store.repository.replace(/^[^/]+/, 'stranger')),
    'deleted-fork': null,
  }[pull.source];
  return {
    ...conversationView(store),
    draft: false,
    merged: pull.merged,
    review_comments: store.surroundings.reviewComments.length,
    head: { ref: origin.branches.head, sha: origin.head, repo: headRepository },
    base: { ref: origin.branches.base, sha: origin.base, repo: repositoryView(store) },
  };
}

export function openedPullView(store: Store, { head, base, ...pull }: OpenedPull): Json {
  const html_url = `${store.serverUrl}/${store.repository}/pull/${pull.number}`;
  return { ...pull, html_url, head: { ref: head }, base: { ref: base } };
}

export function commentView(store: Store, comment: Comment): Json {
  return {
    id: comment.id,
    node_id: `IC_${comment.id}`,
    body: comment.body,
    user: userView(comment.author),
    // What GitHub shows for a private member, so nothing can rely on it.
    author_association: 'CONTRIBUTOR',
    created_at: comment.createdAt,
    updated_at: comment.updatedAt,
    html_url: `${pullPage(store)}#issuecomment-${comment.id}`,
    issue_url: apiUrl(store, `issues/${store.origin.pullNumber}`),
  };
}

export function labelEventView({ id, event, actor, label, createdAt }: LabelEvent): Json {
  return { id, event, actor: userView(actor), label: { name: label, color: LABEL_COLOR }, created_at: createdAt };
}

export function reactionView({ id, author, content, createdAt }: Reaction): Json {
  return { id, user: userView(author), content, created_at: createdAt };
}

export function runView(store: Store, { id, attempt, status, conclusion }: WorkflowRun): Json {
  const html_url = `${store.serverUrl}/${store.repository}/actions/runs/${id}`;
  return { id, run_attempt: attempt, status, conclusion, html_url };
}

export function artifactView({ id, name, size, digest, expired, createdAt, runId }: Artifact): Json {
  return { id, name, size_in_bytes: size, digest, expired, created_at: createdAt, workflow_run: { id: runId } };
}

// The payloads that start workflow runs. Each is a snapshot of the moment when it was made.

export interface WorkflowEvent {
  name: string;
  actor: string;
  /** What the run checks out by default. */
  ref: string;
  payload: Json;
}

export function workflowEvent(store: Store, name: string, actor: string, ref: string, fields: Json): WorkflowEvent {
  return { name, actor, ref, payload: { ...fields, sender: userView(actor), repository: repositoryView(store) } };
}

export const defaultRef = (store: Store): string => `refs/heads/${store.origin.branches.default}`;

export function commentEvent(store: Store, comment: Comment, action = 'created'): WorkflowEvent {
  const fields = { action, comment: commentView(store, comment), issue: issueView(store) };
  return workflowEvent(store, 'issue_comment', comment.author, defaultRef(store), fields);
}
