import { sha256 } from '../../core/digest.js';
import type { ShownThread } from '../ledger/replies.js';
import type { User } from '../people.js';

// What surrounds a pull request or an issue, as far as planning reads it.

/** Something that one account wrote. */
export interface Post {
  author: User;
  at: string;
  body: string;
}

interface Description {
  kind: 'description';
  title: string;
  body: string;
}

export interface ConversationComment extends Post {
  kind: 'comment';
}

export interface Review extends Post {
  kind: 'review';
  state: string;
}

export interface ReviewThread {
  kind: 'thread';
  /** That of its first comment. */
  id: number;
  path: string;
  /** Absent for a comment on a whole file. */
  line?: number;
  /** The lines have changed since, so `line` counts in an older commit. */
  outdated: boolean;
  resolved: boolean;
  /** The request names it, as one that was written in it does. */
  isNamed: boolean;
  hunk: string;
  /** Oldest first. `digest` is of the comment as GitHub gave it. */
  posts: (Post & { digest: string })[];
}

export interface ReferencedIssue extends Post {
  kind: 'issue';
  number: number;
  title: string;
  state: string;
}

export interface FailedJob {
  kind: 'job';
  id: number;
  workflow: string;
  name: string;
  step?: string;
  /** By a person, or by its time limit. */
  wasCancelled?: boolean;
  /** Absent if it could not be read. */
  log?: string;
}

export type ContextItem = Description | ConversationComment | Review | ReviewThread | ReferencedIssue | FailedJob;

/** A part that could not be read, or not whole. `needs` is the permission that would mend it, if one would. */
export interface Gap {
  part: 'reviews' | 'threads' | 'resolutions' | 'issues' | 'jobs' | 'logs' | 'permissions';
  needs?: string;
}

/** `outsider`: no write access. `unchecked`: it is not known whether they have it. */
export type Standing = 'writer' | 'outsider' | 'unchecked';

export interface Omission {
  kind: ContextItem['kind'];
  why: Exclude<Standing, 'writer'> | 'resolved' | 'limit' | 'elsewhere';
}

export interface PlanningContext {
  /** What Claude may read. Within a kind, newest first. */
  items: ContextItem[];
  /** One entry for each thing that is left out. */
  omissions: Omission[];
  /** Lists that were too long to fetch whole, so that what is left out of them is not counted. */
  hasUnlisted: boolean;
  /** How many images the items and the task hold. Claude sees none of them. */
  images: number;
  gaps: Gap[];
}

export function bodiesOf(item: ContextItem): string[] {
  if (item.kind === 'thread') return item.posts.map(({ body }) => body);
  return item.kind === 'job' ? [] : [item.body];
}

export function shownThreads(items: readonly ContextItem[]): ShownThread[] {
  return items
    .filter((item) => item.kind === 'thread')
    .map(({ id, posts }) => ({ id, digests: posts.map(({ digest }) => digest) }));
}

/** Changes with an edit or a reply, so that these count as new. */
export function fingerprint(item: ContextItem): string {
  return sha256(JSON.stringify(item)).slice(0, 8);
}

export function unseen(items: readonly ContextItem[], fingerprints: readonly string[]): ContextItem[] {
  return items.filter((item) => !fingerprints.includes(fingerprint(item)));
}
