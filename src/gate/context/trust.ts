import { stripHidden } from '../../text/hidden.js';
import type { PullRequest } from '../facts.js';
import { issueOfBranch } from '../issue.js';
import type { User } from '../people.js';
import type { ContextItem, Omission, Post, Standing } from './items.js';

// Whose words reach Claude. The session that reads them later gets a shell.

export type StandingOf = (user: User) => Standing;

export interface Subject extends Pick<
  PullRequest,
  'issue' | 'author' | 'fromFork' | 'branch' | 'title' | 'description'
> {
  /** A writer gave a command here, and so had the description in view. */
  isCommanded: boolean;
}

const CLOSING_LINE = /^(?:closes|fixes|resolves) #\d+/gim;

/** A bot's review is a tool's finding. Its comments and issues often relay what anyone wrote. */
function standingIn(kind: ContextItem['kind'], author: User, standingOf: StandingOf): Standing {
  if (!author.isBot) return standingOf(author);
  return kind === 'review' || kind === 'thread' ? 'writer' : 'outsider';
}

/**
 * A writer who gives a command on an issue vouches for it, as it is the task. The same goes for the description by a
 * bot that could push its branch here, though it may relay anyone's words, such as a dependency's release notes.
 */
function descriptionStanding({ issue, author, fromFork, isCommanded }: Subject, standingOf: StandingOf): Standing {
  if (issue) return 'writer';
  if (!author) return 'unchecked';
  if (!author.isBot) return standingOf(author);
  return isCommanded && !fromFork ? 'writer' : 'outsider';
}

/**
 * The parts of the title and description that may choose issues for Claude. Release notes are full of another project's
 * numbers, so a bot chooses only the issues that it closes.
 */
export function textsThatReference(subject: Subject, standingOf: StandingOf): string[] {
  const { issue, author, title, description } = subject;
  if (descriptionStanding(subject, standingOf) !== 'writer') return [];
  return author?.isBot && !issue ? (stripHidden(description).match(CLOSING_LINE) ?? []) : [title, description];
}

/** A command on the pull request that Plangate opened for an issue vouches for that issue, as a command on it would. */
function isOwnIssue(item: ContextItem, { branch, fromFork, isCommanded }: Subject): boolean {
  return item.kind === 'issue' && isCommanded && !fromFork && item.number === issueOfBranch(branch);
}

function postsIn(item: ContextItem): Post[] {
  if (item.kind === 'thread') return item.resolved ? [] : item.posts;
  return 'author' in item ? [item] : [];
}

/** The people whose permission decides something, in the order of the items. */
export function peopleToCheck(items: readonly ContextItem[]): string[] {
  const authors = items.flatMap(postsIn).map(({ author }) => author);
  return [...new Set(authors.filter(({ isBot }) => !isBot).map(({ login }) => login))];
}

/** A thread's file and hunk come from the branch, not from its author, so they stay with any comment that stays. */
export function keepTrusted(
  items: readonly ContextItem[],
  subject: Subject,
  standingOf: StandingOf,
): { items: ContextItem[]; omissions: Omission[] } {
  const omissions: Omission[] = [];
  const admits = (kind: Omission['kind'], standing: Standing): boolean => {
    if (standing !== 'writer') omissions.push({ kind, why: standing });
    return standing === 'writer';
  };
  const kept = items.flatMap((item): ContextItem[] => {
    switch (item.kind) {
      case 'job':
        return [item];
      case 'description':
        return admits(item.kind, descriptionStanding(subject, standingOf)) ? [item] : [];
      case 'thread': {
        if (item.resolved) {
          omissions.push({ kind: item.kind, why: 'resolved' });
          return [];
        }
        const posts = item.posts.filter(({ author }) => admits('comment', standingIn(item.kind, author, standingOf)));
        return posts.length > 0 || item.isNamed ? [{ ...item, posts }] : [];
      }
      default:
        if (isOwnIssue(item, subject)) return [item];
        return admits(item.kind, standingIn(item.kind, item.author, standingOf)) ? [item] : [];
    }
  });
  return { items: kept, omissions };
}
