import { markerFor, revealInvisible, withLineFeeds } from './invisible.js';
import { blankCode } from './markdown/code-spans.js';
import { longestRun } from './markdown/fences.js';

/** GitHub stops counting the backticks of a code span at 80, so a longer run gets a space in it. */
function withShortRuns(text: string): string {
  return text.replace(/`{64}(?=`)/g, '$& ');
}

/** An inline code span that is safe for any string. */
export function code(text: string): string {
  const content = withShortRuns(revealInvisible(text).replace(/[\r\n\t]/g, markerFor)) || ' ';
  const ticks = '`'.repeat(longestRun(content, '`') + 1);
  // Markdown takes one space off each side.
  const padding = /^[` ]|[` ]$/.test(content) && /[^ ]/.test(content) ? ' ' : '';
  return ticks + padding + content + padding + ticks;
}

/** Inline Markdown on one line, with no pipe that would end a table cell. */
export function cell(markdown: string): string {
  const line = markdown.replace(/[\r\n]+/g, ' ').trim();
  const prose = blankCode(line, ' ');
  return line.replace(/\\+\|?|\|/g, (match: string, at: number) => {
    if (!match.endsWith('|')) return match;
    if (match.length % 2 === 1) return `${match.slice(0, -1)}\\|`;
    // Already escaped in prose. In code the backslash is content, and parsers disagree about `\\|`.
    return prose[at] === '\\' ? match : `${match.slice(0, -1)} \\|`;
  });
}

/** A fenced block that the text cannot close. */
export function fence(text: string, language = ''): string {
  const content = withShortRuns(revealInvisible(withLineFeeds(text))).replace(/\n$/, '');
  const ticks = '`'.repeat(Math.max(3, longestRun(content, '`') + 1));
  return `${ticks}${language.replace(/[^\w+#.-]/g, '')}\n${content}\n${ticks}`;
}

/** Words that GitHub acts on even when escaped: mentions, addresses, formulas and issue numbers. */
const ACTIVE_WORD = /@|:\/\/|www\.|\$(?![\d.,]+[.,;:)]?$)|#\d/i;

/** Any foreign text as one line of inert prose. */
export function inline(text: string): string {
  return revealInvisible(withLineFeeds(text))
    .trim()
    .split(/\s+/)
    .map((word) => (ACTIVE_WORD.test(word) ? code(word) : escapeWord(word)))
    .join(' ')
    .replace(/^[-+=#>:]/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');
}

function escapeWord(word: string): string {
  return word
    .replace(/[\\`*[\]~|]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^#/gu, '\\$&')
    .replaceAll('<', '&lt;');
}

/** Joins the paragraphs that are there. */
export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Joins the sentences that are there. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** Such as "a, b and c". `Intl.ListFormat` takes 30 ms to load its data. */
export function joinWithAnd(items: readonly (string | number)[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}`;
}

/** At most `maxChars` UTF-16 units, the ellipsis included. */
export function clip(text: string, maxChars: number): string {
  if (text.length <= maxChars) return text;
  return maxChars < 1 ? '' : `${text.slice(0, wholeCharacters(text, maxChars - 1))}…`;
}

/** The offset, or the one before it where it would split a surrogate pair. */
export function wholeCharacters(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}
