// The store's records in GitHub's JSON, as the REST API and event payloads share them. Unread fields are left out.
import { createHash } from 'node:crypto';
import { ACTIONS_BOT, type Comment, type Store } from './store.js';

export type Json = Record<string, unknown>;

const ACTIONS_BOT_ID = 41898282;

/** The same name always has the same id. */
export function idOf(name: string): number {
  return name === ACTIONS_BOT ? ACTIONS_BOT_ID : createHash('sha256').update(name).digest().readUIntBE(0, 3);
}

export function userView(login: string): Json {
  return { login, id: idOf(login), type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function repositoryView(store: Store, fullName = store.repository): Json {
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

const pullPage = (store: Store): string => `${store.serverUrl}/${store.repository}/pull/${store.origin.pullNumber}`;
const apiUrl = (store: Store, path: string): string => `${store.apiUrl}/repos/${store.repository}/${path}`;

function conversationView(store: Store): Json {
  const { title, body, state, author } = store.pull;
  return {
    id: idOf(`${store.repository}#${store.origin.pullNumber}`),
    number: store.origin.pullNumber,
    title,
    body,
    state,
    user: userView(author),
    labels: [],
    comments: store.comments.length,
    html_url: pullPage(store),
    created_at: store.openedAt,
  };
}

export function issueView(store: Store): Json {
  const pull = { url: apiUrl(store, `pulls/${store.origin.pullNumber}`), html_url: pullPage(store) };
  return { ...conversationView(store), pull_request: pull };
}

export function pullView(store: Store): Json {
  const { origin, pull } = store;
  return {
    ...conversationView(store),
    draft: false,
    merged: pull.merged,
    review_comments: 0,
    head: { ref: origin.branches.head, sha: origin.head, repo: repositoryView(store) },
    base: { ref: origin.branches.base, sha: origin.base, repo: repositoryView(store) },
  };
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

export function commentEvent(store: Store, comment: Comment): WorkflowEvent {
  const fields = { action: 'created', comment: commentView(store, comment), issue: issueView(store) };
  return workflowEvent(store, 'issue_comment', comment.author, defaultRef(store), fields);
}
