import type { ContextItem, Gap, Omission, PlanningContext } from '../../gate/context/items.js';
import { code, joinWithAnd, sentences } from '../../text/escape.js';
import { counted } from './format.js';

type Kind = ContextItem['kind'];

const NOUNS: Record<Kind, string> = {
  description: 'description',
  comment: 'comment',
  review: 'review',
  thread: 'review thread',
  issue: 'referenced issue',
  job: 'failed job',
};

const REASONS: Record<Omission['why'], string> = {
  outsider: 'not by a person with write access',
  unchecked: 'write access not confirmed',
  resolved: 'resolved',
  elsewhere: 'not in this repository',
  limit: 'over the limits',
};

const PARTS: Record<Gap['part'], string> = {
  reviews: 'reviews',
  threads: 'review threads',
  resolutions: 'which threads are resolved',
  issues: 'referenced issues',
  jobs: 'failed jobs',
  logs: 'job logs',
  permissions: 'who has write access',
};

function countByKind(things: readonly { kind: Kind }[]): string[] {
  return Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const { length } = things.filter((thing) => thing.kind === kind);
    if (length === 0) return [];
    return kind === 'description' ? `the ${noun}` : counted(length, noun);
  });
}

export function isWhole({ omissions, hasUnlisted, images, gaps }: PlanningContext): boolean {
  return omissions.length + images + gaps.length === 0 && !hasUnlisted;
}

/** What was read, left out and missed, on one line. It quotes nobody. */
export function contextSummary({ items, omissions, hasUnlisted, images, gaps }: PlanningContext): string {
  const leftOut = Object.entries(REASONS).flatMap(([why, reason]) => {
    const things = joinWithAnd(countByKind(omissions.filter((omission) => omission.why === why)));
    return things === '' ? [] : `${things} (${reason})`;
  });
  if (images > 0) leftOut.push(`${counted(images, 'image')} (attachments are not read)`);
  if (hasUnlisted) leftOut.push('the far end of very long lists');
  const missed = Object.entries(PARTS).flatMap(([part, name]) => (gaps.some((gap) => gap.part === part) ? name : []));
  const permissions = [...new Set(gaps.flatMap(({ needs }) => needs ?? []))].sort();
  return sentences(
    `Claude read ${joinWithAnd(['the code', ...countByKind(items)])}.`,
    leftOut.length > 0 && `Left out: ${leftOut.join('; ')}.`,
    missed.length > 0 && `**Could not be read:** ${missed.join(', ')}.`,
    permissions.length > 0 && `Add ${joinWithAnd(permissions.map(code))} under \`permissions:\` in the workflow.`,
  );
}
