import { removeInvisible, withLineFeeds } from '../text/invisible.js';

// A list as people type it into a workflow. A YAML parser would not do: it reads `**/x` as an alias.

/** Why a list, or one entry of it, cannot be used. `problem` completes a sentence about it. */
export interface Fault {
  entry?: string;
  problem: string;
}

/** A `#` inside a line can be part of a name, as in `issue #12/**`. After a wildcard, or between spaces or before plain words, it is not. */
const COMMENT = /^\s*#.*|(?<=\*)#.*|(?<=[\s,;])#(?:[\s#].*|[\p{L}\s]*$)/gu;
export const BULLET = /^\s*(?:[-*+•]|\d+[.)])\s+/;
export const QUOTED = /^\s*(?:"[^"]*"|'[^']*'|`[^`]*`|“[^”]*”|‘[^’]*’)/;
const SEPARATOR = /[,;，、；]/;
const SEPARATOR_OR_SPACE = /[\s,;，、；]/;

/** Splits at separators outside braces, where a comma belongs to its glob, and outside quotes, which are dropped. */
function split(line: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let part = '';
  let depth = 0;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    const quoted = part === '' ? QUOTED.exec(line.slice(at))?.[0] : undefined;
    if (quoted !== undefined) {
      parts.push(quoted.trim().slice(1, -1));
      at += quoted.length - 1;
    } else if (character === '\\' && /[{}]/.test(line.charAt(at + 1))) {
      part += character + line.charAt(++at);
    } else if (depth === 0 && separator.test(character)) {
      parts.push(part);
      part = '';
    } else {
      if (character === '{' && line.includes('}', at)) depth++;
      if (character === '}' && depth > 0) depth--;
      part += character;
    }
  }
  return [...parts, part].map((each) => each.trim()).filter((each) => each !== '');
}

/** The brackets of a JSON or YAML list hold the whole text. Those of `[Dd]ocs/*.[ch]` do not. */
function withoutBrackets(text: string): string {
  const inner = /^(?:- +)?\[(.*)\],?$/s.exec(text)?.[1];
  return inner === undefined || /^[^[]*\]/.test(inner) ? text : inner;
}

function linesOf(text: string): string[] {
  return removeInvisible(withLineFeeds(text)).split('\n');
}

/** The comments that follow something on their line. */
export function trailingComments(text: string): string[] {
  return linesOf(text).flatMap((line) => (line.trim().startsWith('#') ? [] : (line.match(COMMENT) ?? [])));
}

/** What stands between commas, semicolons and line ends, without comments, list marks and quotes. */
export function listEntries(text: string): string[] {
  const lines = linesOf(text).map((line) => line.replace(COMMENT, ''));
  return withoutBrackets(lines.join('\n').trim())
    .split('\n')
    .flatMap((line) => split(withoutBrackets(line.trim()), SEPARATOR))
    .map((entry) => entry.replace(BULLET, ''))
    .flatMap((entry) => (QUOTED.test(entry) ? split(entry, SEPARATOR) : entry))
    .filter((entry) => !entry.startsWith('#') && entry !== '-');
}

/** A lone dash is what is left of a YAML list that was folded into one line. */
export function wordsOf(entry: string): string[] {
  return split(entry, SEPARATOR_OR_SPACE).filter((word) => word !== '-');
}

/** For a list whose entries have no spaces in them. */
export function listWords(text: string): string[] {
  return listEntries(text).flatMap(wordsOf);
}
