import { CONTEXT_LIMITS } from '../../core/limits.js';
import { clip } from '../../text/escape.js';
import { stripHidden } from '../../text/hidden.js';
import { removeInvisible, withLineFeeds } from '../../text/invisible.js';
import type { ContextItem, Omission, ReviewThread } from './items.js';

const NAME_CHARS = 300;
const HUNK_LINE_CHARS = 200;

const MOST: Record<ContextItem['kind'], number> = {
  description: 1,
  comment: CONTEXT_LIMITS.comments,
  review: CONTEXT_LIMITS.reviews,
  thread: CONTEXT_LIMITS.threads,
  issue: CONTEXT_LIMITS.issues,
  job: CONTEXT_LIMITS.jobs,
};

type Redact = (text: string) => string;

// Secrets are known by their whole value, so they are redacted before anything is cut.

function prose(text: string, maxChars: number, redact: Redact): string {
  return clip(redact(stripHidden(text)).trim(), maxChars);
}

function verbatim(text: string, maxChars: number, redact: Redact): string {
  return clip(redact(removeInvisible(text)), maxChars);
}

/** A hunk ends at the line that was commented on. A long thread keeps its first comment and its newest. */
function cleanThread(thread: ReviewThread, redact: Redact): ReviewThread {
  const { hunkLines, threadComments, textChars, partChars } = CONTEXT_LIMITS;
  const lines = withLineFeeds(thread.hunk).split('\n').slice(-hunkLines);
  const posts = [...thread.posts.slice(0, 1), ...thread.posts.slice(1).slice(1 - threadComments)];
  const share = Math.min(textChars, Math.floor(partChars / 2 / posts.length));
  return {
    ...thread,
    path: verbatim(thread.path, NAME_CHARS, redact),
    hunk: lines.map((line) => verbatim(line, HUNK_LINE_CHARS, redact)).join('\n'),
    posts: posts.map((post) => ({ ...post, body: prose(post.body, share, redact) })),
  };
}

function clean(item: ContextItem, redact: Redact): ContextItem {
  const name = (text: string): string => verbatim(text, NAME_CHARS, redact);
  switch (item.kind) {
    case 'description':
      return { ...item, title: redact(stripHidden(item.title)), body: redact(stripHidden(item.body)) };
    case 'thread':
      return cleanThread(item, redact);
    case 'job':
      return { ...item, workflow: name(item.workflow), name: name(item.name), step: item.step && name(item.step) };
    case 'issue':
      return {
        ...item,
        title: prose(item.title, NAME_CHARS, redact),
        body: prose(item.body, CONTEXT_LIMITS.textChars, redact),
      };
    default:
      return { ...item, body: prose(item.body, CONTEXT_LIMITS.textChars, redact) };
  }
}

/** The description and the logs have limits of their own. */
function sizeOf(item: ContextItem): number {
  if (item.kind === 'thread') return item.posts.reduce((size, { body }) => size + body.length, item.hunk.length);
  return 'author' in item ? item.body.length : 0;
}

/** The first items of each kind that fit its limits, without hidden text or secrets. */
export function fitToLimits(
  items: readonly ContextItem[],
  redact: Redact,
): { items: ContextItem[]; omissions: Omission[] } {
  const kept: ContextItem[] = [];
  const omissions: Omission[] = [];
  const used = new Map<ContextItem['kind'], { count: number; chars: number }>();
  for (const item of items) {
    const { kind } = item;
    const { count, chars } = used.get(kind) ?? { count: 0, chars: 0 };
    // Cleaning parses Markdown, so it is not done once a kind is full.
    const cleaned = count < MOST[kind] && chars <= CONTEXT_LIMITS.partChars ? clean(item, redact) : undefined;
    const total = chars + (cleaned ? sizeOf(cleaned) : 0);
    used.set(kind, { count: count + 1, chars: total });
    if (!cleaned || total > CONTEXT_LIMITS.partChars) {
      omissions.push({ kind, why: 'limit' });
      continue;
    }
    kept.push(cleaned);
    const cutPosts = item.kind === 'thread' ? item.posts.slice(CONTEXT_LIMITS.threadComments) : [];
    omissions.push(...cutPosts.map((): Omission => ({ kind: 'comment', why: 'limit' })));
  }
  return { items: kept, omissions };
}
