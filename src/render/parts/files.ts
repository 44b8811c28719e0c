import type { FileChange } from '../../core/change.js';
import { LIMITS } from '../../core/limits.js';
import type { Scope } from '../../plan/scope.js';
import { blocks, fence } from '../../text/escape.js';
import { bullets, counted, folded, integer, path } from './format.js';

const GROUP_CHARS = 2_000;
const CUT_SHORT = '**The diff is too long to show in full.**';
const SEE_SUMMARY = "The run's summary has more of it.";

export interface Diff {
  text: string;
  truncated: boolean;
}

export interface Files {
  changes: FileChange[];
  scope: Scope;
}

function lines({ binary, additions, deletions }: Pick<FileChange, 'binary' | 'additions' | 'deletions'>): string {
  return binary ? 'binary' : `+${integer(additions)} −${integer(deletions)}`;
}

export function changeCount(changes: readonly FileChange[]): string {
  const sum = (key: 'additions' | 'deletions'): number => changes.reduce((total, change) => total + change[key], 0);
  const total = { binary: false, additions: sum('additions'), deletions: sum('deletions') };
  return `${counted(changes.length, 'file')} (${lines(total)})`;
}

/** Lists, not a table: a long path wraps in a list, where it would push a table's other columns off a phone. */
export function foldedFiles({ changes, scope }: Files): string | undefined {
  if (changes.length === 0 && scope.untouched.length === 0) return undefined;
  const [unplannedPaths, sensitivePaths] = [new Set(scope.unplanned), new Set(scope.unplannedSensitive)];
  const isSensitive = (change: FileChange): boolean => sensitivePaths.has(change.path);
  const planned = changes.filter((change) => !unplannedPaths.has(change.path));
  // Sensitive ones first, so that they survive a cut.
  const unplanned = changes
    .filter((change) => unplannedPaths.has(change.path))
    .toSorted((a, b) => Number(isSensitive(b)) - Number(isSensitive(a)));

  const describe = (change: FileChange): string =>
    `${path(change.path)} ${change.status}, ${lines(change)}${isSensitive(change) ? ', **sensitive**' : ''}`;
  const groups = [
    { name: 'planned', title: 'Changed as planned', ...listed(planned, describe) },
    { name: 'unplanned', title: 'Changed, but not in the plan', ...listed(unplanned, describe) },
    { name: 'untouched', title: 'In the plan, but untouched', ...listed(scope.untouched, path) },
  ].filter(({ count }) => count > 0);
  return folded(
    `Files: ${groups.map(({ count, name }) => `${integer(count)} ${name}`).join(', ')}`,
    blocks(...groups.flatMap(({ title, list }) => [`**${title}**`, list])),
  );
}

function listed<T>(items: readonly T[], render: (item: T) => string): { count: number; list: string } {
  return { count: items.length, list: bullets(items, GROUP_CHARS, render) };
}

/** As many whole lines as leave the fold within `maxChars`. */
export function foldedDiff(title: string, diff: Diff, maxChars: number, open = false): string {
  return fitDiff(title, diff, maxChars, { open, ifCut: `${CUT_SHORT} ${SEE_SUMMARY}` });
}

/** For the job summary, if `comment` had no room for all of the diff. */
export function wholeDiff(diff: Diff | undefined, comment: string): string | undefined {
  if (!diff || !comment.includes(SEE_SUMMARY)) return undefined;
  return fitDiff('The whole diff', diff, LIMITS.diffBytes, { open: false, ifCut: CUT_SHORT });
}

function fitDiff(
  title: string,
  diff: Diff,
  maxChars: number,
  { open, ifCut }: { open: boolean; ifCut: string },
): string {
  const whole = diff.text.replaceAll('\r\n', '\n').replace(/\n$/, '');
  const fold = (shown: string): string => {
    const notice = shown.length < whole.length ? ifCut : diff.truncated && CUT_SHORT;
    return folded(title, blocks(notice, shown !== '' && fence(shown, 'diff')), open);
  };
  const linesUpTo = (length: number): string =>
    length >= whole.length ? whole : whole.slice(0, Math.max(0, whole.lastIndexOf('\n', length)));

  for (let length = maxChars; length > 0; length = Math.floor(length * 0.9)) {
    const markdown = fold(linesUpTo(length));
    if (markdown.length <= maxChars) return markdown;
  }
  return fold('');
}
